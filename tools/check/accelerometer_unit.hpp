#pragma once

#include "check/excerpt.hpp"
#include "check/notebook.hpp"

namespace dcm::tools {

/// Compares the mean force with gravity. The sensors must be on the gyro's axes.
void checkAccelerometerUnit(const Recording& recording, const Excerpt& excerpt, double gpsDelay,
                            Notebook& notes);

}  // namespace dcm::tools
