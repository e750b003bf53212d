// What the estimator hands to the correctors that take it, and what it refuses first.
#pragma once

#include "../arithmetic/trigonometry.hpp"
#include "../geometry/turning.hpp"

namespace dcm {

/// One sample of a batch: rad/s and m/s².
template <class T>
struct ImuSample {
  Vector3<Rate<T>> rate;
  Vector3<Acceleration<T>> specificForce;
};

/// A sample from the increments that a strapdown unit gives for `dt` seconds: the turn as a rotation vector,
/// and the change of velocity in the body's axes as they were at the start.
template <class T>
ImuSample<T> fromIncrements(const Vector3<Angle<T>>& angle, const Vector3<Speed<T>>& velocity,
                            TimeStep<T> dt) {
  const auto perSecond = detail::inverse(dt);
  return {angle * perSecond, detail::turned(velocity, -angle) * perSecond};
}

namespace detail {

constexpr float longestStep = 0.2499F;  // s: more is a gap
constexpr float absurdStep = 1e6F;      // s
constexpr float absurdRate = 70.5F;     // rad/s: past 4000°/s
constexpr float absurdForce = 320.0F;   // m/s²: past 32 g
constexpr float absurdSpeed = 520.0F;   // m/s: past where civil receivers stop
constexpr float largestBias = 0.5F;     // rad/s
constexpr float absurdField = 1e9F;     // in any unit; fixed point ends sooner

/// Whether a noise or a span is a number, and not negative. In fixed point what is not a number is negative.
template <class S>
DCM_INLINE bool isFiniteSize(S x) {
  return isWithin(x, S(absurdField)) && x >= S();
}

template <class Int, int FractionBits>
DCM_INLINE bool isFiniteSize(Fixed<Int, FractionBits> x) {
  return x.raw() >= 0;
}

template <class T>
struct GpsSample {
  Vector3<Speed<T>> velocity;  ///< north, east, down
  bool hasVertical;            ///< A course and a speed have none.

  bool isValid() const { return isWithin(velocity, Speed<T>(absurdSpeed)); }
};

template <class T>
struct AirspeedSample {
  Speed<T> speed;

  bool isValid() const { return isWithin(speed, Speed<T>(absurdSpeed)); }
};

template <class T>
struct WheelSpeedSample {
  Speed<T> speed;  ///< negative in reverse

  bool isValid() const { return isWithin(speed, Speed<T>(absurdSpeed)); }
};

template <class T>
struct HeadingSample {
  Angle<T> heading;
  Angle<T> accuracy;

  bool isValid() const { return isAngle(heading) && isAngle(accuracy) && accuracy >= Angle<T>(); }
};

}  // namespace detail
}  // namespace dcm
