#pragma once

#include "../loop/samples.hpp"
#include "field_guard.hpp"
#include "pace.hpp"

namespace dcm {

/// The magnetometer of Filter and LightFilter. It corrects heading alone, and only as far as the field still
/// looks like the earth's: the further it strays the less a sample counts, until it is ignored.
template <class T>
class GuardedCompass {
 public:
  template <class Loop>
  DCM_INLINE void receive(const detail::FieldSample<T>& sample, Loop& loop) {
    if (pace_.isDue() && loop.knows(Knows::tilt) && !canWait(loop)) {
      use(sample.field, loop);
    }
  }

  template <class Loop>
  void correct(const Period<T>& period, Loop& /*loop*/) {
    static_assert(Loop::Controller::tracksVelocity,
                  "dcm: GuardedCompass needs ScheduledController or CascadeController.");
    pace_.advance(period.duration);
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(pace_, guard_);
  }

 private:
  using Knows = detail::Knows;
  using Guard = detail::FieldGuard<T>;
  using Share = typename Guard::Share;

  static constexpr float latency = 0.0125F;  // s: magnetometers sample slowly, so a reading is stale
  static constexpr float timing = 0.1F;      // s: so much of a turn is no surprise
  static constexpr float turning = 0.2F;     // rad/s
  static constexpr float quiet = 0.06F;      // rad·√s, in a clean field
  static constexpr float distrust = 1.5F;    // the same, for a deviation as large as the field
  static constexpr float steepest = 7.0F;    // the tangent of the dip

  template <class Loop>
  DCM_OUT_OF_LINE void use(const Vector3<Field<T>>& sample, Loop& loop) {
    const Vector3<Rate<T>> rate = loop.rate - loop.controller.bias();
    const Vector3<Share> stale = rate * detail::Wide<T, -6>(latency);
    const Vector3<Field<T>> field = loop.attitude.toEarth(sample + cross(sample, stale));
    const Vector2<Share> direction = detail::normalized(detail::horizontal(field));
    const Angle<T> error = detail::wrapped(loop.settings.declination - detail::arcTangent(field.y, field.x));

    const Rate<T> speed = detail::roughLength(rate);
    const Angle<T> swing = loop.knows(Knows::heading) ? detail::absolute(error) : Angle<T>();
    typename Guard::Reading reading = {{dot(direction, detail::horizontal(field)), field.z},
                                       swing,
                                       surprise(swing, speed, loop),
                                       detail::smaller(pace_.take(), TimeStep<T>(0.25F)),
                                       speed > Rate<T>(turning),
                                       loop.controller.isSettled()};
    if (guard_.isSpent()) {
      guard_.adopt(reading.profile);
      reading.surprise = Angle<T>();
      if (!loop.headingAge.isFresh() && !isSteeredByGps(loop)) {
        loop.note(Knows::heading, false);  // no other reference vouches for the old one
      }
    }
    const bool disturbed = guard_.rejects(reading);
    loop.status.set(Flag::magneticDisturbance, disturbed);
    if (!disturbed && (reading.tiltKnown || !isSteeredByGps(loop))) {
      const Vector2<Noise<T>> noise(quiet, guard_.deviation() * Share(distrust));
      loop.observeHeading(error, detail::roughLength(noise), reading.span,
                          Loop::Controller::statesUncertainty ? leak(direction) : Vector2<Angle<T>>());
    }
  }

  /// The sample that closes a period costs the most already, so the compass takes the next if it comes in
  /// time.
  template <class Loop>
  bool canWait(const Loop& loop) const {
    return loop.elapsed == TimeStep<T>() && !guard_.isSpent() &&
           !pace_.isOverdue(TimeStep<T>(1.5F * Loop::Controller::period));
  }

  template <class Loop>
  static bool isSteeredByGps(const Loop& loop) {
    return Loop::Controller::estimatesWind && loop.knows(Knows::gps) && loop.knows(Knows::travel) &&
           loop.knows(Knows::heading);
  }

  /// A magnet to one side turns the field, and hardly changes its strength or dip. Once it is caught, no
  /// allowance for timing lets it go.
  template <class Loop>
  DCM_INLINE Angle<T> surprise(Angle<T> swing, Rate<T> speed, const Loop& loop) const {
    const bool caught = loop.status.has(Flag::magneticDisturbance);
    if (!(caught || guard_.isProven()) || isSteeredByGps(loop)) {
      return Angle<T>();
    }
    const Angle<T> smear = caught ? Angle<T>() : Angle<T>(speed * Turn<T>(timing));
    return detail::larger(swing - loop.controller.headingAllowance() - smear, Angle<T>());
  }

  /// A tilt error about the field's own direction swings its vertical part sideways.
  Vector2<Angle<T>> leak(const Vector2<Share>& direction) const {
    const Vector2<Field<T>>& learned = guard_.learned();
    if (!(learned.x > Field<T>())) {
      return {};
    }
    return direction * detail::bounded(Angle<T>(-learned.y / learned.x), Angle<T>(steepest));
  }

  detail::Pace<T> pace_;
  Guard guard_;
};

}  // namespace dcm
