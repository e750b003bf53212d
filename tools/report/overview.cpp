#include "report/overview.hpp"

#include <algorithm>
#include <cmath>
#include <dcm/sensors/units.hpp>

#include "replay/attitude_error.hpp"
#include "replay/row_values.hpp"

namespace dcm::tools {
namespace {

constexpr double longestOrdinaryStep = 1;  // s
constexpr double longestGap = 86400;       // s

Quaternion<double> unitQuaternion(const std::array<double, 4>& q) {
  const double length = std::sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
  return {q[0] / length, q[1] / length, q[2] / length, q[3] / length};
}

void addLearned(const LearnedValues& learned, Slice& slice) {
  // An entry's series stand together: the values, and then their uncertainties.
  const auto addNumber = [&slice](Series first, const LearnedValues::Entry<double>& entry, double unit) {
    auto index = static_cast<std::size_t>(first);
    for (const auto& number : {entry.value, entry.uncertainty}) {
      slice.add(index++, number.value_or(NAN) / unit);
    }
  };
  const auto addVector = [&slice](Series first, const std::optional<Vector3<double>>& v, double zero,
                                  double unit) {
    if (v) {
      auto index = static_cast<std::size_t>(first);
      for (const double part : {v->x, v->y, v->z}) {
        slice.add(index++, (part - zero) / unit);
      }
    }
  };
  constexpr double percent = 0.01;
  constexpr double millisecond = 0.001;
  addVector(Series::hardIronX, learned.hardIron.value, 0, 1);
  addVector(Series::hardIronUncertaintyX, learned.hardIron.uncertainty, 0, 1);
  addVector(Series::gyroGainX, learned.gyroGain.value, 1, percent);
  addVector(Series::gyroGainUncertaintyX, learned.gyroGain.uncertainty, 0, percent);
  addNumber(Series::accelerometerLatency, learned.accelerometerLatency, millisecond);
  addNumber(Series::magnetometerLatency, learned.magnetometerLatency, millisecond);
  addNumber(Series::compassOffset, learned.compassOffset, units::degree);
}

void addRow(const Snapshot& pose, const Estimate& estimate, Slice& slice) {
  slice.start = slice.rows == 0 ? pose.time : slice.start;
  slice.end = pose.time;
  ++slice.rows;
  slice.flags |= estimate.status.bits();
  const auto add = [&slice](Series series, double value) {
    slice.add(static_cast<std::size_t>(series), value);
  };
  const auto addAngle = [&add](Series series, std::optional<double> radians) {
    if (radians) {
      add(series, *radians / units::degree);
    }
  };
  addAngle(Series::roll, estimate.euler.roll);
  addAngle(Series::pitch, estimate.euler.pitch);
  addAngle(Series::yaw, estimate.euler.yaw);
  addAngle(Series::tiltUncertainty, estimate.tiltUncertainty);
  addAngle(Series::headingUncertainty, estimate.headingUncertainty);
  addAngle(Series::biasX, estimate.gyroBias.x);
  addAngle(Series::biasY, estimate.gyroBias.y);
  addAngle(Series::biasZ, estimate.gyroBias.z);
  // A filter's wind is exactly zero until it has one.
  if (estimate.wind && (estimate.wind->x != 0 || estimate.wind->y != 0)) {
    add(Series::windNorth, estimate.wind->x);
    add(Series::windEast, estimate.wind->y);
  }
  if (pose.reference) {
    const EulerAngles<double> angles = toEuler(toMatrix(*pose.reference));
    addAngle(Series::referenceRoll, angles.roll);
    addAngle(Series::referencePitch, angles.pitch);
    addAngle(Series::referenceYaw, angles.yaw);
    const AttitudeError error = attitudeError(pose.attitude, *pose.reference);
    add(Series::tiltError, error.tilt);
    add(Series::headingError, error.heading);
  }
  if (estimate.learned) {
    addLearned(*estimate.learned, slice);
  }
}

}  // namespace

void Extremes::add(Point point) {
  if (std::isfinite(point.value)) {
    least_ = point.value < least_.value ? point : least_;
    greatest_ = point.value > greatest_.value ? point : greatest_;
  }
}

void Extremes::append(const Extremes& later) {
  add(later.earlier());
  add(later.later());
}

void Slice::append(const Slice& later) {
  end = later.end;
  rows += later.rows;
  flags |= later.flags;
  for (std::size_t i = 0; i < seriesCount; ++i) {
    series[i].append(later.series[i]);
  }
}

void Overview::add(const Row& row, const Estimate& estimate) {
  advanceTo(row.time);
  const Snapshot pose = {elapsed_, estimate.attitude,
                         row.reference ? std::optional(unitQuaternion(*row.reference)) : std::nullopt};
  Slice& slice = sliceForNextRow();
  addRow(pose, estimate, slice);
  if (row.accelerometer && !estimate.status.has(Flag::badAccelerometer)) {
    const auto [x, y, z] = *row.accelerometer;
    slice.add(static_cast<std::size_t>(Series::acceleration), std::sqrt(x * x + y * y + z * z) / units::g);
  }
  addPose(pose);
  if (estimate.reset && ++resetCount_ <= mostResets) {
    resets_.push_back({elapsed_, *estimate.reset});
  }
  hasNorth_ = hasNorth_ || row.magnetometer || row.gpsVelocity || row.heading;
  last_ = estimate;
  ++rows_;
}

Slice Overview::last() const {
  Slice slice;
  addRow({elapsed_, last_.attitude, std::nullopt}, last_, slice);
  return slice;
}

/// A plot needs time that only goes forward. A stamp that jumps counts once the next follows on from it, so
/// that one wild stamp leaves no mark; a clock that starts again carries on from where it was.
void Overview::advanceTo(double time) {
  if (!std::isfinite(time)) {
    return;
  }
  if (!origin_) {
    origin_ = lastTime_ = time;
  }
  const double step = time - lastTime_;
  const bool followsStray = time > strayTime_ && strayTime_ > lastTime_;
  const bool restarts = time > strayTime_ && step < -longestOrdinaryStep;
  if (step >= 0 && (step <= longestOrdinaryStep || followsStray)) {
    elapsed_ += step <= longestGap ? step : 0;
  } else if (restarts) {
    elapsed_ += std::min(time - strayTime_, longestOrdinaryStep);
  } else {
    strayTime_ = time;
    return;
  }
  lastTime_ = time;
  strayTime_ = std::numeric_limits<double>::quiet_NaN();
}

Slice& Overview::sliceForNextRow() {
  if (!slices_.empty() && slices_.back().rows < rowsPerSlice_) {
    return slices_.back();
  }
  if (slices_.size() == mostSlices) {
    for (std::size_t i = 0; i < mostSlices / 2; ++i) {
      slices_[i] = slices_[2 * i];
      slices_[i].append(slices_[2 * i + 1]);
    }
    slices_.resize(mostSlices / 2);
    rowsPerSlice_ *= 2;
  }
  return slices_.emplace_back();
}

void Overview::addPose(const Snapshot& pose) {
  if (!poses_.empty() && pose.time < nextPoseTime_) {
    // A reference may be slower than the rows, and miss every one that would be kept.
    if (pose.reference && !poses_.back().reference) {
      poses_.back() = pose;
    }
    return;
  }
  if (poses_.size() == mostPoses) {
    for (std::size_t i = 0; i < mostPoses / 2; ++i) {
      poses_[i] = poses_[poses_[2 * i].reference ? 2 * i : 2 * i + 1];
    }
    poses_.resize(mostPoses / 2);
    poseInterval_ *= 2;
  }
  poses_.push_back(pose);
  nextPoseTime_ = std::max(nextPoseTime_ + poseInterval_, pose.time + poseInterval_ / 2);
}

}  // namespace dcm::tools
