#include "log/number.hpp"

#include <fast_float/fast_float.h>

#include <limits>

#include "log/text.hpp"

namespace dcm::tools {
namespace {

bool parsePlain(std::string_view text, char decimalMark, double& value) {
  const char* end = text.data() + text.size();
  const fast_float::parse_options options(fast_float::chars_format::general, decimalMark);
  return !text.empty() && fast_float::from_chars_advanced(text.data(), end, value, options).ptr == end;
}

}  // namespace

std::optional<double> parseNumber(std::string_view text, char decimalMark) {
  double value = 0;
  if (parsePlain(text, decimalMark, value)) {
    return value;
  }
  if (text == "ovf") {  // What Arduino prints for a float beyond 32 bits.
    return std::numeric_limits<double>::infinity();
  }
  constexpr std::string_view typographicMinus = "\xE2\x88\x92";
  const double sign = consume(text, typographicMinus) ? -1 : consume(text, "+") ? 1 : 0;
  if (sign != 0 && !startsWith(text, "-") && parsePlain(text, decimalMark, value)) {
    return sign * value;
  }
  return std::nullopt;
}

bool isNumber(std::string_view text) { return parseNumber(text, '.') || parseNumber(text, ','); }

bool isMissing(std::string_view text) {
  if (text.empty()) {
    return true;
  }
  const std::string word = text.size() <= 4 ? folded(text) : "";
  return word == "na" || word == "n/a" || word == "#n/a" || word == "null" || word == "none";
}

}  // namespace dcm::tools
