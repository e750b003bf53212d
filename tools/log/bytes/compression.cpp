#include "log/bytes/compression.hpp"

#include <fmt/format.h>
#include <zlib.h>

#ifdef DCM_HAS_BZ2
#include <bzlib.h>
#endif
#ifdef DCM_HAS_LZ4
#include <lz4frame.h>
#endif
#ifdef DCM_HAS_ZSTD
#include <zstd.h>
#endif

#include "log/native/limits.hpp"
#include "log/text.hpp"

namespace dcm::tools::native {

/// One frame's worth of a library's state.
class Codec {
 public:
  struct Step {
    std::size_t taken;
    std::size_t given;
    bool endsFrame;
    bool isSound;
  };

  Codec() = default;
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  virtual ~Codec() = default;

  virtual Step unpack(char* packed, unsigned size, char* bytes, unsigned capacity) = 0;
};

namespace {

constexpr std::size_t bytesPerStep = 1 << 16;

class Gzip final : public Codec {
 public:
  Gzip() {
    constexpr int gzipWrapper = 16;
    inflateInit2(&stream_, MAX_WBITS + gzipWrapper);
  }
  ~Gzip() override { inflateEnd(&stream_); }

  Step unpack(char* packed, unsigned size, char* bytes, unsigned capacity) override {
    stream_.next_in = reinterpret_cast<Bytef*>(packed);
    stream_.avail_in = size;
    stream_.next_out = reinterpret_cast<Bytef*>(bytes);
    stream_.avail_out = capacity;
    const int status = inflate(&stream_, Z_NO_FLUSH);
    return {size - stream_.avail_in, capacity - stream_.avail_out, status == Z_STREAM_END,
            status == Z_OK || status == Z_STREAM_END || status == Z_BUF_ERROR};
  }

 private:
  z_stream stream_ = {};
};

#ifdef DCM_HAS_BZ2
class Bzip2 final : public Codec {
 public:
  Bzip2() { BZ2_bzDecompressInit(&stream_, 0, 0); }
  ~Bzip2() override { BZ2_bzDecompressEnd(&stream_); }

  Step unpack(char* packed, unsigned size, char* bytes, unsigned capacity) override {
    stream_.next_in = packed;
    stream_.avail_in = size;
    stream_.next_out = bytes;
    stream_.avail_out = capacity;
    const int status = BZ2_bzDecompress(&stream_);
    return {size - stream_.avail_in, capacity - stream_.avail_out, status == BZ_STREAM_END, status >= BZ_OK};
  }

 private:
  bz_stream stream_ = {};
};
#endif

#ifdef DCM_HAS_LZ4
class Lz4 final : public Codec {
 public:
  Lz4() {
    if (LZ4F_isError(LZ4F_createDecompressionContext(&context_, LZ4F_VERSION)) != 0) {
      throw std::bad_alloc();
    }
  }
  ~Lz4() override { LZ4F_freeDecompressionContext(context_); }

  Step unpack(char* packed, unsigned size, char* bytes, unsigned capacity) override {
    std::size_t taken = size;
    std::size_t given = capacity;
    const std::size_t status = LZ4F_decompress(context_, bytes, &given, packed, &taken, nullptr);
    return {taken, given, status == 0, LZ4F_isError(status) == 0};
  }

 private:
  LZ4F_dctx* context_ = nullptr;
};
#endif

#ifdef DCM_HAS_ZSTD
class Zstd final : public Codec {
 public:
  Zstd() : context_(ZSTD_createDCtx()) {
    if (context_ == nullptr) {
      throw std::bad_alloc();
    }
  }
  ~Zstd() override { ZSTD_freeDCtx(context_); }

  Step unpack(char* packed, unsigned size, char* bytes, unsigned capacity) override {
    ZSTD_inBuffer in = {packed, size, 0};
    ZSTD_outBuffer out = {bytes, capacity, 0};
    const std::size_t status = ZSTD_decompressStream(context_, &out, &in);
    return {in.pos, out.pos, status == 0, ZSTD_isError(status) == 0};
  }

 private:
  ZSTD_DCtx* context_;
};
#endif

std::unique_ptr<Codec> makeCodec(Compression compression) {
  switch (compression) {
    case Compression::zstd:
#ifdef DCM_HAS_ZSTD
      return std::make_unique<Zstd>();
#else
      failForWantOf("zstd", "libzstd-dev");
#endif
    case Compression::lz4:
#ifdef DCM_HAS_LZ4
      return std::make_unique<Lz4>();
#else
      failForWantOf("LZ4", "liblz4-dev");
#endif
    case Compression::bzip2:
#ifdef DCM_HAS_BZ2
      return std::make_unique<Bzip2>();
#else
      failForWantOf("bzip2", "libbz2-dev");
#endif
    default:
      return std::make_unique<Gzip>();
  }
}

}  // namespace

std::optional<Compression> compressionOf(std::string_view head) {
  if (startsWith(head, "\x1F\x8B")) {
    return Compression::gzip;
  }
  if (startsWith(head, "\x28\xB5\x2F\xFD")) {
    return Compression::zstd;
  }
  if (startsWith(head, "\x04\x22\x4D\x18")) {
    return Compression::lz4;
  }
  if (startsWith(head, "BZh") && head.size() > 4 && isDigit(head[3])) {
    return Compression::bzip2;
  }
  return std::nullopt;
}

const char* nameOf(Compression compression) {
  constexpr const char* names[] = {"gzip", "zstd", "lz4", "bzip2"};
  return names[static_cast<std::size_t>(compression)];
}

Unpacker::Unpacker(Compression compression, ByteSource& source)
    : compression_(compression),
      source_(source),
      codec_(makeCodec(compression)),
      buffer_(bytesPerStep, '\0') {}

Unpacker::~Unpacker() = default;

std::size_t Unpacker::read(char* bytes, std::size_t capacity) {
  while (true) {
    // Cards and tapes pad a file with zeros, with which no frame starts.
    while (!isWithinFrame_ && !packed_.empty() && packed_.front() == '\0') {
      packed_.remove_prefix(1);
    }
    if (isWithinFrame_ || !packed_.empty()) {
      if (!codec_) {
        codec_ = makeCodec(compression_);
      }
      char* const packed = buffer_.data() + (packed_.data() - buffer_.data());
      const Codec::Step step = codec_->unpack(packed, static_cast<unsigned>(packed_.size()), bytes,
                                              static_cast<unsigned>(std::min(capacity, 16 * bytesPerStep)));
      if (!step.isSound) {
        throw Damage(fmt::format("the {} data is damaged", nameOf(compression_)));
      }
      packed_.remove_prefix(step.taken);
      bytesTaken_ += step.taken;
      isWithinFrame_ = !step.endsFrame;
      if (step.endsFrame) {
        codec_.reset();
      }
      if (step.given > 0) {
        return step.given;
      }
    }
    if (packed_.empty()) {
      packed_ = {buffer_.data(), source_.read(buffer_.data(), buffer_.size())};
      if (packed_.empty()) {
        return 0;
      }
    }
  }
}

std::string Unpacker::readAll(std::size_t most) {
  std::string bytes;
  bytes.reserve(most + 1);
  for (std::size_t size = 0, added = 1; added > 0; bytes.resize(size)) {
    bytes.resize(std::min(size + bytesPerStep, most + 1));
    added = read(&bytes[size], bytes.size() - size);
    size += added;
    if (size > most) {
      throw Damage(fmt::format("it unpacks to more than {} bytes", most));
    }
  }
  return bytes;
}

void checkExpansion(std::uint64_t packedBytes, std::uint64_t bytes) {
  if (bytes > limits::recordBytes + limits::expansion * packedBytes) {
    throw std::runtime_error(fmt::format(
        "it unpacks to more than the limit of {} times its size: decompress it first", limits::expansion));
  }
}

void failForWantOf(const char* library, const char* package) {
  throw std::runtime_error(
      fmt::format("this dcm was built without {}, which the log needs. Install the Debian package {} or its "
                  "like, then run "
                  "CMake and build again",
                  library, package));
}

}  // namespace dcm::tools::native
