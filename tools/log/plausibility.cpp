#include "log/plausibility.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "log/table/timeline.hpp"

namespace dcm::tools {
namespace {

constexpr std::size_t leastRows = 8;
constexpr std::size_t rowsToWatch = 200;  // and as many more as make up the next, up to the one after
constexpr double timeToWatch = 4;         // s
constexpr std::size_t mostRowsToWatch = 4000;
constexpr double shortestStep = 2e-5;  // s
constexpr double fastestRate = 70;     // rad/s
constexpr double leastForce = 3;       // m/s²
constexpr double greatestForce = 60;   // m/s²

double lengthOf(const Triple& v) { return std::hypot(v[0], v[1], v[2]); }

Triple meanOf(const std::vector<Triple>& vectors, std::size_t count) {
  Triple mean = {};
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      mean[axis] += vectors[i][axis] / static_cast<double>(count);
    }
  }
  return mean;
}

std::vector<double> sortedLengths(const std::vector<Triple>& vectors) {
  std::vector<double> lengths(vectors.size());
  std::transform(vectors.begin(), vectors.end(), lengths.begin(), lengthOf);
  std::sort(lengths.begin(), lengths.end());
  return lengths;
}

bool isFarFrom(const Triple& a, const Triple& b) {
  constexpr double cosine = 0.7;
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] < cosine * lengthOf(a) * lengthOf(b);
}

/// Whether most of the time passes in a few pauses that come again and again.
bool comesInBursts(const std::vector<double>& times, double usualStep) {
  constexpr std::size_t leastPauses = 5;
  std::size_t pauses = 0;
  double paused = 0;
  for (std::size_t i = 1; i < times.size(); ++i) {
    if (const double step = times[i] - times[i - 1]; step > 5 * usualStep) {
      ++pauses;
      paused += step;
    }
  }
  return pauses >= leastPauses && paused > 0.75 * (times.back() - times.front());
}

}  // namespace

std::string roundRate(double step) {
  return fmt::format("about {:.1g} Hz", 1 / step > 0.7 ? std::round(1 / step) : 1 / step);
}

// Gravity keeps its length while the device turns, and its direction while the device shakes.
bool lacksGravity(const std::vector<Triple>& forces) {
  if (forces.size() < leastRows) {
    return false;
  }
  const std::vector<double> lengths = sortedLengths(forces);
  const double mean = lengthOf(meanOf(forces, forces.size()));
  return mean < leastForce && mean < lengths[lengths.size() / 2] / 2 &&
         lengths[lengths.size() / 4] < 0.7 * lengths[lengths.size() * 3 / 4];
}

std::vector<std::string> Plausibility::add(const Row& row) {
  rowsAtOneTime_ = row.time > lastTime_ || row.time < lastTime_ ? 1 : rowsAtOneTime_ + 1;
  lastTime_ = std::isnan(row.time) ? lastTime_ : row.time;
  hasForce_ = hasForce_ || row.accelerometer;
  if (const auto& w = row.gyro) {
    ++rates_;
    hasTurned_ = hasTurned_ || *w != Triple{};
    if (std::abs((*w)[0]) + std::abs((*w)[1]) + std::abs((*w)[2]) > fastestRate && ++tooFast_ == leastRows) {
      return {"the gyro often reads more than 4000 deg/s: if it is in another unit, give --gyro-unit"};
    }
  }
  if (!hasTurned_ && row.accelerometer && !forces_.empty()) {
    hasTilted_ = hasTilted_ || isFarFrom(*row.accelerometer, forces_.front());
  }
  if (isStartJudged_) {
    return {};
  }
  times_.push_back(row.time);
  if (const auto& f = row.accelerometer; f && std::isfinite(lengthOf(*f))) {
    forces_.push_back(*f);
  }
  const bool isEnough =
      times_.size() >= (row.time - times_.front() > timeToWatch ? rowsToWatch : mostRowsToWatch);
  return isEnough ? judgeStart() : std::vector<std::string>();
}

std::vector<std::string> Plausibility::finish() {
  std::vector<std::string> warnings = judgeStart();
  if (std::exchange(expectsForce_, false) && !hasForce_) {
    warnings.emplace_back("the accelerometer's columns are empty, so nothing has corrected the tilt");
  }
  if (std::exchange(rates_, 0) >= leastRows && !hasTurned_ && hasTilted_) {
    warnings.emplace_back(
        "the gyro reads zero throughout while the force turns, so no turn has been followed");
  }
  return warnings;
}

std::vector<std::string> Plausibility::judgeStart() {
  std::vector<std::string> warnings;
  if (std::exchange(isStartJudged_, true) || times_.size() < leastRows) {
    return warnings;
  }
  for (const std::optional<std::string>& warning : {judgeTime(), judgeForce()}) {
    if (warning) {
      warnings.push_back(*warning);
    }
  }
  return warnings;
}

std::optional<std::string> Plausibility::judgeTime() const {
  const std::optional<double> step = typicalStep(times_);
  if (!step) {
    return "the time does not advance, so the gyro is left out: give --rate HZ";
  }
  const char* const otherUnit = isTimeUnitStated_ ? "" : "; if the time is in another unit, give --time-unit";
  if (*step > longestUsefulStep) {
    return fmt::format(
        "the rows are {:.3g} s apart, and {} is too slow to follow a turn: the filter needs 10 Hz{}", *step,
        roundRate(*step), otherUnit);
  }
  if (comesInBursts(times_, *step)) {
    return "the time stamps come in bursts: if the sensor keeps a steady pace, give --rate HZ, which dcm "
           "check finds";
  }
  if (*step < shortestStep) {
    return fmt::format("the rows are {:g} s apart{}", *step, otherUnit);
  }
  return std::nullopt;
}

std::optional<std::string> Plausibility::judgeForce() const {
  if (forces_.size() < leastRows) {
    return std::nullopt;
  }
  if (lacksGravity(forces_)) {
    return "the accelerometer swings about zero, as if gravity had been taken out. Then the tilt is wrong: "
           "log the "
           "raw acceleration";
  }
  std::string warning;
  const double force = sortedLengths(forces_)[forces_.size() / 2];
  if (force < leastForce || force > greatestForce) {
    warning = fmt::format(
        "the accelerometer starts at {:.3g} m/s2 where gravity gives 9.8: {}if it is in another unit, give "
        "--acc-unit",
        force, force < 0.8 ? "if gravity has been taken out, the tilt is wrong; " : "");
  }
  const Triple start = meanOf(forces_, std::max(leastRows, forces_.size() / 8));
  if (!ifUpsideDown_.empty() && force >= 0.8 && start[2] > lengthOf(start) / 2) {
    warning += (warning.empty() ? "" : ". Also, ") + ("the device starts upside down: " + ifUpsideDown_);
  }
  return warning.empty() ? std::nullopt : std::optional(warning);
}

}  // namespace dcm::tools
