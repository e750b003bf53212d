#include "check/recording.hpp"

#include <algorithm>
#include <cmath>

namespace dcm::tools {
namespace {

constexpr double shortestSample = 0.017;  // s
constexpr double longestFixStep = 1.5;    // s
constexpr double fastestFix = 1e6;        // m/s as read, which may be mm/s
constexpr double longestGap = 1e6;        // s; more would cost the clock its precision

}  // namespace

std::optional<Vector> velocityAt(const std::vector<Fix>& fixes, double time) {
  const auto after = std::upper_bound(fixes.begin(), fixes.end(), time,
                                      [](double t, const Fix& fix) { return t < fix.time; });
  if (after == fixes.begin() || after == fixes.end()) {
    return {};
  }
  const Fix& before = after[-1];
  const double step = after->time - before.time;
  if (step > longestFixStep) {
    return {};
  }
  return before.velocity + (after->velocity - before.velocity) * ((time - before.time) / step);
}

void Recorder::Mean::add(const std::optional<Triple>& reading) {
  if (reading && detail::isReading(vectorOf(*reading))) {
    sum_ += vectorOf(*reading);
    ++count_;
  }
}

std::optional<Vector> Recorder::Mean::take() {
  const auto mean = count_ > 0 ? std::optional(sum_ * (1.0 / count_)) : std::nullopt;
  *this = {};
  return mean;
}

Recorder::Recorder(double timeScale, double step)
    : timeScale_(timeScale), longestStep_(std::max(0.15, 3 * step)) {}

void Recorder::add(const Row& row) {
  if (!std::isfinite(row.time)) {
    return;
  }
  const double step = (row.time - stamp_.value_or(row.time)) * timeScale_;
  stamp_ = row.time;
  clock_ += std::clamp(step, 0.0, longestGap);
  if (step < -longestStep_) {
    clock_ += 2 * longestStep_;  // The counter has wrapped or restarted: a gap of unknown length.
  }

  force_.add(row.accelerometer);
  if (row.magnetometer && row.magnetometer != lastField_) {
    field_.add(lastField_ = row.magnetometer);
  }
  if (row.gpsVelocity && row.gpsVelocity != lastVelocity_ &&
      magnitude(vectorOf(*row.gpsVelocity)) < fastestFix) {
    lastVelocity_ = row.gpsVelocity;
    recording_.fixes.push_back({clock_, vectorOf(*row.gpsVelocity)});
  }
  if (row.gyro && (*row.gyro == Triple{} || detail::isReading(vectorOf(*row.gyro)))) {
    addRate(vectorOf(*row.gyro));
  }
}

void Recorder::addRate(const Vector& rate) {
  const double step = clock_ - rateTime_;
  rateTime_ = clock_;
  if (step > longestStep_) {
    open_ = {};
    open_.afterGap = true;
    turn_ = {};
    force_ = field_ = {};
    return;
  }
  turn_ += rate * step;
  open_.span += step;
  if (open_.span >= shortestSample) {
    recording_.samples.push_back(
        {clock_, open_.span, turn_ * (1 / open_.span), force_.take(), field_.take(), open_.afterGap});
    open_ = {};
    turn_ = {};
  }
}

}  // namespace dcm::tools
