#pragma once

#include "check/iron.hpp"

namespace dcm::tools {

/// Compares the field's strength with the earth's.
void checkMagnetometerUnit(const HardIron& iron, Notebook& notes);

/// Looks for spans in which the field's strength is not its usual one.
void checkDisturbance(const Recording& recording, const HardIron& iron, Notebook& notes);

}  // namespace dcm::tools
