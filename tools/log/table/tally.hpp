#pragma once

#include <cstdint>
#include <string>

namespace dcm::tools {

/// Counts the lines that had one kind of flaw.
struct Tally {
  std::uint64_t count = 0;
  std::uint64_t firstLine = 0;

  void add(std::uint64_t line) { firstLine = count++ == 0 ? line : firstLine; }

  /// "1 row (line 7)" or "3 rows (first at line 7)".
  std::string text(const std::string& noun) const {
    return std::to_string(count) + " " + noun + (count == 1 ? " (line " : "s (first at line ") +
           std::to_string(firstLine) + ")";
  }
};

}  // namespace dcm::tools
