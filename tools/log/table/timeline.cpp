#include "log/table/timeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <stdexcept>

#include "log/units.hpp"

namespace dcm::tools {
namespace {

constexpr double counterSize = 4294967296.0;  // 32 bits
constexpr double shortCounterSize = 65536;
constexpr double shortestPeriod = 1.2e-4;  // s, a little under that of 8 kHz
constexpr double longestPeriod = 0.45;     // s

/// Whether a jump is, to within a small part of it, one turn of a counter.
bool isOneTurn(double jump, double turn) { return jump < turn && jump > turn * (1 - 1.0 / 64); }

}  // namespace

// Dividing by 1000 gives the double that the same time written in seconds does; multiplying by 0.001 may not.
Timeline::Timeline(double unit, const std::optional<Moment>& origin)
    : stampsPerSecond_(1 / unit), first_(origin), lastSeconds_(origin ? origin->seconds : 0) {
  if (std::abs(stampsPerSecond_ / std::round(stampsPerSecond_) - 1) < 1e-12) {
    stampsPerSecond_ = std::round(stampsPerSecond_);
  }
  // The counter may be in the file as it was, or be one of microseconds that was scaled before printing.
  turns_ = {counterSize, counterSize * stampsPerSecond_ / 1e6};
}

Timeline Timeline::ofCounter(double rate, double firstCount) {
  Timeline timeline(1 / rate);
  timeline.turns_ = {counterSize, shortCounterSize};
  timeline.firstStamp_ = firstCount;
  return timeline;
}

double Timeline::at(double stamp) {
  if (!std::isfinite(stamp)) {
    return stamp;
  }
  for (const double turn : turns_) {
    if (lastStamp_ && std::abs(stamp) < turn && std::abs(*lastStamp_) < turn) {
      const double step = stamp - *lastStamp_;
      if (isOneTurn(-step, turn) || (wrappedStamps_ > 0 && isOneTurn(step, turn))) {
        wrappedStamps_ -= std::copysign(turn, step);
        break;
      }
    }
  }
  lastStamp_ = stamp;
  return (stamp + wrappedStamps_ - firstStamp_) / stampsPerSecond_;
}

double Timeline::at(const Moment& moment) {
  if (!first_) {
    first_ = moment;
  } else if (const std::int64_t step = moment.seconds - lastSeconds_; std::abs(step) > moment.period / 2) {
    wrappedSeconds_ += step < 0 ? moment.period : -moment.period;
  }
  lastSeconds_ = moment.seconds;
  const double seconds = static_cast<double>(moment.seconds + wrappedSeconds_ - first_->seconds) +
                         (moment.fraction - first_->fraction);
  return std::round(seconds * 1e9) / 1e9;
}

StepCounts countSteps(const std::vector<double>& stamps) {
  StepCounts counts;
  for (std::size_t i = 1; i < stamps.size(); ++i) {
    counts.forward += stamps[i] > stamps[i - 1] ? 1 : 0;
    counts.backward += stamps[i] < stamps[i - 1] ? 1 : 0;
  }
  return counts;
}

std::optional<double> typicalStep(const std::vector<double>& stamps) {
  std::vector<double> steps;
  for (std::size_t i = 1; i < stamps.size(); ++i) {
    if (stamps[i] > stamps[i - 1]) {
      steps.push_back(stamps[i] - stamps[i - 1]);
    }
  }
  std::sort(steps.begin(), steps.end());
  return steps.empty() ? std::nullopt : std::optional(steps[steps.size() / 2]);
}

std::optional<double> unitOfUnixTime(double stamp, double step) {
  constexpr double year2005 = 1.1e9;  // s
  constexpr double year2040 = 2.2e9;  // s
  constexpr double longestStep = 3;   // s
  for (const double unit : {1.0, 1e-3, 1e-6, 1e-9}) {
    if (stamp * unit > year2005 && stamp * unit < year2040 && step * unit < longestStep) {
      return unit;
    }
  }
  return std::nullopt;
}

double unitOfStep(std::optional<double> step) {
  if (!step) {
    throw std::invalid_argument("the time has no unit and does not advance: give --time-unit, or --rate HZ");
  }
  std::vector<double> fitting;
  std::string readings;
  for (const double unit : {1.0, 1e-3, 1e-6, 1e-9}) {
    if (*step * unit >= shortestPeriod && *step * unit <= longestPeriod) {
      fitting.push_back(unit);
      readings += fmt::format("{} {:.4g} Hz in {}", readings.empty() ? ", which is" : " or",
                              1 / (*step * unit), unitText(Dimension::time, unit));
    }
  }
  if (fitting.size() != 1) {
    throw std::invalid_argument(fmt::format(
        "the time has no known unit and advances by {:.6g} a row{}: give --time-unit s, ms, us or ns", *step,
        readings));
  }
  return fitting.front();
}

}  // namespace dcm::tools
