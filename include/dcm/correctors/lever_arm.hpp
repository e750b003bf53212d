#pragma once

#include "../policy/hooks.hpp"
#include "../policy/period.hpp"

namespace dcm {

/// For an IMU that sits away from the GPS antenna, or from the centre of rotation. It moves the filter's
/// velocity to that point, which goes faster than the IMU by R·(ω × r).
template <class T>
class LeverArm {
 public:
  static constexpr detail::Stage stage = detail::Stage::leverArm;

  struct Settings {
    /// r: from the IMU to that point, in the body's axes. Metres, up to 100.
    Vector3<Speed<T>> leverArm;
  };

  template <class Loop>
  void calibratePeriod(Period<T>& period, Loop& loop) {
    const Vector3<Speed<T>>& arm = loop.settings.leverArm;
    if (!detail::isPositiveBelow(detail::taxicabLength(arm), Speed<T>(300))) {
      lead_ = {};
      return;
    }
    const Vector2<Speed<T>> lead =
        loop.attitude.horizontal(cross(period.lastReading - loop.controller.bias(), Vector3<Rate<T>>(arm)));
    period.impulse.x += lead.x - lead_.x;
    period.impulse.y += lead.y - lead_.y;
    period.acceleration = detail::horizontal(period.impulse) * period.frequency;
    lead_ = lead;
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(lead_);
  }

 private:
  Vector2<Speed<T>> lead_;  ///< at the end of the last period
};

}  // namespace dcm
