#pragma once

#include "../geometry/attitude.hpp"

namespace dcm {

/// Rodrigues' rotation, as v ← v + (v + v×t)×s, where s and t lie along θ with the lengths sin θ and tan θ/2.
/// Their series reach θ⁵, which leaves 1e-7 rad of a step of 0.35 rad: 2000°/s at 100 Hz.
/// The terms from θ³ on need few bits.
struct SeriesIntegrator {
  static constexpr bool keepsRotation = true;

  template <class T>
  static DCM_FAST_INLINE void turn(Attitude<T>& attitude, const Vector3<Turn<T>>& angle) {
    using detail::coarse;
    using Small = detail::Wide<T, -1>;
    const auto rough = coarse(angle);
    const Small square = dot(rough, rough);
    const Small drop = coarse(square) * coarse(Small(1.0F / 120));
    const Small sineLoss = square * coarse(Small(1.0F / 6) - drop);
    const Small tangentGain = square * coarse(Small(1.0F / 24) + detail::half(drop));
    const Vector3<Turn<T>> sine = angle - rough * sineLoss;
    const Vector3<Turn<T>> tangent = rough * tangentGain + detail::timesTwoTo<-1>(angle);
    turnRow(attitude.north, sine, tangent);
    turnRow(attitude.east, sine, tangent);
  }

 private:
  template <class Row, class Step>
  static DCM_SHARED void turnRow(Row& row, const Step& sine, const Step& tangent) {
    row += cross(row + cross(row, tangent), sine);
  }
};

}  // namespace dcm
