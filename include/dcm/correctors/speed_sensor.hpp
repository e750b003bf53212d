#pragma once

#include "../aiding/delay_line.hpp"
#include "../policy/moment.hpp"
#include "../policy/samples.hpp"
#include "vehicle_model.hpp"

namespace dcm {
namespace detail {

/// A sensor of the speed along the nose, on a vehicle `Of` that kind. The last reading of a period is fused
/// at its end, once. Beside a velocity over the ground, wheels add nothing, and a pitot shows the wind.
template <class T, class Sample, Vehicle Of>
class SpeedSensor {
  using N = Rough<T>;

 public:
  using Needs = List<BoundedVelocity<T>, VehicleModel<T>>;

  template <class Loop>
  void receive(const Sample& sample, Loop& loop) {
    if (Of == Vehicle::plane && sample.speed < Speed<T>(tuning::leastAirspeed)) {
      return;
    }
    if (!isWaiting_) {
      span_ = N(source_.hearOrAlign());
    }
    speed_ = sample.speed;
    moment_ = loop.moment;
    isWaiting_ = true;
  }

  template <class Loop>
  DCM_INLINE void testify(const Period<T>& period, Situation& now, const Loop& /*loop*/) {
    source_.advance(period.duration);
    if (source_.isLive() && now.measured == Vehicle::free &&
        (!now.hasGroundVelocity() || Of == Vehicle::plane)) {
      now.measured = Of;
    }
  }

  template <class Loop>
  DCM_INLINE void correct(const Period<T>& /*period*/, Loop& loop) {
    static_assert(Loop::tracksVelocity,
                  "dcm: Airspeed and WheelSpeed need KalmanController or CascadeController.");
    if (isWaiting_ && loop.now.measured == Of && loop.now.vehicle == Of && loop.arbiter.knowsTilt()) {
      fuse(loop);
    }
    isWaiting_ = false;
  }

  Aiding aiding() const { return source_.state(); }

  template <class Archive>
  void archive(Archive& fields) {
    fields(source_, speed_, moment_, span_, isWaiting_);
  }

 private:
  template <class Loop>
  DCM_OUT_OF_LINE void fuse(Loop& loop) {
    const Vector2<Speed<T>> gained = loop.history.since(limitedAge<T>(timeSince(moment_, loop.moment)));
    const N density = Of == Vehicle::car ? N(tuning::wheelNoise) : N(tuning::pitotNoise);
    const BodySpeed<T> reading = {0, N(speed_ + dot(horizontal(vehicleAxis(0, loop)), gained)),
                                  squared(density) / span_, N()};
    const Weighing<T> weighing = loop.controller.observeBodySpeeds(loop, &reading, 1, source_, span_);
    if (!weighing.isFused) {
      loop.flagSpeed(Of, true);
    }
    if (!loop.now.hasGroundVelocity()) {
      loop.controller.widenVelocity(loop, weighing.widening);
      if (source_.isAlarmed()) {
        source_.calm();
        loop.arbiter.requestDoubt(Rank::speedSensor);
      }
    }
  }

  Source<T> source_;
  Speed<T> speed_ = Speed<T>();
  Moment<T> moment_;
  N span_ = N();
  bool isWaiting_ = false;
};

}  // namespace detail

/// True airspeed, through `updateAirspeed`, from 7.5 m/s up. Alone it keeps the tilt right in turns; with GPS
/// it shows the wind.
template <class T>
class Airspeed : public detail::SpeedSensor<T, detail::AirspeedSample<T>, Vehicle::plane> {
 public:
  static constexpr detail::Stage stage = detail::Stage::airspeed;
};

/// Speed over the ground along the nose, through `updateWheelSpeed`. It keeps the tilt right without GPS.
template <class T>
class WheelSpeed : public detail::SpeedSensor<T, detail::WheelSpeedSample<T>, Vehicle::car> {
 public:
  static constexpr detail::Stage stage = detail::Stage::wheelSpeed;
};

}  // namespace dcm
