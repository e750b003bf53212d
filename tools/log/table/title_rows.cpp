#include <algorithm>

#include "log/number.hpp"
#include "log/table/cells.hpp"
#include "log/table/titles.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

constexpr std::size_t longestGroup = 80;

bool isPlaceholder(std::string_view cell) {
  return cell.empty() || cell == "-" || cell == "[-]" || cell == "(-)";
}

std::string inBrackets(const std::string& unit) {
  return unit.front() == '(' || unit.front() == '[' ? unit : "(" + unit + ")";
}

bool isOpen(const std::string& title) {
  const std::size_t bracket = title.find_last_of("()[]");
  return title.size() < longestGroup && bracket != std::string::npos &&
         (title[bracket] == '(' || title[bracket] == '[');
}

bool continuesTitle(const std::string& title, std::string_view word) {
  if (title.empty() || title.size() >= longestGroup || word.empty() || isOpen(title)) {
    return isOpen(title);
  }
  const std::string key = keyOf(word);
  const bool isAxis = word.size() == 1 && (key == "x" || key == "y" || key == "z");
  const bool isBracketed = word.front() == '(' || word.front() == '[';
  return isBracketed ? title.back() != ')' && title.back() != ']'
                     : isAxis && title.size() > 1 && !meaningOf(title);
}

}  // namespace

bool isAnyUnit(std::string_view cell) {
  return std::any_of(quantities.begin(), quantities.end(), [cell](const QuantityFacts& facts) {
    return findUnit(facts.dimension, cell).has_value();
  });
}

Titles splitTitles(std::string_view line, char separator) {
  if (!consume(line, "#") && !consume(line, "%")) {
    consume(line, "//");
  }
  Cells cells;
  splitCells(line, separator, cells);
  Titles titles;
  for (const std::string_view cell : cells) {
    if (separator == ' ' && !titles.empty() && continuesTitle(titles.back(), cell)) {
      titles.back() += " " + std::string(cell);
    } else {
      titles.emplace_back(cell);
    }
  }
  return titles;
}

bool isUnitRow(const Titles& cells) {
  std::size_t units = 0;
  std::size_t others = 0;
  for (const std::string& cell : cells) {
    if (isNumber(cell) || (!isAnyUnit(cell) && meaningOf(cell))) {
      return false;
    }
    if (!isPlaceholder(cell)) {
      ++(isAnyUnit(cell) || meansCounts(keyOf(cell)) ? units : others);
    }
  }
  return cells.size() > 2 && (units >= others || isAnyUnit(cells.front()));
}

Titles withUnits(Titles titles, const Titles& units) {
  for (std::size_t i = 0; i < std::min(titles.size(), units.size()); ++i) {
    if (!isPlaceholder(units[i]) && bracketedUnit(titles[i]).empty()) {
      titles[i] += " " + inBrackets(units[i]);
    }
  }
  return titles;
}

Titles withGroups(Titles titles, const Titles& groups) {
  std::string group;
  for (std::size_t i = 0; i < titles.size(); ++i) {
    const bool startsGroup = i < groups.size() && !groups[i].empty();
    if (startsGroup) {
      group = groups[i].substr(0, longestGroup);
    }
    if (titles[i].empty()) {
      titles[i] = startsGroup ? group : "";
    } else if (!group.empty()) {
      titles[i] =
          group + " " + (isAnyUnit(titles[i]) && !meaningOf(titles[i]) ? inBrackets(titles[i]) : titles[i]);
    }
  }
  return titles;
}

}  // namespace dcm::tools
