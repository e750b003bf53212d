#pragma once

#include <functional>
#include <string>

#include "replay/replay_options.hpp"

namespace dcm::tools {

/// A log's file name without its folder and extensions: "flight" for "logs/flight.csv.gz".
std::string logName(const std::string& path);

/// Fills in the vehicle, declination and GPS delay that the options leave unset, from the log's row in the
/// index.csv of its folder, and tells `note` what it took. Throws LogError for an index that cannot be read.
ReplayOptions withIndex(ReplayOptions options, const std::string& logPath,
                        const std::function<void(const std::string&)>& note);

}  // namespace dcm::tools
