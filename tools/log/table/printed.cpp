#include "log/table/printed.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "log/limits.hpp"
#include "log/number.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

constexpr std::size_t mostLinesInARound = 24;
constexpr std::size_t nowhere = std::string_view::npos;

bool isLetter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
bool isDivider(char c) { return c == ',' || c == ';' || c == '|'; }
bool isMark(char c) { return c == ':' || c == '='; }
bool isOpening(char c) { return c == '[' || c == '('; }
constexpr auto endsValue = [](char c) { return isDivider(c) || isBlank(c) || c == ']' || c == ')'; };
bool spellsANumber(std::string_view word) {
  return word == "nan" || word == "NaN" || word == "inf" || word == "Inf" || word == "ovf";
}
bool isBareAxis(std::string_view label) { return label.size() == 1 && label.find_first_of("xyzXYZ") == 0; }

/// The length of the number that starts `text`, which a unit may follow at once; or 0.
std::size_t lengthOfNumber(std::string_view text) {
  std::size_t end = !text.empty() && (text[0] == '-' || text[0] == '+') ? 1 : 0;
  bool hasDigits = false;
  for (; end < text.size() && (isDigit(text[end]) || text[end] == '.'); ++end) {
    hasDigits = hasDigits || text[end] != '.';
  }
  if (end == text.size() || endsValue(text[end])) {
    return hasDigits ? end : 0;
  }
  if (hasDigits || spellsANumber(text.substr(end, 3))) {
    const auto length =
        static_cast<std::size_t>(std::find_if(text.begin(), text.end(), endsValue) - text.begin());
    if (parseNumber(text.substr(0, length))) {
      return length;
    }
  }
  return hasDigits && (isLetter(text[end]) || static_cast<signed char>(text[end]) < 0) ? end : 0;
}

/// Cuts a line into its values and the text before each, and after the last. A colon may have no value.
void splitPrinted(std::string_view line, Cells& gaps, Cells& values) {
  gaps.clear();
  values.clear();
  line = trimmed(line);
  std::size_t start = 0;
  for (std::size_t i = 0; i <= line.size() && values.size() < limits::columns; ++i) {
    const char before = i == 0 ? ' ' : line[i - 1];
    const bool isIndex = isOpening(before) && i > 1 && isLetter(line[i - 2]);  // as in "gyro[0]"
    if (isLetter(before) || isIndex ||
        !(isMark(before) || isDivider(before) || isBlank(before) || isOpening(before))) {
      continue;
    }
    const std::size_t length = lengthOfNumber(line.substr(i));
    if (length > 0 || (isMark(before) && (i == line.size() || line[i] == ','))) {
      gaps.push_back(line.substr(start, i - start));
      values.push_back(line.substr(i, length));
      start = i += length;
    }
  }
  gaps.push_back(line.substr(start));
}

std::string_view labelIn(std::string_view gap) {
  while (!gap.empty() && (isBlank(gap.back()) || isMark(gap.back()) || isOpening(gap.back()))) {
    gap.remove_suffix(1);
  }
  const std::string_view::const_iterator start =
      std::find_if(std::find_if(gap.rbegin(), gap.rend(), isDivider).base(), gap.end(), isLetter);
  return gap.substr(static_cast<std::size_t>(start - gap.begin()));
}

/// Takes off the text after a value the unit that it starts with. A lone "g" before the next value is its
/// label.
std::string takeUnit(std::string_view& gap, bool isLast) {
  const std::string_view text = gap.substr(std::min(gap.find_first_not_of(" \t])"), gap.size()));
  const std::string_view word = text.substr(0, text.find_first_of(" \t,;|"));
  const std::string_view rest = text.substr(word.size());
  if (word.empty() || word.find_first_of(":=") != nowhere ||
      !(isLast || startsWith(rest, ",") || !labelIn(rest).empty()) || !isAnyUnit(word)) {
    return "";
  }
  gap = rest;
  return std::string(word);
}

/// Gives names to the values that follow a label without one of their own.
void nameRun(Titles::iterator first, Titles::iterator end) {
  const std::string label = *first;
  const bool isMotionCal = end - first == 9 && (label == "Raw" || label == "Uni");
  for (std::ptrdiff_t i = 0; i < end - first && end - first > 1; ++i) {
    constexpr const char* sensors[] = {" acc ", " gyro ", " mag "};
    first[i] = isMotionCal        ? label + sensors[i / 3] + "xyz"[i % 3]
               : end - first == 3 ? label + " " + "xyz"[i]
                                  : "";
  }
}

/// `sensor` is what a bare axis belongs to, and carries over from line to line.
Printout printoutOf(std::string_view line, std::string& sensor) {
  Cells gaps;
  Cells values;
  takeTimePrefix(line);
  splitPrinted(isBlankOrComment(line) || line.find('"') != nowhere ? "" : line, gaps, values);
  Printout printout;
  Titles& titles = printout.titles;
  Titles units;
  std::transform(gaps.begin(), gaps.end() - 1, std::back_inserter(printout.labels),
                 [](std::string_view gap) { return std::string(labelIn(gap)); });
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::string name(labelIn(gaps[i]));
    titles.push_back(isBareAxis(name) ? std::string(sensor).append(" ").append(name) : name);
    sensor = isBareAxis(name) || name.empty()
                 ? sensor
                 : std::string(trimmed(name.substr(0, name.size() - (endsWith(folded(name), "x") ? 1 : 0))));
    units.push_back(takeUnit(gaps[i + 1], i + 1 == values.size()));
  }
  for (auto first = titles.begin(); first != titles.end();) {
    const auto end =
        std::find_if(first + 1, titles.end(), [](const std::string& title) { return !title.empty(); });
    nameRun(std::exchange(first, end), end);
  }
  for (std::size_t z = 2; z < titles.size(); ++z) {  // The unit after z is that of x and y too.
    if (endsWith(folded(titles[z]), "z") && units[z - 1].empty() && units[z - 2].empty()) {
      units[z - 1] = units[z - 2] = units[z];
    }
  }
  titles = withUnits(titles, units);
  return printout;
}

/// Nothing if another line comes again first, or a row of bare numbers does.
std::vector<Printout> linesOfRound(LineReader& lines) {
  std::vector<Printout> round;
  std::string sensor;
  for (std::size_t i = 0; i <= mostLinesInARound && lines.peek(i) != nullptr; ++i) {
    const Printout line = printoutOf(lines.peek(i)->text, sensor);
    if (line.labels.empty() && i > 0) {
      continue;
    }
    const auto same = std::find_if(round.begin(), round.end(), [&](const Printout& other) {
      return other.titles == line.titles && other.labels == line.labels;
    });
    if (same != round.end()) {
      return same == round.begin() ? round : std::vector<Printout>();
    }
    if (std::all_of(line.labels.begin(), line.labels.end(), std::mem_fn(&std::string::empty))) {
      break;
    }
    round.push_back(line);
  }
  return {};
}

/// The quick way, for a line that differs from the last in its values alone.
bool splitLike(std::string_view line, const std::vector<std::string>& gaps, Cells& values) {
  values.clear();
  for (std::size_t i = 0; i + 1 < gaps.size() && consume(line, gaps[i]); ++i) {
    std::size_t length = 0;
    while (length < line.size() && (isDigit(line[length]) || line[length] == '.' || line[length] == '-')) {
      ++length;
    }
    values.push_back(line.substr(0, length));
    line.remove_prefix(length);
  }
  return values.size() + 1 == gaps.size() && line == gaps.back();
}

}  // namespace

Printout findPrintout(LineReader& lines, const std::function<bool(const Titles&)>& isOfUse) {
  const std::vector<Printout> round = linesOfRound(lines);
  const bool hasUnits =
      std::any_of(round.begin(), round.end(), [](const Printout& line) { return line.labels[0] == "Uni"; });
  Printout all;
  for (std::size_t i = 0; i < round.size(); ++i) {
    const Printout& line = round[i];
    const bool isHeading = line.labels.size() == 1 && !isBareAxis(line.labels[0]) && i + 1 < round.size() &&
                           isBareAxis(round[i + 1].labels[0]);
    if ((isHeading || isOfUse(line.titles)) && !(hasUnits && line.labels[0] == "Raw")) {
      all.labels.insert(all.labels.end(), line.labels.begin(), line.labels.end());
      all.widths.insert(all.widths.end(), line.labels.size(), line.labels.size());
      all.titles.insert(all.titles.end(), line.titles.begin(), line.titles.end());
    } else if (i == 0) {
      break;
    }
  }
  return all;
}

PrintedSample::State PrintedSample::add(std::string_view line, const Printout& printout, Cells& cells) {
  const std::vector<std::string>& labels = printout.labels;
  if (splitLike(trimmed(line), pattern_, cells)) {
    return State::whole;
  }
  splitPrinted(line, gaps_, cells);
  std::vector<std::string> pattern(gaps_.begin(),
                                   cells.size() == labels.size() ? gaps_.end() : gaps_.begin());
  std::transform(gaps_.begin(), gaps_.end(), gaps_.begin(), labelIn);
  count_ = count_ == labels.size() ? 0 : count_;
  values_.resize(labels.size());
  const auto fitsAt = [&](std::size_t first) {
    return cells.size() == printout.widths[first] &&
           std::equal(gaps_.begin(), gaps_.end() - 1, &labels[first]);
  };
  if (cells.empty() || (gaps_[0] != labels[0] && gaps_[0] != labels[count_])) {
    return State::chatter;
  }
  const bool isBroken = !fitsAt(count_);
  if (isBroken) {
    count_ = 0;
  }
  if (!isBroken && cells.size() == labels.size()) {
    pattern_ = std::move(pattern);
    return State::whole;
  }
  if (!isBroken || fitsAt(0)) {
    std::copy(cells.begin(), cells.end(), &values_[count_]);
    count_ += cells.size();
  }
  if (isBroken || count_ < labels.size()) {
    return isBroken ? State::broken : State::unfinished;
  }
  cells.assign(values_.begin(), values_.end());
  return State::whole;
}

}  // namespace dcm::tools
