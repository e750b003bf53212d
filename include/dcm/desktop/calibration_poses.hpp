#pragma once

#include <vector>

#include "calibration_statistics.hpp"

namespace dcm {

/// The mean readings over a span in which the device lay still.
struct StillPose {
  double start = 0;               ///< s
  double duration = 0;            ///< s
  Vector3<double> rate;           ///< rad/s
  Vector3<double> specificForce;  ///< m/s²
  bool fieldMoved = false;        ///< Then the rate may be a slow turn about the vertical, and not a bias.
};

/// Finds the spans of a second or more in which the gyro and the accelerometer hold steady.
class StillPoseFinder {
 public:
  /// Takes seconds, rad/s and m/s². A sample that is not a reading is left out.
  void add(double time, const Vector3<double>& rate, const Vector3<double>& specificForce) {
    if (!std::isfinite(time) || !std::isfinite(detail::magnitude(rate)) ||
        !detail::isReading(specificForce)) {
      return;
    }
    const double age = time - sliceStart_;
    if (rates_.empty() || age < 0 || age >= sliceTime || rates_.size() >= largestSlice) {
      closeSlice();
      if (age < 0 || age > longestPause) {
        closeRun();
      }
      sliceStart_ = time;
    }
    rates_.push_back(rate);
    forces_.push_back(specificForce);
  }

  /// Optional, in any unit: it tells a turntable from rest.
  void addMagnetometer(const Vector3<double>& field) {
    if (detail::isReading(field)) {
      field_ = field;
    }
  }

  /// Call once, after the last sample.
  std::vector<StillPose> finish() {
    closeSlice();
    closeRun();
    return std::move(poses_);
  }

 private:
  static constexpr double sliceTime = 0.1;     // s, over which a median removes noise and spikes
  static constexpr double longestPause = 0.5;  // s
  static constexpr double shortestPose = 1;    // s
  static constexpr double steadyRate = 0.015;  // rad/s from the run's mean
  static constexpr double steadyForce = 0.1;   // m/s² from the run's mean
  static constexpr std::size_t largestSlice = 10000;

  struct Slice {
    double start;
    Vector3<double> rate;
    Vector3<double> force;
    Vector3<double> field;
  };

  void closeSlice() {
    if (rates_.empty()) {
      return;
    }
    const Slice slice{sliceStart_, detail::median(rates_), detail::median(forces_), field_};
    rates_.clear();
    forces_.clear();

    const double share = run_.empty() ? 0 : 1 / static_cast<double>(run_.size());
    if (detail::magnitude(slice.rate - rateSum_ * share) > steadyRate ||
        detail::magnitude(slice.force - forceSum_ * share) > steadyForce) {
      closeRun();
    }
    run_.push_back(slice);
    rateSum_ += slice.rate;
    forceSum_ += slice.force;
  }

  /// The slices at either end may hold the last or the first of a movement, and do not count.
  void closeRun() {
    if (run_.size() > 2 && run_.back().start - run_.front().start >= shortestPose) {
      const double share = 1 / static_cast<double>(run_.size() - 2);
      StillPose pose;
      pose.start = run_.front().start;
      pose.duration = run_.back().start - pose.start;
      pose.rate = (rateSum_ - run_.front().rate - run_.back().rate) * share;
      pose.specificForce = (forceSum_ - run_.front().force - run_.back().force) * share;
      pose.fieldMoved = fieldMoved();
      poses_.push_back(pose);
    }
    run_.clear();
    rateSum_ = forceSum_ = {};
  }

  /// Whether the field in the run's two halves differs by more than its noise.
  bool fieldMoved() const {
    std::vector<Vector3<double>> fields;
    for (const Slice& slice : run_) {
      if (detail::isReading(slice.field)) {
        fields.push_back(slice.field);
      }
    }
    const auto middle = fields.begin() + static_cast<std::ptrdiff_t>(fields.size() / 2);
    const Vector3<double> early = detail::median(std::vector<Vector3<double>>(fields.begin(), middle));
    const Vector3<double> late = detail::median(std::vector<Vector3<double>>(middle, fields.end()));
    return fields.size() > 2 && detail::magnitude(late - early) > 2 * detail::medianStep(fields);
  }

  double sliceStart_ = 0;
  std::vector<Vector3<double>> rates_;
  std::vector<Vector3<double>> forces_;
  Vector3<double> field_;
  std::vector<Slice> run_;
  Vector3<double> rateSum_;
  Vector3<double> forceSum_;
  std::vector<StillPose> poses_;
};

}  // namespace dcm
