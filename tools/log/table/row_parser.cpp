#include "log/table/row_parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "log/limits.hpp"
#include "log/number.hpp"
#include "log/table/printed.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

/// "1,234" may, where "0,234" and "1,23" may not.
bool mayGroupThousands(std::string_view number, std::size_t mark) {
  const std::size_t first = number.find_first_of("0123456789");
  return number.size() == mark + 4 && first < mark && mark - first <= 3 && number[first] != '0';
}

}  // namespace

RowParser::RowParser(const Header& header, const Channels& channels, double gyroScale)
    : header_(header),
      channels_(channels),
      gyroScale_(gyroScale),
      leastCells_(header.titles.size()),
      decimalMarks_(header.titles.size()),
      groupings_(header.titles.size()) {
  // A separator at the end of the header makes no column.
  while (header.line > 0 && leastCells_ > 0 && header.titles[leastCells_ - 1].empty()) {
    --leastCells_;
  }
  for (const QuantityFacts& facts : quantities) {
    for (const std::size_t column : channels[facts.quantity].columns) {
      leastCells_ = std::max(leastCells_, column + 1);
    }
  }
}

bool RowParser::parse(std::string_view line, Record& record) {
  const std::optional<Moment> prefix = header_.hasTimePrefix ? takeTimePrefix(line) : std::nullopt;
  record.moment = channels_[Quantity::time].isPresent() ? std::nullopt : prefix;
  return split(line) && parseCells(record);
}

std::optional<std::size_t> RowParser::columnThatMayGroupThousands() const {
  for (std::size_t column = 0; column < groupings_.size(); ++column) {
    if (decimalMarks_[column] == 0 && groupings_[column].hasGroup && groupings_[column].hasHundreds) {
      return column;
    }
  }
  return std::nullopt;
}

bool RowParser::split(std::string_view line) {
  const std::size_t width = header_.titles.size();
  if (header_.isLabelled()) {
    state_ = printed_.add(line, header_.printout, cells_);
    if (state_ != PrintedSample::State::whole) {
      flaw_ = fmt::format("the labels differ from those of line {}", header_.line);
    }
    return state_ == PrintedSample::State::whole;
  }

  if (!header_.sentence.empty()) {
    return splitSentence(line);
  }

  splitCells(line, header_.separator, cells_);
  if (header_.separator == ' ' && cells_.size() < width && line.size() < limits::columns) {
    // With single spaces between the cells, more in a run are empty cells.
    if (Cells exact = pieces(line, ' '); exact.size() == width) {
      cells_ = std::move(exact);
    }
  }
  if (cells_.size() > limits::columns) {
    flaw_ = fmt::format("there are more columns than the limit of {}", limits::columns);
    return false;
  }
  while (cells_.size() > width && cells_.back().empty()) {
    cells_.pop_back();
  }
  if (cells_.size() >= leastCells_ && cells_.size() <= width) {
    return true;
  }
  const bool hasSplitNumbers =
      header_.separator == ',' && cells_.size() > width + 2 && line.find('.') == line.npos;
  flaw_ = fmt::format("the row has {} cells where {} are expected{}", cells_.size(), leastCells_,
                      hasSplitNumbers ? " (decimal commas need semicolons or tabs between the cells)" : "");
  return false;
}

bool RowParser::splitSentence(std::string_view line) {
  const Sentence sentence = findSentence(line);
  splitCells(sentence.fields, ',', cells_);
  if (cells_.front() != header_.sentence) {
    cells_ = {line};
    flaw_ = fmt::format("this is no ${} sentence", header_.sentence);
    return false;
  }
  if (!sentence.isIntact || cells_.size() < header_.titles.size()) {
    flaw_ = "the sentence is incomplete, or its checksum is wrong";
    return false;
  }
  cells_.resize(header_.titles.size());  // A count and a status may follow.
  return true;
}

bool RowParser::parseCells(Record& record) {
  Row& row = record.row;
  record.isPartial = false;
  const bool isRow = parseTime(record) && parseVector(Quantity::gyro, row.gyro, record) &&
                     parseVector(Quantity::accelerometer, row.accelerometer, record) &&
                     parseVector(Quantity::magnetometer, row.magnetometer, record) &&
                     parseVector(Quantity::gravity, record.gravity, record) &&
                     parseChannel(Quantity::gps, row.gpsVelocity, record) &&
                     parseScalar(Quantity::airspeed, row.airspeed, record) &&
                     parseScalar(Quantity::wheelSpeed, row.wheelSpeed, record) &&
                     parseScalar(Quantity::heading, row.heading, record) &&
                     parseChannel(Quantity::reference, row.reference, record);
  // Motion capture writes NaN or zeros while it has lost sight.
  if (const auto& q = row.reference; isRow && q) {
    if (!std::isnormal((*q)[0] * (*q)[0] + (*q)[1] * (*q)[1] + (*q)[2] * (*q)[2] + (*q)[3] * (*q)[3])) {
      row.reference.reset();
    }
  }
  return isRow;
}

bool RowParser::parseTime(Record& record) {
  record.row.time = std::numeric_limits<double>::quiet_NaN();
  const Channel& time = channels_[Quantity::time];
  if (!time.isPresent()) {
    return true;
  }
  const std::string_view cell = cells_[time.columns.front()];
  if (cell.find(':') != std::string_view::npos && (record.moment = parseMoment(cell))) {
    return true;
  }
  std::optional<double> stamp;
  std::optional<double> nanoseconds;
  if (!parseCell(time.columns.front(), stamp) || !parseScalar(Quantity::nanoseconds, nanoseconds, record)) {
    return false;
  }
  record.isPartial = !stamp;
  record.row.time = stamp.value_or(record.row.time) + nanoseconds.value_or(0) / 1e9;
  return true;
}

bool RowParser::parseCell(std::size_t column, std::optional<double>& value) {
  const std::string_view cell = cells_[column];
  const char known = decimalMarks_[column];
  value = cell.empty() || known == 0 ? std::nullopt : parseNumber(cell, known);
  return value || cell.empty() || isMissing(cell) || parseWithNewMark(column, value);
}

/// A column keeps the decimal mark that it first shows beyond doubt.
bool RowParser::parseWithNewMark(std::size_t column, std::optional<double>& value) {
  const std::string_view cell = cells_[column];
  const std::size_t position = cell.find_first_of(".,");
  const char mark = position == std::string_view::npos ? '.' : cell[position];
  const char* problem = nullptr;
  if (!(value = parseNumber(cell, mark))) {
    problem = "is not a number";
  } else if (position == std::string_view::npos) {
    groupings_[column].hasHundreds =
        groupings_[column].hasHundreds || (std::abs(*value) >= 100 && std::abs(*value) < 1000);
    return true;
  } else if (decimalMarks_[column] != 0) {
    problem = "has another decimal mark than the numbers above it";
  } else if (!mayGroupThousands(cell, position)) {
    decimalMarks_[column] = mark;
  } else if (mark == '.' ? sawComma_ : sawPoint_) {
    problem = "may have a thousands separator, since other numbers have another decimal mark";
  }
  if (problem == nullptr) {
    groupings_[column].hasGroup = true;
    (mark == '.' ? sawPoint_ : sawComma_) = true;
    return true;
  }
  const std::string& title = header_.titles[column];
  flaw_ = fmt::format("{} in column {} {}", inQuotes(cell),
                      title.empty() ? std::to_string(column + 1) : inQuotes(title), problem);
  return false;
}

template <std::size_t Width>
bool RowParser::parseChannel(Quantity quantity, std::optional<std::array<double, Width>>& values,
                             Record& record) {
  values.reset();
  const Channel& channel = channels_[quantity];
  if (!channel.isPresent()) {
    return true;
  }
  const double unit = quantity == Quantity::gyro ? channel.unit * gyroScale_ : channel.unit;
  std::array<double, Width> scaled = {};
  std::size_t filled = 0;
  for (std::size_t axis = 0; axis < Width; ++axis) {
    std::optional<double> value;
    if (!parseCell(channel.columns[axis], value)) {
      return false;
    }
    scaled[axis] = value.value_or(0) * unit;
    filled += value ? 1 : 0;
  }
  if (filled == Width) {
    values = scaled;
  } else if (filled > 0) {
    record.isPartial = true;
  }
  return true;
}

bool RowParser::parseVector(Quantity quantity, std::optional<Triple>& vector, Record& record) {
  const bool isValid = parseChannel(quantity, vector, record);
  if (vector) {
    vector = channels_[quantity].axes(*vector);
  }
  return isValid;
}

bool RowParser::parseScalar(Quantity quantity, std::optional<double>& value, Record& record) {
  std::optional<std::array<double, 1>> values;
  const bool isValid = parseChannel(quantity, values, record);
  value = values ? std::optional(values->front()) : std::nullopt;
  return isValid;
}

}  // namespace dcm::tools
