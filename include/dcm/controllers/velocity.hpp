#pragma once

#include "../aiding/frozen_gyro.hpp"
#include "../aiding/gravity_monitor.hpp"
#include "../aiding/situation.hpp"
#include "../models/noise.hpp"
#include "../models/travel.hpp"
#include "../policy/samples.hpp"
#include "../status.hpp"

namespace dcm {
namespace detail {

template <class T>
struct GyroSettings {
  /// How fast the attitude wanders on the gyro alone, at rest: rad/√s, up to 0.1. More makes every reference
  /// pull harder.
  Wide<T, -1> gyroNoise = Wide<T, -1>(tuning::gyroNoise);

  /// How fast the gyro's bias wanders, as with temperature: rad/s/√s, up to 0.006. More makes it relearn
  /// sooner.
  Wide<T, -5> gyroBiasWalk = Wide<T, -5>(tuning::biasWalk);
};

/// What KalmanController and CascadeController share. They sum the specific force to a velocity, which a
/// wrong tilt drives away at g times the error, and correctors say what it ought to be. This part has the
/// process noise and the monitor of the bias; each of the two has its own `widen…` to add them to.
template <class T>
class VelocityController {
  static_assert(sizeof(Unit<T>) == sizeof(Angle<T>),
                "dcm: Fixed16 is too coarse for Filter and LightFilter. Use dcm::Fixed32.");
  using N = Rough<T>;

 public:
  using Settings = GyroSettings<T>;

  const Vector3<Rate<T>>& bias() const { return bias_; }
  void setBias(const Vector3<Rate<T>>& value) { assign(bias_, value); }

  /// Whether nothing that is known of the velocity says that the device is under way.
  template <class Loop>
  DCM_SHARED bool mayStand(const Loop& loop) const {
    if (!Loop::mayBeAided || !goesNoseFirst(loop.now.vehicle) || loop.now.hasGroundVelocity()) {
      return !loop.now.isUnderWay;
    }
    return squared(N(roughLength(loop.states[state::Velocity()]))) <
           N(1) + timesTwoTo<2>(loop.controller.velocityVariance(loop));
  }

  /// The sources have been at odds for long: as much as one reading on the move may be wrong.
  template <class Loop>
  DCM_INLINE void doubtAttitude(Loop& loop) {
    loop.controller.tiltWasReset(loop, N(tuning::vehicleTilt));
  }

  Activity<T> activity;
  GravityMonitor<T> gravity;

 protected:
  /// The velocity's own step, and Q.
  template <class Loop>
  DCM_INLINE void advance(const Period<T>& last, Loop& loop) {
    const bool isAided = Loop::mayBeAided && loop.now.isAided();
    activity.watch(last, bias_);
    if (last.hasForce) {
      gravity.watch(last, activity, clipping_ > N(0.1F));
      loop.states.set(state::Velocity(), loop.states[state::Velocity()] + horizontal(last.impulse));
      if (isAided) {
        loop.states.set(state::SinkRate(), loop.states[state::SinkRate()] + last.impulse.z +
                                               last.duration * Wide<T, 4>(standardGravity));
      }
    }

    const bool isFrozen = frozen_.watch(last, activity);
    loop.status.set(Flag::gyroFrozen, isFrozen);
    const N gyroNoise =
        isFrozen ? N(tuning::blindWalk) : N(bounded(loop.settings.gyroNoise, Wide<T, -1>(0.1F)));
    const N turn =
        noise::attitudeWalkSquared(gyroNoise, N(dot(last.rate, last.rate)), isAided && Loop::isKalman) *
            last.span +
        squared(N(last.unseen));
    loop.controller.widenAttitude(loop, turn, turn);
    if (DCM_RARELY(last.overRange > Angle<T>() || overRange_ > N())) {
      // The errors of one spell on the rail add up, so their variance is that of the sum.
      const N before = overRange_;
      overRange_ = last.overRange > Angle<T>() ? before + N(last.overRange) * N(tuning::railDoubt) : N();
      const N along = larger(squared(overRange_) - squared(before), N());
      const N across = along * N(tuning::railAcross);
      loop.controller.widenTurn(loop, normalized(last.turn), along);
      loop.controller.widenAttitude(loop, across, across);
    }
    loop.controller.widenBias(
        loop, squared(N(bounded(loop.settings.gyroBiasWalk, Wide<T, -5>(0.006F)))) * last.span);
    loop.controller.widenVelocity(loop, velocityNoise(last, loop));
  }

  /// Applies the period's correction. Corrections that keep one direction in the body's axes widen the bias.
  template <class Loop>
  DCM_INLINE void apply(const Period<T>& last, Loop& loop) {
    const Vector3<Angle<T>>& turn = loop.correction;
    const Vector3<Drift> slow =
        bounded(Vector3<Drift>(turn), Drift(last.duration * Drift(tuning::fastestDrift)));
    Vector3<Drift> change = loop.attitude.toBody(slow);
    subtractProduct(change, drift_, last.duration);
    addProduct(drift_, change, Drift(1 / tuning::driftTime));
    const N explained = N(tuning::usualDrift) + activity.shaking * N(tuning::driftPerShaking) +
                        gravity.manoeuvre() * N(tuning::driftPerManoeuvre);
    const N unexplained = squaredExcess(N(roughLength(drift_)), explained);
    if (DCM_RARELY(unexplained > N())) {
      loop.controller.widenBias(loop, unexplained * last.span * N(tuning::biasEager));
    }
    assign(bias_, bounded(bias_, Rate<T>(largestBias)));

    gravity.turn(turn);
    if (Loop::mayBeAided && loop.now.isAided()) {
      turnVelocity(turn, loop);
    }
    loop.turnEstimate(turn);
  }

  /// Turns what is kept in the earth's axes after a reset of the heading. Returns where north has gone.
  template <class Loop>
  DCM_SHARED Vector2<Unit<T>> turnEstimates(Angle<T> angle, Loop& loop) {
    const auto by = sineCosine(angle);
    const Vector2<Unit<T>> north(by.cosine, by.sine);
    loop.states.set(state::Velocity(), turned(loop.states[state::Velocity()], north));
    if (Loop::mayBeAided) {
      loop.states.set(state::Wind(), turned(loop.states[state::Wind()], north));
      loop.states.set(state::North(), turned(loop.states[state::North()], north));
    }
    loop.states.set(state::FieldBend(), Angle<T>());
    gravity.turnAboutDown(north);
    return north;
  }

  /// After a reset of the tilt. A wrong bias is a likely cause of a toppled one.
  template <class Loop>
  DCM_INLINE void restartGravity(Loop& loop) {
    if (gravity.isToppled()) {
      loop.controller.widenBias(loop, squared(N(roughLength(bias_)) * N(tuning::topplingShare)));
    }
    gravity.restart();
  }

  /// Returns the velocity's variance. An aided one starts as unknown.
  template <class Loop>
  static DCM_INLINE N stopVelocity(Loop& loop) {
    loop.states.set(state::Velocity(), Vector2<Speed<T>>());
    loop.states.set(state::SinkRate(), Speed<T>());
    return Loop::mayBeAided && loop.now.isAided() ? N(state::Velocity::first * state::Velocity::first) : N(1);
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(bias_, activity, gravity, frozen_, drift_, clipping_, overRange_);
  }

  Vector3<Rate<T>> bias_;

 private:
  using Drift = Wide<T, -1>;

  static constexpr float hardestPush = 5.0F;  // m/s/√s: the velocity's walk with no accelerometer to go by

  /// The velocity and North lie in the estimate's axes, so they follow a correction. That of the tilt they
  /// follow only where the measurement models allow for it, and KalmanController is done with North once GPS
  /// has shown it.
  template <class Loop>
  static DCM_SHARED void turnVelocity(const Vector3<Angle<T>>& turn, Loop& loop) {
    const Vector3<Angle<T>> aboutDown(Angle<T>(), Angle<T>(), turn.z);
    const bool isWhole = !Loop::isKalman || !loop.now.hasGroundVelocity() || velocityFollowsTurn(loop);
    setVelocity(loop, turned(velocityOf(loop), isWhole ? turn : aboutDown));
    if (!Loop::isKalman || !gpsHoldsNorth(loop)) {
      const auto by = sineCosine(bounded(turn.z, Angle<T>(1)));
      loop.states.set(state::North(),
                      turned(loop.states[state::North()], Vector2<Unit<T>>(by.cosine, by.sine)));
    }
  }

  /// Part of a blow that clips goes unmeasured. Clipping that goes on is vibration, which averages out.
  template <class Loop>
  DCM_INLINE N velocityNoise(const Period<T>& last, const Loop& loop) {
    const bool isBlow = last.hasClipped && clipping_ < N(0.1F);
    holdPeak(clipping_, last.hasClipped ? N(1) : N(), weightAt(last.span, N(1)));
    if (DCM_RARELY(isBlow)) {
      return N(hardestPush * hardestPush);
    }
    const N walk = !last.hasForce                             ? N(hardestPush)
                   : !Loop::mayBeAided || !loop.now.isAided() ? N(tuning::velocityWalk)
                   : hasTrueVelocity(loop)                    ? N(tuning::aidedWalk)
                                                              : noise::vehicleWalk<N>(loop.now.vehicle);
    return squared(walk) * last.span;
  }

  /// It is measured over the ground, or the vehicle stands.
  template <class Loop>
  DCM_INLINE bool hasTrueVelocity(const Loop& loop) const {
    return loop.now.hasGroundVelocity() || loop.now.measured == Vehicle::car ||
           (activity.isQuiet() && mayStand(loop));
  }

  FrozenGyro<T> frozen_;
  Vector3<Drift> drift_;  ///< the low-passed rate of the corrections, in the body's axes
  N clipping_ = N();
  N overRange_ = N();
};

}  // namespace detail
}  // namespace dcm
