#pragma once

#include "check/excerpt.hpp"
#include "check/notebook.hpp"

namespace dcm::tools {

/// Finds how late GPS sees the accelerations that the accelerometer does, which must be on the gyro's axes.
/// Returns the delay to go on with, in seconds.
double checkGpsDelay(const Recording& recording, const Excerpt& excerpt, Notebook& notes);

/// What the filter takes the delay for, in seconds.
double assumedGpsDelay(const CheckSetup& setup);

}  // namespace dcm::tools
