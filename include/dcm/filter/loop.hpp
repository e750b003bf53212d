#pragma once

#include "../aiding/arbiter.hpp"
#include "../aiding/history.hpp"
#include "../aiding/magnetometer.hpp"
#include "../aiding/reports.hpp"
#include "../geometry/quaternion.hpp"
#include "../policy/samples.hpp"
#include "../status.hpp"

namespace dcm {
namespace detail {

/// The slow step as a policy sees it: the estimate, the settings, and where to report an error.
///
/// An error is the turn, about the north, east and down axes, that would take the estimate to the reference.
/// Its span is the time that it stands for: usually that since the same reference's last report.
template <class T, class Parts>
struct Loop {
  using Scalar = T;
  using Controller = typename Parts::Controller;
  using Settings = typename Parts::Settings;
  using States = typename Parts::States;

  static constexpr bool tracksVelocity = Parts::tracksVelocity;
  static constexpr bool isKalman = Parts::isKalman;
  static constexpr bool mayBeAided = Parts::mayBeAided;

  enum class Report : uint8_t { tilt = 1, heading = 2, velocity = 4, other = 8 };

  Status status{Flag::settling};  ///< of all but the gyro and the accelerometer
  Situation now;
  bool isLevel = false;  ///< The tilt has settled, whatever the heading has

  // What a policy of the user's may use. A report that is left out raises Flag::badReport.

  Attitude<T> attitude;
  Vector3<Angle<T>> correction;  ///< for a controller to gather the period's errors in
  Settings settings;

  /// The estimate as it was so many seconds ago, to compare a late sample with.
  Attitude<T> attitudeAgo(TimeStep<T> age) {
    age = limitedAge<T>(age);
    Vector3<Sweep<T>> turn = moment.turn;
    if (age < moment.elapsed) {
      turn = turn * Wide<T, 1>(age / moment.elapsed);
    } else {
      turn += history.turnBefore(age - moment.elapsed);
    }
    Attitude<T> then = attitude;
    rotate<SeriesIntegrator, NoRenormalizer>(then, -turn);
    return then;
  }

  void observeTilt(const Vector2<Angle<T>>& error, Noise<T> noise, TimeStep<T> span) {
    if (accept(Report::tilt, isAngle(error.x) && isAngle(error.y), noise, span)) {
      flagReport(Report::tilt, !reports.tilt(error, noise, span, *this));
    }
  }

  /// The first report sets the heading outright.
  void observeHeading(Angle<T> error, Noise<T> noise, TimeStep<T> span) {
    if (accept(Report::heading, isAngle(error), noise, span)) {
      flagReport(Report::heading, !reports.heading(error, noise, span, *this));
    }
  }

  /// A whole attitude, as `quaternion()` should have given it `age` seconds ago.
  void observeAttitude(const Quaternion<Unit<T>>& q, Noise<T> noise, TimeStep<T> span,
                       TimeStep<T> age = TimeStep<T>()) {
    if (accept(Report::tilt, isRotation(q) && isFiniteSize(age), noise, span)) {
      const Attitude<T> error = turnBetween(attitudeAgo(age), toAttitude<T>(toMatrix(q), settings.frame));
      observeTilt(tiltToward(-error.down()), noise, span);
      observeHeading(
          arcTangent(Angle<T>(error.east.x) - error.north.y, Angle<T>(error.north.x) + error.east.y), noise,
          span);
    }
  }

  /// A velocity over the ground, north and east, as it was `age` seconds ago.
  void observeVelocity(const Vector2<Speed<T>>& velocity, Noise<T> noise, TimeStep<T> span,
                       TimeStep<T> age = TimeStep<T>()) {
    static_assert(tracksVelocity, "dcm: observeVelocity needs KalmanController or CascadeController.");
    const Vector3<Speed<T>> level(velocity.x, velocity.y, Speed<T>());
    if (accept(Report::velocity, isWithin(level, Speed<T>(absurdSpeed)) && isFiniteSize(age), noise, span)) {
      typename decltype(reports.velocity)::Fix fix;
      fix.velocity = level;
      fix.variance = squared(Rough<T>(noise)) / Rough<T>(span);
      fix.age = limitedAge<T>(age);
      reports.velocity.receive(fix, moment);
    }
  }

  /// Any other measurement, with the arguments of KalmanController::fuse. Returns whether it was fused.
  template <class Measurement, class... Options>
  bool fuse(const Measurement& measurement, Options... options) {
    static_assert(isKalman, "dcm: loop.fuse needs KalmanController.");
    const bool fused =
        arbiter.knowsTilt() && measurement.isValid() && controller.fuse(*this, measurement, options...);
    flagReport(Report::other, arbiter.knowsTilt() && !fused);
    return fused;
  }

  /// The estimate of a block of states: one of the library's, or one that a corrector has brought.
  template <class Block>
  DCM_INLINE ValueOf<T, Block> estimate(Block block) const {
    static_assert(
        States::template has<Block>(),
        "dcm: this filter has no estimate of that block. Those of Tilt and Heading are the attitude.");
    return states[block];
  }

  DCM_INLINE Vector3<Rate<T>> estimate(state::GyroBias /*block*/) const { return controller.bias(); }

  /// Turns the estimate about the north, east and down axes. The output follows over the next period.
  DCM_SHARED void turnEstimate(const Vector3<Angle<T>>& angle) {
    lead += angle;
    turnInEarth(attitude, angle);
    history.correct(angle);
  }

  // The rest is for the library's own policies.

  /// For a heading reference that has no gate.
  DCM_SHARED void believeHeading(Angle<T> error, Noise<T> noise, TimeStep<T> span) {
    if (!arbiter.knowsTilt() || !isAngle(error)) {
      return;
    }
    if (arbiter.knowsHeading()) {
      controller.observeHeading(*this, error, noise, span);
    } else {
      arbiter.requestHeading(Rank::compass, error, Rough<T>(state::Heading::first));
    }
  }

  /// The arbiter's turn, which the output takes at once.
  DCM_SHARED void jumpBy(const Vector3<Angle<T>>& angle) {
    turnInEarth(attitude, angle);
    history.correct(angle);
  }

  /// A flag that several causes share stays up while any of them holds.
  DCM_SHARED void flagReport(Report kind, bool isBad) {
    flag(Flag::badReport, static_cast<uint8_t>(kind), 15, isBad);
  }
  DCM_INLINE void flagSpeed(Vehicle of, bool isBad) {
    flag(Flag::badSpeed, of == Vehicle::car ? 16 : 32, 48, isBad);
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(status, now, attitude.north, attitude.east, correction, lead, arbiter, magnetometer, history,
           reports);
    fields(isLevel, faults_, states);
    OnArchive::call(controller, fields);
  }

  Arbiter<T> arbiter;
  Vector3<Angle<T>> lead;  ///< the turn from the output to the estimate: north, east, down
  Moment<T> moment;        ///< of `attitude`. In the slow step it is the end of the period
  Controller controller;
  States states;
  Magnetometer<T> magnetometer;
  History<T, mayBeAided, Parts::takesReports> history;
  Reports<T, tracksVelocity && Parts::takesReports> reports;

 private:
  DCM_INLINE void flag(Flag shared, uint8_t cause, uint8_t causes, bool isBad) {
    faults_ = static_cast<uint8_t>(isBad ? faults_ | cause : faults_ & ~cause);
    status.set(shared, (faults_ & causes) != 0);
  }

  /// A span of zero is no fault: two reports may come within one period.
  bool accept(Report kind, bool isNumber, Noise<T> noise, TimeStep<T> span) {
    const bool valid = isNumber && isFiniteSize(noise) && isFiniteSize(span);
    if (!valid) {
      flagReport(kind, true);
    }
    return valid && span > TimeStep<T>() && arbiter.knowsTilt();
  }

  uint8_t faults_ = 0;
};

}  // namespace detail
}  // namespace dcm
