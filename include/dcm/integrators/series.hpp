#pragma once

#include "../geometry/attitude.hpp"

namespace dcm {

/// Rodrigues' rotation, as v ← v + (v + v×t)×s, where s and t lie along θ with the lengths sin θ and tan θ/2.
/// Their series reach θ⁵, which leaves 1e-7 rad of a step of 0.35 rad: 2000°/s at 100 Hz.
struct SeriesIntegrator {
  static constexpr bool keepsRotation = true;

  template <class T>
  static void turn(Attitude<T>& attitude, const Vector3<Turn<T>>& angle) {
    using Small = Turn<T>;
    const Small square = dot(angle, angle);
    const Small fourth = Small(square * square) * Small(1.0F / 120);
    const Small sineLoss = square * Small(1.0F / 6) - fourth;
    const Small tangentGain = square * Small(1.0F / 24) + detail::half(fourth);
    const Vector3<Small> sine = angle - angle * sineLoss;
    const Vector3<Small> tangent = angle * tangentGain + detail::timesTwoTo<-1>(angle);
    attitude.north += cross(attitude.north + cross(attitude.north, tangent), sine);
    attitude.east += cross(attitude.east + cross(attitude.east, tangent), sine);
  }
};

}  // namespace dcm
