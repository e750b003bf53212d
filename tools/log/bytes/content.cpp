#include "log/bytes/content.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>
#include <unicode/ucnv.h>
#include <zlib.h>

#include <array>
#include <clocale>
#include <utility>

#include "log/limits.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

constexpr std::size_t blockBytes = 1 << 16;
constexpr std::string_view gzipMagic = "\x1F\x8B";

/// A source that is made of another, block by block.
class Converted : public ByteSource {
 public:
  explicit Converted(Bytes source) : source_(std::move(source)), buffer_(new char[blockBytes]) {}

  std::size_t read(char* bytes, std::size_t capacity) final {
    try {
      const std::size_t count = convert(bytes, std::min(capacity, blockBytes));
      checkExpansion(taken_, given_ += count);
      return count;
    } catch (const CutShort&) {
      if (!whenCut) {
        throw;
      }
      whenCut("its compressed data is cut short; all that can be unpacked is read");
      return 0;
    }
  }

  std::optional<double> fractionRead() const final { return source_->fractionRead(); }

  Tell whenCut;

 protected:
  virtual std::size_t convert(char* bytes, std::size_t capacity) = 0;

  /// Empty at the end.
  std::string_view nextBlock() {
    const std::size_t count = hasEnded_ ? 0 : source_->read(buffer_.get(), blockBytes);
    hasEnded_ = count == 0;
    taken_ += count;
    return {buffer_.get(), count};
  }

  [[noreturn]] void failToUnpack(const char* detail) const {
    if (hasEnded_) {
      throw CutShort(compressedCutShort);
    }
    throw Damage(
        fmt::format("the compressed data is damaged ({})", printable(detail == nullptr ? "" : detail)));
  }

 private:
  Bytes source_;
  std::unique_ptr<char[]> buffer_;
  bool hasEnded_ = false;
  std::uint64_t taken_ = 0;
  std::uint64_t given_ = 0;
};

class Archive final : public Converted {
 public:
  /// `format` is libarchive's for one compressed stream, or for a kind of archive.
  Archive(Bytes source, int (*format)(archive*)) : Converted(std::move(source)) {
    for (const auto support : {format, archive_read_support_format_empty, archive_read_support_filter_bzip2,
                               archive_read_support_filter_lz4, archive_read_support_filter_xz,
                               archive_read_support_filter_zstd}) {
      support(archive_.get());
    }
    check(archive_read_open(archive_.get(), this, nullptr, supply, nullptr));
  }

  /// Moves on to the next file, and returns its name.
  std::optional<std::string> nextFile() {
    static const locale_t utf8 = ::newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);  // that of the names
    const std::unique_ptr<std::remove_pointer_t<locale_t>, locale_t (*)(locale_t)> before(::uselocale(utf8),
                                                                                          ::uselocale);
    for (archive_entry* entry = nullptr; check(archive_read_next_header(archive_.get(), &entry));) {
      if (const char* name = archive_entry_pathname(entry);
          name != nullptr && archive_entry_filetype(entry) == AE_IFREG) {
        return name;
      }
    }
    isOver_ = true;
    return std::nullopt;
  }

 private:
  std::size_t convert(char* bytes, std::size_t capacity) override {
    while (block_.empty() && !isOver_) {
      const void* data = nullptr;
      std::size_t size = 0;
      la_int64_t offset = 0;
      const int status = archive_read_data_block(archive_.get(), &data, &size, &offset);
      isOver_ =
          !check(status == ARCHIVE_WARN ? ARCHIVE_FAILED : status);  // A wrong checksum is but a warning.
      block_ = {static_cast<const char*>(data), isOver_ ? 0 : size};
    }
    const std::size_t count = block_.copy(bytes, capacity);
    block_.remove_prefix(count);
    return count;
  }

  static la_ssize_t supply(archive* /*reader*/, void* self, const void** data) {
    try {
      const std::string_view block = static_cast<Archive*>(self)->nextBlock();
      *data = block.data();
      return static_cast<la_ssize_t>(block.size());
    } catch (...) {
      static_cast<Archive*>(self)->failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  /// Returns whether there is more.
  bool check(int status) const {
    if (failure_) {
      std::rethrow_exception(failure_);
    }
    if (status < ARCHIVE_WARN) {
      failToUnpack(archive_error_string(archive_.get()));
    }
    return status != ARCHIVE_EOF;
  }

  std::unique_ptr<archive, int (*)(archive*)> archive_ = {archive_read_new(), archive_read_free};
  std::exception_ptr failure_;
  std::string_view block_;
  bool isOver_ = false;
};

/// libarchive does not test gzip's checksum, and would pass damaged numbers on as sound.
class Gzip final : public Converted {
 public:
  explicit Gzip(Bytes source) : Converted(std::move(source)) {
    constexpr int gzipWrapper = 16;
    inflateInit2(&stream_, MAX_WBITS + gzipWrapper);
  }
  ~Gzip() override { inflateEnd(&stream_); }

 private:
  std::size_t convert(char* bytes, std::size_t capacity) override {
    stream_.next_out = reinterpret_cast<Bytef*>(bytes);
    stream_.avail_out = static_cast<uInt>(capacity);
    do {
      while (stream_.total_in == 0 && consume(block_, {"\0", 1})) {  // Cards and tapes pad a file with zeros.
      }
      stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(block_.data()));
      stream_.avail_in = static_cast<uInt>(block_.size());
      const int status = inflate(&stream_, Z_NO_FLUSH);
      block_.remove_prefix(block_.size() - stream_.avail_in);
      if (status == Z_STREAM_END) {
        inflateReset(&stream_);
      } else if (status != Z_OK && status != Z_BUF_ERROR) {
        failToUnpack(stream_.msg);
      }
    } while (stream_.avail_out == capacity && !(block_.empty() && (block_ = nextBlock()).empty()));
    if (stream_.avail_out == capacity && stream_.total_in > 0) {
      failToUnpack(nullptr);
    }
    return capacity - stream_.avail_out;
  }

  z_stream stream_ = {};
  std::string_view block_;
};

class Utf8 final : public Converted {
 public:
  Utf8(Bytes source, const char* encoding) : Converted(std::move(source)) {
    UErrorCode status = U_ZERO_ERROR;
    from_.adoptInstead(ucnv_open(encoding, &status));
    to_.adoptInstead(ucnv_open("UTF-8", &status));
  }

 private:
  std::size_t convert(char* bytes, std::size_t capacity) override {
    char* end = bytes;
    do {
      const char* const start = block_.empty() ? "" : block_.data();  // ICU refuses null.
      const char* next = start;
      UErrorCode status = U_ZERO_ERROR;
      ucnv_convertEx(to_.getAlias(), from_.getAlias(), &end, bytes + capacity, &next, next + block_.size(),
                     pivot_.data(), &pivotRead_, &pivotWritten_, pivot_.data() + pivot_.size(), 0, 0,
                     &status);
      if (U_FAILURE(status) != 0 && status != U_BUFFER_OVERFLOW_ERROR) {
        throw Damage(fmt::format("its text cannot be decoded ({}): save it as UTF-8", u_errorName(status)));
      }
      block_.remove_prefix(static_cast<std::size_t>(next - start));
    } while (end == bytes && !(block_ = nextBlock()).empty());
    return static_cast<std::size_t>(end - bytes);
  }

  icu::LocalUConverterPointer from_;
  icu::LocalUConverterPointer to_;
  std::array<UChar, 1024> pivot_ = {};
  UChar* pivotRead_ = pivot_.data();
  UChar* pivotWritten_ = pivot_.data();
  std::string_view block_;
};

std::unique_ptr<Converted> unpacking(Bytes packed) {
  auto stream = std::make_unique<Archive>(std::move(packed), archive_read_support_format_raw);
  stream->nextFile();
  return stream;
}

}  // namespace

bool isCompressed(std::string_view head) {
  return startsWith(head, gzipMagic) || startsWith(head, "\x28\xB5\x2F\xFD") ||
         startsWith(head, "\x04\x22\x4D\x18") || startsWith(head, "\3757zXZ") ||
         (startsWith(head, "BZh") && head.size() > 4 && isDigit(head[3]));
}

std::unique_ptr<Input> contentOf(Bytes stored, const Tell& whenCut) {
  auto content = std::make_unique<Input>(std::move(stored));
  if (isCompressed(content->head())) {
    const bool isGzip = startsWith(content->head(), gzipMagic);
    std::unique_ptr<Converted> unpacked =
        isGzip ? std::make_unique<Gzip>(std::move(content)) : unpacking(std::move(content));
    unpacked->whenCut = whenCut;
    content = std::make_unique<Input>(std::move(unpacked));
  }
  const std::string_view head = content->head();
  UErrorCode status = U_ZERO_ERROR;
  std::int32_t markBytes = 0;
  if (const char* encoding = ucnv_detectUnicodeSignature(head.data(), static_cast<std::int32_t>(head.size()),
                                                         &markBytes, &status)) {
    content->drop(static_cast<std::size_t>(markBytes));
    content = std::make_unique<Input>(std::make_unique<Utf8>(std::move(content), encoding));
  }
  return content;
}

std::string_view withoutCompression(std::string_view name) {
  for (const std::string_view extension : {".gz", ".bz2", ".lz4", ".xz", ".zst", ".zstd"}) {
    name.remove_suffix(endsWith(folded(name), extension) ? extension.size() : 0);
  }
  return name;
}

std::string unpack(std::string_view packed, std::size_t most) {
  std::string bytes;
  std::size_t size = 0;
  try {
    const Bytes source = unpacking(openMemory(std::string(packed)));
    for (std::size_t added = 1; added > 0 && size <= most; size += added) {
      bytes.resize(size + std::min(size + packed.size() + 1, blockBytes));
      added = source->read(&bytes[size], bytes.size() - size);
    }
  } catch (const CutShort&) {  // The caller knows how much there should be.
  }
  if (size > most) {
    throw Damage(fmt::format("it unpacks to more than {} bytes", most));
  }
  bytes.resize(size);
  return bytes;
}

std::vector<StoredFile> membersOf(const StoredFile& zip) {
  const auto openAt = [open = zip.open](std::size_t files) {
    auto archive = std::make_unique<Archive>(open(), archive_read_support_format_zip_streamable);
    while (files-- > 0 && archive->nextFile()) {
    }
    return archive;
  };
  std::vector<StoredFile> members;
  for (const auto listing = openAt(0); const std::optional<std::string> name = listing->nextFile();) {
    if (members.size() == limits::filesInArchive) {
      throw std::runtime_error(
          fmt::format("it holds more than the limit of {} files: unpack it", members.size()));
    }
    members.push_back({zip.path + "/" + printable(name->substr(0, limits::nameBytes)),
                       [openAt, files = members.size() + 1] { return openAt(files); }});
  }
  return members;
}

void checkExpansion(std::uint64_t packedBytes, std::uint64_t bytes) {
  if (bytes > limits::recordBytes + limits::expansion * packedBytes) {
    throw std::runtime_error(fmt::format(
        "it unpacks to more than the limit of {} times its size: decompress it first", limits::expansion));
  }
}

}  // namespace dcm::tools
