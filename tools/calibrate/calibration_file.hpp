#pragma once

#include <functional>
#include <string>

#include "calibrate/calibration.hpp"

namespace dcm::tools {

/// Each reads every version, and throws LogError with the file's name, the line and the cause.
Calibration loadCalibration(const std::string& path);
Calibration parseCalibration(const std::string& name, std::string bytes);

/// The text of a calibration file, in the latest version.
std::string toText(const Calibration& calibration);

/// The same, with all that the file at `path` holds beyond it, if there is one. `tell` hears of the
/// entries that this replaces. Throws for a file of another kind.
std::string addedToFile(Calibration calibration, const std::string& path,
                        const std::function<void(const std::string&)>& tell);

}  // namespace dcm::tools
