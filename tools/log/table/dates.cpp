#include "log/table/dates.hpp"

#include "log/text.hpp"

namespace dcm::tools {
namespace {

constexpr std::int64_t minute = 60;
constexpr std::int64_t hour = 60 * minute;
constexpr std::int64_t day = 24 * hour;

/// Takes fields off the front of a text, and remembers whether one was missing.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text) {}

  std::size_t digitsAhead() const {
    std::size_t count = 0;
    while (count < text_.size() && isDigit(text_[count])) {
      ++count;
    }
    return count;
  }

  std::int64_t number(std::size_t mostDigits, std::int64_t least, std::int64_t greatest) {
    std::int64_t value = 0;
    isValid_ = isValid_ && digitsAhead() > 0;
    for (std::size_t i = 0; i < mostDigits && !text_.empty() && isDigit(text_.front()); ++i) {
      value = value * 10 + (text_.front() - '0');
      text_.remove_prefix(1);
    }
    isValid_ = isValid_ && value >= least && value <= greatest;
    return value;
  }

  double fraction() {
    double value = 0;
    for (double place = 0.1; digitsAhead() > 0; place /= 10) {
      value += place * static_cast<double>(number(1, 0, 9));
    }
    return value;
  }

  bool skipOneOf(std::string_view characters) {
    const bool found = !text_.empty() && characters.find(text_.front()) != std::string_view::npos;
    text_.remove_prefix(found ? 1 : 0);
    return found;
  }

  void requireOneOf(std::string_view characters) { isValid_ = skipOneOf(characters) && isValid_; }
  bool skip(std::string_view word) { return consume(text_, word); }
  bool isDateAhead() const { return text_.find_first_of("-/.") == digitsAhead(); }
  bool isComplete() const { return isValid_ && text_.empty(); }

 private:
  std::string_view text_;
  bool isValid_ = true;
};

/// Counts years from March, which puts the leap day last.
std::int64_t dayNumber(std::int64_t year, std::int64_t month, std::int64_t dayOfMonth) {
  const std::int64_t years = month > 2 ? year : year - 1;
  const std::int64_t months = (month + 9) % 12;
  return 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + dayOfMonth;
}

std::optional<std::int64_t> takeDate(Scanner& scanner) {
  const bool isYearFirst = scanner.digitsAhead() == 4;
  const std::int64_t first = scanner.number(4, 0, 9999);
  scanner.requireOneOf("-/.");
  const std::int64_t second = scanner.number(2, 1, isYearFirst ? 12 : 31);
  scanner.requireOneOf("-/.");
  const std::int64_t third = isYearFirst ? scanner.number(2, 1, 31) : scanner.number(4, 0, 9999);
  scanner.skipOneOf(",");
  scanner.requireOneOf("T _/");
  return isYearFirst ? std::optional(dayNumber(first, second, third)) : std::nullopt;
}

/// Seconds east of Greenwich.
std::int64_t takeZone(Scanner& scanner) {
  scanner.skip(" ");
  if (scanner.skip("Z") || scanner.skip("UTC")) {
    return 0;
  }
  const int sign = scanner.skip("+") ? 1 : scanner.skip("-") ? -1 : 0;
  if (sign == 0) {
    return 0;
  }
  const std::int64_t hours = scanner.number(2, 0, 14);
  scanner.skip(":");
  return sign * (hours * hour + (scanner.digitsAhead() > 0 ? scanner.number(2, 0, 59) * minute : 0));
}

}  // namespace

std::optional<Moment> parseMoment(std::string_view text) {
  Scanner scanner(text);
  const bool hasDate = scanner.isDateAhead();
  const std::optional<std::int64_t> date = hasDate ? takeDate(scanner) : std::nullopt;

  Moment moment;
  const std::int64_t first = scanner.number(2, 0, 59);
  scanner.requireOneOf(":");
  moment.seconds = first * minute + scanner.number(2, 0, 59);
  moment.period = hour;
  if (scanner.skip(":")) {
    moment.seconds = moment.seconds * minute + scanner.number(2, 0, 60);
    moment.period = day;
  } else if (hasDate) {
    moment.seconds *= minute;
    moment.period = day;
  }
  if (scanner.skipOneOf(".,")) {
    moment.fraction = scanner.fraction();
  } else if (scanner.skipOneOf(":_")) {  // Whole milliseconds, which some loggers do not pad.
    moment.fraction = static_cast<double>(scanner.number(3, 0, 999)) / 1000;
  }
  if (const bool isAfternoon = scanner.skip(" PM"); isAfternoon || scanner.skip(" AM")) {
    moment.seconds = moment.seconds % (12 * hour) + (isAfternoon ? 12 * hour : 0);
  }
  moment.seconds -= takeZone(scanner);
  if (date) {
    moment.seconds += *date * day;
    moment.period = 0;
  }
  return scanner.isComplete() ? std::optional(moment) : std::nullopt;
}

}  // namespace dcm::tools
