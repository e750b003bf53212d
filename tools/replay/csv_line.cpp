#include "replay/csv_line.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <cstdint>
#include <iterator>

namespace dcm::tools {

void CsvLine::number(std::optional<double> value, int decimals) {
  static constexpr std::array<double, 10> powersOfTen{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
  if (!value) {
    cells_ += ',';
    return;
  }
  const double scaled = std::abs(*value) * powersOfTen.at(decimals) + 0.5;
  if (!(scaled < 1e15)) {
    fmt::format_to(std::back_inserter(cells_), "{},", *value);
    return;
  }

  std::array<char, 24> buffer{};
  char* const end = buffer.data() + buffer.size();
  char* start = end;
  *--start = ',';
  auto digits = static_cast<std::uint64_t>(scaled);
  const bool negative = *value < 0 && digits > 0;
  for (int place = -decimals; place <= 0 || digits > 0; ++place, digits /= 10) {
    if (place == 0) {
      *--start = '.';
    }
    *--start = static_cast<char>('0' + digits % 10);
  }
  if (negative) {
    *--start = '-';
  }
  cells_.append(start, static_cast<std::size_t>(end - start));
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
