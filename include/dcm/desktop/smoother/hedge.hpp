// Where the field points differently from place to place, no log shows which place has north. The solution
// counts all places alike, and the filter believes the first ones most. Between the two lies a better guess
// than either.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "field.hpp"

namespace dcm::detail::smoothing {

struct Spread {
  double mean = 0;
  double variance = 0;
};

inline Spread spreadOf(const std::vector<double>& values, const std::vector<double>& weights) {
  const Eigen::Map<const Eigen::ArrayXd> x(values.data(), static_cast<Eigen::Index>(values.size()));
  const Eigen::Map<const Eigen::ArrayXd> w(weights.data(), x.size());
  const double total = w.sum();
  if (!(total > 0)) {
    return {};
  }
  const double mean = (w * x).sum() / total;
  return {mean, (w * (x - mean).square()).sum() / total};
}

/// rad² by which the field's bend lastingly differs between the places of the log.
inline double bendVariance(const Intervals& intervals, const std::vector<Knot>& knots,
                           const std::vector<Conditions>& all) {
  std::vector<Vector2d> directions(all.size(), Vector2d::Zero());
  for (std::size_t k = 0; k < all.size(); ++k) {
    if (all[k].hasField() && !all[k].isDisturbed()) {
      directions[k] = earthField(intervals[k], knots[k], all[k]).head<2>().normalized() * all[k].fieldSpan;
    }
  }
  gather(intervals, tuning::scatterTime, directions);
  Vector2d sum = Vector2d::Zero();
  double length = 0;
  for (const Vector2d& direction : directions) {
    sum += direction;
    length += direction.norm();
  }
  return length > 0 ? 1 - sum.squaredNorm() / squared(length) : 0;
}

/// The turn of the whole log toward the filter's north. It is none in an even field or beside a source of
/// true north, and the less, the more the two headings differ in shape.
inline double hedge(const Intervals& intervals, const std::vector<Knot>& knots,
                    const std::vector<Conditions>& all) {
  std::vector<double> differences(all.size());
  std::vector<double> weights(all.size());
  for (std::size_t k = 0; k < all.size(); ++k) {
    const Guess& guess = intervals[k].guess;
    if (all[k].hasGps() || !intervals[k].nose.isZero()) {
      return 0;
    }
    differences[k] = headingBetween(knots[k].attitude, guess.attitude);
    const double worth = intervals[k].duration * (tuning::placeWorth + turningShare(all[k].turning));
    weights[k] = guess.knowsNorth() ? worth / squared(guess.headingUncertainty) : 0;
  }
  const Spread apart = spreadOf(differences, weights);
  const double doubt = (std::min)(bendVariance(intervals, knots, all), squared(tuning::usualScatter));
  const double share = doubt > 0 ? doubt / (doubt + tuning::shapeShare * apart.variance) : 0;
  return std::clamp(apart.mean * share, -tuning::usualScatter, tuning::usualScatter);
}

}  // namespace dcm::detail::smoothing
