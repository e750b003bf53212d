// The check's linear algebra, apart so that one source file alone includes Eigen.
#pragma once

#include <array>
#include <vector>

#include "check/vectors.hpp"

namespace dcm::tools {

/// Something that should not change, but did by `change`. The slopes are those of the change with each axis
/// of the gyro's bias, then of the sensor's offset.
struct Drift {
  Vector change;
  std::array<Vector, 6> slopes;
  double seconds = 0;  ///< How much of the log it stands for.
};

/// The bias and offset that best explain some drifts, and what they leave.
struct Explanation {
  Vector bias;
  Vector offset;
  Matrix3<double> offsetCovariance;
  double misfit = 0;  ///< The logarithm of each change that is left, summed over the seconds.
  double seconds = 0;
};

/// What is believed before the drifts are seen: standard deviations, of which zero fixes an unknown.
struct Expectation {
  double noise;  ///< Changes below it are all as good as none.
  double bias;
  double offset;
};

/// Wild drifts get little weight.
Explanation explain(const std::vector<Drift>& drifts, const Expectation& expected);

/// The rotation and the reflection that bring one set of vectors nearest to another.
struct Match {
  Matrix3<double> rotation;
  Matrix3<double> reflection;
  double rotationError;  ///< Sums of squares
  double reflectionError;

  const Matrix3<double>& best() const { return rotationError <= reflectionError ? rotation : reflection; }
};
Match match(const std::vector<Vector>& from, const std::vector<Vector>& to);

}  // namespace dcm::tools
