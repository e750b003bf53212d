#pragma once

#include <string>

#include "calibrate/calibrator.hpp"
#include "log/log_source.hpp"

namespace dcm::tools {

/// For each sensor: what was fitted and how well, and what was declined and why.
std::string toText(const CalibrationFits& fits);

/// The C++ for the sensors that were fitted. It takes the numbers in the log's columns.
std::string calibrationCode(const Calibration& calibration, const LogLayout& layout, double gyroScale);

}  // namespace dcm::tools
