#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace dcm::tools {

using Titles = std::vector<std::string>;

/// The cells of a line of titles, without a comment mark. Between spaces, "Gyro X (deg/s)" stays one title.
Titles splitTitles(std::string_view line, char separator);

/// Whether the cells are units, dashes and blanks.
bool isUnitRow(const Titles& cells);

/// Adds the units of another row to the titles that have none.
Titles withUnits(Titles titles, const Titles& units);

/// Puts before each title the group above it, which reaches to the right over empty cells.
Titles withGroups(Titles titles, const Titles& groups);

}  // namespace dcm::tools
