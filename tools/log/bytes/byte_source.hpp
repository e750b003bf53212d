#pragma once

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
  ByteSource() = default;
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;
  virtual ~ByteSource() = default;

  /// Waits for at least one byte, and returns how many it stored: 0 only at the end.
  virtual std::size_t read(char* bytes, std::size_t capacity) = 0;

  /// Passes over up to `count` bytes if it can do so without reading them, and returns how many.
  virtual std::uint64_t seekAhead(std::uint64_t /*count*/) { return 0; }

  /// Of the file as it is stored; nothing for a pipe.
  virtual std::optional<double> fractionRead() const = 0;
};

using Bytes = std::unique_ptr<ByteSource>;

/// A file, or standard input for "-". Throws LogError.
Bytes openLogFile(const std::string& path, std::function<void()> beforeWaiting = {});
Bytes openMemory(std::string bytes);

/// Bytes that can be read more than once: a file, a member of an archive, or the copy of a pipe.
struct StoredFile {
  std::string path;
  std::function<Bytes()> open;
  bool isOnDisk = false;  ///< Whether `path` opens it.

  std::string name() const { return path.substr(path.rfind('/') + 1); }
};

/// Copies the rest of `source` to a file in TMPDIR, which loses its name before a byte is written, so that
/// nothing is left however the program ends. `whileNamed` may open it before that.
std::function<Bytes()> keepCopy(ByteSource& source,
                                const std::function<void(const std::string&)>& whileNamed = {});

}  // namespace dcm::tools
