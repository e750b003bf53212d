#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace dcm::tools {

/// The text in lines that fit a terminal, each indented and ended.
inline std::string paragraph(std::string_view text, std::size_t indent) {
  constexpr std::size_t width = 79;
  std::string lines;
  while (!text.empty()) {
    std::size_t end = text.size() + indent <= width ? text.size() : text.rfind(' ', width - indent);
    if (end == std::string_view::npos) {
      end = std::min(text.find(' '), text.size());
    }
    lines.append(indent, ' ').append(text.substr(0, end)).append("\n");
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return lines;
}

}  // namespace dcm::tools
