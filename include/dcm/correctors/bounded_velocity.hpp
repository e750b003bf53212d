#pragma once

#include "../loop/loop.hpp"

namespace dcm {

/// The accelerometer of Filter and LightFilter. Whatever is shaken, swung or carried goes nowhere fast, so
/// its velocity is taken to be zero, weakly. It stands aside while GPS or a speed sensor knows better.
template <class T>
class BoundedVelocity {
 public:
  template <class Loop>
  void correct(const Period<T>& period, Loop& loop) {
    static_assert(Loop::Controller::tracksVelocity,
                  "dcm: BoundedVelocity needs ScheduledController or CascadeController.");
    if (loop.isAided()) {
      // Standing still needs no slow, late and noisy reference to confirm it.
      if (Loop::Controller::estimatesWind && isStanding(period, loop)) {
        loop.controller.observeStill(period, loop);
      }
      return;
    }
    if (loop.knows(detail::Knows::velocity)) {
      loop.controller.observeStill(period, loop);
    } else {
      loop.controller.setVelocity({});
      loop.note(detail::Knows::velocity);
    }
  }

 private:
  static constexpr float still = 0.4F;  // m/s, and m/s²

  template <class Loop>
  static bool isStanding(const Period<T>& period, const Loop& loop) {
    return loop.knows(detail::Knows::velocity) && !loop.knows(detail::Knows::travel) &&
           detail::roughLength(period.acceleration) < Acceleration<T>(still) &&
           detail::roughLength(loop.controller.velocity()) < Speed<T>(still);
  }
};

}  // namespace dcm
