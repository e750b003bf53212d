// What a vehicle's shape says about its velocity: it moves along its nose, and not sideways.
#pragma once

#include "../controllers/velocity.hpp"

namespace dcm {
namespace detail {

constexpr float underWay = 5.0F;   // m/s: a plane flies, and a car goes forward
constexpr float planeSlip = 1.5F;  // m/s·√s: gusts, and turns that are not quite coordinated
constexpr float carSlip = 0.3F;    // m/s·√s

/// The body's forward axis in north, east and down.
template <class T>
DCM_INLINE Vector3<Unit<T>> noseOf(const Attitude<T>& attitude) {
  return {attitude.north.x, attitude.east.x, attitude.down().x};
}

template <class T, class Loop>
void observeNoSlip(const Period<T>& period, Loop& loop) {
  const Vector3<Unit<T>> wing(loop.attitude.north.y, loop.attitude.east.y, loop.attitude.down().y);
  const Noise<T> noise = loop.settings.vehicle == Vehicle::car ? Noise<T>(carSlip) : Noise<T>(planeSlip);
  loop.controller.observeTravel(loop, wing, Speed<T>(), noise, period.duration);
}

/// Without GPS, a speed along the nose stands in for the whole velocity.
template <class T, class Loop>
void observeSpeedAlone(const Period<T>& period, Loop& loop, Speed<T> speed, Noise<T> noise) {
  const Vector3<Unit<T>> nose = noseOf(loop.attitude);
  loop.controller.setSinkRate(nose.z * speed);
  if (loop.knows(Knows::velocity)) {
    loop.controller.observeTravel(loop, nose, speed, noise, period.duration);
    observeNoSlip(period, loop);
  } else {
    const Vector2<Speed<T>> wind =
        loop.settings.vehicle == Vehicle::plane ? loop.controller.wind() : Vector2<Speed<T>>();
    loop.controller.setVelocity(wind + horizontal(nose) * speed);
    loop.note(Knows::velocity);
  }
}

}  // namespace detail
}  // namespace dcm
