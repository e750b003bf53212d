#pragma once

#include <dcm/geometry/quaternion.hpp>

#include "log/row.hpp"

namespace dcm::tools {

inline Vector3<double> vectorOf(const Triple& values) { return {values[0], values[1], values[2]}; }

inline Quaternion<double> quaternionOf(const std::array<double, 4>& values) {
  return {values[0], values[1], values[2], values[3]};
}

}  // namespace dcm::tools
