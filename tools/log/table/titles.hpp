#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "log/quantities.hpp"

namespace dcm::tools {

/// What the title of one column says.
struct Meaning {
  Quantity quantity = Quantity::time;
  std::size_t axis = 0;
  std::string_view stem;  ///< The key of the name without its axis and unit: "gyroscope".
  std::string unit;       ///< As written, and perhaps unknown; empty if none is.
  int doubt = 0;          ///< Of two columns for one thing, that with less doubt is taken.
  bool isLoose = false;   ///< The title has words that are not known, or nothing but its unit to go by.
};

/// Reads a title by its parts: a device's name, a sensor's, an axis, a unit, and other words. Examples are
/// "gyr_x", "Gyroscope X (deg/s)", "field.angular_velocity.x", "Left_Accel_LN_X_CAL" and "time_ms".
std::optional<Meaning> meaningOf(std::string_view title);

/// Whether a time's stem is that of a count of samples.
inline bool isCounter(std::string_view stem) { return stem == "counter"; }

/// Whether an accelerometer's stem says that gravity has been taken out.
inline bool isLinear(std::string_view stem) {
  return stem.rfind("lin", 0) == 0 || stem.rfind("user", 0) == 0;
}

/// The words of a name in lower case, where a capital starts a new one too: "gyroADC_x" has three.
std::vector<std::string> wordsOfName(std::string_view name);

/// What stands in brackets in a title, or "".
std::string bracketedUnit(std::string_view title);

using Titles = std::vector<std::string>;

/// The cells of a line of titles, without a comment mark. Between spaces, "Gyro X (deg/s)" stays one title.
Titles splitTitles(std::string_view line, char separator);

bool isAnyUnit(std::string_view cell);

/// Whether the cells are units, dashes and blanks.
bool isUnitRow(const Titles& cells);

/// Adds the units of another row to the titles that have none.
Titles withUnits(Titles titles, const Titles& units);

/// Puts before each title the group above it, which reaches to the right over empty cells.
Titles withGroups(Titles titles, const Titles& groups);

}  // namespace dcm::tools
