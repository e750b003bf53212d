#pragma once

#include "../aiding/source.hpp"
#include "../policy/hooks.hpp"
#include "../policy/samples.hpp"
#include "../policy/settings.hpp"

namespace dcm {

/// The paper's accelerometer: the specific force, less the centrifugal part ω × (speed, 0, 0), is gravity.
/// The speed is the airspeed where there is one, or else the ground speed, and counts for planes and cars.
///
/// The error is divided by g and not by the reading's length, so that shaking averages out.
template <class T>
class CompensatedGravity {
 public:
  static constexpr detail::Stage stage = detail::Stage::gravity;

  template <class Loop>
  void receive(const detail::GpsSample<T>& fix, Loop& /*loop*/) {
    if (sensor_.state() != Aiding::inUse) {
      take(gps_, detail::length(fix.velocity));
    }
  }

  template <class Loop>
  void receive(const detail::AirspeedSample<T>& sample, Loop& /*loop*/) {
    take(sensor_, detail::larger(sample.speed, Speed<T>()));
  }

  template <class Loop>
  void receive(const detail::WheelSpeedSample<T>& sample, Loop& /*loop*/) {
    take(sensor_, sample.speed);
  }

  template <class Loop>
  void correct(const Period<T>& period, Loop& loop) {
    gps_.advance(period.duration);
    sensor_.advance(period.duration);
    if (gps_.state() != Aiding::inUse && sensor_.state() != Aiding::inUse) {
      speed_ -= speed_ * Turn<T>(period.duration * Turn<T>(1 / fadeTime));
    }
    if (!period.hasForce || !loop.arbiter.knowsTilt()) {
      return;
    }
    Vector2<Acceleration<T>> leak = period.acceleration;
    if (detail::goesNoseFirst(loop.settings.vehicle)) {
      const Vector3<Acceleration<T>> centripetal(0, period.rate.z * speed_, -(period.rate.y * speed_));
      // The mean acceleration belongs to the middle of the period, when the body was half a turn back.
      const Vector3<Turn<T>> halfTurn = period.rate * detail::half(period.duration);
      leak -= loop.attitude.horizontal(centripetal + cross(centripetal, halfTurn));
    }
    const Vector2<Angle<T>> lean = leak * Turn<T>(1.0F / detail::standardGravity);
    if (detail::isAngle(lean.x) && detail::isAngle(lean.y)) {
      loop.controller.observeTilt(loop, {-lean.y, lean.x}, Noise<T>(0.05F), period.duration);
    }
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(speed_, gps_, sensor_);
  }

 private:
  static constexpr float fadeTime = 10.0F;  // s, for a speed that nothing renews

  void take(detail::Presence<T>& source, Speed<T> speed) {
    source.hear();
    source.judge(Aiding::inUse);
    speed_ = speed;
  }

  Speed<T> speed_ = Speed<T>();
  detail::Presence<T> gps_;
  detail::Presence<T> sensor_;
};

}  // namespace dcm
