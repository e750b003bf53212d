#include "replay/csv_line.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <iterator>

namespace dcm::tools {

void CsvLine::number(std::optional<double> value, int decimals) {
  static constexpr std::array<std::uint32_t, 10> powersOfTen{
      1, 10, 100, 1'000, 10'000, 100'000, 1'000'000, 10'000'000, 100'000'000, 1'000'000'000};
  if (!value) {
    cells_ += ',';
    return;
  }
  if (!(std::abs(*value) < 1e9)) {
    fmt::format_to(std::back_inserter(cells_), "{},", *value);
    return;
  }
  const std::uint32_t one = powersOfTen.at(decimals);
  const auto digits = static_cast<std::uint64_t>(std::llrint(std::abs(*value) * one));

  // The fraction is printed with a leading 1, which keeps its zeros, and the point takes the place of that.
  std::array<char, 24> text{'-'};
  char* const start = text.data();
  char* const point = std::to_chars(start + (*value < 0 && digits > 0 ? 1 : 0), start + 12,
                                    static_cast<std::uint32_t>(digits / one))
                          .ptr;
  char* const comma = std::to_chars(point, point + 11, static_cast<std::uint32_t>(one + digits % one)).ptr;
  *point = '.';
  *comma = ',';
  cells_.append(start, static_cast<std::size_t>(comma + 1 - start));
}

void CsvLine::time(double seconds) {
  // Rounding hides the last bit of a stamp that was converted from another unit. Large stamps have no
  // nanoseconds to round to.
  const double rounded = std::abs(seconds) < 1e6 ? std::round(seconds * 1e9) / 1e9 : seconds;
  fmt::format_to(std::back_inserter(cells_), "{},", rounded);
}

void CsvLine::text(std::string_view words) {
  if (words.find_first_of(",\"\r\n") == std::string_view::npos) {
    cells_.append(words) += ',';
    return;
  }
  cells_ += '"';
  for (const char letter : words) {
    cells_.append(letter == '"' ? 2 : 1, letter);
  }
  cells_ += "\",";
}

std::string_view CsvLine::finish() {
  finished_.swap(cells_);
  cells_.clear();
  if (!finished_.empty()) {
    finished_.pop_back();
  }
  return finished_ += '\n';
}

}  // namespace dcm::tools
