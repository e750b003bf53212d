#pragma once

#include "../policy/period.hpp"
#include "../tuning.hpp"

namespace dcm {
namespace detail {

/// The noise that motors and a rough road leave in a period's mean force. It can be ten times the
/// accelerometer's own.
///
/// Motion carries on from one period to the next, and noise does not: two successive steps of white noise
/// have minus its variance for their mean product.
template <class T>
class Vibration {
  using N = Rough<T>;

 public:
  DCM_OUT_OF_LINE void watch(const Period<T>& period) {
    const Vector2<N> force(horizontal(period.specificForce));
    const Vector2<N> step = force - force_;
    lowPass(reversal_, -half(dot(step, step_)), weightOver(period.span, tuning::vibrationTime));
    force_ = force;
    step_ = step;
  }

  /// (m/s²)², along the body's forward or right axis.
  DCM_INLINE N variance() const { return larger(reversal_, N()) * N(tuning::vibrationMargin); }

  template <class Archive>
  void archive(Archive& fields) {
    fields(force_, step_, reversal_);
  }

 private:
  Vector2<N> force_;
  Vector2<N> step_;
  N reversal_ = N();
};

}  // namespace detail
}  // namespace dcm
