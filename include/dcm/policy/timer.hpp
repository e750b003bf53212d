#pragma once

#include "../arithmetic/functions.hpp"

namespace dcm {
namespace detail {

/// The seconds since something happened. Every timeout in the library is one of these.
template <class T>
class Timer {
 public:
  static constexpr float longAgo = 2000.0F;  // s: it counts no further

  DCM_INLINE explicit constexpr Timer(float seconds = 0) : seconds_(seconds) {}

  DCM_SHARED void advance(const TimeStep<T>& dt) { seconds_ = smaller(seconds_ + dt, Seconds<T>(longAgo)); }
  DCM_SHARED_ON_AVR void restart() { seconds_ = Seconds<T>(); }
  DCM_SHARED_ON_AVR void expire() { seconds_ = Seconds<T>(longAgo); }

  /// Times how long a condition has held without a break.
  DCM_SHARED_ON_AVR void advanceWhile(bool condition, const TimeStep<T>& dt) {
    condition ? advance(dt) : restart();
  }

  DCM_INLINE Seconds<T> seconds() const { return seconds_; }

  /// Periods sum to round numbers, which each scalar rounds its own way. So a limit lies just short of one.
  DCM_INLINE bool hasReached(float limit) const { return isAtLeast(Seconds<T>(limit - 0.0003F)); }

  template <class Archive>
  void archive(Archive& fields) {
    fields(seconds_);
  }

 private:
  DCM_SHARED_ON_AVR bool isAtLeast(Seconds<T> limit) const { return seconds_ >= limit; }

  Seconds<T> seconds_;
};

}  // namespace detail
}  // namespace dcm
