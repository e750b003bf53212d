#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace dcm::tools {

inline bool isDigit(char c) { return c >= '0' && c <= '9'; }
inline bool isBlank(char c) { return c == ' ' || c == '\t' || c == '\0'; }
inline bool startsWith(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}
inline bool endsWith(std::string_view text, std::string_view end) {
  return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}

/// Takes `start` off the front of `text`, if it is there.
inline bool consume(std::string_view& text, std::string_view start) {
  const bool found = startsWith(text, start);
  text.remove_prefix(found ? start.size() : 0);
  return found;
}

inline std::string_view trimmed(std::string_view text) {
  while (!text.empty() && isBlank(text.front())) {
    text.remove_prefix(1);
  }
  while (!text.empty() && isBlank(text.back())) {
    text.remove_suffix(1);
  }
  return text;
}

/// The trimmed pieces between separators.
std::vector<std::string_view> pieces(std::string_view text, char separator);

/// With µ, °, ², full-width brackets and the like spelled in ASCII.
std::string inAscii(std::string_view text);

/// That, in lower case.
std::string folded(std::string_view text);

/// The runs of letters and digits in folded text.
std::vector<std::string> wordsOf(std::string_view text);

/// Those words run together: "Gyro X" and "gyro_x" have one key.
std::string keyOf(std::string_view text);

/// The first few of some names, with commas between them, and how many more there are.
std::string listed(const std::vector<std::string>& names, std::size_t most);

/// Valid UTF-8 without control characters: what is neither becomes '?'.
std::string printable(std::string_view text);

/// The same for a message, which may have several lines.
std::string printableLines(std::string_view text);

/// A name as a cell that no spreadsheet takes for a formula: printable, and after an apostrophe if need be.
std::string inertCell(std::string_view text);

/// Text from a file as a message may show it: printable, shortened and in quotes.
std::string inQuotes(std::string_view text);

}  // namespace dcm::tools
