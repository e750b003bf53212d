#include "log/native/chunked.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include "log/bytes/compression.hpp"
#include "log/native/limits.hpp"
#include "log/text.hpp"

namespace dcm::tools::native {
namespace {

Compression compressionNamed(std::string_view name) {
  if (name == "zstd" || name == "lz4") {
    return name == "zstd" ? Compression::zstd : Compression::lz4;
  }
  if (name != "bz2") {
    throw std::runtime_error("its chunks are compressed with " + inQuotes(name) +
                             ", and not with zstd, lz4 or bz2");
  }
  return Compression::bzip2;
}

std::uint32_t crcOf(std::string_view bytes) {
  return static_cast<std::uint32_t>(crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

}  // namespace

ChunkedDecoder::ChunkedDecoder(Opening opening, std::size_t magicBytes)
    : catalog_(opening.catalog), file_(std::move(opening.bytes)), endsAtLimit_(opening.endsAtLimit) {
  file_.drop(file_.peek(magicBytes).size());
}

bool ChunkedDecoder::next(Sample& sample) {
  while (!isOver_ && !isClosed_) {
    if (unpacked_ && unpacked_->atEnd()) {
      unpacked_.reset();
    }
    recordStart_ = unpacked_ ? recordStart_ : file_.position();
    try {
      if (readRecord(unpacked_ ? *unpacked_ : file_, sample)) {
        return true;
      }
    } catch (const CutShort&) {
      recover(!unpacked_);
    } catch (const Damage&) {
      recover(false);
    } catch (const PastLimit& error) {
      if (!endsAtLimit_) {
        throw PastLimit(
            fmt::format("byte {}: {}. If the file is damaged there, --skip-bad-rows reads what it can",
                        recordStart_, error.what()));
      }
      recover(false);
    }
  }
  return false;
}

void ChunkedDecoder::recover(bool hasEnded) {
  const bool isInChunk = unpacked_ || recordStart_ < chunkEnd_;
  unpacked_.reset();
  try {
    if (!hasEnded && isInChunk && chunkEnd_ >= file_.position()) {
      file_.skip(chunkEnd_ - file_.position());
      catalog_.damaged(recordStart_);
      return;
    }
  } catch (const CutShort&) {
    hasEnded = true;
  }
  isOver_ = true;
  if (hasEnded || file_.atEnd()) {
    catalog_.cutShort(recordStart_);
  } else {
    catalog_.remark("cut", fmt::format("it is cut short or damaged at byte {}; all that comes before is read",
                                       recordStart_));
  }
}

void ChunkedDecoder::enter(const Chunk& chunk) {
  if (unpacked_ || recordStart_ < chunkEnd_) {
    throw Damage("a chunk lies within a chunk");
  }
  const std::uint64_t stored = chunk.isOpen ? limits::recordBytes : chunk.storedBytes;
  withinLimit(stored, limits::recordBytes, "a chunk");
  chunkEnd_ = file_.position() + stored;
  withinLimit(chunk.bytes, limits::recordBytes, "an unpacked chunk");
  if (chunk.compression.empty() && chunk.crc == 0) {
    return;  // Its records are read where they lie, and the large ones never touched.
  }

  std::string records;
  if (chunk.compression.empty()) {
    records = file_.peek(stored);
    file_.drop(records.size());
  } else {
    Slice packed(file_, stored);
    unpackedBytes_ += chunk.bytes;
    checkExpansion(chunkEnd_, unpackedBytes_);
    records = Unpacker(compressionNamed(chunk.compression), packed)
                  .readAll(chunk.isOpen ? limits::recordBytes : chunk.bytes);
  }
  const bool isWhole = file_.position() == chunkEnd_;
  if (isWhole && (records.size() != chunk.bytes || (chunk.crc != 0 && crcOf(records) != chunk.crc))) {
    throw Damage("a chunk fails its check");
  }
  unpacked_.emplace(std::move(records));
}

}  // namespace dcm::tools::native
