#pragma once

#include <optional>

#include "check/excerpt.hpp"

namespace dcm::tools {

/// What a log says about the signs of the force and the field. Turning the device shows neither.
struct Polarity {
  Vector down;                       ///< In the first second, by the accelerometer: a unit vector, or zero
  std::optional<double> dip;         ///< rad, of the field below the horizon
  std::optional<bool> forceIsRight;  ///< By the accelerations that GPS saw, as is the next
  std::optional<bool> fieldIsRight;
};

/// The sensors must be on the gyro's axes.
Polarity polarityOf(const Recording& recording, const Excerpt& excerpt, const Vector& hardIron,
                    double gpsDelay);

}  // namespace dcm::tools
