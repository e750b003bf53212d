#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <cstdint>
#include "log/bytes/line_reader.hpp"
#include "log/table/header.hpp"
#include "log/table/interpretation.hpp"
#include "log/table/row_parser.hpp"

namespace dcm::tools {

/// Counts the lines that had one kind of flaw.
struct Tally {
  std::uint64_t count = 0;
  std::uint64_t firstLine = 0;

  void add(std::uint64_t line) { firstLine = count++ == 0 ? line : firstLine; }

  /// "1 row (line 7)" or "3 rows (first at line 7)".
  std::string text(const std::string& noun) const {
    return std::to_string(count) + " " + noun + (count == 1 ? " (line " : "s (first at line ") +
           std::to_string(firstLine) + ")";
  }
};

/// One file of rows. Decides which lines are rows, which are skipped and which end the reading.
class Table {
 public:
  Table(std::string name, Bytes bytes, ReadOptions options,
        const std::optional<FilePart>& part = std::nullopt);
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;

  bool next(Row& row);

  void note(const std::string& text) const { options_.tell(lines_.name(), text); }
  const Header& header() const { return header_; }
  const Channels& channels() const { return meaning_.channels; }
  const Format& format() const { return meaning_.format; }
  const TimeBase& timeBase() const { return time_; }
  std::optional<double> fractionRead() const { return lines_.fractionRead(); }
  std::uint64_t skippedRows() const { return text_.count + bad_.count + cutShort_.count; }

 private:
  bool isOfAnotherDevice(const Line& line);
  bool isCutShort(const Line& line, const Record& record);
  void passBlank(const Line& line);
  void skip(const Line& line);
  bool repeatsTheHeader(Line line) const;
  bool isLastLine();
  void finish();

  ReadOptions options_;
  LineReader lines_;
  Header header_;
  Interpretation meaning_;
  TimeBase time_;
  RowParser parser_;
  Record record_;
  bool isCapture_;  ///< From a serial port, where garbled lines are to be expected.
  std::optional<std::size_t> deviceColumn_;
  std::string device_;
  bool lacksGyro_;  ///< It is needed, and no row so far has it.
  bool isFinished_ = false;
  std::uint64_t rows_ = 0;
  std::uint64_t lastLine_ = 0;  ///< That gave no row
  std::uint64_t skippedInARow_ = 0;
  std::uint64_t blankLines_ = 0;  ///< Since the last row, as is the next
  std::uint64_t blankBytes_ = 0;
  std::size_t fewestDecimals_ = std::string::npos;  ///< In the last cell of any row so far.
  Tally text_;
  Tally bad_;
  Tally cutShort_;
  Tally partial_;
  std::string firstFlaw_;
};

/// Nothing unless both are there.
std::optional<Triple> sumOf(const std::optional<Triple>& a, const std::optional<Triple>& b);

}  // namespace dcm::tools
