#include "log/bytes/byte_source.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "log/bytes/input.hpp"
#include "log/log_error.hpp"

namespace dcm::tools {
namespace {

using OpenFile = std::shared_ptr<std::FILE>;

std::string withErrno(const std::string& what) { return what + ": " + std::strerror(errno); }

/// Uses read(2), which hands over what a pipe holds where fread would wait for more. A regular file is read
/// by position, so that several readers can share it.
class FileBytes final : public ByteSource {
 public:
  FileBytes(OpenFile file, std::function<void()> beforeWaiting)
      : file_(std::move(file)), descriptor_(::fileno(file_.get())), beforeWaiting_(std::move(beforeWaiting)) {
    struct stat status = {};
    if (::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) {
      size_ = status.st_size;
      position_ = std::min(size_, ::lseek(descriptor_, 0, SEEK_CUR));
    }
  }

  std::size_t read(char* bytes, std::size_t capacity) override {
    if (size_ == 0 && beforeWaiting_) {
      beforeWaiting_();
    }
    ssize_t count = 0;
    while ((count = size_ > 0 ? ::pread(descriptor_, bytes, capacity, position_)
                              : ::read(descriptor_, bytes, capacity)) < 0) {
      if (errno != EINTR) {
        throw std::runtime_error(withErrno("cannot read it"));
      }
    }
    position_ += count;
    return static_cast<std::size_t>(count);
  }

  std::uint64_t seekAhead(std::uint64_t count) override {
    count = std::min(count, static_cast<std::uint64_t>(size_ - std::min(size_, position_)));
    position_ += static_cast<off_t>(count);
    return count;
  }

  std::optional<double> fractionRead() const override {
    return size_ > 0
               ? std::optional(std::min(1.0, static_cast<double>(position_) / static_cast<double>(size_)))
               : std::nullopt;
  }

 private:
  OpenFile file_;
  int descriptor_;
  std::function<void()> beforeWaiting_;
  off_t size_ = 0;  ///< 0 for a pipe
  off_t position_ = 0;
};

OpenFile owning(int descriptor, const char* mode) {
  std::FILE* file = descriptor < 0 ? nullptr : ::fdopen(descriptor, mode);
  return file == nullptr ? nullptr : OpenFile(file, [](std::FILE* open) { std::fclose(open); });
}

}  // namespace

Bytes openLogFile(const std::string& path, std::function<void()> beforeWaiting) {
  OpenFile file = owning(path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY), "rb");
  if (!file) {
    throw LogError(path, 0, withErrno("cannot open it"));
  }
  return std::make_unique<FileBytes>(std::move(file), std::move(beforeWaiting));
}

Bytes openMemory(std::string bytes) { return std::make_unique<Input>(std::move(bytes)); }

std::function<Bytes()> keepCopy(ByteSource& source,
                                const std::function<void(const std::string&)>& whileNamed) {
  const char* const chosen = std::getenv("TMPDIR");
  const std::string folder = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
  std::string path = folder + "/dcm-XXXXXX";
  const OpenFile copy = owning(::mkstemp(path.data()), "w+b");
  if (copy) {
    const std::unique_ptr<const char, int (*)(const char*)> name(path.c_str(), ::unlink);
    if (whileNamed) {
      whileNamed(path);
    }
  }
  bool isSound = copy != nullptr;
  std::string buffer(std::size_t{1} << 16, '\0');
  for (std::size_t count = 0; isSound && (count = source.read(buffer.data(), buffer.size())) > 0;) {
    isSound = std::fwrite(buffer.data(), 1, count, copy.get()) == count;
  }
  if (!isSound || std::fflush(copy.get()) != 0 || ::lseek(::fileno(copy.get()), 0, SEEK_SET) != 0) {
    throw std::runtime_error(withErrno("cannot write a copy of it in " + folder + " (TMPDIR)"));
  }
  return [copy] { return std::make_unique<FileBytes>(copy, nullptr); };
}

}  // namespace dcm::tools
