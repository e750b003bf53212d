// The step from one knot to the next, linearized about the present knots. The unknowns are the knots' errors.
#pragma once

#include <algorithm>

#include "../../models/noise.hpp"
#include "conditions.hpp"
#include "linear.hpp"

namespace dcm::detail::smoothing {

/// One interval with its two knots.
struct Stretch {
  const Interval& interval;
  const Knot& start;
  const Knot& end;
  const Conditions& conditions;

  /// The velocity is taken to be zero in the long run, and the body to sway about one place.
  bool goesNowhere() const { return conditions.roams() && interval.blindTime == 0; }

  /// m/s over the interval, since shaking would alias in the velocity at the knots.
  Vector3d meanVelocity() const {
    return start.velocity() + gravity() * (interval.duration / 2) +
           start.attitude * interval.path / interval.span();
  }

  /// The seconds for which the body goes at its pace. At rest it has none, and may set off at any.
  double pacedTime() const { return conditions.atRest ? 0 : interval.duration; }

  /// The share of the pace that a step keeps.
  double paceKept() const {
    return conditions.atRest ? 0 : tuning::paceTime / (tuning::paceTime + interval.duration);
  }

  /// What a step adds to the pace, for each m/s of it.
  Matrix3d paceChange() const {
    const double turn = interval.rateLess(start.gyroBias()).dot(start.down()) * interval.duration;
    return rotation({0, 0, turn}).toRotationMatrix() * paceKept() - Matrix3d::Identity();
  }

  /// rad/s, without the bias
  double rate() const { return interval.rateLess(start.gyroBias()).norm(); }
};

inline Coupling coupling(const Stretch& at) {
  const Interval& interval = at.interval;
  const Matrix3d toEarth = at.start.attitude.toRotationMatrix();
  const Matrix3d perBias = -toEarth * interval.axes;
  Coupling step;
  step.addBlock(part::attitude, part::gyroBias, perBias);
  step.addBlock(part::attitude, part::gyroGain, -toEarth * interval.turnByAxis);
  if (at.goesNowhere()) {
    step.addBlock(part::sway, part::velocity, Matrix3d::Identity() * interval.duration);
    for (int axis = 0; axis < 2; ++axis) {
      step.addColumn(part::sway, part::pace + axis, Vector3d::Unit(axis) * -at.pacedTime());
    }
  } else {
    step.addBlock(part::sway, part::sway, -Matrix3d::Identity());
  }
  const Matrix3d paceChange = at.paceChange();
  for (int axis = 0; axis < 2; ++axis) {
    step.addColumn(part::pace, part::pace + axis, paceChange.col(axis));
  }
  if (interval.blindTime > 0) {
    return step;
  }
  // With no measured velocity, only gravity is known well enough to show an error of the attitude.
  // A speed along the body shows no heading, and the knots' own change of velocity keeps it that way.
  Vector3d felt = gravity() * -interval.duration;
  if (at.conditions.hasGps()) {
    felt = feltChange(interval, at.start);
  } else if (at.conditions.seesBodySpeedAlone()) {
    felt += at.end.velocity() - at.start.velocity();
  }
  step.addBlock(part::velocity, part::attitude, -crossMatrix(felt));
  step.addColumn(part::velocity, part::forceScale, -toEarth * interval.force);
  // A delay also adds a quick velocity that follows the turning, as a hand's own does. Unless GPS tells the
  // two apart, the delay would be fitted to the hand, so only its lasting effect counts as evidence.
  step.addColumn(part::velocity, part::forceDelay,
                 at.conditions.hasGps() ? Vector3d(-toEarth * interval.forceSlip)
                                        : Vector3d(at.conditions.lastingSlip * -interval.duration));
  step.addBlock(part::velocity, part::gyroBias, -toEarth * interval.swingByBias);
  step.addBlock(part::velocity, part::forceBias, perBias);
  return step;
}

/// How far the gyro and the accelerometer, from the first knot, miss the second.
inline StateVector misclosure(const Stretch& at) {
  const Interval& interval = at.interval;
  const Quaterniond reached = at.start.attitude * gyroTurn(interval, at.start);
  StateVector offset = at.start.state - at.end.state;
  offset.segment<3>(part::attitude) = rotationVector(reached * at.end.attitude.conjugate());
  offset.segment<3>(part::velocity) += feltChange(interval, at.start) + gravity() * interval.duration;
  offset.segment<3>(part::sway) +=
      at.goesNowhere() ? Vector3d(at.meanVelocity() * interval.duration - at.start.pace() * at.pacedTime())
                       : Vector3d(-at.start.sway());
  offset.segment<2>(part::pace) += (at.paceChange() * at.start.pace()).head<2>();
  return offset;
}

/// m/s·√s by which a free body's velocity may differ from zero. That is more the faster it is found to go
/// hereabouts, and far more if GPS last saw it moving, or if it is a copter that is not at rest.
inline double velocityNoise(const Conditions& conditions) {
  const double flying =
      conditions.vehicle == Vehicle::copter && !conditions.atRest ? tuning::copterRoaming : 0;
  return noise::zeroVelocity(conditions.shaking, conditions.turning, conditions.shaking, 0.0, 0.0) + flying +
         tuning::perRoaming * conditions.roaming + tuning::perLostSpeed * conditions.nearestSpeed;
}

/// m/s. Walkers and wheels take their velocity round a corner. Without that, a lap's centripetal force would
/// pass for the tilt that a bias leaves, which also turns with the body. A copter may face any way.
inline double paceSpread(const Conditions& conditions) {
  return conditions.vehicle == Vehicle::copter
             ? 0
             : tuning::walkingPace + tuning::pacePerSpeed * conditions.speed;
}

/// m/s/√s. A copter flies low, in gusts. The wind takes hold of a plane as it gets under way, and a pitot
/// cannot know it before.
inline double windWalk(const Stretch& at) {
  const auto flies = [](const Knot& knot) { return knot.velocity().norm() > tuning::underWay; };
  const bool hasPitotAlone =
      at.conditions.vehicle == Vehicle::plane && at.conditions.isAided() && !at.conditions.hasGps();
  if (hasPitotAlone && flies(at.start) != flies(at.end)) {
    return state::Wind::first / std::sqrt(at.interval.span());
  }
  return at.conditions.vehicle == Vehicle::copter ? tuning::gust : state::Wind::walk;
}

/// The variance that each state gains in the interval.
inline StateVector processNoise(const Stretch& at) {
  const Interval& interval = at.interval;
  const Conditions& conditions = at.conditions;
  const double dt = interval.duration;
  const double turn = dt * (squared(conditions.gyroIsFrozen ? tuning::unseenRate : tuning::gyroNoise) +
                            squared(tuning::rateNoise * at.rate())) +
                      squared((std::min)(interval.turnDoubt, halfTurn)) + conditions.turnShock;
  const double unfelt = interval.blindTime > 0 ? (std::min)(gravity().z() * dt, tuning::anySpeed) : 0;
  // A free body's noises have its shaking in them.
  const double vibration = conditions.isAided() || conditions.isConstrained() ? conditions.vibration : 0;
  const double bend = dt * (squared(tuning::bendPerDeviation2 * squared(conditions.deviation)) +
                            squared(tuning::bendPerRate * at.rate())) +
                      (interval.sampleCount == 0 ? squared(interval.turnDoubt) : 0);

  StateVector variance = StateVector::Zero();
  variance.segment<3>(part::attitude).setConstant(turn);
  if (!conditions.seesNorth()) {
    variance(part::heading) -= conditions.turnShock;  // nothing could tell it from a skid or a gust
  }
  variance.segment<3>(part::gyroBias).setConstant(biasWalk(interval, conditions));
  variance.segment<3>(part::velocity)
      .setConstant(dt * (squared(tuning::aidedWalk) + vibration) + squared(unfelt));
  variance.segment<3>(part::sway)
      .setConstant(at.goesNowhere() ? dt * squared(velocityNoise(conditions)) : squared(tuning::anySpeed));
  variance.segment<2>(part::wind).setConstant(dt * squared(windWalk(at)));
  variance.segment<2>(part::pace).setConstant((1 - squared(at.paceKept())) * squared(paceSpread(conditions)));
  variance.segment<2>(part::mounting).setConstant(conditions.mountShock);
  variance(part::drag) = dt * squared(tuning::dragWalk);
  variance(part::bend) = (std::min)(bend, squared(halfTurn));
  return variance;
}

inline void advance(const Stretch& at, LinearSmoother& smoother) {
  smoother.advance(coupling(at), misclosure(at), processNoise(at));
  if (!at.conditions.showsVerticalBias()) {
    smoother.widen(part::gyroBias, at.start.down(),
                   biasWalk(at.interval, at.conditions) * (squared(tuning::unseenShare) - 1));
  }
  // A saturated axis leaves the other two as good as ever.
  smoother.widen(part::velocity, at.start.attitude * at.interval.forceDoubt, 1);
  smoother.arrive();
}

}  // namespace dcm::detail::smoothing
