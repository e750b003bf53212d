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

std::vector<Rest> restsOf(const Recording& recording) {
  constexpr double stillShare = 0.02;  // of the force
  const std::vector<Sample>& samples = recording.samples;
  const std::size_t count = std::clamp<std::size_t>(samples.size(), 8, 50);
  std::vector<Rest> rests;
  for (std::size_t first = 0; first + count <= samples.size(); first += count) {
    std::vector<Vector> forces;
    std::vector<Vector> rates;
    for (std::size_t i = first; i < first + count; ++i) {
      rates.push_back(samples[i].rate);
      if (const auto& force = samples[i].force) {
        forces.push_back(*force);
      }
    }
    Rest rest = {median(forces), median(rates), count, 0};
    const auto moved = std::count_if(forces.begin(), forces.end(), [&](const Vector& force) {
      return magnitude(force - rest.force) > stillShare * magnitude(rest.force);
    });
    for (Vector& rate : rates) {
      rate = {std::abs(rate.x - rest.rate.x), std::abs(rate.y - rest.rate.y), std::abs(rate.z - rest.rate.z)};
    }
    const Vector noise = median(rates);
    rest.noise = std::max({noise.x, noise.y, noise.z});
    if (static_cast<std::size_t>(moved) * 10 < forces.size()) {
      rests.push_back(rest);
    }
  }
  return rests;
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
