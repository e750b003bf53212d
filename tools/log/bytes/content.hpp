// What stored bytes hold: unpacked by libarchive, and turned into UTF-8 by ICU.
#pragma once

#include <vector>

#include "log/bytes/input.hpp"

namespace dcm::tools {

constexpr const char* compressedCutShort =
    "the compressed data is cut short; unpacking it recovers what comes before";

using Tell = std::function<void(const std::string&)>;

/// Whether bytes that start so are compressed with gzip, bzip2, LZ4, xz or zstd.
bool isCompressed(std::string_view head);

/// Unpacked if it is compressed, and in UTF-8 if a byte-order mark names another encoding. Reading throws
/// Damage. Compressed data that is cut short throws CutShort; or, given `whenCut`, tells it so and ends.
std::unique_ptr<Input> contentOf(Bytes stored, const Tell& whenCut = {});

/// "a.csv" for "a.csv.zst".
std::string_view withoutCompression(std::string_view name);

/// As much as can be unpacked of a chunk or a message. Throws Damage, also if that is more than `most` bytes.
std::string unpack(std::string_view packed, std::size_t most);

/// The files in a zip archive, at any depth.
std::vector<StoredFile> membersOf(const StoredFile& zip);

/// Throws std::runtime_error if so few bytes may not unpack to so many.
void checkExpansion(std::uint64_t packedBytes, std::uint64_t bytes);

}  // namespace dcm::tools
