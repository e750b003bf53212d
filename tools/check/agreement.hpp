#pragma once

#include <algorithm>
#include <utility>

#include "check/field_drift.hpp"
#include "check/force_drift.hpp"

namespace dcm::tools {

/// The 24 turns that take axes to axes. The first is no turn.
const std::vector<Axes>& rotations();

/// One way to read the three sensors.
struct Arrangement {
  GyroReading gyro;
  Axes force;  ///< A rotation onto the gyro's axes, as is the next
  Axes field;
};

/// Measures how well the accelerometer and the magnetometer agree with the gyro over an excerpt.
///
/// The measure is the logarithm of what is left unexplained, summed over the seconds. So it needs no unit,
/// time at rest favours nothing, and 7 is the worth of halving the disagreement for ten seconds.
class Agreement {
 public:
  Agreement(const Recording& recording, Excerpt excerpt, double gpsDelay);

  /// For each of the rotations.
  struct Misfits {
    std::vector<double> force;
    std::vector<double> field;
  };
  Misfits misfits(const GyroReading& gyro) const;

  /// How much of the sensors' movement the gyro explains.
  double support(const Arrangement& arrangement) const;

  /// The best axes for this reading of the gyro, and their support.
  std::pair<Arrangement, double> bestFor(const GyroReading& gyro) const;

  /// With the gyro's bias that fits best.
  Arrangement debiased(Arrangement arrangement) const;

  double seconds() const { return std::max(unturnedForce_.seconds, unturnedField_.seconds); }

  /// The least difference in the measure that neither noise nor acceleration makes.
  double margin() const;

  const Excerpt& excerpt() const { return excerpt_; }
  bool hasForce() const { return unturnedForce_.seconds > 0; }
  bool hasGps() const { return forceJudge_.hasGps(); }
  bool hasField() const { return unturnedField_.seconds > 0; }

  /// The misfit of the force were the gyro to read nothing. A force that follows the body, as in a banked
  /// turn or a swinging hand, fits that better than the truth.
  double unturnedForceMisfit() const { return unturnedForce_.misfit; }

  /// The misfit below which the force clearly behaves as gravity does.
  double gravityMisfit() const;

 private:
  double supportOf(double forceMisfit, double fieldMisfit) const;

  Excerpt excerpt_;
  ForceJudge forceJudge_;
  FieldJudge fieldJudge_;
  Explanation unturnedForce_;
  Explanation unturnedField_;
};

/// The arrangement with the most support, whatever the gyro's scale.
Arrangement searchArrangements(const Agreement& rough, const Agreement& full);

/// Puts the sensors of a recording on the gyro's axes, and the gyro in rad/s without its bias.
void rearrange(Recording& recording, const Arrangement& arrangement);

}  // namespace dcm::tools
