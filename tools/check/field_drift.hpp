// Seen from the frame that the gyro holds still, the magnetic field less the hard iron does not move.
#pragma once

#include "check/excerpt.hpp"
#include "check/solver.hpp"

namespace dcm::tools {

/// Judges ways to read the gyro and the magnetometer. The magnetometer's unit and sign make no difference.
class FieldJudge {
 public:
  /// It takes the tracks of this excerpt alone.
  explicit FieldJudge(const Excerpt& excerpt);

  /// With the hard iron that fits best, which is given in the new axes.
  Explanation operator()(const Track& track, const Axes& axes) const;

  /// With the given hard iron.
  Explanation withOffset(const Track& track, const Axes& axes, const Vector& offset) const;

 private:
  /// Two samples of a passage, so near in time that the surroundings have hardly changed.
  struct Pair {
    std::size_t passage;
    std::size_t first;
    std::size_t second;
    double seconds;
  };

  std::vector<Drift> drifts(const Track& track, const Axes& axes, const Vector& offset) const;

  std::vector<Pair> pairs_;
  Expectation expected_{};
};

}  // namespace dcm::tools
