#pragma once

#include <optional>
#include <string_view>

#include "log/bytes/input.hpp"
#include "log/native/decoder.hpp"

namespace dcm::tools::native {

/// A file of records with their lengths before them, some of which are chunks of further records. Damage
/// costs the rest of its chunk, or outside a chunk all up to the next.
class ChunkedDecoder : public Decoder {
 public:
  bool next(Sample& sample) final;

 protected:
  ChunkedDecoder(Opening opening, std::size_t magicBytes);

  struct Chunk {
    std::string_view compression;  ///< Empty for none.
    std::uint64_t storedBytes;
    std::uint64_t bytes;
    std::uint32_t crc;  ///< 0 for none.
    bool isOpen;        ///< The recorder never came back to write the sizes.
  };

  /// Reads one record, and returns whether it gave a sample. Throws Damage or PastLimit.
  virtual bool readRecord(Input& input, Sample& sample) = 0;

  /// Whether a chunk or the closing index starts here beyond doubt, so that reading can go on after damage.
  virtual bool isLandmark(std::string_view bytes) const = 0;

  /// Makes the records of the chunk whose data comes next in the file the next to be read.
  void enter(const Chunk& chunk);

  Catalog& catalog_;
  bool isClosed_ = false;  ///< Whether the file's last record has been seen.

 private:
  void recover(bool hasEnded);
  bool findLandmark();

  Input file_;
  bool endsAtLimit_;
  std::optional<Input> unpacked_;
  std::uint64_t recordStart_ = 0;  ///< In the file: of the record being read, or of its packed chunk.
  std::uint64_t chunkEnd_ = 0;
  std::uint64_t unpackedBytes_ = 0;
  bool isOver_ = false;
};

}  // namespace dcm::tools::native
