#pragma once

#include <dcm/desktop/calibration_statistics.hpp>
#include <dcm/geometry/matrix.hpp>

#include "log/axes.hpp"
#include "replay/row_values.hpp"

namespace dcm::tools {

using Vector = Vector3<double>;
using detail::magnitude;
using detail::median;
using detail::quantile;

inline Triple tripleOf(const Vector& v) { return {v.x, v.y, v.z}; }

/// Zero stays zero.
inline Vector direction(const Vector& v) { return detail::isZero(v) ? v : v * (1 / magnitude(v)); }

inline Matrix3<double> matrixOf(const Axes& axes) {
  return Matrix3<double>(vectorOf(axes({1, 0, 0})), vectorOf(axes({0, 1, 0})), vectorOf(axes({0, 0, 1})))
      .transposed();
}

/// All three axes the other way.
inline Axes reversed(const Axes& axes) { return {{-axes.source[0], -axes.source[1], -axes.source[2]}}; }

}  // namespace dcm::tools
