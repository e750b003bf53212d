#pragma once

#include "travel.hpp"

namespace dcm {
namespace detail {

/// Carries a plane or a car through a loss of GPS. "The velocity is zero" would be far off in every turn;
/// "it goes on along its nose, at about the same speed" is not.
template <class T>
class Coasting {
 public:
  template <class Loop>
  void start(const Loop& loop) {
    speed_ = forwardSpeed(loop);
    left_ = Seconds<T>(longest);
  }

  void stop(Motion<T>& motion) {
    if (left_ > Seconds<T>()) {
      left_ = Seconds<T>();
      motion.note(Knows::speed, false);
    }
  }

  template <class Loop>
  DCM_INLINE void correct(const Period<T>& period, Loop& loop) {
    if (!(left_ > Seconds<T>())) {
      return;
    }
    if (speed_ < Speed<T>(underWay) || left_ <= period.duration) {
      stop(loop);
      loop.dropVelocity();
      return;
    }
    left_ -= period.duration;
    loop.note(Knows::speed);
    observeSpeedAlone(period, loop, speed_, Noise<T>(noise));
    speed_ += (forwardSpeed(loop) - speed_) * Turn<T>(period.duration * Turn<T>(1 / followTime));
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(speed_, left_);
  }

 private:
  static constexpr float longest = 120.0F;    // s
  static constexpr float followTime = 10.0F;  // s, for the assumed speed to follow the estimate
  static constexpr float noise = 2.0F;        // m/s·√s

  template <class Loop>
  static Speed<T> forwardSpeed(const Loop& loop) {
    return dot(noseOf(loop.attitude), loop.controller.travel(loop.settings.vehicle));
  }

  Speed<T> speed_ = Speed<T>();
  Seconds<T> left_ = Seconds<T>();
};

}  // namespace detail
}  // namespace dcm
