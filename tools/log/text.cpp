#include "log/text.hpp"

#include <unicode/uchar.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <utility>

namespace dcm::tools {
namespace {

// The last three are how Windows writes these signs.
constexpr std::pair<std::string_view, std::string_view> asciiSpellings[] = {
    {"\xC2\xB5", "u"},     {"\xCE\xBC", "u"},     {"\xCE\x9C", "u"},     {"\xC2\xB0", "deg"},
    {"\xC2\xBA", "deg"},   {"\xC2\xB2", "2"},     {"\xC2\xB9", "1"},     {"\xCF\x89", "w"},
    {"\xEF\xBC\x88", "("}, {"\xEF\xBC\x89", ")"}, {"\xEF\xBC\xBB", "["}, {"\xEF\xBC\xBD", "]"},
    {"\xB5", "u"},         {"\xB0", "deg"},       {"\xB2", "2"}};

/// Takes a character off `text`. Bytes that are not UTF-8 give a number below zero.
UChar32 takeCharacter(std::string_view& text) {
  const auto size = static_cast<std::int32_t>(std::min<std::size_t>(text.size(), U8_MAX_LENGTH));
  std::int32_t length = 0;
  UChar32 character = 0;
  U8_NEXT(reinterpret_cast<const std::uint8_t*>(text.data()), length, size, character);
  text.remove_prefix(static_cast<std::size_t>(length));
  return character;
}

/// Control codes, line breaks and what reorders text are not.
bool isFitToShow(UChar32 character) {
  return character >= 0 && (U_GET_GC_MASK(character) & (U_GC_CC_MASK | U_GC_ZL_MASK | U_GC_ZP_MASK)) == 0 &&
         u_hasBinaryProperty(character, UCHAR_BIDI_CONTROL) == 0;
}

/// Takes one character that is not ASCII off `text`, and returns what stands for it.
std::string_view takeSpelling(std::string_view& text) {
  for (const auto& [sign, spelling] : asciiSpellings) {
    if (consume(text, sign)) {
      return spelling;
    }
  }
  takeCharacter(text);
  return " ";
}

}  // namespace

std::vector<std::string_view> pieces(std::string_view text, char separator) {
  std::vector<std::string_view> result;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    result.push_back(trimmed(text.substr(start, end - start)));
    start = end + 1;
  }
  return result;
}

std::string inAscii(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    if (static_cast<unsigned char>(text.front()) >= 0x80) {
      result += takeSpelling(text);
    } else {
      result += text.front();
      text.remove_prefix(1);
    }
  }
  return result;
}

std::string folded(std::string_view text) {
  std::string result = inAscii(text);
  for (char& c : result) {
    c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return result;
}

std::vector<std::string> wordsOf(std::string_view text) {
  std::vector<std::string> words;
  bool inWord = false;
  for (const char c : folded(text)) {
    const bool wasInWord = std::exchange(inWord, isDigit(c) || (c >= 'a' && c <= 'z'));
    if (inWord) {
      (wasInWord ? words.back() : words.emplace_back()) += c;
    }
  }
  return words;
}

std::string keyOf(std::string_view text) {
  std::string key;
  for (const std::string& word : wordsOf(text)) {
    key += word;
  }
  return key;
}

std::string listed(const std::vector<std::string>& names, std::size_t most) {
  std::string list;
  for (std::size_t i = 0; i < std::min(names.size(), most); ++i) {
    list += (i > 0 ? ", " : "") + names[i];
  }
  return names.size() > most ? list + " and " + std::to_string(names.size() - most) + " more" : list;
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::string_view before = text;
    const UChar32 character = takeCharacter(text);
    result += isFitToShow(character) ? before.substr(0, before.size() - text.size())
              : character == '\t'    ? " "
                                     : "?";
  }
  return result;
}

std::string printableLines(std::string_view text) {
  std::string result;
  for (std::size_t end = 0; (end = text.find('\n')) != std::string_view::npos; text.remove_prefix(end + 1)) {
    result += printable(text.substr(0, end)) + '\n';
  }
  return result + printable(text);
}

// Where cells are split at semicolons, each piece is a cell of its own.
std::string inertCell(std::string_view text) {
  std::string cell;
  bool isAtStart = true;
  for (const char c : printable(text)) {
    if (isAtStart && text.size() > 1 && std::string_view("=+-@").find(c) != std::string_view::npos) {
      cell += '\'';
    }
    cell += c;
    isAtStart = c == ';' || (isAtStart && (c == ' ' || c == '"'));
  }
  return cell;
}

std::string inQuotes(std::string_view text) {
  constexpr std::size_t longest = 60;
  return "'" + printable(text.substr(0, longest)) + (text.size() > longest ? "...'" : "'");
}

}  // namespace dcm::tools
