#pragma once

#include <optional>

#include "log/log_source.hpp"

namespace dcm::tools {

enum class Hemisphere { unknown, north, south };

/// What has been applied to the rows already, and what the user has said about them.
struct CheckSetup {
  LogLayout layout;
  double gyroScale = 1;                             ///< ReadOptions::gyroScale
  Triple magnetometerOffset = {};                   ///< µT, from --mag-offset
  bool calibrated = false;                          ///< A calibration file has been applied.
  std::optional<double> gyroRange;                  ///< rad/s
  std::optional<double> gpsDelay;                   ///< s
  std::array<std::optional<double>, 3> unmeasured;  ///< Each sensor's unit as read, if the data changed it
  Hemisphere hemisphere = Hemisphere::unknown;
};

}  // namespace dcm::tools
