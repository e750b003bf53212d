#pragma once

#include <dcm/geometry/quaternion.hpp>

#include "log/sensors.hpp"

namespace dcm::tools {

inline Quaternion<double> quaternionOf(const std::array<double, 4>& values) {
  return {values[0], values[1], values[2], values[3]};
}

}  // namespace dcm::tools
