#pragma once

#include "../loop/loop.hpp"

namespace dcm {

/// The accelerometer of Filter and LightFilter. Whatever is shaken, swung or carried goes nowhere fast, so
/// its velocity is taken to be zero, weakly. It stands aside while GPS or a speed sensor knows better.
template <class T>
struct BoundedVelocity {
  template <class Loop>
  void correct(const Period<T>& period, Loop& loop) {
    static_assert(Loop::Controller::tracksVelocity,
                  "dcm: BoundedVelocity needs ScheduledController or CascadeController.");
    if (loop.isAided()) {
      return;
    }
    if (loop.knows(detail::Knows::velocity)) {
      loop.controller.observeStill(period, loop);
    } else {
      loop.controller.setVelocity({});
      loop.note(detail::Knows::velocity);
    }
  }
};

}  // namespace dcm
