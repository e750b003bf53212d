// Finds sensors that repeat one reading while another sensor shows that the device turns.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "conditions.hpp"

namespace dcm::detail::smoothing {

/// Calls `judge(first, end)` for each run of intervals in which `changed` is false.
template <class Judge>
void forEachRepeat(const Intervals& intervals, bool Interval::*changed, const Judge& judge) {
  for (std::size_t first = 0; first < intervals.size();) {
    std::size_t end = first;
    while (end < intervals.size() && !(intervals[end].*changed)) {
      ++end;
    }
    if (end > first) {
      judge(first, end);
    }
    first = end + 1;
  }
}

/// The gyro is frozen if gravity turns against what it reads.
inline void judgeFrozenGyro(const Intervals& intervals, std::vector<Conditions>& all) {
  forEachRepeat(intervals, &Interval::rateChanged, [&](std::size_t first, std::size_t end) {
    const Vector3d atFirst = intervals[first].meanForce();
    Quaterniond turn = Quaterniond::Identity();
    bool turns = false;
    bool keepsLength = true;
    for (std::size_t k = first; k < end; ++k) {
      const Vector3d force = intervals[k].meanForce();
      // A steady reading may be a turn or a bias, so the force has to stray under both views.
      const double strayed = (std::min)((turn * force - atFirst).norm(), (force - atFirst).norm());
      turns = turns || strayed > tuning::nearlyLinear * gravity().z();
      keepsLength = keepsLength && (k + 1 == all.size() ||
                                    std::abs(force.norm() / gravity().z() - 1) < tuning::gravityShare);
      turn *= rotation(intervals[k].rateLess(Vector3d::Zero()) * intervals[k].duration);
    }
    for (std::size_t k = first; k < end; ++k) {
      all[k].gyroIsFrozen = turns && keepsLength;
    }
  });
}

inline void judgeFrozenCompass(const Intervals& intervals, const std::vector<Knot>& knots,
                               std::vector<Conditions>& all) {
  forEachRepeat(intervals, &Interval::fieldChanged, [&](std::size_t first, std::size_t end) {
    Quaterniond turn = Quaterniond::Identity();
    double furthest = 0;
    for (std::size_t k = first; k < end; ++k) {
      turn *= gyroTurn(intervals[k], knots[k]);
      furthest = (std::max)(furthest, 2 * turn.vec().norm());
    }
    for (std::size_t k = first; k < end; ++k) {
      all[k].compassIsFrozen = furthest > tuning::nearlyLinear;
    }
  });
}

}  // namespace dcm::detail::smoothing
