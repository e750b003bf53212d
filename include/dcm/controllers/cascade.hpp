#pragma once

#include "velocity.hpp"

namespace dcm {
namespace detail {

template <class T, bool Aided>
class Cascade : public VelocityController<T, Aided> {
  using Base = VelocityController<T, Aided>;
  using Base::bias_;
  using Base::velocity_;
  using Gain = Wide<T, 3>;
  using Share = Wide<T, 1>;

  static constexpr float stillBand = 0.45F;  // rad/s
  static constexpr float aidedBand = 0.7F;   // rad/s
  static constexpr float startBand = 3.0F;   // times 1/age
  static constexpr float damping = 1.6F;
  static constexpr float biasShare = 0.1F;
  static constexpr float headingWalk = 0.005F;  // rad/√s
  static constexpr float headingStart = 2.0F;
  static constexpr float headingBias = 0.25F;
  static constexpr float restRate = 0.9F;
  static constexpr float gpsYaw = 0.03F;
  static constexpr float windRate = 0.1F;
  static constexpr float slipYaw = 0.1F;
  static constexpr float oldest = 100.0F;    // s
  static constexpr float settledAge = 3.0F;  // s

 public:
  static constexpr float period = 0.095F;  // s
  static constexpr bool statesUncertainty = false;

  void setBias(const Vector3<Rate<T>>& value) { bias_ = value; }
  void setVelocity(const Vector2<Speed<T>>& value) { velocity_ = value; }
  void tiltWasSet(Angle<T> /*accuracy*/) { age_ = Seconds<T>(); }
  void headingWasSet(Angle<T> /*accuracy*/) { headingAge_ = Seconds<T>(); }
  void doubt(Angle<T> angle) {
    if (angle > Angle<T>(0.05F)) {
      age_ = headingAge_ = Seconds<T>();
    }
  }
  void doubtHeading(Angle<T> /*angle*/) { headingAge_ = Seconds<T>(); }
  bool isSettled() const { return age_ > Seconds<T>(settledAge); }

  template <class Loop>
  void predict(const Period<T>& last, Loop& loop) {
    velocity_ += loop.velocityChange;
    age_ = smaller(age_ + last.duration, Seconds<T>(oldest));
  }

  template <class Loop>
  void observeTilt(Loop& loop, const Vector2<Angle<T>>& error, Noise<T> /*noise*/, TimeStep<T> span) {
    const Vector2<Angle<T>> turn = error * Share(band(Gain(stillBand)) * span);
    loop.correction += {turn.x, turn.y, 0};
  }

  template <class Loop>
  void observeHeading(Loop& loop, Angle<T> error, Noise<T> noise, TimeStep<T> span,
                      const Vector2<Angle<T>>& /*leak*/) {
    headingAge_ = smaller(headingAge_ + span, Seconds<T>(oldest));
    const Gain gain = larger(Gain(Noise<T>(headingWalk) / noise),
                             Seconds<T>(headingStart) / (headingAge_ + Seconds<T>(0.3F)));
    const Angle<T> turn = (error - loop.correction.z) * smaller(Share(gain * span), Share(1));
    loop.correction.z += turn;
    bias_ -= loop.attitude.down() * Rate<T>(turn * Gain(smaller(gain, Gain(0.3F)) * Share(headingBias)));
  }

  template <class Loop>
  void observeStill(Loop& loop, Noise<T> /*noise*/, TimeStep<T> span) {
    pull(loop, -velocity_, Gain(stillBand), span);
  }

  template <class Loop>
  void observeBias(Loop& /*loop*/, int axis, Rate<T> error, Noise<T> /*noise*/, TimeStep<T> span) {
    (axis == 0 ? bias_.x : axis == 1 ? bias_.y : bias_.z) += error * Share(span * Share(restRate));
  }

  template <class Loop>
  void observeVelocity(Loop& loop, const VelocityError<T>& fix, Noise<T> /*noise*/, TimeStep<T> span) {
    pull(loop, fix.error, Gain(aidedBand), span);
  }

  template <class Loop>
  void observeTravel(Loop& loop, const Vector3<Unit<T>>& axis, Speed<T> speed, Noise<T> /*noise*/,
                     TimeStep<T> span) {
    const Vector2<Speed<T>> error =
        horizontal(axis) * (speed - dot(axis, this->travel(loop.settings.vehicle)));
    if (!loop.knows(Knows::gps)) {
      pull(loop, error, Gain(stillBand), span);
    } else if (loop.settings.vehicle == Vehicle::plane) {
      this->wind_ -= error * Share(span * Share(windRate));
    }
  }

  template <class Loop>
  void correct(const Period<T>& /*last*/, Loop& loop) {
    loop.turnEstimate(loop.correction);
    this->confine();
  }

  template <class Archive>
  void archive(Archive& fields) {
    Base::archive(fields);
    fields(age_, headingAge_);
  }

 private:
  Gain band(Gain least) const { return larger(least, Seconds<T>(startBand) / (age_ + Seconds<T>(1))); }

  template <class Loop>
  void pull(Loop& loop, const Vector2<Speed<T>>& error, Gain least, TimeStep<T> span) {
    const Gain omega = band(least);
    const Vector2<Speed<T>> step = error * smaller(Share(omega * span), Share(0.5F));
    velocity_ += step * Share(damping);
    const Vector2<Angle<T>> lean = step * Share(omega * Share(1 / standardGravity));
    loop.correction += {lean.y, -lean.x, 0};
    const Vector2<Rate<T>> drift = lean * Share(omega * Share(biasShare));
    bias_ += loop.attitude.east * drift.x - loop.attitude.north * drift.y;
  }

  Seconds<T> age_ = Seconds<T>();
  Seconds<T> headingAge_ = Seconds<T>();
};

}  // namespace detail

template <class T>
struct CascadeController : detail::Cascade<T, false> {
  using Aided = detail::Cascade<T, true>;
};

}  // namespace dcm
