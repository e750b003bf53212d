#pragma once

#include <cmath>
#include <dcm/geometry/quaternion.hpp>
#include <dcm/sensors/units.hpp>

namespace dcm::tools {

/// Angles in degrees.
struct AttitudeError {
  double total = 0;
  double tilt = 0;
  double heading = 0;
};

/// The rotation between two attitudes, split into one about the earth's vertical and one about a horizontal
/// axis, as in the BROAD benchmark. Neither quaternion need have unit length.
inline AttitudeError attitudeError(const Quaternion<double>& estimate, const Quaternion<double>& reference) {
  constexpr double degreesPerHalfRadian = 2 / units::degree;
  const Vector3<double> a(estimate.x, estimate.y, estimate.z);
  const Vector3<double> b(reference.x, reference.y, reference.z);

  // estimate · reference⁻¹ is (w, v).
  const double w = std::abs(estimate.w * reference.w + dot(a, b));
  const Vector3<double> v = a * reference.w - b * estimate.w - cross(a, b);
  return {degreesPerHalfRadian * std::atan2(std::sqrt(dot(v, v)), w),
          degreesPerHalfRadian * std::atan2(std::sqrt(v.x * v.x + v.y * v.y), std::sqrt(w * w + v.z * v.z)),
          degreesPerHalfRadian * std::atan2(std::abs(v.z), w)};
}

}  // namespace dcm::tools
