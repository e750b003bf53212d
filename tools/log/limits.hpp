#pragma once

#include <cstddef>
#include <cstdint>

/// What a log may not exceed. They bound the reader's memory, and the time that it takes to refuse a file.
namespace dcm::tools::limits {

constexpr std::size_t lineBytes = 256 * 1024;
constexpr std::size_t columns = 4096;
constexpr std::size_t linesBeforeData = 2000;
constexpr std::size_t bytesBeforeData = 1024 * 1024;
constexpr std::size_t skippedInARow = 2000;

// How far the reader looks ahead before it gives the first row.
constexpr std::size_t linesAhead = 50'000;
constexpr std::size_t bytesAhead = 8 * 1024 * 1024;

// A spreadsheet may end in a million empty rows.
constexpr std::size_t blankLinesInARow = 2'000'000;
constexpr std::size_t blankBytesInARow = 64 * 1024 * 1024;

constexpr std::size_t rowsWithOneStamp = 100'000;

// Of native logs and of what is unpacked
constexpr std::uint64_t mebibyte = 1 << 20;

constexpr std::uint64_t recordBytes = 256 * mebibyte;     ///< A message, or a chunk once it is unpacked.
constexpr std::uint64_t heldBytes = mebibyte;             ///< A record's header, or a sensor's message.
constexpr std::uint64_t definitionBytes = 16 * mebibyte;  ///< All of a log's definitions together.
constexpr std::uint64_t damagedBytes = 16 * mebibyte;     ///< In a row; the search for a message then ends.
constexpr std::uint64_t expansion = 1000;                 ///< Of a file, past its first recordBytes.
constexpr std::size_t nesting = 16;
constexpr std::size_t streams = 1024;
constexpr std::size_t filesInArchive = 1024;
constexpr std::size_t parameters = 20000;
constexpr std::size_t nameBytes = 256;

}  // namespace dcm::tools::limits
