#include "log/table/timeline.hpp"

#include <algorithm>
#include <array>
#include <ctime>
#include <initializer_list>

#include "log/number.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

constexpr std::int64_t hour = 3600;
constexpr std::int64_t day = 24 * hour;

/// Takes off `text` what the first of these patterns that fits describes. A zero must follow `text`.
bool takeFields(std::string_view& text, std::initializer_list<const char*> patterns, std::tm& fields) {
  return std::any_of(patterns.begin(), patterns.end(), [&](const char* pattern) {
    std::tm read = fields;
    const char* end = ::strptime(text.data(), pattern, &read);
    if (end != nullptr) {
      fields = read;
      text.remove_prefix(static_cast<std::size_t>(end - text.data()));
    }
    return end != nullptr;
  });
}

/// After a colon or an underscore come whole milliseconds, which some loggers do not pad.
double takeFraction(std::string_view& text) {
  const std::size_t end = std::min(text.find_first_not_of("0123456789", 1), text.size());
  const bool isDecimal = text.find_first_of(".,") == 0;
  if (!isDecimal && !(text.find_first_of(":_") == 0 && end > 1 && end <= 4)) {
    return 0;
  }
  const std::optional<double> number =
      isDecimal ? parseNumber(text.substr(0, end), text[0]) : parseNumber(text.substr(1, end - 1));
  text.remove_prefix(end);
  return number.value_or(0) / (isDecimal ? 1 : 1000);
}

}  // namespace

std::optional<Moment> parseMoment(std::string_view text) {
  std::array<char, 64> terminated = {};
  if (text.empty() || !isDigit(text.front()) ||
      text.copy(terminated.data(), terminated.size()) == terminated.size()) {
    return std::nullopt;
  }
  text = {terminated.data(), text.size()};
  std::tm date = {};
  const bool isYearFirst = text.find_first_not_of("0123456789") == 4 &&
                           takeFields(text, {"%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d"}, date);
  const bool hasDate =
      isYearFirst || takeFields(text, {"%d/%d/%Y", "%d.%d.%Y", "%d-%d-%Y", "%d %b %Y", "%d-%b-%Y"}, date);
  if (hasDate) {
    consume(text, ",");
    text.remove_prefix(text.find_first_of("T_/") == 0 ? 1 : 0);
  }
  std::tm clock = {};
  const bool hasHours =
      takeFields(text, {"%H:%M:%S"}, clock) || (hasDate && takeFields(text, {"%H:%M"}, clock));
  if (!hasHours && (hasDate || !takeFields(text, {"%M:%S"}, clock))) {
    return std::nullopt;
  }
  Moment moment = {clock.tm_hour * hour + clock.tm_min * std::int64_t{60} + clock.tm_sec, takeFraction(text),
                   isYearFirst ? 0
                   : hasHours  ? day
                               : hour};
  if (const bool isAfternoon = consume(text, " PM"); isAfternoon || consume(text, " AM")) {
    moment.seconds = moment.seconds % (day / 2) + (isAfternoon ? day / 2 : 0);
  }
  takeFields(text, {" UTC", " Z", " %z"}, clock);
  moment.seconds += (isYearFirst ? ::timegm(&date) : 0) - clock.tm_gmtoff;
  return text.empty() ? std::optional(moment) : std::nullopt;
}

}  // namespace dcm::tools
