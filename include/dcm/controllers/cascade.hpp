#pragma once

#include "velocity.hpp"

namespace dcm {
namespace detail {

/// CascadeController itself: velocity corrects tilt, and tilt and heading correct the bias.
template <class T, bool Aided>
class Cascade : public VelocityController<T, Aided> {
  using Base = VelocityController<T, Aided>;
  using Base::bias_;
  using Base::velocity_;
  using Gain = Wide<T, 2>;   ///< per second
  using Share = Wide<T, 1>;  ///< of an error, taken out at once
  using Row = typename Attitude<T>::Row;

  // Three gains, in 1/s, start high and fall as c/t to their last values.
  static constexpr float firstBand = 2.0F;  // the natural frequency of the tilt loop
  static constexpr float lastBand = 0.5F;
  static constexpr float settledBand = 1.5F;
  static constexpr float firstHeadingGain = 1.3F;
  static constexpr float lastHeadingGain = 0.05F;
  static constexpr float firstBiasGain = 0.3F;
  static constexpr float firmBiasGain = 0.1F;
  static constexpr float givenBiasGain = 0.05F;  // for a bias that the user sets
  static constexpr float lastBiasGain = 0.01F;
  static constexpr int fall = 3;       // c is 2³
  static constexpr int restFall = -1;  // and ½ for the bias at rest

  static constexpr float damping = 1.4F;
  static constexpr float rateGain = 0.035F;       // more heading gain for each rad/s
  static constexpr float usualNoise = 0.1F;       // rad·√s: a heading reference that counts in full
  static constexpr float fineNoise = 0.04F;       // rad·√s: one that is better than any compass,
  static constexpr float fineHeadingGain = 0.4F;  // 1/s: and is followed closely
  static constexpr float restGain = 0.2F;         // 1/s
  static constexpr float windGain = 0.15F;        // 1/s
  static constexpr float slipGain = 0.06F;        // 1/s, from sideslip to heading
  static constexpr float agreed = 0.02F;          // rad: a heading reference this near shows no bias
  static constexpr float allowed = 0.05F;         // rad: an error that is no cause for alarm

 public:
  static constexpr float period = 0.1347F;  // s
  static constexpr bool statesUncertainty = false;

  void setBias(const Vector3<Rate<T>>& value) {
    bias_ = value;
    biasGain_ = Gain(givenBiasGain);
  }

  void setVelocity(const Vector2<Speed<T>>& value) { velocity_ = value; }

  void tiltWasSet(Angle<T> /*accuracy*/) {
    band_ = Gain(firstBand);
    biasGain_ = larger(biasGain_, Gain(firmBiasGain));
    laggedNorth_ = laggedEast_ = Row();
  }

  void headingWasSet(Angle<T> accuracy) {
    headingGain_ = accuracy > Angle<T>(allowed) ? Gain(firstHeadingGain) : Gain(lastHeadingGain);
    disagreement_ = Angle<T>();
    laggedNorth_ = laggedEast_ = Row();
  }

  void doubt(Angle<T> angle) {
    if (angle > Angle<T>(allowed)) {
      band_ = Gain(firstBand);
      headingGain_ = Gain(firstHeadingGain);
    }
  }

  void doubtBias() { biasGain_ = Gain(firstBiasGain); }

  bool isSettled() const { return band_ < Gain(settledBand); }
  bool hasFoundBias() const { return isSettled() && absolute(disagreement_) < Angle<T>(agreed); }

  /// How far off a heading reference can be before it, and not the gyro, is the likelier culprit.
  Angle<T> headingAllowance() const {
    return biasGain_ < Gain(firmBiasGain) ? Angle<T>(allowed) + biasGain_ : Angle<T>(pi);
  }

  template <class Loop>
  void predict(const Period<T>& last, Loop& loop) {
    velocity_ += loop.velocityChange;
    const Share time = timesTwoTo<-fall>(last.duration);
    band_ = fallen(band_, time, Gain(lastBand));
    biasGain_ = fallen(biasGain_, time, Gain(lastBiasGain));
    const Share lag = half(band_) * last.duration;
    laggedNorth_ += (loop.attitude.north - laggedNorth_) * lag;
    laggedEast_ += (loop.attitude.east - laggedEast_) * lag;
  }

  template <class Loop>
  void observeTilt(Loop& loop, const Vector2<Angle<T>>& error, Noise<T> /*noise*/, TimeStep<T> span) {
    tilt(loop, error * shareOf(band_, span));
  }

  /// The gyro's scale error grows with the rate, so the gain does too.
  template <class Loop>
  void observeHeading(Loop& loop, Angle<T> error, Noise<T> noise, TimeStep<T> span,
                      const Vector2<Angle<T>>& /*leak*/) {
    disagreement_ += (error - disagreement_) * shareOf(Gain(2), span);
    const Share trust = Noise<T>(usualNoise) / larger(noise, Noise<T>(usualNoise));
    // While the bias is unknown, even a poor reference is better than the gyro.
    const TimeStep<T> worth = span * larger(Share(trust * trust), timesTwoTo<2>(biasGain_));
    headingGain_ = fallen(headingGain_, timesTwoTo<-fall>(worth), Gain(lastHeadingGain));
    const Gain steady = noise < Noise<T>(fineNoise) ? Gain(fineHeadingGain) : Gain(lastHeadingGain);
    const Gain turning = steady + roughLength(loop.rate) * Turn<T>(rateGain);
    yaw(loop, (error - loop.correction.z) * shareOf(larger(headingGain_, turning), worth));
  }

  template <class Loop>
  void observeStill(const Period<T>& last, Loop& loop) {
    pull(loop, -velocity_, band_, last.duration);
  }

  template <class Loop>
  void observeRest(const Period<T>& last, Loop& /*loop*/) {
    bias_ += last.rate * shareOf(Gain(restGain) + twice(biasGain_), last.duration);
    biasGain_ = fallen(biasGain_, timesTwoTo<-restFall>(last.duration), Gain(lastBiasGain));
  }

  /// The part of the error that lies across the acceleration is also put down to heading.
  template <class Loop>
  void observeVelocity(Loop& loop, const VelocityError<T>& fix, Noise<T> /*noise*/, TimeStep<T> span) {
    // A loop that is fast beside the fixes' age rings.
    const Gain band = smaller(band_, Gain(Share(0.5F) / larger(span, fix.age)));
    const Vector2<Angle<T>> lean = pull(loop, fix.error, band, span);
    if (loop.knows(Knows::heading)) {
      const Vector2<Angle<T>> load = fix.acceleration * Turn<T>(1 / standardGravity);
      yaw(loop, twice(cross(load, lean)) / (Wide<T, 7>(1) + dot(load, load)));
    }
  }

  /// Without GPS a misfit is the velocity's. With it, it is the wind's and the heading's.
  template <class Loop>
  void observeTravel(Loop& loop, const Vector3<Unit<T>>& axis, Speed<T> speed, Noise<T> /*noise*/,
                     TimeStep<T> span) {
    const Vector3<Speed<T>> travel = this->travel(loop.settings.vehicle);
    const Vector2<Speed<T>> error = horizontal(axis) * (speed - dot(axis, travel));
    if (!loop.knows(Knows::gps)) {
      pull(loop, error, band_, span);
      return;
    }
    const auto perSpeed = inverse(larger(length(travel), Speed<T>(5)));
    const Angle<T> slip = Speed<T>(cross(error, Vector2<Unit<T>>(horizontal(travel) * perSpeed))) * perSpeed;
    yaw(loop, slip * shareOf(larger(Gain(slipGain), biasGain_), span));
    if (loop.settings.vehicle == Vehicle::plane) {
      this->aidedState().wind -= error * shareOf(Gain(windGain), span);
    }
  }

  template <class Loop>
  void correct(const Period<T>& /*last*/, Loop& loop) {
    this->apply(loop);
  }

  template <class Archive>
  void archive(Archive& fields) {
    Base::archive(fields);
    fields(disagreement_, laggedNorth_, laggedEast_, band_, headingGain_, biasGain_);
  }

 private:
  /// dk/dt = −k²/c makes k fall as c/t, with no clock and no division.
  static Gain fallen(Gain gain, Share timeOverC, Gain least) {
    return larger(gain - gain * Share(gain * timeOverC), least);
  }

  static Share shareOf(Gain gain, TimeStep<T> span) { return smaller(Share(gain * span), Share(0.7F)); }

  /// The tilt loop, s² + 1.4·ω·s + ω². Returns how far it leans the specific force, north and east.
  template <class Loop>
  Vector2<Angle<T>> pull(Loop& loop, const Vector2<Speed<T>>& error, Gain band, TimeStep<T> span) {
    const Vector2<Speed<T>> step = error * shareOf(band, span);
    velocity_ += step * Share(damping);
    const Vector2<Angle<T>> lean = step * Share(band * Share(1 / standardGravity));
    tilt(loop, {lean.y, -lean.x});
    return lean;
  }

  /// A correction comes later than the drift that it undoes. So the bias is put down to the axes as they lay
  /// then: with those of the moment, the loop is unstable in a steady turn.
  template <class Loop>
  void tilt(Loop& loop, const Vector2<Angle<T>>& turn) {
    loop.correction.x += turn.x;
    loop.correction.y += turn.y;
    if (isSettled()) {
      const Vector2<Rate<T>> drift = turn * biasGain_;
      bias_ -= laggedNorth_ * drift.x + laggedEast_ * drift.y;
    }
  }

  template <class Loop>
  void yaw(Loop& loop, Angle<T> turn) {
    loop.correction.z += turn;
    if (Aided && loop.knows(Knows::speed) && !loop.knows(Knows::gps)) {
      // A velocity that comes from a speed along the nose turns with the nose.
      velocity_ += Vector2<Speed<T>>(-velocity_.y, velocity_.x) * Share(turn);
    }
    if (isSettled()) {
      bias_ -= loop.attitude.down() * Rate<T>(turn * half(biasGain_));
    }
  }

  Angle<T> disagreement_ = Angle<T>();  ///< the heading error that references report of late
  Row laggedNorth_;
  Row laggedEast_;
  Gain band_ = Gain(firstBand);
  Gain headingGain_ = Gain(firstHeadingGain);
  Gain biasGain_ = Gain(firstBiasGain);
};

}  // namespace detail

/// Fixed PI gains on the velocity and on the heading, with no covariance. The gains start high and fall to
/// their lasting values within a minute or so.
template <class T>
struct CascadeController : detail::Cascade<T, false> {
  using Aided = detail::Cascade<T, true>;  ///< with the wind
};

}  // namespace dcm
