#include "log/table/cells.hpp"

#include <algorithm>

#include "log/limits.hpp"
#include "log/number.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

constexpr std::size_t none = std::string_view::npos;

bool separates(char c, char separator) { return c == separator || (separator == ' ' && c == '\t'); }

/// Takes a cell in quotes off `rest`, up to its separator. Leaves alone what is not one.
bool takeQuoted(std::string_view& rest, char separator, Cells& cells) {
  const char quote = rest.front();
  std::size_t close = rest.find(quote, 1);
  while (close != none && close + 1 < rest.size() && rest[close + 1] == quote) {
    close = rest.find(quote, close + 2);
  }
  if (close == none) {
    return false;
  }
  std::size_t end = close + 1;
  for (; end < rest.size() && !separates(rest[end], separator); ++end) {
    if (!isBlank(rest[end])) {
      return false;
    }
  }
  cells.push_back(trimmed(rest.substr(1, close - 1)));
  rest.remove_prefix(end);
  return true;
}

void takePlain(std::string_view& rest, char separator, Cells& cells) {
  std::size_t end = 0;
  while (end < rest.size() && !separates(rest[end], separator)) {
    ++end;
  }
  cells.push_back(trimmed({rest.data(), end}));
  rest.remove_prefix(end);
}

/// The space within "2024-05-01 12:30:05" separates nothing.
void joinDateAndTime(Cells& cells) {
  if (cells.size() < 2 || cells.back().find(':') == none) {
    return;
  }
  std::string_view& date = cells[cells.size() - 2];
  const std::string_view both(
      date.data(), static_cast<std::size_t>(cells.back().data() - date.data()) + cells.back().size());
  if (parseMoment(both)) {
    date = both;
    cells.pop_back();
  }
}

/// The quick way, for the usual line: one with no blank or quote to take off. Gives up on any other.
bool splitBare(std::string_view line, char separator, Cells& cells) {
  cells.clear();
  if (line.size() >= limits::columns) {
    return false;
  }
  const char* start = line.data();
  for (const char& c : line) {
    if (c == separator) {
      cells.emplace_back(start, static_cast<std::size_t>(&c - start));
      start = &c + 1;
    } else if (c <= '\'') {  // Blanks and both quotes sort before all that numbers are made of.
      return false;
    }
  }
  cells.push_back(line.substr(static_cast<std::size_t>(start - line.data())));
  return true;
}

}  // namespace

void splitCells(std::string_view line, char separator, Cells& cells) {
  if (separator != ' ' && splitBare(line, separator, cells)) {
    return;
  }
  cells.clear();
  std::string_view rest = separator == ' ' ? trimmed(line) : line;
  while (cells.size() <= limits::columns) {
    while (!rest.empty() && isBlank(rest.front()) && (rest.front() != separator || separator == ' ')) {
      rest.remove_prefix(1);
    }
    const bool startsWithQuote = !rest.empty() && (rest.front() == '"' || rest.front() == '\'');
    if (!startsWithQuote || !takeQuoted(rest, separator, cells)) {
      takePlain(rest, separator, cells);
    }
    if (separator == ' ') {
      joinDateAndTime(cells);
    }
    if (rest.empty()) {
      return;
    }
    rest.remove_prefix(1);
  }
}

std::optional<Moment> takeTimePrefix(std::string_view& line) {
  constexpr std::size_t longestPrefix = 36;
  const bool isBracketed = startsWith(line, "[");
  const std::size_t end = line.substr(0, longestPrefix).find(isBracketed ? ']' : '>');
  if (end == none) {
    return std::nullopt;
  }
  std::string_view stamp = line.substr(0, end);
  stamp.remove_prefix(isBracketed ? 1 : 0);
  stamp.remove_suffix(!stamp.empty() && stamp.back() == '-' ? 1 : 0);
  const std::optional<Moment> moment = parseMoment(trimmed(stamp));
  if (moment) {
    line.remove_prefix(end + 1);
    consume(line, " ");
  }
  return moment;
}

bool isBlankOrComment(std::string_view line) {
  line = trimmed(line);
  constexpr std::string_view filler = ",;| \t\"\x1A";  // The last is the end-of-file mark of DOS.
  return line.find_first_not_of(filler) == std::string_view::npos || startsWith(line, "```") ||
         line.front() == '%' ||
         (line.front() == '#' && !startsWith(line, "#N/A") && !startsWith(line, "#VALUE!") &&
          !startsWith(line, "#DIV/0!") && !startsWith(line, "#REF!") && !startsWith(line, "#NUM!") &&
          !startsWith(line, "#NAME?"));
}

bool holdsNothing(std::string_view line) {
  takeTimePrefix(line);
  return isBlankOrComment(line);
}

std::size_t decimalsOf(std::string_view cell) {
  const std::size_t mark = cell.find_first_of(".,");
  return mark == std::string_view::npos ? 0 : cell.size() - mark - 1;
}

CellCounts countCells(const Cells& cells) {
  CellCounts counts;
  for (const std::string_view cell : cells) {
    if (!cell.empty()) {
      ++(isNumber(cell) ? counts.numbers : counts.others);
    }
  }
  return counts;
}

}  // namespace dcm::tools
