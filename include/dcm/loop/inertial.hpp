// The way in for the gyro, the accelerometer and the time step: what is left out, and what puts the attitude
// in doubt. An ordinary sample passes one cheap test; only the others are looked at closely.
#pragma once

#include "motion.hpp"
#include "samples.hpp"

namespace dcm {
namespace detail {

/// A reading counts as saturated from 98.4 % of the range, since few chips reach their full scale exactly.
template <class S>
DCM_INLINE S nearlyAll(S range) {
  return range - timesTwoTo<-6>(range);
}

template <class Loop, class S>
DCM_INLINE void takeForce(Loop& loop, const Vector3<S>& force) {
  const S size = taxicabLength(force);
  const S limit = nearlyAll(loop.settings.accelerometerRange);
  const bool ordinary = size > S() && size < limit && size < S(absurdForce);
  loop.status.set(Flag::badAccelerometer, false);
  loop.status.set(Flag::accelerometerSaturated, false);
  if (!ordinary) {
    if (!(size > S()) || !isWithin(force, S(absurdForce))) {
      loop.status.set(Flag::badAccelerometer);
      loop.forceAge.advance();  // the last good sample stands in for a few bad ones only
      return;
    }
    if (!isWithin(force, limit)) {
      loop.status.set(Flag::accelerometerSaturated);
      loop.note(Knows::velocity, false);  // part of the blow went unmeasured
    }
  }
  loop.force = force;
  loop.forceAge.renew();
}

/// Returns the time to integrate over: zero if there is none, and at most a second.
template <class T, class Loop>
DCM_OUT_OF_LINE TimeStep<T> takeUnusualRate(Loop& loop, const Vector3<Rate<T>>& rate, TimeStep<T> dt) {
  using Step = TimeStep<T>;
  const bool good = isWithin(rate, Rate<T>(absurdRate));
  loop.status.set(Flag::badGyro, !good);
  if (!(dt > Step()) || dt > Step(absurdStep)) {
    loop.status.set(Flag::badTimeStep);
    return Step();
  }
  loop.status.set(Flag::gyroSaturated, good && !isWithin(rate, nearlyAll(loop.settings.gyroRange)));
  loop.status.set(Flag::gap, dt > Step(0.25F));
  if (good) {
    loop.rate = rate;
  }
  if (dt > Step(1)) {
    loop.loseAttitude();
    return Step();
  }
  if (!good || loop.status.has(Flag::gyroSaturated) || loop.status.has(Flag::gap)) {
    // Half the turn may be wrong, and a device that seems still may have moved unseen.
    loop.doubt += half((roughLength(loop.rate) + Rate<T>(0.5F)) * dt);
  }
  return dt;
}

/// Whether a gyro sample and its step need no closer look.
template <class T, class Loop>
DCM_INLINE bool isOrdinary(const Loop& loop, const Vector3<Rate<T>>& rate, TimeStep<T> dt) {
  const Rate<T> size = taxicabLength(rate);
  return size < nearlyAll(loop.settings.gyroRange) && size < Rate<T>(absurdRate) && dt > TimeStep<T>() &&
         dt < TimeStep<T>(longestStep);
}

}  // namespace detail
}  // namespace dcm
