// What GPS, the compass, an external heading, rest and a free body's stillness say of a knot.
#pragma once

#include <algorithm>

#include "motion.hpp"

namespace dcm::detail::smoothing {

/// The factor on the variance of a reading that disagrees by so much.
inline double distrust(double disagreement, double wild) { return squared(1 + squared(disagreement / wild)); }

inline void observeEach(int first, const Vector3d& values, double variance, LinearSmoother& smoother) {
  for (int axis = 0; axis < 3; ++axis) {
    smoother.observe(Sensitivity().add(first + axis, 1), values(axis), variance);
  }
}

/// The moment that a fix describes, as the delay is estimated.
inline double timeOf(const Fix& fix, const Knot& knot) { return fix.time - knot.state(part::fixDelay); }

inline void observeFix(const Stretch& at, const Fix& fix, LinearSmoother& smoother) {
  const Vector3d acceleration = (at.end.velocity() - at.start.velocity()) / at.interval.span();
  const Vector3d off =
      fix.velocity - at.start.velocity() - acceleration * (timeOf(fix, at.start) - at.interval.start);
  const double variance = (squared(tuning::gpsAccuracy) + squared(acceleration.norm() * tuning::gpsTiming)) *
                          distrust(off.norm(), tuning::wildSpeed);
  for (int axis = 0; axis < 3; ++axis) {
    smoother.observe(Sensitivity().add(part::velocity + axis, 1).add(part::fixDelay, -acceleration(axis)),
                     off(axis), variance);
  }
}

/// A free body stays near a place that moves. So its quick motion, which is real, is not asked to vanish.
inline void observeStillness(const Stretch& at, LinearSmoother& smoother) {
  observeEach(part::sway, -at.start.sway(),
              squared(1e-3 + tuning::perSway * at.conditions.swaying) / at.interval.span(), smoother);
}

inline void observeRest(const Stretch& at, LinearSmoother& smoother) {
  observeEach(part::gyroBias, at.interval.rateLess(at.start.gyroBias()),
              squared(tuning::restNoise) / at.interval.span(), smoother);
}

/// The compass reads the heading plus the field's bend, which is about zero where the strength and the dip
/// are the usual ones. A tilt error turns the field too; that is left out, so that magnets leave the tilt
/// alone.
inline void observeCompass(const Stretch& at, double declination, LinearSmoother& smoother) {
  const Conditions& conditions = at.conditions;
  const Vector3d field = earthField(at.interval, at.start, conditions);
  const double horizontal = field.head<2>().squaredNorm();
  if (conditions.isDisturbed() || !(horizontal > 1e-4 * field.squaredNorm())) {
    return;
  }
  const Vector3d slip = at.start.attitude * fieldSlip(at.interval, conditions.hardIron);
  const double bend = at.start.state(part::bend);
  const double north = declination + at.start.state(part::compassOffset);
  smoother.observeAngle(Sensitivity()
                            .add(part::heading, 1)
                            .add(part::compassOffset, -1)
                            .add(part::bend, -1)
                            .add(part::fieldDelay, -field.cross(slip).z() / horizontal),
                        turnToward(north + bend, field),
                        squared(tuning::fieldNoise) / conditions.fieldSpan + squared(at.interval.turnDoubt));

  const double spread =
      noise::zeroBend(conditions.deviation) * std::hypot(1.0, conditions.scatter / tuning::usualScatter);
  // The bend belongs to the place and the pose, so lying still adds little evidence that it is zero.
  const double worth = conditions.fieldSpan *
                       (tuning::placeWorth + conditions.novelty + tuning::worthPerRate * conditions.turning);
  smoother.observeAngle(Sensitivity().add(part::bend, 1), -bend, squared(spread) / worth);
}

inline void observeHeading(const Stretch& at, bool believeHeading, LinearSmoother& smoother) {
  constexpr double steepest = 0.2;  // the cosine of the pitch past which a nose has no heading
  constexpr double finest = 0.002;  // rad
  const Vector3d nose = at.start.attitude * at.interval.nose;
  if (nose.head<2>().norm() > steepest) {
    const double off = turnToward(at.interval.heading, nose);
    const double accuracy = (std::max)(at.interval.headingAccuracy, finest);
    const double doubt = believeHeading ? distrust(off, tuning::nearlyLinear + tuning::gate * accuracy) : 1;
    smoother.observeAngle(Sensitivity().add(part::heading, 1), off,
                          squared(accuracy) * doubt + squared(at.interval.turnDoubt));
  }
}

}  // namespace dcm::detail::smoothing
