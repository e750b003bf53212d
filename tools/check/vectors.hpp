#pragma once

#include <dcm/desktop/calibration_statistics.hpp>

#include "log/sensors.hpp"

namespace dcm::tools {

using Vector = Vector3<double>;
using detail::magnitude;
using detail::median;
using detail::quantile;

/// Zero stays zero.
inline Vector direction(const Vector& v) { return detail::isZero(v) ? v : v * (1 / magnitude(v)); }

/// All three axes the other way.
inline Axes reversed(const Axes& axes) { return {{-axes.source[0], -axes.source[1], -axes.source[2]}}; }

}  // namespace dcm::tools
