#pragma once

#include "../loop/loop.hpp"

namespace dcm {

/// The accelerometer of Filter and LightFilter. Whatever is shaken, swung or carried goes nowhere fast, so
/// its velocity is taken to be zero: weakly, and the more so the harder it is shaken. It stands aside while
/// GPS or a speed sensor knows better.
template <class T>
class BoundedVelocity {
 public:
  template <class Loop>
  void correct(const Period<T>& period, Loop& loop) {
    static_assert(Loop::Controller::tracksVelocity,
                  "dcm: BoundedVelocity needs ScheduledController or CascadeController.");
    using detail::Knows;
    if (!loop.forceAge.isFresh()) {
      return;
    }
    const Noise<T> now = detail::roughLength(period.acceleration) * Turn<T>(shaking);
    activity_ += (now - activity_) * period.duration;  // a time constant of 1 s
    if (loop.knows(Knows::gps) || loop.knows(Knows::speed)) {
      return;
    }
    if (loop.knows(Knows::velocity)) {
      loop.controller.observeStill(loop, activity_ + Noise<T>(calm), period.duration);
    } else {
      loop.controller.setVelocity({});
      loop.note(Knows::velocity);
    }
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(activity_);
  }

 private:
  static constexpr float calm = 0.06F;     // m/s·√s
  static constexpr float shaking = 0.12F;  // the same, for each m/s² of horizontal acceleration

  Noise<T> activity_ = Noise<T>();
};

}  // namespace dcm
