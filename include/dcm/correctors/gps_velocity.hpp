#pragma once

#include "coasting.hpp"
#include "delay_line.hpp"
#include "heading_search.hpp"

namespace dcm {

/// GPS for Filter and LightFilter. Each fix is compared with the accelerometer's velocity as it stood one
/// receiver delay ago. That shows tilt in any manoeuvre, and heading whenever the vehicle accelerates; for a
/// plane or a car, which do not slip sideways, it shows heading and wind besides.
template <class T>
class GpsVelocity {
 public:
  using MeasuresVelocity = void;
  using Settings = detail::GpsSettings<T>;

  template <class Loop>
  void receive(const detail::GpsSample<T>& sample, Loop& loop) {
    fix_ = sample.velocity;
    arrival_ = loop.elapsed;
    waiting_ = started_ = true;
  }

  template <class Loop>
  DCM_SHARED void correct(const Period<T>& period, Loop& loop) {
    static_assert(
        Loop::Controller::tracksVelocity,
        "dcm: GpsVelocity needs ScheduledController or CascadeController. The paper's has GpsCourse.");
    if (!started_) {
      return;
    }
    const TimeStep<T> delay = History::limited(loop.settings.gpsDelay);
    history_.add(loop.velocityChange, period.duration, delay);
    search_.advance(loop.velocityChange, period.duration);
    acceleration_ += (period.acceleration - acceleration_) * detail::twice(period.duration);  // over 0.5 s
    unused_ = detail::smaller(unused_ + period.duration, Seconds<T>(longestSearch));
    silence_ = waiting_ ? Seconds<T>() : detail::smaller(silence_ + period.duration, Seconds<T>(lostAfter));
    loop.status.set(Flag::gpsLost, silence_ >= Seconds<T>(lostAfter));
    if (waiting_ && loop.forceAge.isFresh() && loop.knows(Knows::tilt)) {
      take(delay + (period.duration - arrival_), loop);
    }
    waiting_ = false;

    // Moving off with no heading yet, the gyro alone keeps a better tilt than "the velocity is zero" would.
    const bool searching =
        !loop.knows(Knows::heading) && !loop.status.has(Flag::gpsLost) && !loop.status.has(Flag::badGps);
    if (loop.knows(Knows::gps) &&
        unused_ >= (searching ? Seconds<T>(longestSearch) : Seconds<T>(lostAfter))) {
      letGo(loop);
    }
    if (!loop.knows(Knows::gps)) {
      coasting_.correct(period, loop);
    } else if (loop.knows(Knows::heading) && loop.knows(Knows::velocity) && cannotSlip(loop)) {
      detail::observeNoSlip(period, loop);
    }
  }

  /// Had the attitude been corrected earlier, the remembered changes would have been different by θ × Δv.
  template <class Loop>
  DCM_SHARED void follow(const Loop& loop) {
    if (started_) {
      history_.revise(Revision{loop.correction});
    }
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(history_, search_, coasting_, fix_, acceleration_, arrival_, silence_, unused_, waiting_,
           started_);
  }

 private:
  using Knows = detail::Knows;
  using Velocity = Vector2<Speed<T>>;
  using History = detail::DelayLine<T, Speed<T>>;

  static constexpr float accuracy = 0.15F;  // m/s
  static constexpr float timing = 0.05F;    // s: the doubt in a fix's time, which acceleration makes an error
  static constexpr float wild = 6.0F;       // m/s from the estimate, beyond what a wrong heading explains
  static constexpr float misled = 0.2F;  // rad: what "the velocity is zero" may have done to a moving vehicle
  static constexpr float lostAfter = 2.5F;      // s
  static constexpr float longestSearch = 8.0F;  // s
  static constexpr float standing = 1.0F;  // m/s: slower than this, a fix means the same under every heading

  struct Revision {
    Vector3<Angle<T>> turn;
    DCM_INLINE Velocity operator()(const Velocity& change, TimeStep<T> duration) const {
      const detail::Wide<T, 4> fall = duration * detail::Wide<T, 4>(detail::standardGravity);
      return Velocity(-turn.y * fall, turn.x * fall) + Velocity(-change.y, change.x) * Unit<T>(turn.z);
    }
  };

  template <class Loop>
  static bool cannotSlip(const Loop& loop) {
    const bool flies = detail::roughLength(loop.controller.velocity()) > Speed<T>(detail::underWay);
    return loop.settings.vehicle == Vehicle::car || (loop.settings.vehicle == Vehicle::plane && flies);
  }

  /// `age` is the time since the moment that the fix describes.
  template <class Loop>
  DCM_SHARED void take(TimeStep<T> age, Loop& loop) {
    using detail::roughLength;
    const Velocity fix = detail::horizontal(fix_);
    const bool tracking = loop.knows(Knows::gps) && loop.knows(Knows::velocity);
    detail::VelocityError<T> seen = {{}, history_.changeOver(age), age, acceleration_};
    seen.error = fix + seen.since - loop.controller.velocity();

    const Speed<T> misturned =
        roughLength(acceleration_) * Angle<T>(detail::smaller(unused_, Seconds<T>(lostAfter)) + age);
    if (tracking && loop.controller.isSettled() &&
        roughLength(seen.error) >
            Speed<T>(wild) + (loop.knows(Knows::heading) ? misturned : misturned + misturned)) {
      loop.status.set(Flag::badGps);
      return;
    }
    const bool moves = roughLength(fix) > Speed<T>(standing);
    loop.note(Knows::travel, moves);
    if (findHeading(fix, seen.since, loop)) {
      seen.since = history_.changeOver(age);
    } else if (moves ? !loop.knows(Knows::heading) : !loop.controller.isSettled() && !tracking) {
      return;  // BoundedVelocity does better for now
    }

    if (tracking && loop.knows(Knows::velocity)) {
      const TimeStep<T> span = detail::smaller(unused_, Seconds<T>(1));
      // At a standstill a fix is mostly noise, and before the heading is known it may point any way.
      const Speed<T> unsure = moves ? Speed<T>() : roughLength(fix);
      const Noise<T> deviation =
          Noise<T>(accuracy) + roughLength(acceleration_) * Turn<T>(timing) +
          (loop.knows(Knows::heading) ? unsure : Speed<T>(detail::timesTwoTo<2>(unsure)));
      loop.controller.observeVelocity(loop, seen, deviation * detail::squareRoot(span), span);
    } else {
      if (moves && !loop.isAided()) {
        loop.controller.doubt(Angle<T>(misled));
      }
      loop.controller.setVelocity(fix + seen.since);
    }
    loop.controller.setSinkRate(fix_.z);
    loop.note(Knows::velocity);
    loop.note(Knows::gps);
    coasting_.stop(loop);
    unused_ = Seconds<T>();
  }

  /// Sets a first heading, if the fix shows one. Under way, the course is also a better start than a compass
  /// whose tilt is not yet known.
  template <class Loop>
  DCM_SHARED bool findHeading(const Velocity& fix, const Velocity& since, Loop& loop) {
    const bool unknown = !loop.knows(Knows::heading);
    const bool starting =
        !loop.controller.isSettled() && !(loop.knows(Knows::gps) && loop.knows(Knows::velocity));
    const bool followsNose =
        loop.settings.vehicle != Vehicle::free && detail::roughLength(fix) > Speed<T>(detail::underWay);
    Angle<T> error;
    if (search_.add(fix, since, unknown && loop.controller.isSettled())) {
      error = search_.error();
    } else if (followsNose && (unknown || starting)) {
      const Vector2<Unit<T>> nose = loop.attitude.nose();
      error = detail::arcTangent(cross(nose, fix), dot(nose, fix));
    } else {
      return false;
    }
    const Vector3<Unit<T>> oldNorth = loop.attitude.north;
    loop.alignHeading(error, Angle<T>(Loop::firstGuess));
    history_.turn(loop.attitude.horizontal(oldNorth));
    return true;
  }

  template <class Loop>
  void letGo(Loop& loop) {
    loop.note(Knows::gps, false);
    const bool silent = loop.status.has(Flag::gpsLost);
    if (!silent && loop.status.has(Flag::badGps)) {
      // Fix after fix is wild: more likely, the estimate is.
      loop.controller.doubt(Angle<T>(Loop::firstGuess));
      loop.controller.doubtBias();
      loop.note(Knows::heading, loop.knows(Knows::heading) && loop.headingAge.isFresh());
    }
    if (loop.knows(Knows::speed)) {
      return;
    }
    if (loop.settings.vehicle != Vehicle::free && loop.knows(Knows::heading)) {
      coasting_.start(loop);
    } else {
      loop.dropVelocity();
    }
  }

  History history_;
  detail::HeadingSearch<T> search_;
  detail::Coasting<T> coasting_;
  Vector3<Speed<T>> fix_;
  Vector2<Acceleration<T>> acceleration_;
  TimeStep<T> arrival_ = TimeStep<T>();  ///< of the fix, within its period
  Seconds<T> silence_ = Seconds<T>();    ///< since the last fix
  Seconds<T> unused_ = Seconds<T>();     ///< since the last one that was used
  bool waiting_ = false;
  bool started_ = false;
};

}  // namespace dcm
