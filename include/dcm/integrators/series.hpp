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
    if (isTiny(angle)) {
      turnRows(attitude, angle, detail::halved(angle));
      return;
    }
    const Small square = dot(angle, angle);
    const Small drop = coarse(square) * coarse(Small(1.0F / 120));
    const Small sineGain = square * coarse(drop - Small(1.0F / 6));
    const Small tangentGain = square * coarse(Small(1.0F / 24) + detail::half(drop));
    turnRows<T>(attitude, stretched<0>(angle, sineGain), stretched<-1>(angle, tangentGain));
  }

 private:
  /// Below 0.004 rad the terms from θ³ on are less than half a step of a fixed-point Sweep.
  template <class Int, int FractionBits>
  static DCM_INLINE bool isTiny(const Vector3<Fixed<Int, FractionBits>>& angle) {
    return detail::taxicabLength(angle) < Fixed<Int, FractionBits>(0.004F);
  }

  template <class S>
  static DCM_INLINE bool isTiny(const Vector3<S>& /*angle*/) {
    return false;
  }

  template <class T>
  static DCM_INLINE void turnRows(Attitude<T>& attitude, const Vector3<Turn<T>>& sine,
                                  const Vector3<Turn<T>>& tangent) {
    turnRow(attitude.north, sine, tangent);
    turnRow(attitude.east, sine, tangent);
  }

  template <class Row, class Step>
  DCM_HOT static DCM_SHARED void turnRow(Row& row, const Step& sine, const Step& tangent) {
    detail::addCross(row, detail::plusCross(row, row, tangent), sine);
  }

  /// angle · (2^Power + gain), for a Power of 0 or −1
  template <int Power, class S, class Gain>
  static DCM_INLINE Vector3<S> stretched(const Vector3<S>& angle, Gain gain) {
    return angle * (gain + S(detail::TwoTo<Power>::value + 0.0F));
  }

  /// In fixed point the small term is taken apart, so that it does not round the large one.
  template <int Power, class Int, int AngleBits, int GainBits>
  static DCM_INLINE auto stretched(const Vector3<Fixed<Int, AngleBits>>& angle, Fixed<int32_t, GainBits> gain)
      -> decltype(detail::coarseProduct(angle, gain)) {
    auto sum = detail::coarseProduct(angle, gain);
    Power == 0 ? sum += angle : sum += detail::halved<decltype(sum.x)>(angle);
    return sum;
  }
};

}  // namespace dcm
