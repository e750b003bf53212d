#pragma once

#include <optional>

#include "log/columns.hpp"

namespace dcm::tools {

/// What a known source of logs implies, where its header is silent.
struct Format {
  const char* name;
  const char* frame;  ///< Where its axes point, in words; null if it does not say.
  Axes axes = {};
  std::optional<double> timeUnit = std::nullopt;
  double fieldUnit = 1;
  bool reversesAccelerometer = false;
  bool statesUnits = true;  ///< Whether a unit that the header leaves out is known to be SI.
};

namespace formats {

Format px4();
Format phone(const char* name, bool reversesAccelerometer = false);

}  // namespace formats

/// Tells the format from the names of the columns.
Format recogniseFormat(const Channels& channels);

/// Sets each channel's unit and axes: from the options, else the header, else the format. The time's unit may
/// be left assumed. Throws std::invalid_argument for a unit that is not known.
void applyUnitsAndAxes(Channels& channels, const Format& format, const ReadOptions& options);

}  // namespace dcm::tools
