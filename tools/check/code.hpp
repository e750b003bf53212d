#pragma once

#include <string>

#include "check/setup.hpp"

namespace dcm::tools {

/// A line of C++ for each sensor and setting in which the two setups differ.
std::string codeFor(const CheckSetup& given, const CheckSetup& wanted);

}  // namespace dcm::tools
