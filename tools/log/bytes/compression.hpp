#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "log/bytes/input.hpp"

namespace dcm::tools::native {

enum class Compression { gzip, zstd, lz4, bzip2 };

/// What bytes that start with `head` are packed with.
std::optional<Compression> compressionOf(std::string_view head);

/// That of its command-line tool.
const char* nameOf(Compression compression);

class Codec;

/// Unpacks one frame after another. Throws Damage; data that is cut short just ends.
class Unpacker final : public ByteSource {
 public:
  /// `source` must outlast this. Throws std::runtime_error if the program was built without the library.
  Unpacker(Compression compression, ByteSource& source);
  ~Unpacker() override;

  std::size_t read(char* bytes, std::size_t capacity) override;

  bool isWithinFrame() const { return isWithinFrame_; }
  std::uint64_t bytesTaken() const { return bytesTaken_; }

  /// All that is left. Throws Damage if that is more than `most` bytes.
  std::string readAll(std::size_t most);

 private:
  Compression compression_;
  ByteSource& source_;
  std::unique_ptr<Codec> codec_;
  std::string buffer_;
  std::string_view packed_;
  bool isWithinFrame_ = false;
  std::uint64_t bytesTaken_ = 0;
};

/// Throws std::runtime_error if so few bytes may not unpack to so many.
void checkExpansion(std::uint64_t packedBytes, std::uint64_t bytes);

/// Throws std::runtime_error, naming the Debian package to install.
[[noreturn]] void failForWantOf(const char* library, const char* package);

}  // namespace dcm::tools::native
