#pragma once

#include "../models/noise.hpp"
#include "../models/observations.hpp"
#include "../models/travel.hpp"
#include "source.hpp"

namespace dcm {
namespace detail {

/// What a vehicle most likely does while nothing measures its speed. Its constraints alone would leave that
/// speed, and with it the pitch, free to drift.
template <class T>
class UsualMotion {
  using N = Rough<T>;

 public:
  /// As it was measured. Zero says that nothing is known of it.
  DCM_INLINE void setSpeed(N speed) { speed_ = speed; }
  DCM_INLINE bool isUnderWay() const { return speed_ > N(tuning::underWay); }

  /// Holds the velocity at zero, and returns true, while the vehicle is as quiet as at rest. But it may be
  /// going very smoothly, so a speed that it seemed to have is in doubt again afterwards.
  template <class Loop>
  DCM_INLINE bool stands(const Period<T>& period, bool isAlone, Loop& loop) {
    isPresumed_ = isPresumed_ && isAlone &&
                  loop.controller.gravity.leanSquared() < N(tuning::usualLean * tuning::usualLean);
    const bool isStill =
        loop.controller.activity.isQuiet() && isWithin(period.rate, Rate<T>(tuning::bendRate));
    if (isAlone && isStill && (isPresumed_ || loop.controller.mayStand(loop))) {
      stand(N(period.frequency), loop);
      return true;
    }
    if (dropped_ > N()) {
      loop.controller.widenVelocity(loop, squared(dropped_));
      dropped_ = N();
    }
    return false;
  }

  /// The speed is about what it has been of late, and at first about the usual one. What creeps is likely to
  /// stand. Roads and flight paths are about level.
  template <class Loop>
  DCM_INLINE void assume(const Period<T>& period, N forward, Loop& loop, Bool<true> /*isKalman*/) {
    const N frequency(period.frequency);
    const Vehicle vehicle = loop.now.vehicle;
    if (vehicle == Vehicle::copter) {
      loop.controller.observeZeroVelocity(loop, frequency * N(tuning::copterSpeed * tuning::copterSpeed));
      loop.controller.assumeZeroSinkRate(loop, frequency * N(tuning::climb * tuning::climb));
      return;
    }
    const bool isCar = vehicle == Vehicle::car;
    if (!(speed_ > N(tuning::underWay / 2))) {
      speed_ = isCar ? N(tuning::carCruise) : N(tuning::planeCruise);
      // An unknown velocity starts there: drawn up from zero, it would take the tilt along.
      if (loop.controller.velocityVariance(loop) > N(tuning::underWay * tuning::underWay)) {
        isPresumed_ = true;
        forward = speed_;
        loop.controller.setSpeed(loop, as<Speed<T>>(speed_));
      }
    }
    const N density = isCar ? N(tuning::carSpeed) : N(tuning::planeSpeed);
    const bool creeps = absolute(forward) < N(tuning::underWay);
    loop.controller.assumeBodySpeed(loop, {0, creeps ? N() : speed_, squared(density) * frequency, N()});
    lowPass(speed_, larger(forward, N(tuning::underWay)), weightOver(period.span, tuning::cruiseTime));

    const N slope = creeps || isPresumed_ ? N(horizontalSquare(vehicleAxis(2, loop))) : N();
    const N variance = squared(noise::level(vehicle, slope)) * frequency;
    loop.controller.assumeLevel(loop, 0, variance);
    if (isCar) {
      loop.controller.assumeLevel(loop, 1, variance);
    } else {
      doubtPitchBias(period.span, loop);
    }
    // A level path says little of a sensor that seems to sit askew. That no acceleration lasts still does.
    const N pitch(loop.states[state::Mounting()].y);
    const N weight = pitch * inverseRoot(squared(pitch) + N(tuning::trueMount * tuning::trueMount));
    loop.controller.assumeSteadySpeed(
        loop, period, weight,
        squared(N(tuning::surge) + loop.controller.gravity.stretch() * N(tuning::surgePerStretch)) *
            frequency);
  }

  template <class Loop>
  DCM_INLINE void assume(const Period<T>& period, N forward, Loop& loop, Bool<false> /*isKalman*/) {
    const BodySpeed<T> held = {0, speed_, N(period.frequency) * N(tuning::lightHold * tuning::lightHold),
                               N()};
    Source<T> ungated;
    loop.controller.observeBodySpeeds(loop, &held, 1, ungated, period.span);
    lowPass(speed_, forward, weightOver(period.span, tuning::retryTime));
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(speed_, dropped_, isPresumed_);
  }

 private:
  template <class Loop>
  DCM_INLINE void stand(N frequency, Loop& loop) {
    const N speed(roughLength(velocityOf(loop)));
    if (goesNoseFirst(loop.now.vehicle) && speed > N(tuning::underWay)) {
      dropped_ = isPresumed_ ? N() : speed;
      loop.controller.setSpeed(loop, Speed<T>());
    }
    isPresumed_ = false;
    loop.controller.observeZeroVelocity(loop, frequency * N(tuning::standing * tuning::standing));
    loop.states.set(state::SinkRate(), Speed<T>());
  }

  /// A turn shows only speed times rate, so what it teaches of a plane's bias in pitch holds for the speed
  /// that was estimated then. While that speed is in doubt, the bias is too, unless a rest has measured it.
  template <class Loop>
  static DCM_INLINE void doubtPitchBias(N span, Loop& loop) {
    const N variance = loop.states.variance(state::GyroBias(), 1);
    const N unmeasured = variance - N(tuning::restedBias * tuning::restedBias);
    if (unmeasured > N() && variance < N(tuning::firstBias * tuning::firstBias)) {
      loop.states.addNoise(
          state::GyroBias(), 1,
          unmeasured * loop.controller.velocityVariance(loop) * span * N(tuning::biasPerSpeed));
    }
  }

  N speed_ = N();            ///< along the nose: as last measured, or of late
  N dropped_ = N();          ///< the speed that it seemed to have before it was taken to stand
  bool isPresumed_ = false;  ///< The velocity began as the usual one, and no acceleration has shown it since.
};

}  // namespace detail
}  // namespace dcm
