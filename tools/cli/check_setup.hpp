#pragma once

#include <dcm/sensors/units.hpp>

#include "check/setup.hpp"
#include "replay/replay_options.hpp"

namespace dcm::tools {

/// What the check needs to know of the command line.
inline CheckSetup checkSetup(const LogLayout& layout, const ReadOptions& reading,
                             const ReplayOptions& replay) {
  CheckSetup setup;
  setup.layout = layout;
  setup.gyroScale = reading.gyroScale;
  setup.magnetometerOffset = replay.magnetometerOffset.value_or(Triple{});
  setup.calibrated = !replay.calibration.empty();
  if (replay.gyroRange) {
    setup.gyroRange = *replay.gyroRange * units::degreePerSecond;
  }
  setup.gpsDelay = replay.gpsDelay;
  return setup;
}

}  // namespace dcm::tools
