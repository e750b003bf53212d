#pragma once

#include "check/agreement.hpp"
#include "check/notebook.hpp"
#include "check/polarity.hpp"

namespace dcm::tools {

/// Tries the usual units of speed, and puts the recording's fixes in m/s. Returns whether they were not.
bool checkGpsUnit(Recording& recording, const Agreement& agreement, const GyroReading& gyro, double gpsDelay,
                  Notebook& notes);

/// Where GPS is the mirror image of sensors that look right, blames GPS and strikes what it said of the
/// signs.
void checkGpsAxes(const Arrangement& arrangement, Polarity& polarity, Notebook& notes);

}  // namespace dcm::tools
