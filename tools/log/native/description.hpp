#pragma once

#include <string>
#include <vector>

#include "log/native/survey.hpp"

namespace dcm::tools::native {

inline constexpr ByPart<const char*> partNames = {
    {"gyro", "accelerometer", "magnetometer", "GPS velocity", "airspeed", "wheel speed", "reference"}};

/// What a log was taken for: a line for the format and its axes, then one for each part of the rows.
std::string describe(const char* format, const Conventions& conventions, Catalog& catalog,
                     const Choice& choice, bool hasGivenAxes);

/// What the user should know of the chosen streams.
std::vector<std::string> warningsOf(const Choice& choice);

/// A sentence for each sensor of a kind of which none was chosen.
std::vector<std::string> sensorsLeftOut(Catalog& catalog, const Choice& choice);

}  // namespace dcm::tools::native
