#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

namespace dcm::tools {

/// A stream of bytes. Failures throw std::runtime_error with the cause alone.
class ByteSource {
 public:
  virtual ~ByteSource() = default;

  /// Waits for at least one byte, and returns how many it stored: 0 only at the end.
  virtual std::size_t read(char* bytes, std::size_t capacity) = 0;

  /// Passes over up to `count` bytes if it can do so without reading them, and returns how many.
  virtual std::uint64_t seekAhead(std::uint64_t /*count*/) { return 0; }
};

/// Bytes as they are stored, and how far the reading has come.
class StoredBytes : public ByteSource {
 public:
  std::uint64_t size = 0;  ///< 0 if unknown.
  std::uint64_t position = 0;
  std::function<void()> beforeWaiting;

  std::optional<double> fractionRead() const {
    if (size == 0) {
      return std::nullopt;
    }
    return std::min(1.0, static_cast<double>(position) / static_cast<double>(size));
  }
};

/// A file, or standard input for "-". Throws LogError.
std::unique_ptr<StoredBytes> openLogFile(const std::string& path);
std::unique_ptr<StoredBytes> openMemory(std::string bytes);

/// The text in `source`, unpacked and out of UTF-16 where it needs to be.
std::unique_ptr<ByteSource> decodeText(std::unique_ptr<ByteSource> source);

}  // namespace dcm::tools
