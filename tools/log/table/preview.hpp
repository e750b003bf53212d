#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "log/bytes/line_reader.hpp"
#include "log/table/header.hpp"
#include "log/table/row_parser.hpp"

namespace dcm::tools {

/// What can be known of a table before its rows are read: the lines above them, and a look at the first few.
/// A look keeps the rows of a pipe waiting, so take one only where the header leaves a choice.
class Preview {
 public:
  Preview(LineReader& lines, const Header& header) : lines_(lines), header_(header) {}

  const Header& header() const { return header_; }

  /// The rows among the next lines, read by these channels.
  std::vector<Record> records(const Channels& channels, std::size_t mostLines) const;

  /// Whether the table is seen to its end without a sample of the gyro. A long one is not.
  bool showsNoGyro(const Channels& channels) const;

  /// The first values of a column, taken as time stamps.
  std::vector<double> stampsIn(std::size_t column) const;

  struct Gravity {
    double length;  ///< As logged
    bool isInForce;
  };
  Gravity gravityAgainstForce(const Channels& channels) const;

  /// Whether a line above the rows has this text, in lower case.
  bool mentions(std::string_view text) const;

  /// The number above zero in a line such as "acc_1G: 2048", by the key of what stands before it.
  std::optional<double> statedNumber(std::string_view key) const;

  /// Hz, from a line such as "// Sample rate: 50.0Hz". Nothing if there are several that differ.
  std::optional<double> statedRate() const;

  /// Throws LogError.
  [[noreturn]] void fail(std::uint64_t line, const std::string& cause) const { lines_.fail(line, cause); }

 private:
  LineReader& lines_;
  const Header& header_;
};

/// The stamps of some records: numbers as they stand, dates in seconds from the first.
std::vector<double> stampsOf(const std::vector<Record>& records);

constexpr std::size_t linesToJudgeTimeBy = 64;
constexpr std::size_t linesToJudgeSensorsBy = 500;

}  // namespace dcm::tools
