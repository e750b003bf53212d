#pragma once

#include <fmt/format.h>

#include "log/open/log_reader.hpp"
#include "replay/replay_options.hpp"

namespace dcm::tools {

/// Fills in what the options leave unset from the log's own parameters, and says what it took.
inline ReplayOptions withLoggedSettings(ReplayOptions options, const LogReader& reader,
                                        const ReadOptions& reading) {
  const LogLayout& layout = reader.layout();
  const LoggedSettings& logged = layout.settings;
  std::string taken;
  if (options.vehicle.empty() && !logged.vehicle.empty()) {
    options.vehicle = logged.vehicle;
    taken += " --vehicle " + logged.vehicle;
  }
  if (!options.declination && logged.declination) {
    options.declination = logged.declination;
    taken += fmt::format(" --declination {}", *logged.declination);
  }
  if (!options.gpsDelay && logged.gpsDelay && layout.hasGps) {
    options.gpsDelay = logged.gpsDelay;
    taken += fmt::format(" --gps-delay {}", *logged.gpsDelay);
  }
  if (!taken.empty() && reading.note) {
    reading.note(reader.name() + ": its parameters give" + taken);
  }
  return options;
}

}  // namespace dcm::tools
