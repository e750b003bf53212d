#pragma once

#include "../arithmetic/rough.hpp"
#include "../geometry/matrix.hpp"

namespace dcm {

/// The noise density of a reference, in its own unit times √s: the standard deviation of one reading, times
/// the root of the time between readings. Within 32 in fixed point.
template <class T>
using Noise = detail::Wide<T, 5>;

/// The time between two corrections, and what the gyro and the accelerometer showed over it. Every corrector
/// reads the same one.
template <class T>
struct Period {
  TimeStep<T> duration = TimeStep<T>();
  Rate<T> frequency = Rate<T>();          ///< 1 / duration
  Vector3<Rate<T>> rate;                  ///< the mean, in the body's axes, less the gyro bias
  Vector2<Acceleration<T>> acceleration;  ///< north and east, with whatever gravity a wrong tilt leaks in

  // The rest is for the library's own policies.

  detail::Rough<T> span = detail::Rough<T>();  ///< the duration
  Matrix3<Unit<T>> axes;                       ///< the mean attitude
  Vector3<Angle<T>> turn;                      ///< north, east, down
  Vector3<Speed<T>> impulse;                   ///< the sum of the specific force: north, east, down
  Vector3<Acceleration<T>> specificForce;      ///< the mean, in the body's axes
  Vector3<Rate<T>> lastReading;                ///< of the gyro
  Angle<T> overRange = Angle<T>();             ///< what the gyro may have missed about the axis of the turn
  Angle<T> unseen = Angle<T>();                ///< and about any axis, in a gap
  bool hasForce = false;
  bool hasClipped = false;  ///< the accelerometer
};

namespace detail {

// The readers of older saved states, in storage/.
template <class T>
class OlderArchive;
template <class T>
struct OlderState;

/// mean += (sample − mean) · weight
template <class N>
DCM_SHARED_ON_AVR void lowPass(N& mean, Same<N> sample, Same<N> weight) {
  mean += (sample - mean) * weight;
}

template <template <class> class Vector, class S, class N>
DCM_SHARED void lowPassEach(Vector<S>& mean, const Same<Vector<S>>& sample, N weight) {
  addProduct(mean, sample - mean, as<Like<S, 1>>(weight));
}

/// The weight of a span of time in a low-pass with the given inverse time constant.
template <class N>
DCM_SHARED_ON_AVR N weightAt(N span, N perSecond) {
  return smaller(span * perSecond, N(1));
}

template <class N>
DCM_INLINE N weightOver(N span, float time) {
  return weightAt(span, N(1 / time));
}

/// Rises at once to the sample, and fades toward zero.
template <class N>
DCM_SHARED_ON_AVR void holdPeak(N& peak, Same<N> sample, Same<N> weight) {
  peak = larger(sample, peak - peak * weight);
}

/// The square of what x has beyond a limit: zero if it has nothing.
template <class N>
DCM_SHARED_ON_AVR N squaredExcess(N x, Same<N> limit) {
  return x > limit ? squared(x - limit) : N();
}

/// A vector of rough numbers in the format S.
template <class S, class N>
DCM_SHARED_ON_AVR Vector2<S> eachAs(const Vector2<N>& v) {
  return {as<S>(v.x), as<S>(v.y)};
}

template <class S, class N>
DCM_SHARED_ON_AVR Vector3<S> eachAs(const Vector3<N>& v) {
  return {as<S>(v.x), as<S>(v.y), as<S>(v.z)};
}

}  // namespace detail
}  // namespace dcm
