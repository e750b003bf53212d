#pragma once

#include "check/agreement.hpp"
#include "check/notebook.hpp"

namespace dcm::tools {

/// Decides on the gyro's unit, given the arrangement that fits best. Returns that with the scale decided on.
Arrangement checkGyroUnit(const Agreement& agreement, const Arrangement& best, Notebook& notes);

}  // namespace dcm::tools
