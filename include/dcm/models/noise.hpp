// Q and R: the noise models. Each is a function of the motion, and tuning.hpp has their constants. N is a
// floating-point or a rough number.
#pragma once

#include "../policy/period.hpp"
#include "../policy/settings.hpp"
#include "../tuning.hpp"

namespace dcm {
namespace detail {
namespace noise {

/// The square of the attitude's walk, of the gyro's own and the square of the rate: rad²/s.
template <class N>
DCM_INLINE N attitudeWalkSquared(N gyroNoise, N rateSquared, bool isAided) {
  return isAided ? squared(gyroNoise * N(tuning::aidedShare)) +
                       rateSquared * N(tuning::aidedRateNoise * tuning::aidedRateNoise)
                 : squared(gyroNoise) + rateSquared * N(tuning::rateNoise * tuning::rateNoise);
}

/// The velocity's walk while a vehicle's model alone holds it: m/s/√s. In the air it is the airspeed's.
template <class N>
DCM_INLINE N vehicleWalk(Vehicle vehicle) {
  return vehicle == Vehicle::car      ? N(tuning::carWalk)
         : vehicle == Vehicle::copter ? N(tuning::copterWalk)
                                      : N(tuning::gust);
}

/// The same for the rate of sinking.
template <class N>
DCM_INLINE N sinkWalk(Vehicle vehicle) {
  return vehicle == Vehicle::copter ? N(tuning::copterWalk) : N(tuning::sinkWalk);
}

/// Of "a free body's velocity is zero": m/s·√s. A vehicle's may be far from zero for long. What is tipped
/// about is in a hand, and goes nowhere. What does not jitter is surely still.
template <class N>
DCM_INLINE N zeroVelocity(N jitter, N tipping, N shaking, N speed, N manoeuvre) {
  const N moving =
      squared(jitter) * N(tuning::calm * tuning::handRate) /
      ((squared(jitter) + N(tuning::stillForce * tuning::stillForce)) * (N(tuning::handRate) + tipping));
  return N(tuning::stillNoise) + moving + shaking * N(tuning::perShaking) + speed * N(tuning::perSpeed) +
         manoeuvre * N(tuning::perManoeuvre);
}

/// Of "the bend is zero": rad·√s. `deviation` is how far strength and dip are from the earth's.
template <class N>
DCM_INLINE N zeroBend(N deviation) {
  return N(tuning::cleanField) + squared(deviation) * N(tuning::perDeviation);
}

/// Of "a car or a plane does not move sideways", and "nor up or down in its own axes": m/s·√s.
template <class N>
DCM_INLINE N sideslip(Vehicle vehicle, N sidewaysForce) {
  return vehicle == Vehicle::car ? N(tuning::carSide) + absolute(sidewaysForce) * N(tuning::carSlip)
                                 : N(tuning::planeSide);
}

template <class N>
DCM_INLINE N heave(Vehicle vehicle, bool isMeasured) {
  return vehicle != Vehicle::car ? N(tuning::planeDown)
         : isMeasured            ? N(tuning::measuredDown)
                                 : N(tuning::carDown);
}

/// Of "a road or a flight path is level": rad·√s. `slope` is the square of the one that the vehicle may be
/// standing on: a ramp, or a tail wheel.
template <class N>
DCM_INLINE N level(Vehicle vehicle, N slope) {
  return (vehicle == Vehicle::car ? N(tuning::carRoad) : N(tuning::flightPath)) *
         (N(1) + squared(slope * N(1 / (tuning::steepRoad * tuning::steepRoad))));
}

/// Of "the force across a copter's thrust is drag": m/s²·√s.
template <class N>
DCM_INLINE N rotorDrag(N rate) {
  return N(tuning::dragNoise) + rate * N(tuning::dragPerRate);
}

}  // namespace noise
}  // namespace detail
}  // namespace dcm
