#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "log/row.hpp"
#include "log/table/cells.hpp"
#include "log/table/columns.hpp"
#include "log/table/header.hpp"

namespace dcm::tools {

/// A line's values in the units and axes of Row, with its time as yet as the file has it.
struct Record {
  Row row;
  std::optional<Moment> moment;  ///< In place of row.time, for a date or a time of day.
  std::optional<Triple> gravity;
  bool isPartial = false;  ///< The time, or one but not all of a sensor's cells, was empty.
};

/// Reads one line after another by the columns of a header.
class RowParser {
 public:
  RowParser(const Header& header, const Channels& channels, double gyroScale);

  /// False if the line is not a row; flaw() then says why.
  bool parse(std::string_view line, Record& record);

  const std::string& flaw() const { return flaw_; }
  bool is(PrintedSample::State state) const { return state_ == state; }
  const Cells& cells() const { return cells_; }
  bool hasDecimalCommas() const { return sawComma_; }

  /// One that has had whole numbers such as 793 and numbers such as 10.375, and none that shows a decimal
  /// mark.
  std::optional<std::size_t> columnThatMayGroupThousands() const;

 private:
  struct Grouping {
    bool hasGroup = false;
    bool hasHundreds = false;
  };

  bool split(std::string_view line);
  bool splitSentence(std::string_view line);
  bool parseCells(Record& record);
  bool parseTime(Record& record);
  bool parseCell(std::size_t column, std::optional<double>& value);
  bool parseWithNewMark(std::size_t column, std::optional<double>& value);
  template <std::size_t Width>
  bool parseChannel(Quantity quantity, std::optional<std::array<double, Width>>& values, Record& record);
  bool parseVector(Quantity quantity, std::optional<Triple>& vector, Record& record);
  bool parseScalar(Quantity quantity, std::optional<double>& value, Record& record);

  const Header& header_;
  const Channels& channels_;
  double gyroScale_;
  std::size_t leastCells_;
  std::vector<char> decimalMarks_;  ///< Of each column; 0 until it is known.
  std::vector<Grouping> groupings_;
  bool sawPoint_ = false;
  bool sawComma_ = false;
  Cells cells_;
  PrintedSample printed_;
  PrintedSample::State state_ = PrintedSample::State::whole;
  std::string flaw_;
};

}  // namespace dcm::tools
