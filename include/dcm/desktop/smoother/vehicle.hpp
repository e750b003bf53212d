// What a vehicle says of its own velocity: wheels and wings do not slip sideways, and a rotor's drag follows
// its airspeed.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "../../models/noise.hpp"
#include "motion.hpp"

namespace dcm::detail::smoothing {

/// Something that holds all the time, within a noise.
struct Constraint {
  Sensitivity sensitivity;
  double residual;
  double noise;  ///< in the residual's unit, times √s
};

/// Those across the direction of travel, or across a copter's thrust.
using Constraints = ShortList<Constraint, 2>;

/// The vehicle's axes as columns, in the sensor's. A turn about its travel or its thrust changes nothing.
inline Matrix3d mountedAxes(const Stretch& at) {
  const double first = at.start.state(part::mounting);
  const double second = at.start.state(part::mounting + 1);
  const bool isCopter = at.conditions.vehicle == Vehicle::copter;
  return rotation(isCopter ? Vector3d(first, second, 0) : Vector3d(0, first, second)).toRotationMatrix();
}

/// The speed through the air along one of the vehicle's axes, which is given in the sensor's.
inline Constraint speedAlong(const Stretch& at, const Vector3d& axis, double speed, double noise) {
  const Vector3d direction = at.start.attitude * axis;
  const Vector3d throughAir = at.start.velocity() - at.start.wind();
  // Without GPS the wind is known only against the estimate's own north, and must show no heading.
  const Vector3d perTurn = direction.cross(at.conditions.hasGps() ? throughAir : at.start.velocity());
  const Vector3d perMounting = at.start.attitude.conjugate() * direction.cross(throughAir);
  return {Sensitivity()
              .add(part::attitude, perTurn)
              .add(part::velocity, direction)
              .add(part::wind, -direction.x())
              .add(part::wind + 1, -direction.y())
              .add(part::mounting, perMounting.y())
              .add(part::mounting + 1, perMounting.z()),
          speed - direction.dot(throughAir), noise};
}

/// Across the thrust, force + drag·airspeed = 0.
inline Constraint dragAlong(const Stretch& at, const Vector3d& axis) {
  const Interval& interval = at.interval;
  const Vector3d direction = at.start.attitude * (interval.axes * axis) / interval.span();
  const Vector3d force = interval.bodyForce / interval.span() - at.start.forceBias();
  const Vector3d throughAir = at.meanVelocity() - at.start.wind();
  const double drag = tuning::drag * std::exp(at.start.state(part::drag));
  const Vector3d bodyAir =
      interval.axes.transpose() * (at.start.attitude.conjugate() * throughAir) / interval.span();
  // What the force adds to the velocity within the interval turns with the attitude, as the direction does.
  const Vector3d unturned = at.start.velocity() + gravity() * (interval.duration / 2);
  // Vibration in the thrust would pass for motion that shows the mounting, as in the filter.
  const double usual = squared(noise::rotorDrag(at.conditions.turning));
  const double variance = (std::max)(usual, at.conditions.vibration);
  const Vector3d thrust = (force + drag * bodyAir + gravity()) * (usual / variance) - gravity();
  const Vector3d perMounting = axis.cross(thrust);
  return {Sensitivity()
              .add(part::attitude, Vector3d(direction.cross(unturned) * drag))
              .add(part::velocity, Vector3d(direction * drag))
              .add(part::wind, -direction.x() * drag)
              .add(part::wind + 1, -direction.y() * drag)
              .add(part::forceBias, Vector3d(-axis))
              .add(part::mounting, perMounting.x())
              .add(part::mounting + 1, perMounting.y())
              .add(part::drag, drag * direction.dot(throughAir)),
          -axis.dot(force) - drag * direction.dot(throughAir), std::sqrt(variance)};
}

/// A plane that GPS shows on the ground does not point into the wind.
inline bool isUnderWay(const Stretch& at) {
  return at.conditions.vehicle != Vehicle::plane || !at.conditions.hasGps() || at.interval.speedCount > 0 ||
         at.start.velocity().norm() > tuning::underWay;
}

inline Constraints constraintsOf(const Stretch& at) {
  const Conditions& conditions = at.conditions;
  const Matrix3d axes = mountedAxes(at);
  Constraints all;
  if (conditions.vehicle == Vehicle::copter && !conditions.isAided() && at.interval.blindTime == 0) {
    all.add(dragAlong(at, axes.col(0)));
    all.add(dragAlong(at, axes.col(1)));
  } else if (conditions.goesNoseFirst() && isUnderWay(at)) {
    const bool isCar = conditions.vehicle == Vehicle::car;
    const double slip = noise::sideslip(conditions.vehicle, at.interval.meanForce().dot(axes.col(1)));
    // Away from the rear axle, a turn is a sideways speed.
    const double turn = isCar ? at.interval.rateLess(at.start.gyroBias()).dot(axes.col(2)) : 0;
    Constraint across = speedAlong(at, axes.col(1), turn * at.start.state(part::axle), slip);
    across.sensitivity.add(part::axle, -turn);
    all.add(across);
    if (!conditions.hasGps()) {
      all.add(speedAlong(at, axes.col(2), 0, noise::heave<double>(conditions.vehicle, false)));
    }
  }
  return all;
}

/// m/s along the nose, that a share of the log stays below.
inline double cruisingSpeed(const std::vector<Knot>& knots, double share = 0.5) {
  std::vector<double> speeds(knots.size());
  std::transform(knots.begin(), knots.end(), speeds.begin(), [](const Knot& knot) {
    return (knot.attitude * Vector3d::UnitX()).dot(knot.velocity() - knot.wind());
  });
  return quantile(std::move(speeds), share);
}

inline void observeVehicle(const Stretch& at, double cruise, LinearSmoother& smoother) {
  const Interval& interval = at.interval;
  const Conditions& conditions = at.conditions;
  const auto observe = [&](const Constraint& constraint, double doubt) {
    smoother.observe(constraint.sensitivity, constraint.residual,
                     squared(constraint.noise) * doubt / interval.span());
  };
  for (const Constraint& constraint : constraintsOf(at)) {
    observe(constraint, 1 + conditions.misfit / tuning::usualMisfit);
  }
  if (!conditions.goesNoseFirst()) {
    return;
  }
  const bool isCar = conditions.vehicle == Vehicle::car;
  const Vector3d nose = mountedAxes(at).col(0);
  if (!conditions.isAided()) {
    // Each bend shows the speed. Between bends it stays about the usual one, and the climb about zero.
    observe(speedAlong(at, nose, cruise, tuning::carSpeed), 1);
    observe({Sensitivity().add(part::velocity + 2, 1), -at.start.velocity().z(), tuning::climb}, 1);
  } else if (conditions.hasSpeed() && interval.speedOf == conditions.vehicle &&
             !(isCar && conditions.hasGps())) {
    // Beside GPS wheels add nothing but their faults, as in the filter.
    observe(speedAlong(at, nose, interval.speed / interval.speedCount,
                       isCar ? tuning::wheelNoise : tuning::pitotNoise),
            1);
  }
}

/// The χ² of what the constraints and the wind lastingly leave over.
inline std::vector<double> lastingMisfits(const Intervals& intervals, const std::vector<Knot>& knots,
                                          const std::vector<Conditions>& all) {
  std::vector<Eigen::Vector4d> residuals(all.size(), Eigen::Vector4d::Zero());
  for (std::size_t k = 0; k < all.size(); ++k) {
    const Stretch at{intervals[k], knots[k], knots[k + 1], all[k]};
    const Vector3d gusting = (at.end.wind() - at.start.wind()) / at.interval.span();
    residuals[k].tail<2>() = gusting.head<2>() / windWalk(at);
    int axis = 0;
    for (const Constraint& constraint : constraintsOf(at)) {
      residuals[k](axis++) = constraint.residual / constraint.noise;
    }
  }
  residuals.front().setZero();  // the blur starts from it, and would make its noise last
  blur(intervals, tuning::lastingTime, residuals);
  std::vector<double> misfits(all.size());
  // That blur leaves white noise of unit density a variance of 1 / 4τ.
  std::transform(residuals.begin(), residuals.end(), misfits.begin(), [](const Eigen::Vector4d& lasting) {
    return lasting.squaredNorm() * 4 * tuning::lastingTime;
  });
  blur(intervals, tuning::roamTime, misfits);
  return misfits;
}

/// Returns the share of the log in which the model has been left by now.
inline double leaveVehicleAbove(double bar, const std::vector<double>& misfits,
                                std::vector<Conditions>& all) {
  double left = 0;
  for (std::size_t k = 0; k < all.size(); ++k) {
    if (misfits[k] > bar) {
      all[k].leaveVehicle();
    }
    left += all[k].isMismatched ? 1 : 0;
  }
  return left / static_cast<double>(all.size());
}

}  // namespace dcm::detail::smoothing
