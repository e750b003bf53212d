#pragma once

#include "../integrators/rotate.hpp"

namespace dcm {
namespace detail {

/// A point in the gyro's time, such as when a sample came.
template <class T>
struct Moment {
  TimeStep<T> elapsed = TimeStep<T>();  ///< since its period began
  Vector3<Sweep<T>> turn;               ///< of the matrix since then, in the body's axes
  uint8_t period = 0;                   ///< counts round

  template <class Archive>
  void archive(Archive& fields) {
    fields(elapsed, turn, period);
  }
};

// From one moment to a later one of its period. A sample that has come while the slow step was late belongs
// to the next period, and lies ahead of the end of this one.

template <class T>
DCM_INLINE bool isAhead(const Moment<T>& then, const Moment<T>& now) {
  return then.period == static_cast<uint8_t>(now.period + 1);
}

template <class T>
DCM_INLINE TimeStep<T> timeSince(const Moment<T>& then, const Moment<T>& now) {
  return isAhead(then, now) ? -then.elapsed : now.elapsed - then.elapsed;
}

template <class T>
DCM_INLINE Vector3<Sweep<T>> turnSince(const Moment<T>& then, const Moment<T>& now) {
  return isAhead(then, now) ? -then.turn : now.turn - then.turn;
}

}  // namespace detail
}  // namespace dcm
