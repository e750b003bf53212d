// Notices a lone wild sample, as from a glitch on the bus.
#pragma once

#include <algorithm>

#include "state.hpp"

namespace dcm::detail::smoothing {

/// Watches one sensor for a reading that leaps far beyond its recent steps, and then comes straight back.
class SpikeWatch {
 public:
  /// Leaps smaller than this, in the reading's unit, are never doubted.
  explicit SpikeWatch(double smallest) : smallest_(smallest) {}

  struct Verdict {
    Vector3d leap = Vector3d::Zero();      ///< of this reading, if it is suspect
    Vector3d lastLeap = Vector3d::Zero();  ///< of the one before, if that was
    bool lastWasWild = false;
  };

  Verdict judge(const Vector3d& reading, double dt) {
    Verdict verdict;
    const Vector3d step = isFirst_ ? Vector3d::Zero() : Vector3d(reading - trusted_);
    isFirst_ = false;
    verdict.lastLeap = leap_;
    verdict.lastWasWild = step.norm() * tuning::wildShare < leap_.norm();
    if (leap_.isZero(0) && step.norm() > (std::max)(smallest_, tuning::wildShare * largestStep_)) {
      verdict.leap = leap_ = step;
      return verdict;
    }
    largestStep_ = (std::max)(step.norm(), largestStep_ * tuning::activityTime / (tuning::activityTime + dt));
    trusted_ = reading;
    leap_.setZero();
    return verdict;
  }

 private:
  double smallest_;
  bool isFirst_ = true;
  Vector3d trusted_ = Vector3d::Zero();
  Vector3d leap_ = Vector3d::Zero();
  double largestStep_ = 0;  ///< of late
};

}  // namespace dcm::detail::smoothing
