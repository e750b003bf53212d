// Notices a gyro that clips below its stated range.
#pragma once

#include <algorithm>
#include <cmath>

#include "tuning.hpp"

namespace dcm::detail::smoothing {

/// Watches one axis for a plateau: a reading that climbs steeply to the largest so far, and stops dead. No
/// hand does that, and a motor that does keeps its speed for longer.
class PlateauWatch {
 public:
  /// Returns the radians that a plateau which has just ended may have cut off.
  double missedTurn(double reading, double dt) {
    const double size = std::abs(reading);
    const double step = size - last_;
    last_ = size;
    largest_ = (std::max)(largest_, size);
    const bool isHigh = size > (std::max)(tuning::smallestRange, (1 - tuning::flatness) * largest_);
    if (isHigh && std::abs(step) < tuning::flatness * slope_ * dt && slope_ > tuning::steepestClimb) {
      duration_ += dt;
      ++count_;
      return 0;
    }
    // The area of a parabola with that slope at its ends.
    const double missed =
        count_ >= 2 && duration_ < tuning::longestClip ? slope_ * (duration_ + dt) * (duration_ + dt) / 6 : 0;
    // The step that reaches the plateau is itself cut short.
    slope_ = (std::max)(step / dt, lastSlope_);
    lastSlope_ = step / dt;
    duration_ = 0;
    count_ = 0;
    return missed;
  }

 private:
  double last_ = 0;
  double largest_ = 0;
  double slope_ = 0;  ///< rad/s² at which the reading climbed
  double lastSlope_ = 0;
  double duration_ = 0;
  int count_ = 0;
};

}  // namespace dcm::detail::smoothing
