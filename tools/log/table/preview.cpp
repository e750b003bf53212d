#include "log/table/preview.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "log/limits.hpp"
#include "log/number.hpp"
#include "log/table/timeline.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

/// A line such as "sample rate: 50.0hz", in keys and a number.
struct Statement {
  std::string name;
  std::optional<double> number;
  std::string rest;
};

Statement statementIn(std::string_view line) {
  std::size_t start = 0;
  while (start < line.size() && !(start > 0 && isDigit(line[start]) &&
                                  std::string_view(" \t:=,;\"").find(line[start - 1]) != line.npos)) {
    ++start;
  }
  std::string_view digits = line.substr(start, line.find_first_not_of("0123456789.,eE-", start) - start);
  digits = digits.substr(0, digits.find_last_of("0123456789") + 1);
  // "1,000" may be a thousand or one.
  const std::size_t comma = digits.find(',');
  const bool isAmbiguous = comma != digits.npos && digits.size() == comma + 4;
  const double number = isAmbiguous ? 0 : parseNumber(digits, comma == digits.npos ? '.' : ',').value_or(0);
  return {keyOf(line.substr(0, start)), std::isnormal(number) ? std::optional(number) : std::nullopt,
          keyOf(line.substr(start + digits.size()))};
}

std::optional<double> rateIn(const Statement& statement) {
  std::string_view name = statement.name;
  bool isOfSamples = false;
  for (const char* word :
       {"imu", "gyro", "output", "sample", "sampling", "update", "data", "logging", "log"}) {
    isOfSamples = consume(name, word) || isOfSamples;
  }
  const bool isRate = consume(name, "rate") || consume(name, "frequency") || consume(name, "freq") ||
                      consume(name, "odr") || consume(name, "fs");
  const bool isInHertz = consume(name, "hz") || statement.rest == "hz";
  if (!isRate || !name.empty() || !statement.number) {
    return std::nullopt;
  }
  if (statement.rest == "khz") {
    return *statement.number * 1000;
  }
  return isInHertz || (isOfSamples && statement.rest.empty()) ? statement.number : std::nullopt;
}

}  // namespace

std::vector<double> stampsOf(const std::vector<Record>& records) {
  std::vector<double> stamps;
  stamps.reserve(records.size());
  Timeline timeline;
  for (const Record& record : records) {
    stamps.push_back(record.moment ? timeline.at(*record.moment) : record.row.time);
  }
  return stamps;
}

std::vector<Record> Preview::records(const Channels& channels, std::size_t mostLines) const {
  std::vector<Record> records;
  RowParser parser(header_, channels, 1);
  std::size_t bytes = 0;
  for (std::size_t i = 0; i < mostLines && bytes < limits::bytesAhead && lines_.peek(i) != nullptr; ++i) {
    const Line& line = *lines_.peek(i);
    bytes += line.text.size();
    if (Record record; !holdsNothing(line.text) && parser.parse(line.text, record)) {
      record.row.line = line.number;
      records.push_back(record);
    }
  }
  return records;
}

bool Preview::showsNoGyro(const Channels& channels) const {
  RowParser parser(header_, channels, 1);
  std::size_t bytes = 0;
  bool hasRow = false;
  for (std::size_t i = 0; i < limits::linesAhead && bytes < limits::bytesAhead; ++i) {
    const Line* line = lines_.peek(i);
    if (line == nullptr) {
      return hasRow;
    }
    bytes += line->text.size();
    if (Record record; !holdsNothing(line->text) && parser.parse(line->text, record)) {
      if (record.row.gyro) {
        break;
      }
      hasRow = true;
    }
  }
  return false;
}

std::vector<double> Preview::stampsIn(std::size_t column) const {
  Channels channels;
  channels[Quantity::time].columns = {column};
  return stampsOf(records(channels, linesToJudgeTimeBy));
}

// A force with gravity in it has a share of 1 along it, or of 0.1 if only the force is in g.
Preview::Gravity Preview::gravityAgainstForce(const Channels& channels) const {
  Channels both;
  both[Quantity::accelerometer].columns = channels[Quantity::accelerometer].columns;
  both[Quantity::gravity].columns = channels[Quantity::gravity].columns;
  const auto dot = [](const Triple& a, const Triple& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  };
  double count = 0;
  double product = 0;
  double squareGravity = 0;
  double squareForce = 0;
  for (const Record& record : records(both, linesToJudgeSensorsBy)) {
    if (const auto& f = record.row.accelerometer, &g = record.gravity;
        f && g && std::isnormal(dot(*g, *g)) && std::isfinite(dot(*f, *f))) {
      ++count;
      product += dot(*f, *g);
      squareGravity += dot(*g, *g);
      squareForce += dot(*f, *f);
    }
  }
  const double share = std::abs(product) / squareGravity;
  const bool isParallel = std::abs(product) > 0.8 * std::sqrt(squareGravity * squareForce);
  return {std::sqrt(squareGravity / count), count == 0 || share > 0.5 || (share > 0.08 && isParallel)};
}

bool Preview::mentions(std::string_view text) const {
  return std::any_of(header_.preamble.begin(), header_.preamble.end(), [text](const std::string& line) {
    return folded(line).find(text) != std::string::npos;
  });
}

std::optional<double> Preview::statedNumber(std::string_view key) const {
  for (const std::string& line : header_.preamble) {
    if (const Statement statement = statementIn(line); statement.name == key) {
      return statement.number;
    }
  }
  return std::nullopt;
}

std::optional<double> Preview::statedRate() const {
  std::optional<double> stated;
  for (const std::string& line : header_.preamble) {
    const std::optional<double> rate = rateIn(statementIn(line));
    if (rate && stated && rate != stated) {
      return std::nullopt;
    }
    stated = rate ? rate : stated;
  }
  return stated;
}

}  // namespace dcm::tools
