#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "log/table/timeline.hpp"

namespace dcm::tools {

using Cells = std::vector<std::string_view>;

/// Cuts a line at a separator, and takes blanks and quotes off each cell. A space stands for any run of
/// blanks. Stops one cell past the limit on columns.
void splitCells(std::string_view line, char separator, Cells& cells);

/// Takes off the time that a serial monitor puts before a line: "12:30:05.250 -> " or "[12:30:05.250] ".
std::optional<Moment> takeTimePrefix(std::string_view& line);

/// Whether a line holds nothing, or a remark.
bool isBlankOrComment(std::string_view line);

/// The same, after any time prefix.
bool holdsNothing(std::string_view line);

std::size_t decimalsOf(std::string_view cell);

struct CellCounts {
  std::size_t numbers = 0;
  std::size_t others = 0;  ///< Not empty, and no number.
};
CellCounts countCells(const Cells& cells);

}  // namespace dcm::tools
