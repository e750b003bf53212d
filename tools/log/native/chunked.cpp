#include "log/native/chunked.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include "log/bytes/content.hpp"
#include "log/limits.hpp"
#include "log/text.hpp"

namespace dcm::tools::native {
namespace {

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
  if (!hasEnded && findLandmark()) {
    catalog_.damaged(recordStart_);
    return;
  }
  isOver_ = true;
  if (hasEnded || file_.atEnd()) {
    catalog_.cutShort(recordStart_);
  } else {
    catalog_.gaveUp(recordStart_);
  }
}

bool ChunkedDecoder::findLandmark() {
  constexpr std::size_t enoughBytes = 128;
  for (std::uint64_t passed = 0; passed < limits::damagedBytes && !file_.atEnd(); ++passed) {
    if (file_.position() > recordStart_ && isLandmark(file_.peek(enoughBytes))) {
      return true;
    }
    file_.drop(1);
  }
  return false;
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

  if (!chunk.compression.empty() && chunk.compression != "zstd" && chunk.compression != "lz4" &&
      chunk.compression != "bz2") {
    throw std::runtime_error("its chunks are compressed with " + inQuotes(chunk.compression) +
                             ", and not with zstd, lz4 or bz2");
  }
  checkExpansion(chunkEnd_, unpackedBytes_ += chunk.bytes);
  const std::string_view packed = file_.take(file_.peek(stored).size());
  std::string records = chunk.compression.empty()
                            ? std::string(packed)
                            : unpack(packed, chunk.isOpen ? limits::recordBytes : chunk.bytes);
  const bool isWhole = file_.position() == chunkEnd_;
  if (isWhole && (records.size() != chunk.bytes || (chunk.crc != 0 && crcOf(records) != chunk.crc))) {
    throw Damage("a chunk fails its check");
  }
  unpacked_.emplace(std::move(records));
}

}  // namespace dcm::tools::native
