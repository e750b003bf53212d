#pragma once

#include <string>

#include "calibrate/calibration.hpp"

namespace dcm::tools {

/// Each reads every version, and throws LogError with the file's name, the line and the cause.
Calibration loadCalibration(const std::string& path);
Calibration parseCalibration(const std::string& name, std::string bytes);

/// The text of a calibration file, in the latest version.
std::string toText(const Calibration& calibration);

/// The same, with all that the file at `path` holds beyond it, if there is one. Throws for a file
/// of another kind.
std::string addedToFile(Calibration calibration, const std::string& path);

}  // namespace dcm::tools
