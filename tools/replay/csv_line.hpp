#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace dcm::tools {

/// Builds one line of CSV after another, in any locale, several times faster than printf.
class CsvLine {
 public:
  /// Rounded to 1 to 9 decimals. No value makes an empty cell.
  void number(std::optional<double> value, int decimals);

  /// With as many digits as it needs, down to a nanosecond.
  void time(double seconds);

  /// In quotes if need be.
  void text(std::string_view words);

  /// Ends the line and starts the next. The result is valid until the next call of `finish`.
  std::string_view finish();

 private:
  std::string cells_;
  std::string finished_;
};

}  // namespace dcm::tools
