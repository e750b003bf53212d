#pragma once

#include <cmath>
#include <dcm/geometry/euler.hpp>
#include <dcm/geometry/quaternion.hpp>

namespace dcm::tools {

/// Yaw, then pitch, then roll, in radians.
inline Matrix3<double> eulerRotation(double roll, double pitch, double yaw) {
  return toMatrix(EulerAngles<double>{roll, pitch, yaw});
}

/// The matrix product: `attitude`, turned further by `turn` about its own axes.
inline Matrix3<double> composed(const Matrix3<double>& attitude, const Matrix3<double>& turn) {
  const Matrix3<double> columns = turn.transposed();
  return {columns * attitude.x, columns * attitude.y, columns * attitude.z};
}

/// The rotation about a vector by its length in radians.
inline Matrix3<double> rotationAbout(const Vector3<double>& turn) {
  const double angle = std::sqrt(dot(turn, turn));
  const Vector3<double> part = turn * (angle > 0 ? std::sin(angle / 2) / angle : 0.0);
  return toMatrix(Quaternion<double>(std::cos(angle / 2), part.x, part.y, part.z));
}

/// The shortest turn, in body axes and radians, that takes one attitude to another.
inline Vector3<double> turnBetween(const Matrix3<double>& from, const Matrix3<double>& to) {
  const Quaternion<double> q = toQuaternion(composed(from.transposed(), to));
  const Vector3<double> part(q.x, q.y, q.z);
  const double sine = std::sqrt(dot(part, part));
  return part * (sine > 0 ? 2 * std::atan2(sine, q.w) / sine : 0.0);
}

}  // namespace dcm::tools
