// Where the iteration starts.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "conditions.hpp"

namespace dcm::detail::smoothing {

/// Of three fixes in a row, so that a wild one does not become the guess.
inline Vector3d medianVelocity(const std::vector<Fix>& fixes, std::size_t centre) {
  const std::size_t first = fixes.size() < 3 ? 0 : std::clamp<std::size_t>(centre, 1, fixes.size() - 2) - 1;
  const Vector3d& a = fixes[first].velocity;
  const Vector3d& b = fixes[(std::min)(first + 1, fixes.size() - 1)].velocity;
  const Vector3d& c = fixes[(std::min)(first + 2, fixes.size() - 1)].velocity;
  return a.cwiseMin(b).cwiseMax(a.cwiseMax(b).cwiseMin(c));
}

/// The filter's bias starts at nothing, and follows every upset. It is best while the filter knows north.
inline Vector3d medianBias(const Intervals& intervals) {
  const bool everKnows = std::any_of(intervals.begin(), intervals.end(),
                                     [](const Interval& interval) { return interval.guess.knowsNorth(); });
  std::vector<Vector3<double>> biases;
  for (const Interval& interval : intervals) {
    if (interval.guess.knowsNorth() || !everKnows) {
      biases.push_back(fromEigen(interval.guess.gyroBias));
    }
  }
  return toEigen(median(biases));
}

/// The filter's heading may wind through whole turns that the solver would never undo. So the heading is the
/// gyro's, from the last moment at which the filter knew north, and only leans toward the filter's before
/// that.
inline void followGyroHeading(const Intervals& intervals, std::vector<Knot>& knots) {
  std::size_t anchor = intervals.size() - 1;
  while (anchor > 0 && !intervals[anchor].guess.knowsNorth()) {
    --anchor;
  }
  for (std::size_t k = anchor; k < intervals.size(); ++k) {
    const Quaterniond reached = knots[k].attitude * gyroTurn(intervals[k], knots[k]);
    knots[k + 1].attitude =
        rotation({0, 0, headingBetween(knots[k + 1].attitude, reached)}) * knots[k + 1].attitude;
  }
  for (std::size_t k = anchor; k-- > 0;) {
    const Interval& interval = intervals[k];
    const double off =
        headingBetween(knots[k].attitude, knots[k + 1].attitude * gyroTurn(interval, knots[k]).conjugate());
    const double lean = tuning::slew * interval.duration + tuning::untrueGain * interval.swept.norm() +
                        tuning::gate * interval.turnDoubt;
    const double kept = interval.guess.knowsNorth() ? off - std::clamp(off, -lean, lean) : off;
    knots[k].attitude = rotation({0, 0, kept}) * knots[k].attitude;
  }
}

/// The online filter's attitude and bias, with the velocity that the sensors or a copter's drag give.
inline std::vector<Knot> firstGuess(const Intervals& intervals, const std::vector<Fix>& fixes,
                                    const Guess& last, const std::vector<Conditions>& conditions) {
  std::vector<Knot> knots(intervals.size() + 1);
  const Vector3d gyroBias = medianBias(intervals);
  for (std::size_t k = 0; k < knots.size(); ++k) {
    knots[k].attitude = (k < intervals.size() ? intervals[k].guess : last).attitude;
    knots[k].state.segment<3>(part::gyroBias) = gyroBias;
  }
  // The filter knew nothing before its first sample.
  knots[0].attitude = knots[1].attitude * intervals[0].turn.conjugate();
  followGyroHeading(intervals, knots);

  std::size_t fix = 0;
  double speed = 0;
  for (std::size_t k = 0; k < knots.size(); ++k) {
    const std::size_t within = (std::min)(k, intervals.size() - 1);
    const Interval& interval = intervals[within];
    Knot& knot = knots[k];
    while (fix + 1 < fixes.size() && fixes[fix].time + fixes[fix + 1].time < 2 * interval.start) {
      ++fix;
    }
    speed = interval.speedCount > 0 ? interval.speed / interval.speedCount : speed;
    if (conditions[within].hasGps()) {
      knot.state.segment<3>(part::velocity) = medianVelocity(fixes, fix);
    } else if (conditions[within].isAided()) {
      knot.state.segment<3>(part::velocity) = knot.attitude * Vector3d(speed, 0, 0);
    } else if (conditions[within].vehicle == Vehicle::copter) {
      const Vector3d force = interval.meanForce();
      knot.state.segment<3>(part::velocity) =
          knot.attitude * Vector3d(force.x(), force.y(), 0) / -tuning::drag;
    }
  }
  return knots;
}

}  // namespace dcm::detail::smoothing
