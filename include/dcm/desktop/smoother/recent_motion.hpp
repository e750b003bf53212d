// The gyro's last few steps, which say how the body stood when a late sensor took its reading.
#pragma once

#include <algorithm>
#include <deque>

#include "state.hpp"

namespace dcm::detail::smoothing {

constexpr double longestLatency = 0.12;  // s: a setting beyond it counts as this

/// The body a short while ago.
struct Moment {
  Quaterniond turn = Quaterniond::Identity();  ///< from its axes then to its axes now
  Vector3d reading = Vector3d::Zero();         ///< rad/s that the gyro read then
};

class RecentMotion {
 public:
  /// `turn` is what the step of `dt` seconds made of that reading.
  void add(const Vector3d& reading, const Quaterniond& turn, double dt) {
    const Step last = steps_.empty() ? Step() : steps_.back();
    steps_.push_back({last.end + dt, dt, (last.attitude * turn).normalized(), reading});
    while (steps_.size() > 2 && steps_[1].end < steps_.back().end - longestLatency) {
      steps_.pop_front();
    }
  }

  /// A log's first reading has no step, and still says how the body stood just before.
  void start(const Vector3d& reading) { first_ = reading; }

  void clear() {
    steps_.clear();
    first_.setZero();
  }

  double lastDuration() const { return steps_.empty() ? 0 : steps_.back().duration; }

  /// Outside the steps that are kept, as for a negative latency, the nearest one's rate is taken to hold.
  Moment before(double latency, const Vector3d& gyroBias) const {
    if (steps_.empty()) {
      return {rotation(first_ * -latency), first_};
    }
    const double time = steps_.back().end - latency;
    const auto step = std::partition_point(steps_.begin(), steps_.end() - 1,
                                           [time](const Step& one) { return one.end < time; });
    const Quaterniond attitude = step->attitude * rotation((step->reading - gyroBias) * (time - step->end));
    return {steps_.back().attitude.conjugate() * attitude,
            step == steps_.begin() ? step->reading : readingAt(time, *(step - 1), *step)};
  }

 private:
  struct Step {
    double end = 0;                                  ///< s
    double duration = 0;                             ///< s
    Quaterniond attitude = Quaterniond::Identity();  ///< at the end, by the gyro alone
    Vector3d reading = Vector3d::Zero();
  };

  /// A reading is of the middle of its step. The line through two is followed for one more step at most.
  static Vector3d readingAt(double time, const Step& earlier, const Step& later) {
    const double beyond = (std::min)(time - later.end + later.duration / 2, later.duration);
    return later.reading +
           (later.reading - earlier.reading) * (2 * beyond / (earlier.duration + later.duration));
  }

  std::deque<Step> steps_;
  Vector3d first_ = Vector3d::Zero();
};

}  // namespace dcm::detail::smoothing
