#pragma once

#include <dcm/sensors/sensors.hpp>

#include "support/catch.hpp"

#define EVERY_SCALAR float, double, dcm::Fixed32, dcm::Fixed16

/// The largest difference on any axis, or NaN.
template <class S>
double distance(const dcm::Vector3<S>& actual, const dcm::Vector3<double>& expected) {
  const dcm::Vector3<double> d = dcm::Vector3<double>(actual) - expected;
  return std::isnan(d.x + d.y + d.z) ? NAN : std::max({std::abs(d.x), std::abs(d.y), std::abs(d.z)});
}
