// Seen from the frame that the gyro holds still, the mean specific force is gravity, and does not move. With
// GPS the vehicle's own acceleration is known too, and allowed for.
#pragma once

#include "check/excerpt.hpp"
#include "check/solver.hpp"

namespace dcm::tools {

/// The specific force over one passage, as a row of overlapping means.
struct MeanForces {
  std::vector<double> times;               ///< s
  std::vector<Vector> measured;            ///< In the track's frame, and the accelerometer's unit
  std::vector<Matrix3<double>> integrals;  ///< Step::integral at each
};

/// A triangular mean, 2 s wide, every second. That shape all but removes steps and shaking.
MeanForces meanForces(const std::vector<Step>& steps, const Axes& axes);

/// The same means by GPS, in m/s² north, east and down; none unless GPS covers them all.
std::vector<Vector> gpsForces(const Recording& recording, const std::vector<double>& times, double delay);

/// Judges ways to read the gyro and the accelerometer. The accelerometer's unit and sign make no difference.
class ForceJudge {
 public:
  /// `gpsDelay` is in seconds. It takes the tracks of this excerpt alone.
  ForceJudge(const Recording& recording, const Excerpt& excerpt, double gpsDelay);

  Explanation operator()(const Track& track, const Axes& axes) const;

  /// Whether GPS covers most of the excerpt.
  bool hasGps() const;

 private:
  std::vector<std::vector<Vector>> gpsDirections_;  ///< For each passage
};

}  // namespace dcm::tools
