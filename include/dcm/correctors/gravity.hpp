#pragma once

#include "../policy/hooks.hpp"
#include "../policy/period.hpp"

namespace dcm {

/// The tutorial's accelerometer: the direction of each reading is taken for the vertical.
template <class T>
class Gravity {
 public:
  static constexpr detail::Stage stage = detail::Stage::gravity;

  template <class Loop>
  void correct(const Period<T>& period, Loop& loop) {
    if (period.hasForce && loop.arbiter.knowsTilt()) {
      const Vector2<Angle<T>> lean = detail::horizontal(detail::normalized(period.impulse));
      loop.controller.observeTilt(loop, {-lean.y, lean.x}, Noise<T>(0.05F), period.duration);
    }
  }
};

}  // namespace dcm
