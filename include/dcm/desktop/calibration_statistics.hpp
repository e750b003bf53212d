#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "../geometry/vector.hpp"

namespace dcm {
namespace detail {

inline double magnitude(const Vector3<double>& v) { return std::sqrt(dot(v, v)); }

/// Whether a sensor can have given this in any unit. Drivers mark a failed reading with zeros or a NaN.
inline bool isReading(const Vector3<double>& v) { return magnitude(v) > 0 && magnitude(v) < 1e12; }

/// The value that the given share of the values lie below; zero if there are none.
inline double quantile(std::vector<double> values, double share) {
  if (values.empty()) {
    return 0;
  }
  const auto rank = std::lround(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), values.begin() + rank, values.end());
  return values.begin()[rank];
}

inline double median(std::vector<double> values) { return quantile(std::move(values), 0.5); }

/// Of each axis by itself.
inline Vector3<double> median(const std::vector<Vector3<double>>& vectors) {
  const auto along = [&](double Vector3<double>::*axis) {
    std::vector<double> values;
    values.reserve(vectors.size());
    for (const auto& v : vectors) {
      values.push_back(v.*axis);
    }
    return median(std::move(values));
  };
  return {along(&Vector3<double>::x), along(&Vector3<double>::y), along(&Vector3<double>::z)};
}

/// The median distance from one reading to the next that differs: the noise, for a sensor that lies still.
inline double medianStep(const std::vector<Vector3<double>>& readings) {
  std::vector<double> steps;
  for (std::size_t i = 1; i < readings.size(); ++i) {
    const double step = magnitude(readings[i] - readings[i - 1]);
    if (step > 0) {
      steps.push_back(step);
    }
  }
  return median(std::move(steps));
}

}  // namespace detail
}  // namespace dcm
