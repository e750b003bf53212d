// Sensor Logger's Accelerometer.csv has gravity taken out, and its sign is the phone's own.
#pragma once

#include <string>
#include <vector>

#include "log/table/folder.hpp"

namespace dcm::tools {

struct ForceFiles {
  std::vector<std::string> paths;  ///< They add up to the specific force.
  Format format;
};

/// Throws LogError if the folder lacks gravity, or does not show the sign.
ForceFiles forceFilesOfSensorLogger(const Folder& folder, Format format, const ReadOptions& options);

}  // namespace dcm::tools
