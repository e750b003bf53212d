#pragma once

#include "delay_line.hpp"
#include "heading_search.hpp"
#include "travel.hpp"

namespace dcm {

/// GPS for Filter and LightFilter. Each fix is compared with the accelerometer's velocity as it stood one
/// receiver delay ago. That shows tilt in any manoeuvre, and heading whenever the vehicle accelerates; for a
/// plane or a car, which do not slip sideways, it shows heading and wind besides.
///
/// When fixes stop, a plane or a car is taken to go on at about its last speed.
template <class T>
class GpsVelocity {
 public:
  using MeasuresVelocity = void;
  using Settings = detail::GpsSettings<T>;

  template <class Loop>
  void receive(const detail::GpsSample<T>& sample, Loop& loop) {
    fix_ = sample.velocity;
    arrival_ = loop.elapsed;
    waiting_ = true;
    loop.status.set(Flag::badGps, rejecting_);
  }

  template <class Loop>
  void correct(const Period<T>& period, Loop& loop) {
    static_assert(
        Loop::Controller::tracksVelocity,
        "dcm: GpsVelocity needs ScheduledController or CascadeController. The paper's has GpsCourse.");
    if (!waiting_ && !loop.knows(Knows::gps) && !loop.status.has(Flag::gpsLost)) {
      return;  // there has never been a fix
    }
    const TimeStep<T> delay = History::limited(loop.settings.gpsDelay);
    history_.add(loop.velocityChange, period.duration, delay);
    acceleration_ += (period.acceleration - acceleration_) * detail::twice(period.duration);  // over 0.5 s
    silence_ = detail::smaller(silence_ + period.duration, Seconds<T>(longestCoast));
    if (!loop.knows(Knows::heading)) {
      search_.advance(loop.velocityChange, period.duration);
    }
    if (waiting_ && loop.forceAge.isFresh() && loop.knows(Knows::tilt)) {
      use(delay + (period.duration - arrival_), loop);
    }
    waiting_ = false;

    if (loop.knows(Knows::gps) && silence_ > Seconds<T>(lostAfter)) {
      lose(loop);
    }
    if (!loop.knows(Knows::gps)) {
      coast(period, loop);
    } else if (isUnderWay(loop) && loop.knows(Knows::heading) && loop.knows(Knows::velocity)) {
      detail::observeNoSlip(period, loop);
    }
  }

  /// Had the attitude been corrected earlier, the remembered changes would have been different by θ × Δv.
  template <class Loop>
  void follow(const Loop& loop) {
    if (loop.knows(Knows::gps)) {
      history_.revise(Revision{loop.correction});
    }
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(history_, search_, fix_, arrival_, silence_, acceleration_, coastSpeed_, waiting_, rejecting_,
           coasting_);
  }

 private:
  using Knows = detail::Knows;
  using Velocity = Vector2<Speed<T>>;
  using History = detail::DelayLine<T, Speed<T>>;

  static constexpr float accuracy = 0.1F;   // m/s
  static constexpr float timing = 0.05F;    // s: the doubt in a fix's time, which acceleration makes an error
  static constexpr float wild = 6.0F;       // m/s from the estimate
  static constexpr float lostAfter = 2.5F;  // s
  static constexpr float longestCoast = 120.0F;  // s
  static constexpr float coastTime = 10.0F;      // s, for the assumed speed to follow the estimate
  static constexpr float coastNoise = 2.0F;      // m/s·√s
  static constexpr float moving = 0.5F;          // m/s
  static constexpr float underWay = 5.0F;        // m/s: a plane flies, and a car goes forward

  struct Revision {
    Vector3<Angle<T>> turn;
    Velocity operator()(const Velocity& change, TimeStep<T> duration) const {
      const detail::Wide<T, 4> fall = duration * detail::Wide<T, 4>(detail::standardGravity);
      return Velocity(-turn.y * fall, turn.x * fall) + Velocity(-change.y, change.x) * Unit<T>(turn.z);
    }
  };

  template <class Loop>
  bool isUnderWay(const Loop& loop) const {
    return loop.settings.vehicle == Vehicle::car ||
           (loop.settings.vehicle == Vehicle::plane &&
            detail::roughLength(loop.controller.velocity()) > Speed<T>(underWay));
  }

  template <class Loop>
  void use(TimeStep<T> age, Loop& loop) {
    const Velocity fix = detail::horizontal(fix_);
    detail::VelocityError<T> seen = {{}, history_.changeOver(age), age, acceleration_};
    seen.error = fix + seen.since - loop.controller.velocity();
    bool continues = loop.knows(Knows::gps) && loop.knows(Knows::velocity);

    rejecting_ = continues && loop.controller.isSettled() && loop.knows(Knows::heading) &&
                 detail::roughLength(seen.error) > Speed<T>(wild);
    loop.status.set(Flag::badGps, rejecting_);
    if (rejecting_) {
      return;
    }
    if (!loop.knows(Knows::heading)) {
      if (!continues) {
        search_ = {};
        search_.start(fix, seen.since);
      }
      continues = continues && search_.isCoasting(fix);
      if (findHeading(fix, seen.since, loop)) {
        continues = false;
        seen.since = history_.changeOver(age);
      }
    }
    const TimeStep<T> span = detail::smaller(silence_, Seconds<T>(1));
    if (continues) {
      const Noise<T> deviation = Noise<T>(accuracy) + detail::roughLength(acceleration_) * Turn<T>(timing);
      loop.controller.observeVelocity(loop, seen, deviation * detail::squareRoot(span), span);
    } else {
      loop.controller.setVelocity(fix + seen.since);
    }
    loop.controller.setSinkRate(fix_.z);
    loop.note(Knows::velocity);
    loop.note(Knows::gps);
    loop.note(Knows::travel, detail::roughLength(fix) > Speed<T>(moving));
    loop.status.set(Flag::gpsLost, false);
    stopCoasting(loop);
    silence_ = Seconds<T>();
  }

  template <class Loop>
  bool findHeading(const Velocity& fix, const Velocity& since, Loop& loop) {
    Angle<T> error;
    if (search_.add(fix, since)) {
      error = search_.error();
    } else if (loop.settings.vehicle != Vehicle::free && detail::roughLength(fix) > Speed<T>(underWay)) {
      const Vector2<Unit<T>> nose = loop.attitude.nose();
      error = detail::arcTangent(cross(nose, fix), dot(nose, fix));
    } else {
      return false;
    }
    loop.alignHeading(error, Angle<T>(Loop::firstGuess));
    history_.turn(detail::sineCosine(error));
    return true;
  }

  template <class Loop>
  void lose(Loop& loop) {
    loop.status.set(Flag::gpsLost);
    loop.note(Knows::gps, false);
    rejecting_ = false;
    coastSpeed_ = dot(detail::noseOf(loop.attitude), loop.controller.travel(loop.settings.vehicle));
    coasting_ = loop.settings.vehicle != Vehicle::free && !loop.knows(Knows::speed);
    if (!coasting_ && !loop.knows(Knows::speed)) {
      loop.note(Knows::velocity, false);
      loop.note(Knows::travel, false);
    }
  }

  template <class Loop>
  void coast(const Period<T>& period, Loop& loop) {
    if (!coasting_) {
      return;
    }
    if (coastSpeed_ < Speed<T>(underWay) || silence_ >= Seconds<T>(longestCoast)) {
      stopCoasting(loop);
      loop.note(Knows::velocity, false);
      loop.note(Knows::travel, false);
      return;
    }
    loop.note(Knows::speed);
    detail::observeSpeedAlone(period, loop, coastSpeed_, Noise<T>(coastNoise));
    const Speed<T> estimate =
        dot(detail::noseOf(loop.attitude), loop.controller.travel(loop.settings.vehicle));
    coastSpeed_ += (estimate - coastSpeed_) * Turn<T>(period.duration * Turn<T>(1 / coastTime));
  }

  template <class Loop>
  void stopCoasting(Loop& loop) {
    if (coasting_) {
      coasting_ = false;
      loop.note(Knows::speed, false);
    }
  }

  History history_;
  detail::HeadingSearch<T> search_;
  Vector3<Speed<T>> fix_;
  TimeStep<T> arrival_ = TimeStep<T>();  ///< of the fix, within its period
  Seconds<T> silence_ = Seconds<T>();    ///< since the last fix that was used
  Vector2<Acceleration<T>> acceleration_;
  Speed<T> coastSpeed_ = Speed<T>();
  bool waiting_ = false;
  bool rejecting_ = false;
  bool coasting_ = false;
};

}  // namespace dcm
