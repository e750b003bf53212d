#pragma once

#include <vector>

#include "check/recording.hpp"

namespace dcm::tools {

/// Some seconds of samples without a gap.
using Passage = std::vector<Sample>;
using Excerpt = std::vector<Passage>;

/// The whole recording in passages of up to 12 s, but for scraps between gaps.
Excerpt passagesOf(const Recording& recording);

/// At most `count` passages, spread over those in which the gyro shows motion.
Excerpt livelyPart(const Excerpt& passages, std::size_t count);

/// The rate that one sample in twenty exceeds, in the gyro's unit.
double fastRateOf(const Excerpt& excerpt);

/// The attitude in the middle of one sample, by the gyro alone, against that at the start of its passage.
struct Step {
  const Sample* sample;
  Matrix3<double> attitude;
  Matrix3<double> integral;  ///< Of the attitude over time, s: a gyro bias b has turned it by integral · b.
};

/// How to read the gyro: rad/s = scale · reading − bias. A negative scale undoes a mirror image.
struct GyroReading {
  double scale = 1;
  Vector bias = {};
};

/// The steps of each passage, which they point into.
using Track = std::vector<std::vector<Step>>;
Track trackOf(const Excerpt& excerpt, const GyroReading& gyro);

}  // namespace dcm::tools
