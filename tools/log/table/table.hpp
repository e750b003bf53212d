#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "log/bytes/line_reader.hpp"
#include "log/table/header.hpp"
#include "log/table/interpretation.hpp"
#include "log/table/row_parser.hpp"
#include "log/table/tally.hpp"
#include "log/table/time_base.hpp"

namespace dcm::tools {

/// One file of rows. Decides which lines are rows, which are skipped and which end the reading.
class Table {
 public:
  Table(std::string name, std::unique_ptr<StoredBytes> bytes, ReadOptions options,
        const std::optional<FilePart>& part = std::nullopt);
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;

  bool next(Row& row);

  const Header& header() const { return header_; }
  const Channels& channels() const { return meaning_.channels; }
  const Format& format() const { return meaning_.format; }
  const TimeBase& timeBase() const { return time_; }
  const StoredBytes& stored() const { return lines_.stored(); }
  std::uint64_t skippedRows() const { return text_.count + bad_.count + cutShort_.count; }

 private:
  void requireOneDevice(const Line& line);
  bool isCutShort(const Line& line, const Record& record);
  void passBlank(const Line& line);
  void skip(const Line& line);
  bool repeatsTheHeader(Line line) const;
  bool isLastLine();
  void finish();
  void note(const std::string& text) const;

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

}  // namespace dcm::tools
