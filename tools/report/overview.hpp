#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "log/row.hpp"
#include "replay/estimate.hpp"

namespace dcm::tools {

/// What the page plots, in degrees, degrees a second, g, m/s, µT, ms and, for a gain, per cent above 1.
enum class Series {
  roll,
  pitch,
  yaw,
  referenceRoll,
  referencePitch,
  referenceYaw,
  tiltUncertainty,
  headingUncertainty,
  tiltError,
  headingError,
  acceleration,
  biasX,
  biasY,
  biasZ,
  windNorth,
  windEast,
  hardIronX,
  hardIronY,
  hardIronZ,
  hardIronUncertaintyX,
  hardIronUncertaintyY,
  hardIronUncertaintyZ,
  gyroGainX,
  gyroGainY,
  gyroGainZ,
  gyroGainUncertaintyX,
  gyroGainUncertaintyY,
  gyroGainUncertaintyZ,
  accelerometerLatency,
  accelerometerLatencyUncertainty,
  magnetometerLatency,
  magnetometerLatencyUncertainty,
  compassOffset,
  compassOffsetUncertainty
};
constexpr std::size_t seriesCount = static_cast<std::size_t>(Series::compassOffsetUncertainty) + 1;

/// The least and the greatest of some values, each with its time.
class Extremes {
 public:
  struct Point {
    double time = 0;
    double value = 0;
  };

  /// Leaves out what is not finite.
  void add(Point point);
  void append(const Extremes& later);

  bool isEmpty() const { return least_.value > greatest_.value; }
  Point earlier() const { return greatest_.time < least_.time ? greatest_ : least_; }
  Point later() const { return greatest_.time < least_.time ? least_ : greatest_; }

 private:
  Point least_ = {0, std::numeric_limits<double>::infinity()};
  Point greatest_ = {0, -std::numeric_limits<double>::infinity()};
};

/// Neighbouring rows, summed up.
struct Slice {
  double start = 0;  ///< s from the first row
  double end = 0;
  std::uint64_t rows = 0;
  std::uint32_t flags = 0;  ///< Those that any of the rows had.
  std::array<Extremes, seriesCount> series;

  /// A value of the last row.
  void add(std::size_t index, double value) { series[index].add({end, value}); }
  void append(const Slice& later);
};

struct Snapshot {
  double time = 0;
  Quaternion<double> attitude;
  std::optional<Quaternion<double>> reference;
};

struct Reset {
  double time = 0;
  Vector3<double> turn;  ///< The rotation vector: rad about north, east and down.
};

/// A run of any length in bounded memory, with every peak and every flag kept. When the slices run out,
/// neighbours merge and later ones take twice the rows; the poses for playback thin out likewise.
class Overview {
 public:
  static constexpr std::size_t mostSlices = 4096;
  static constexpr std::size_t mostPoses = 32768;
  static constexpr std::size_t mostResets = 200;

  /// The estimate is north-east-down.
  void add(const Row& row, const Estimate& estimate);

  const std::vector<Slice>& slices() const { return slices_; }
  const std::vector<Snapshot>& poses() const { return poses_; }
  std::uint64_t rows() const { return rows_; }
  std::uint64_t rowsPerSlice() const { return rowsPerSlice_; }
  double duration() const { return elapsed_; }

  /// The first ones. The slices' flags show them all.
  const std::vector<Reset>& resets() const { return resets_; }
  std::uint64_t resetCount() const { return resetCount_; }

  /// Whether any row had a magnetometer, GPS or heading, without which yaw is counted from the start.
  bool hasNorth() const { return hasNorth_; }

  /// The last row alone.
  Slice last() const;

  /// The log's own time at the first row.
  double origin() const { return origin_.value_or(0); }

 private:
  void advanceTo(double time);
  Slice& sliceForNextRow();
  void addPose(const Snapshot& pose);

  std::vector<Slice> slices_;
  std::vector<Snapshot> poses_;
  std::vector<Reset> resets_;
  std::uint64_t resetCount_ = 0;
  Estimate last_;
  bool hasNorth_ = false;
  std::uint64_t rows_ = 0;
  std::uint64_t rowsPerSlice_ = 1;
  double poseInterval_ = 0.02;  ///< s
  double nextPoseTime_ = 0;
  std::optional<double> origin_;
  double elapsed_ = 0;
  double lastTime_ = 0;
  double strayTime_ = std::numeric_limits<double>::quiet_NaN();
};

}  // namespace dcm::tools
