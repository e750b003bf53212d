#pragma once

#include "../geometry/matrix.hpp"

namespace dcm {

/// A sensor's errors, undone as gain · (value − offset), in the body's axes and the library's units.
/// For a magnetometer the offset is the hard iron, and the gain undoes the soft iron.
struct Correction {
  using Vector = Vector3<double>;

  Vector offset;
  Matrix3<double> gain;

  constexpr Correction() : offset(), gain() {}
  explicit constexpr Correction(const Vector& zeroError) : offset(zeroError), gain() {}

  /// With a gain for each axis.
  constexpr Correction(const Vector& zeroError, const Vector& gains)
      : offset(zeroError), gain({gains.x, 0, 0}, {0, gains.y, 0}, {0, 0, gains.z}) {}

  /// With the three rows of a gain matrix.
  constexpr Correction(const Vector& zeroError, const Vector& rowX, const Vector& rowY, const Vector& rowZ)
      : offset(zeroError), gain(rowX, rowY, rowZ) {}
};

}  // namespace dcm
