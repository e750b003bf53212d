#pragma once

#include "scale.hpp"

namespace dcm {

/// Turns the stamps of a 32-bit microsecond counter, which may wrap, into time steps.
template <class T>
class Clock {
 public:
  /// The time since the last stamp. It is zero for the first stamp and for one that repeats or goes back, so
  /// that a filter leaves that sample out. A counter that goes back and then runs on has been restarted.
  ///
  /// For a batch of samples that share a stamp, give their `count`: the result is each one's share.
  TimeStep<T> step(uint32_t microseconds, uint16_t count = 1) {
    if (!started_) {
      started_ = true;
      accepted_ = previous_ = microseconds;
    }
    uint32_t elapsed = forward(accepted_, microseconds);
    if (elapsed == 0 && microseconds != accepted_) {
      elapsed = forward(previous_, microseconds);
    }
    previous_ = microseconds;
    if (elapsed == 0 || count == 0) {
      return TimeStep<T>();
    }
    accepted_ = microseconds;
    if (count > 1) {
      accepted_ -= elapsed % count;  // the next batch gets what does not divide
      elapsed /= count;
    }
    return toSeconds(static_cast<int32_t>(elapsed), TimeStep<T>());
  }

 private:
  template <class S>
  static S toSeconds(int32_t microseconds, S /*format*/) {
    return static_cast<S>(microseconds) * S(units::microsecond);
  }

  template <int FractionBits>
  static TimeStep<T> toSeconds(int32_t microseconds, Fixed<int32_t, FractionBits> /*format*/) {
    constexpr Scale<TimeStep<T>> scale(units::microsecond);
    return scale(microseconds);
  }

  /// More than half the counter's range ahead is behind.
  static uint32_t forward(uint32_t from, uint32_t to) { return to - from < 0x80000000U ? to - from : 0; }

  uint32_t accepted_ = 0;  ///< the stamp at which the last step ended
  uint32_t previous_ = 0;  ///< the last stamp, accepted or not
  bool started_ = false;
};

}  // namespace dcm
