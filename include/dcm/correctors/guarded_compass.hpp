#pragma once

#include "../loop/samples.hpp"
#include "pace.hpp"

namespace dcm {

/// The magnetometer of Filter and LightFilter. It corrects heading alone, and only as far as the field still
/// looks like the earth's.
///
/// Strength and dip do not depend on heading, so they show a disturbance that heading alone would hide. The
/// further they stray from those learned so far the less a sample counts, until it is ignored. A different
/// field is adopted once it has stayed the same, while the device turned, for as long as the old one did.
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
    fields(pace_, unit_, recent_, learned_, candidate_, deviation_, age_, credit_);
  }

 private:
  using Part = detail::Wide<T, 2>;  ///< of a field, in units of `unit_`
  using Profile = Vector2<Part>;    ///< the horizontal and the vertical part
  using Weight = detail::Wide<T, 1>;

  static constexpr float latency = 0.0125F;      // s: magnetometers sample slowly, so a reading is stale
  static constexpr float quiet = 0.06F;          // rad·√s, in a clean field
  static constexpr float distrust = 2.0F;        // the same, for a deviation as large as the field
  static constexpr float gate = 0.2F;            // the deviation from which a sample is ignored
  static constexpr float steady = 0.1F;          // the deviation within which a new field is the same
  static constexpr float recentTime = 0.25F;     // s
  static constexpr float forgetTime = 1.5F;      // s, for a deviation to fade
  static constexpr float candidateTime = 5.0F;   // s
  static constexpr float learnTime = 60.0F;      // s
  static constexpr float longestCredit = 30.0F;  // s
  static constexpr float turning = 0.2F;         // rad/s
  static constexpr float newFieldError = 0.3F;   // rad
  static constexpr float youngTime = 1.0F;       // s

  template <class Loop>
  DCM_OUT_OF_LINE void use(const Vector3<Field<T>>& reading, Loop& loop) {
    using detail::roughLength;
    const TimeStep<T> span = detail::smaller(pace_.take(), TimeStep<T>(recentTime));
    const bool first = unit_ == Field<T>();
    if (first) {
      unit_ = detail::length(reading);
    }
    const Vector3<Rate<T>> rate = loop.rate - loop.controller.bias();
    Vector3<Part> body = detail::bounded(Vector3<Part>(reading * detail::inverse(unit_)), Part(2));
    body += cross(body, Vector3<Weight>(rate * detail::Wide<T, -6>(latency)));
    const Vector3<Part> field = loop.attitude.toEarth(body);
    const Vector2<Weight> direction = detail::normalized(detail::horizontal(field));
    const Profile profile(dot(direction, detail::horizontal(field)), field.z);

    if (first) {
      recent_ = learned_ = candidate_ = profile;
    }
    recent_ += (profile - recent_) * Weight(span * Part(0.99F / recentTime));
    candidate_ += (recent_ - candidate_) * Weight(span * Weight(1 / candidateTime));
    const bool young = age_ < Seconds<T>(youngTime);
    if (young) {
      learned_ = recent_;
    }
    const Part size = detail::length(learned_);
    const auto perSize = detail::inverse(size);
    Part off = detail::length(recent_ - learned_) * perSize;
    if (!loop.controller.isSettled()) {
      off = detail::absolute(detail::length(recent_) - size) * perSize;
    }
    deviation_ = detail::larger(off, deviation_ + (off - deviation_) * Weight(span * Weight(1 / forgetTime)));

    const bool disturbed = off > Part(gate);
    loop.status.set(Flag::magneticDisturbance, disturbed);
    if (!disturbed) {
      if (loop.controller.isSettled()) {
        age_ = detail::smaller(age_ + span, Seconds<T>(learnTime));
        credit_ = detail::smaller(credit_ + span, Seconds<T>(longestCredit));
        learned_ += (recent_ - learned_) * (span / age_);
      }
      const Angle<T> slope =
          detail::bounded(Angle<T>(-learned_.y / detail::larger(learned_.x, Part(0.01F))), Angle<T>(7));
      loop.observeHeading(loop.settings.declination - detail::arcTangent(field.y, field.x),
                          detail::length(Vector2<Noise<T>>(quiet, deviation_ * Part(distrust))), span,
                          direction * slope);
    } else if (roughLength(recent_ - candidate_) < size * Part(steady) &&
               roughLength(rate) > Rate<T>(turning)) {
      credit_ -= span;
      if (credit_ < Seconds<T>()) {
        *this = GuardedCompass();
        loop.controller.doubtHeading(Angle<T>(newFieldError));
      }
    }
  }

  detail::Pace<T> pace_;
  Field<T> unit_ = Field<T>();  ///< the strength of the first reading
  Profile recent_;
  Profile learned_;
  Profile candidate_;
  Part deviation_ = Part();
  Seconds<T> age_ = Seconds<T>();
  Seconds<T> credit_ = Seconds<T>();
};

}  // namespace dcm
