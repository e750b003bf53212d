// How the vehicle moves in its own axes, as the estimate has it.
#pragma once

#include "../aiding/situation.hpp"
#include "../geometry/turning.hpp"
#include "../policy/settings.hpp"
#include "../policy/states.hpp"
#include "../tuning.hpp"

namespace dcm {
namespace detail {

template <class Loop>
DCM_INLINE Vector3<Speed<typename Loop::Scalar>> velocityOf(const Loop& loop) {
  const auto& level = loop.states[state::Velocity()];
  return {level.x, level.y, loop.states[state::SinkRate()]};
}

template <class Loop>
DCM_INLINE void setVelocity(Loop& loop, const Vector3<Speed<typename Loop::Scalar>>& velocity) {
  loop.states.set(state::Velocity(), horizontal(velocity));
  loop.states.set(state::SinkRate(), velocity.z);
}

/// Whether the wind stands between the velocity and the vehicle's travel. Without a velocity over the ground
/// it cannot be told apart, and stays as it was last known.
template <class Loop>
DCM_INLINE bool isAirborne(const Loop& loop) {
  return loop.now.vehicle == Vehicle::plane || loop.now.vehicle == Vehicle::copter;
}

/// Whether GPS holds the velocity, and the heading is known well enough for a fix to correct it.
template <class Loop>
DCM_INLINE bool gpsHoldsNorth(const Loop& loop) {
  return loop.now.velocity == Rank::gps && loop.arbiter.knowsTrueNorth();
}

/// Whether the velocity is known well enough for its error to be taken in the estimate's own axes. A free
/// body's is about zero, a copter's only as drag shows it, and one from GPS not before the heading.
template <class Loop>
DCM_INLINE bool velocityFollowsTurn(const Loop& loop) {
  return Loop::mayBeAided && (goesNoseFirst(loop.now.vehicle) || gpsHoldsNorth(loop));
}

/// The velocity over the ground, or through the air: north, east and down.
template <class Loop>
DCM_SHARED Vector3<Speed<typename Loop::Scalar>> travelOf(const Loop& loop) {
  auto travel = velocityOf(loop);
  if (isAirborne(loop)) {
    travel.x -= loop.states[state::Wind()].x;
    travel.y -= loop.states[state::Wind()].y;
  }
  return travel;
}

/// A vector of the sensor's axes in the vehicle's, which are forward, right and down in every frame.
template <class S, class Loop>
DCM_SHARED Vector3<S> inVehicle(Vector3<S> v, const Loop& loop) {
  if (loop.settings.frame != Frame::ned) {
    v = {v.x, -v.y, -v.z};
  }
  return Loop::States::template has<state::Mounting>() ? turned(v, loop.states[state::Mounting()]) : v;
}

/// The forward, right or down axis of the vehicle, in north, east and down.
template <class Loop>
DCM_SHARED Vector3<Unit<typename Loop::Scalar>> vehicleAxis(int axis, const Loop& loop) {
  using T = typename Loop::Scalar;
  Vector3<Unit<T>> v = unitVector<Unit<T>>(axis);
  if (Loop::States::template has<state::Mounting>()) {
    v = turned(v, -loop.states[state::Mounting()]);
  }
  return loop.attitude.toEarth(loop.settings.frame == Frame::ned ? v : Vector3<Unit<T>>(v.x, -v.y, -v.z));
}

template <class Loop>
DCM_SHARED Speed<typename Loop::Scalar> forwardSpeed(const Loop& loop) {
  return dot(vehicleAxis(0, loop), travelOf(loop));
}

/// 1/s: a copter's force across its thrust, for each m/s of airspeed.
template <class Loop>
DCM_INLINE Rough<typename Loop::Scalar> dragOf(const Loop& loop) {
  using N = Rough<typename Loop::Scalar>;
  return larger(N(tuning::drag) + N(loop.states[state::Drag()]), N(tuning::leastDrag));
}

}  // namespace detail
}  // namespace dcm
