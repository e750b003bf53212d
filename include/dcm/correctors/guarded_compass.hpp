#pragma once

#include "../loop/samples.hpp"
#include "pace.hpp"

namespace dcm {

/// The magnetometer of Filter and LightFilter. It corrects heading alone, and only as far as the field still
/// looks like the earth's.
///
/// Strength and dip do not depend on heading, so they show a disturbance that heading alone would hide. The
/// further they stray from those learned so far the less a sample counts, until it is ignored. A field earns
/// credit while it holds; another spends that credit while it stays the same as the device turns, and then
/// takes its place.
template <class T>
class GuardedCompass {
 public:
  template <class Loop>
  void receive(const detail::FieldSample<T>& sample, Loop& loop) {
    if (pace_.isDue() && loop.knows(detail::Knows::tilt)) {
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
    fields(pace_, learned_, candidate_, deviation_, credit_);
  }

 private:
  using Profile = Vector2<Field<T>>;  ///< the horizontal and the vertical part
  using Share = detail::Wide<T, 1>;

  static constexpr float latency = 0.0125F;  // s: magnetometers sample slowly, so a reading is stale
  static constexpr float quiet = 0.06F;      // rad·√s, in a clean field
  static constexpr float distrust = 1.5F;    // the same, for a deviation as large as the field
  static constexpr float gate = 0.25F;       // the deviation from which a sample is ignored
  static constexpr float steady = 0.1F;      // the deviation within which a new field is the same
  static constexpr float sideWeight = 3.0F;  // of such a turn, against a change of strength or dip
  static constexpr float timing = 0.1F;  // s: in a turn, the field is allowed to be off by this much of it
  static constexpr float proven =
      20.0F;  // s of credit, from which the gyro outweighs a sudden turn of the field
  static constexpr float turning = 0.2F;        // rad/s
  static constexpr float riseTime = 0.25F;      // s, for a deviation to show
  static constexpr float fadeTime = 1.0F;       // s
  static constexpr float candidateTime = 2.0F;  // s
  static constexpr float firstCredit = 1.0F;    // s
  static constexpr float fullCredit = 30.0F;    // s

  template <class Loop>
  DCM_OUT_OF_LINE void use(const Vector3<Field<T>>& reading, Loop& loop) {
    const TimeStep<T> span = detail::smaller(pace_.take(), TimeStep<T>(0.25F));
    const Vector3<Rate<T>> rate = loop.rate - loop.controller.bias();
    const Vector3<Field<T>> field =
        loop.attitude.toEarth(reading + cross(reading, Vector3<Share>(rate * detail::Wide<T, -6>(latency))));
    const Vector2<Share> direction = detail::normalized(detail::horizontal(field));
    const Profile profile(dot(direction, detail::horizontal(field)), field.z);
    const Angle<T> error = detail::wrapped(loop.settings.declination - detail::arcTangent(field.y, field.x));

    if (credit_ <= Seconds<T>()) {
      learned_ = profile;
      deviation_ = Share();
      credit_ = Seconds<T>(firstCredit);
      if (!loop.headingAge.isFresh() &&
          !(loop.knows(detail::Knows::gps) && loop.knows(detail::Knows::heading))) {
        loop.note(detail::Knows::heading, false);  // no other reference vouches for the old one
      }
    }
    bool disturbed = false;
    if (loop.controller.isSettled()) {
      disturbed = judge(profile, error, detail::roughLength(rate), span, loop);
    } else if (credit_ <= Seconds<T>(firstCredit)) {
      learned_ += (profile - learned_) * Share(0.3F);  // the dip is no better than the tilt
    }
    loop.status.set(Flag::magneticDisturbance, disturbed);
    const bool waits = loop.knows(detail::Knows::gps) && loop.knows(detail::Knows::heading) &&
                       loop.knows(detail::Knows::travel) && !loop.controller.isSettled();
    if (!disturbed && !waits) {
      const Angle<T> slope =
          detail::bounded(Angle<T>(-learned_.y / detail::larger(learned_.x, Field<T>(1e-12F))), Angle<T>(7));
      loop.observeHeading(error,
                          detail::roughLength(Vector2<Noise<T>>(quiet, deviation_ * Noise<T>(distrust))),
                          span, direction * slope);
    }
  }

  /// Learns from the sample, or holds it against the field's credit. Returns whether to ignore it.
  template <class Loop>
  bool judge(const Profile& profile, Angle<T> error, Rate<T> rate, TimeStep<T> span, Loop& loop) {
    const auto perField = detail::inverseLength(learned_.x, learned_.y, Field<T>());
    const Share off = detail::smaller(Share(detail::roughLength(profile - learned_) * perField), Share(1));
    const bool wasDisturbed = loop.status.has(Flag::magneticDisturbance);
    Share sideways = Share();
    if (loop.knows(detail::Knows::heading) && !loop.knows(detail::Knows::gps) &&
        (wasDisturbed || credit_ > Seconds<T>(proven))) {
      const Angle<T> smear = wasDisturbed ? Angle<T>() : Angle<T>(rate * Share(timing));
      sideways = detail::larger(loop.controller.headingSurprise(error) - smear, Angle<T>()) *
                 Share(learned_.x * perField);
    }
    const Share now = detail::smaller(off + sideways * Angle<T>(sideWeight), Share(1));
    deviation_ += (now - deviation_) *
                  Share(span * (now > deviation_ ? Angle<T>(1 / riseTime) : Angle<T>(1 / fadeTime)));

    // One number stands for both parts of a new field: a magnet on the device changes it in any turn.
    const Field<T> change = profile.x + detail::absolute(profile.y) - candidate_;
    candidate_ += change * Share(span * Share(1 / candidateTime));

    const bool disturbed = now > Share(gate);
    if (disturbed &&
        (off < Share(gate) || credit_ < Seconds<T>(4 * firstCredit) ||
         (rate > Rate<T>(turning) && Share(detail::absolute(change) * perField) < Share(steady)))) {
      credit_ -= span;
    } else if (!disturbed) {
      credit_ = detail::smaller(credit_ + detail::twice(span), Seconds<T>(fullCredit));
      learned_ += (profile - learned_) * (detail::half(span) / (credit_ + Seconds<T>(firstCredit)));
    }
    return disturbed;
  }

  detail::Pace<T> pace_;
  Profile learned_;
  Field<T> candidate_ = Field<T>();
  Share deviation_ = Share();  ///< as a share of the field's strength
  Seconds<T> credit_ = Seconds<T>();
};

}  // namespace dcm
