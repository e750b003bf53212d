#include "log/bytes/byte_source.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <stdexcept>
#include <string_view>
#include <utility>

#include "log/bytes/compression.hpp"
#include "log/log_error.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

using namespace std::string_view_literals;
using Chunk = std::array<char, 1 << 16>;

/// Uses read(2), which hands over what a pipe holds where fread would wait for more.
class File : public StoredBytes {
 public:
  explicit File(const std::string& path)
      : descriptor_(path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY)) {
    if (descriptor_ < 0) {
      throw LogError(path, 0, std::string("cannot open it: ") + std::strerror(errno));
    }
    struct stat status = {};
    if (::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) {
      size = static_cast<std::uint64_t>(status.st_size);
    }
  }
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File() override { ::close(descriptor_); }

  std::size_t read(char* bytes, std::size_t capacity) override {
    if (size == 0 && beforeWaiting) {
      beforeWaiting();
    }
    ssize_t count = 0;
    while ((count = ::read(descriptor_, bytes, capacity)) < 0) {
      if (errno != EINTR) {
        throw std::runtime_error(std::string("cannot read it: ") + std::strerror(errno));
      }
    }
    position += static_cast<std::uint64_t>(count);
    return static_cast<std::size_t>(count);
  }

  std::uint64_t seekAhead(std::uint64_t count) override {
    count = std::min(count, size - std::min(size, position));
    if (::lseek(descriptor_, static_cast<off_t>(count), SEEK_CUR) < 0) {
      return 0;
    }
    position += count;
    return count;
  }

 private:
  int descriptor_;
};

/// Some bytes, and then those of another source if there is one.
class Memory : public StoredBytes {
 public:
  Memory(std::string bytes, std::unique_ptr<ByteSource> rest)
      : bytes_(std::move(bytes)), rest_(std::move(rest)) {
    size = bytes_.size();
  }

  std::size_t read(char* bytes, std::size_t capacity) override {
    const std::size_t count = bytes_.copy(bytes, capacity, static_cast<std::size_t>(position));
    position += count;
    return count == 0 && rest_ ? rest_->read(bytes, capacity) : count;
  }

 private:
  std::string bytes_;
  std::unique_ptr<ByteSource> rest_;
};

/// Unlike a native log, a table that is cut short in its compressed form is refused.
class Unpacked : public ByteSource {
 public:
  Unpacked(native::Compression compression, std::unique_ptr<ByteSource> source)
      : name_(nameOf(compression)), source_(std::move(source)), unpacker_(compression, *source_) {}

  std::size_t read(char* bytes, std::size_t capacity) override {
    const std::size_t count = unpacker_.read(bytes, capacity);
    if (count == 0 && unpacker_.isWithinFrame()) {
      throw std::runtime_error("the " + name_ + " data is cut short; `" + name_ +
                               " -dc` recovers what comes before");
    }
    return count;
  }

 private:
  std::string name_;
  std::unique_ptr<ByteSource> source_;
  native::Unpacker unpacker_;
};

/// Gives UTF-8. Characters beyond 16 bits mean nothing in a log, and become two question marks.
class Utf16 : public ByteSource {
 public:
  Utf16(std::unique_ptr<ByteSource> source, bool bigEndian)
      : source_(std::move(source)), bigEndian_(bigEndian) {}

  std::size_t read(char* bytes, std::size_t capacity) override {
    while (taken_ == output_.size()) {
      output_.clear();
      taken_ = 0;
      const std::size_t count = source_->read(input_.data(), input_.size());
      if (count == 0) {
        return 0;
      }
      for (const char byte : std::string_view(input_.data(), count)) {
        add(static_cast<unsigned char>(byte));
      }
    }
    const std::size_t count = output_.copy(bytes, capacity, taken_);
    taken_ += count;
    return count;
  }

 private:
  void add(int byte) {
    if (firstByte_ < 0) {
      firstByte_ = byte;
      return;
    }
    const int first = std::exchange(firstByte_, -1);
    const int code = bigEndian_ ? first << 8 | byte : byte << 8 | first;
    const auto put = [this](int value) { output_ += static_cast<char>(value); };
    if (code < 0x80) {
      put(code);
    } else if (code < 0x800) {
      put(0xC0 | code >> 6);
      put(0x80 | (code & 0x3F));
    } else if (code < 0xD800 || code > 0xDFFF) {
      put(0xE0 | code >> 12);
      put(0x80 | (code >> 6 & 0x3F));
      put(0x80 | (code & 0x3F));
    } else {
      put('?');
    }
  }

  std::unique_ptr<ByteSource> source_;
  bool bigEndian_;
  int firstByte_ = -1;
  Chunk input_ = {};
  std::string output_;
  std::size_t taken_ = 0;
};

constexpr std::pair<std::string_view, const char*> otherFormats[] = {
    {"PK\3\4", "a zip archive or a workbook: unpack it, or save it as CSV"},
    {"\xD0\xCF\x11\xE0", "an Excel workbook: save it as CSV"},
    {"\xFD"
     "7zXZ",
     "compressed with xz: unpack it, or pipe it in"},
    {"\xFF\xFE\0\0"sv, "in UTF-32: save it as UTF-8"}};

/// The first few bytes, which stay in the source.
std::string peek(std::unique_ptr<ByteSource>& source) {
  std::string head(8, '\0');
  std::size_t size = 0;
  for (std::size_t count = 1; count > 0 && size < head.size(); size += count) {
    count = source->read(&head[size], head.size() - size);
  }
  head.resize(size);
  source = std::make_unique<Memory>(head, std::move(source));
  return head;
}

/// Without a byte-order mark, UTF-16 shows in a zero beside each ASCII character.
bool alternatesWithZeros(std::string_view head, std::size_t firstZero) {
  bool alternates = head.size() >= 4;
  for (std::size_t i = 0; i < head.size(); ++i) {
    alternates = alternates && (head[i] == '\0') == (i % 2 == firstZero);
  }
  return alternates;
}

}  // namespace

std::unique_ptr<StoredBytes> openLogFile(const std::string& path) { return std::make_unique<File>(path); }

std::unique_ptr<StoredBytes> openMemory(std::string bytes) {
  return std::make_unique<Memory>(std::move(bytes), nullptr);
}

std::unique_ptr<ByteSource> decodeText(std::unique_ptr<ByteSource> source) {
  std::string head = peek(source);
  if (const auto compression = native::compressionOf(head)) {
    source = std::make_unique<Unpacked>(*compression, std::move(source));
    head = peek(source);
  }
  for (const auto& [signature, advice] : otherFormats) {
    if (startsWith(head, signature)) {
      throw std::runtime_error(std::string("this is ") + advice);
    }
  }
  const bool bigEndian = startsWith(head, "\xFE\xFF") || alternatesWithZeros(head, 0);
  if (bigEndian || startsWith(head, "\xFF\xFE") || alternatesWithZeros(head, 1)) {
    return std::make_unique<Utf16>(std::move(source), bigEndian);
  }
  return source;
}

}  // namespace dcm::tools
