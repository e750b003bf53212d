// How far each reference can be trusted in each interval, judged from both sides by the present estimate.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <limits>
#include <vector>

#include "recording.hpp"

namespace dcm::detail::smoothing {

struct Conditions {
  Vehicle vehicle = Vehicle::free;  ///< whose model holds here
  double misfit = 0;                ///< the χ² of what that model lastingly leaves over
  double shaking = 0;               ///< m/s² of linear acceleration hereabouts
  double vibration = 0;             ///< (m/s²)²·s: the square of the force's noise density hereabouts
  double turning = 0;               ///< rad/s hereabouts
  double novelty = 0;               ///< 1 while the body turns, fading to 0 in a long rest
  double swaying = 0;               ///< m/s: the RMS of the velocity's quick part hereabouts
  double roaming = 0;    ///< m/s·√s: the RMS velocity hereabouts, times the root of how long it lasts
  double speed = 0;      ///< m/s: the RMS of the horizontal velocity's lasting part hereabouts
  double scatter = 0;    ///< rad RMS by which a field that looks clean points to and fro hereabouts
  double deviation = 0;  ///< of the field from the usual one hereabouts, as a fraction of its strength
  Vector3d lastingSlip = Vector3d::Zero();  ///< m/s³: the mean of R·(ω×f) hereabouts
  double circling = 0;                      ///< rad/s: the mean rate about the vertical hereabouts
  double fieldSpan = 0;                     ///< s that the interval's magnetometer samples stand for
  double fixDistance = std::numeric_limits<double>::infinity();  ///< s to the nearest fix
  double speedDistance =
      std::numeric_limits<double>::infinity();  ///< s to the nearest airspeed or wheel speed
  double northDistance = std::numeric_limits<double>::infinity();  ///< s to the nearest field, fix or heading
  double nearestSpeed = 0;                                         ///< m/s by the nearest fix
  Vector3d hardIron = Vector3d::Zero();
  Matrix3d hardIronCovariance = Matrix3d::Zero();
  double ironDoubt = 0;       ///< rad² by which that leaves the compass in doubt
  double turnShock = 0;       ///< rad² by which the attitude may jump, unseen by the gyro
  double biasShock = 0;       ///< (rad/s)² by which the gyro's bias may
  double mountShock = 0;      ///< rad² by which the sensor may turn on its vehicle
  bool ironIsFound = false;   ///< or else it is taken to be zero
  bool isMismatched = false;  ///< The vehicle's model does not fit.
  bool atRest = false;
  bool gyroIsFrozen = false;
  bool compassIsFrozen = false;
  bool compassIsOutvoted = false;

  bool hasGps() const { return fixDistance < tuning::aidReach; }
  bool seesNorth() const { return northDistance < tuning::aidReach; }
  bool showsVerticalBias() const { return seesNorth() || atRest; }
  bool hasSpeed() const { return speedDistance < tuning::aidReach; }
  bool isAided() const { return hasGps() || hasSpeed(); }
  bool goesNoseFirst() const { return vehicle == Vehicle::car || vehicle == Vehicle::plane; }
  /// No reference says more of the velocity than that it is zero in the long run.
  bool roams() const { return !isAided() && !goesNoseFirst(); }
  bool isConstrained() const { return goesNoseFirst() || (vehicle == Vehicle::copter && !isAided()); }
  /// What is known of the velocity is known in the body's axes, and so shows no heading.
  bool seesBodySpeedAlone() const { return !hasGps() && (isAided() || isConstrained()); }
  /// No turn has shown the hard iron, or that there is none.
  bool ironIsUnknown() const { return ironDoubt > squared(tuning::northFound); }
  bool hasField() const { return fieldSpan > 0 && !compassIsFrozen && !compassIsOutvoted; }
  bool isDisturbed() const { return fieldSpan > 0 && (!hasField() || deviation > tuning::disturbed); }

  /// Falls back on the free body, unless a speed along the nose is all that shows the velocity.
  void leaveVehicle() {
    isMismatched = isMismatched || isConstrained();
    if (isConstrained() && (hasGps() || !isAided())) {
      vehicle = Vehicle::free;
      roaming = (std::max)(roaming, tuning::vehicleRoaming);
    }
  }
};

/// Called every so often during long work. It may throw.
using Poll = std::function<void()>;

using Intervals = std::deque<Interval>;

inline bool anyOf(const std::vector<Conditions>& all, bool (Conditions::*holds)() const) {
  return std::any_of(all.begin(), all.end(), std::mem_fn(holds));
}

/// Calls `carry(from, to, seconds between them)` for each pair of neighbours, forward and then backward.
template <class Carry>
void sweepBothWays(const Intervals& intervals, const Carry& carry) {
  for (std::size_t k = 1; k < intervals.size(); ++k) {
    carry(k - 1, k, intervals[k - 1].duration);
  }
  for (std::size_t k = intervals.size() - 1; k > 0; --k) {
    carry(k, k - 1, intervals[k - 1].duration);
  }
}

/// A low-pass with no lag.
template <class Value>
void blur(const Intervals& intervals, double timeConstant, std::vector<Value>& values) {
  sweepBothWays(intervals, [&](std::size_t from, std::size_t to, double dt) {
    values[to] += (values[from] - values[to]) * (timeConstant / (timeConstant + dt));
  });
}

/// (rad/s)² by which each axis of the gyro's bias may move in an interval.
inline double biasWalk(const Interval& interval, const Conditions& conditions) {
  return interval.duration * squared(tuning::biasWalk) + conditions.biasShock;
}

/// The gyro's turn that the knot's bias and scale account for, beyond the guess: body axes at the start.
inline Vector3d gyroError(const Interval& interval, const Knot& start) {
  return interval.axes * (start.gyroBias() - interval.guess.gyroBias) +
         interval.turnByAxis * start.gyroGain();
}

/// The interval's turn, without that error.
inline Quaterniond gyroTurn(const Interval& interval, const Knot& start) {
  return rotation(-gyroError(interval, start)) * interval.turn;
}

/// Takes an interval's sums to the earth frame. On average they hold half of the gyro's error.
inline Quaterniond sumsToEarth(const Interval& interval, const Knot& start) {
  return start.attitude * rotation(gyroError(interval, start) / -2);
}

/// The interval's swing, without what the knot's bias accounts for.
inline Vector3d swing(const Interval& interval, const Knot& start) {
  return interval.swing - interval.swingByBias * (start.gyroBias() - interval.guess.gyroBias);
}

/// ∫f·dt at the lever arm's end, in the earth frame. Where the accelerometer was silent, the body is taken to
/// coast.
inline Vector3d feltChange(const Interval& interval, const Knot& start) {
  if (interval.blindTime > 0) {
    return gravity() * -interval.duration;
  }
  return sumsToEarth(interval, start) *
         (interval.force * (1 - start.state(part::forceScale)) - interval.axes * start.forceBias() -
          interval.forceSlip * start.state(part::forceDelay) + swing(interval, start));
}

/// What each second of the magnetometer's delay adds to the mean field, for an interval that has one.
inline Vector3d fieldSlip(const Interval& interval, const Vector3d& hardIron) {
  return (interval.fieldSlip - interval.fieldSpin * hardIron) / interval.fieldCount;
}

/// That mean without the hard iron and the delay, in body axes at the interval's start.
inline Vector3d bodyField(const Interval& interval, const Vector3d& hardIron, double delay) {
  return (interval.field - interval.fieldAxes * hardIron) / interval.fieldCount -
         fieldSlip(interval, hardIron) * delay;
}

inline Vector3d earthField(const Interval& interval, const Knot& start, const Conditions& conditions) {
  return sumsToEarth(interval, start) *
         bodyField(interval, conditions.hardIron, start.state(part::fieldDelay));
}

/// The fixes that have another to bear them out.
inline std::vector<Fix> withoutStrays(const std::vector<Fix>& fixes) {
  std::vector<Fix> kept;
  for (std::size_t i = 0; i < fixes.size(); ++i) {
    if ((i > 0 && fixes[i].time - fixes[i - 1].time < 2 * tuning::roamTime) ||
        (i + 1 < fixes.size() && fixes[i + 1].time - fixes[i].time < 2 * tuning::roamTime)) {
      kept.push_back(fixes[i]);
    }
  }
  return kept;
}

inline std::vector<Conditions> judgeAids(const Intervals& intervals, const std::vector<Fix>& fixes,
                                         Vehicle declared) {
  std::vector<Conditions> all(intervals.size());
  auto fix = fixes.begin();
  double waited = 0;
  for (std::size_t k = 0; k < all.size(); ++k) {
    for (; fix != fixes.end() && fix->time <= intervals[k].end(); ++fix) {
      all[k].fixDistance = 0;
      all[k].nearestSpeed = fix->velocity.norm();
    }
    if (intervals[k].speedCount > 0) {
      all[k].speedDistance = 0;
      all[k].vehicle = intervals[k].speedOf;
    }
    if (all[k].fixDistance == 0 || intervals[k].fieldCount > 0 || !intervals[k].nose.isZero()) {
      all[k].northDistance = 0;
    }
    waited += intervals[k].span();
    if (intervals[k].fieldCount > 0) {
      all[k].fieldSpan = (std::min)(waited, tuning::longestHold);
      waited = 0;
    }
  }
  sweepBothWays(intervals, [&all](std::size_t from, std::size_t to, double dt) {
    if (all[from].fixDistance + dt < all[to].fixDistance) {
      all[to].fixDistance = all[from].fixDistance + dt;
      all[to].nearestSpeed = all[from].nearestSpeed;
    }
    all[to].northDistance = (std::min)(all[to].northDistance, all[from].northDistance + dt);
    if (all[from].speedDistance + dt < all[to].speedDistance) {
      all[to].speedDistance = all[from].speedDistance + dt;
      all[to].vehicle = all[from].vehicle;
    }
  });
  // A compass that GPS mostly contradicts is wired or mounted wrongly, and no offset would mend it.
  std::size_t outvoted = 0;
  std::size_t compared = 0;
  for (std::size_t k = 0; k < all.size(); ++k) {
    if (all[k].hasGps() && all[k].fieldSpan > 0) {
      outvoted += intervals[k].guess.outvotesCompass ? 1 : 0;
      ++compared;
    }
  }
  // A speed along the nose is of no use alone unless the body goes nose first.
  for (Conditions& at : all) {
    at.vehicle = at.isAided() && !at.hasGps() ? at.vehicle : declared;
    at.compassIsOutvoted = 2 * outvoted > compared;
  }
  return all;
}

/// A sensor that is turned on its vehicle would bend the whole solution a little, and so hide the misfit. The
/// filter meets it at once. So beside GPS the mounting may move where the filter's is about to, and the model
/// is left where the filter is about to leave it.
inline void judgeMounting(const Intervals& intervals, std::vector<Conditions>& all) {
  double ahead = std::numeric_limits<double>::infinity();  // s to the filter's next mismatch
  double later = intervals.back().guess.mountingYaw;
  for (std::size_t k = all.size(); k-- > 0;) {
    const Guess& guess = intervals[k].guess;
    const double dt = intervals[k].duration;
    ahead = guess.leavesVehicle ? 0 : ahead + dt;
    later += (guess.mountingYaw - later) * (dt / (tuning::roamTime + dt));
    if (all[k].hasGps() && all[k].goesNoseFirst()) {
      const bool isLeft = ahead < tuning::roamTime;
      all[k].mountShock = (isLeft ? squared(tuning::planeMount) : squared(later - guess.mountingYaw)) * dt /
                          tuning::lastingTime;
      if (isLeft) {
        all[k].leaveVehicle();
      }
    }
  }
}

/// With nothing measured, what keeps tipping fast is no car, as in the filter.
inline void judgeTipping(const Intervals& intervals, std::vector<Conditions>& all) {
  std::vector<double> tipping(all.size());
  for (std::size_t k = 0; k < all.size(); ++k) {
    const Interval& interval = intervals[k];
    tipping[k] = (interval.guess.attitude * interval.rateLess(interval.guess.gyroBias)).head<2>().norm();
  }
  blur(intervals, tuning::lastingTime, tipping);
  for (std::size_t k = 0; k < all.size(); ++k) {
    if (all[k].vehicle == Vehicle::car && !all[k].isAided() && tipping[k] > tuning::fastTipping) {
      all[k].leaveVehicle();
    }
  }
}

/// As the filter measures it: see aiding/vibration.hpp.
inline void judgeVibration(const Intervals& intervals, std::vector<Conditions>& all) {
  std::vector<double> reversals(all.size());
  for (std::size_t k = 1; k + 1 < all.size(); ++k) {
    const Vector3d before = intervals[k].meanForce() - intervals[k - 1].meanForce();
    const Vector3d after = intervals[k + 1].meanForce() - intervals[k].meanForce();
    if (intervals[k - 1].blindTime + intervals[k].blindTime + intervals[k + 1].blindTime == 0) {
      reversals[k] = before.head<2>().dot(after.head<2>()) * intervals[k].duration / -2;
    }
  }
  blur(intervals, tuning::vibrationTime, reversals);
  for (std::size_t k = 0; k < all.size(); ++k) {
    all[k].vibration = (std::max)(reversals[k], 0.0) * tuning::vibrationMargin;
  }
}

/// m/s² by which the force exceeds 1 g hereabouts.
inline std::vector<double> excessForce(const Intervals& intervals) {
  std::vector<double> excess(intervals.size());
  for (std::size_t k = 0; k < excess.size(); ++k) {
    excess[k] =
        intervals[k].duration > intervals[k].blindTime ? intervals[k].meanForce().norm() - gravity().z() : 0;
  }
  blur(intervals, tuning::activityTime, excess);
  return excess;
}

/// The roaming to presume where no velocity is known: a vehicle's, and far more where the force is far from 1
/// g.
inline double presumedRoaming(double excess) {
  return tuning::vehicleRoaming * (std::max)(1.0, std::abs(excess) / (tuning::gravityShare * gravity().z()));
}

inline void presumeRoaming(const Intervals& intervals, std::vector<Conditions>& all) {
  const std::vector<double> excess = excessForce(intervals);
  for (std::size_t k = 0; k < all.size(); ++k) {
    all[k].roaming = presumedRoaming(excess[k]);
  }
}

/// From 0 for a body that is still to 1 for one that clearly turns.
inline double turningShare(double rate) {
  return squared(rate) / (squared(rate) + squared(tuning::turningRate));
}

/// How hard the device was shaken, and how fast it went.
inline void judgeMotion(const Intervals& intervals, const std::vector<Knot>& knots,
                        std::vector<Conditions>& all) {
  std::vector<double> shaking(all.size());
  std::vector<double> turning(all.size());
  std::vector<Vector3d> lasting(all.size());
  std::vector<Vector3d> slips(all.size());
  std::vector<double> circling(all.size());
  for (std::size_t k = 0; k < all.size(); ++k) {
    const Interval& interval = intervals[k];
    const Vector3d force = feltChange(interval, knots[k]) / interval.span();
    shaking[k] = interval.duration > 0 ? (force + gravity()).norm() : 0;
    turning[k] = interval.rateLess(knots[k].gyroBias()).norm();
    slips[k] = gravity().cross(rotationVector(knots[k + 1].attitude * knots[k].attitude.conjugate())) /
               interval.span();
    circling[k] = interval.rateLess(knots[k].gyroBias()).dot(knots[k].down());
    lasting[k] = knots[k].velocity();
  }
  blur(intervals, tuning::activityTime, shaking);
  blur(intervals, tuning::activityTime, turning);
  blur(intervals, tuning::activityTime, lasting);
  blur(intervals, tuning::activityTime, slips);
  blur(intervals, tuning::roamTime, circling);
  std::vector<double> quickSquared(all.size());
  std::vector<double> speedSquared(all.size());
  for (std::size_t k = 0; k < all.size(); ++k) {
    quickSquared[k] = (knots[k].velocity() - lasting[k]).squaredNorm();
    // A wrong tilt builds up a horizontal velocity without end, and must not excuse itself by it.
    speedSquared[k] = (std::min)(lasting[k].head<2>().squaredNorm(), squared(tuning::fastest));
  }
  blur(intervals, tuning::activityTime, quickSquared);
  blur(intervals, tuning::roamTime, speedSquared);
  const std::vector<double> excess = excessForce(intervals);
  std::vector<double> acceleration = shaking;
  blur(intervals, tuning::roamTime, acceleration);
  for (std::size_t k = 0; k < all.size(); ++k) {
    all[k].shaking = shaking[k];
    all[k].speed = std::sqrt(speedSquared[k]);
    all[k].lastingSlip = slips[k];
    all[k].circling = circling[k];
    all[k].novelty = turningShare(turning[k]);
    all[k].turning = turning[k];
    all[k].swaying = std::sqrt(quickSquared[k]);
    speedSquared[k] += squared(lasting[k].z());
    // A velocity lasts about as long as the acceleration needs to undo it.
    const double duration =
        tuning::lastingTime + std::sqrt(speedSquared[k]) / (acceleration[k] + tuning::gentlest);
    all[k].roaming = std::sqrt(speedSquared[k] * duration);
    // What falls freely shows no vertical, however slowly it goes over the top.
    if (excess[k] < gravity().z() / -2) {
      all[k].roaming += presumedRoaming(excess[k]);
    }
  }
  // In a log without any turning, the one place is new at the start.
  all[0].novelty = (std::max)(all[0].novelty, 1 - turningShare(quantile(turning, 1)));
  sweepBothWays(intervals, [&all](std::size_t from, std::size_t to, double dt) {
    all[to].novelty =
        (std::max)(all[to].novelty, all[from].novelty * tuning::placeTime / (tuning::placeTime + dt));
  });
}

}  // namespace dcm::detail::smoothing
