#pragma once

#include "../aiding/ground_velocity.hpp"
#include "../learners/compass_offset.hpp"
#include "../learners/course_drift.hpp"
#include "../policy/samples.hpp"
#include "vehicle_model.hpp"

namespace dcm {

/// GPS for Filter and LightFilter. Each fix is compared with the accelerometer's velocity as it stood one
/// receiver delay ago. That shows tilt in any manoeuvre, and heading whenever the vehicle accelerates; for a
/// plane or a car, which do not slip sideways, it shows heading and wind besides.
template <class T>
class GpsVelocity {
 public:
  static constexpr detail::Stage stage = detail::Stage::gps;
  using Settings = detail::GpsSettings<T>;
  using States = dcm::States<state::SinkRate, state::North, state::GpsDelay>;
  using Needs = detail::List<BoundedVelocity<T>, VehicleModel<T>, CompassOffset<T>>;

  template <class Loop>
  void receive(const detail::GpsSample<T>& sample, Loop& loop) {
    typename Ground::Fix fix;
    fix.velocity = sample.velocity;
    fix.variance = detail::Rough<T>(detail::tuning::gpsAccuracy * detail::tuning::gpsAccuracy);
    fix.age = detail::limitedAge<T>(loop.settings.gpsDelay);
    fix.hasVertical = sample.hasVertical;
    ground_.receive(fix, loop.moment);
  }

  template <class Loop>
  DCM_INLINE void testify(const Period<T>& period, detail::Situation& now, const Loop& loop) {
    ground_.testify(period, now, loop);
  }

  template <class Loop>
  DCM_INLINE void correct(const Period<T>& period, Loop& loop) {
    static_assert(Loop::tracksVelocity,
                  "dcm: GpsVelocity needs KalmanController or CascadeController. The paper's has GpsCourse.");
    const bool hasFix = ground_.correct(loop);
    if (hasFix && aiding() == Aiding::rejected) {
      loop.status.set(Flag::badGps);
    }
    drift_.learn(period, hasFix, ground_.velocity(), loop);
    loop.status.set(Flag::gpsLost, aiding() == Aiding::timedOut);
  }

  Aiding aiding() const { return ground_.source.state(); }

  template <class Archive>
  void archive(Archive& fields) {
    fields(ground_, drift_);
  }

 private:
  using Ground = detail::GroundVelocity<T, detail::Rank::gps>;

  Ground ground_;
  detail::CourseDrift<T> drift_;
};

}  // namespace dcm
