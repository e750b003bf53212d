#pragma once

#include "../geometry/attitude.hpp"

namespace dcm {

/// Both papers' step: R ← R·(I + [θ]×). It falls short by θ³/3 and stretches the rows by θ²/2.
struct FirstOrderIntegrator {
  /// Whether a step leaves a rotation. If not, the estimator renormalizes after every one.
  static constexpr bool keepsRotation = false;

  template <class T>
  static void turn(Attitude<T>& attitude, const Vector3<Turn<T>>& angle) {
    attitude.north += cross(attitude.north, angle);
    attitude.east += cross(attitude.east, angle);
  }
};

}  // namespace dcm
