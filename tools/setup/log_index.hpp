#pragma once

#include <functional>
#include <string>

#include "replay/replay_options.hpp"

namespace dcm::tools {

/// A log's file name without its folder and extensions: "flight" for "logs/flight.csv.gz".
std::string logName(const std::string& path);

struct IndexEntry {
  std::string path;       ///< Of the index
  ReplayOptions options;  ///< The vehicle, the declination and the GPS delay
};

/// A log's row in the index.csv of its folder. `note`, which may be empty, is told why an index gave none.
/// Throws LogError for a row that cannot be read.
std::optional<IndexEntry> findInIndex(const std::string& logPath,
                                      const std::function<void(const std::string&)>& note);

}  // namespace dcm::tools
