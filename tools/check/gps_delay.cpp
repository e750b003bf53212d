#include "check/gps_delay.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <dcm/presets.hpp>

#include "check/force_drift.hpp"

namespace dcm::tools {
namespace {

constexpr double longestDelay = 1.5;  // s, as the filter takes it
constexpr double delayStep = 0.02;    // s
constexpr double harmless = 0.05;     // s
constexpr double spacing = 0.5;       // s
constexpr double clearLead = 1.5;     // over delays 0.2 s to either side

/// The passages that GPS covers at any delay, so that each delay is judged on the same.
Excerpt coveredPart(const Recording& recording, Excerpt excerpt) {
  const auto hasHole = [&](const Passage& passage) {
    return std::any_of(passage.begin(), passage.end(), [&](const Sample& sample) {
      return !recording.velocityAt(sample.time - 0.25) || !recording.velocityAt(sample.time) ||
             !recording.velocityAt(sample.time + longestDelay + 0.25);
    });
  };
  excerpt.erase(std::remove_if(excerpt.begin(), excerpt.end(), hasHole), excerpt.end());
  return excerpt;
}

}  // namespace

double assumedGpsDelay(const CheckSetup& setup) {
  return setup.gpsDelay.value_or(Filter<double, GpsVelocity>().settings().gpsDelay);
}

double checkGpsDelay(const Recording& recording, const Excerpt& excerpt, Notebook& notes) {
  const double assumed = assumedGpsDelay(notes.given);
  if (recording.fixes.empty()) {
    return assumed;
  }
  const Excerpt covered = coveredPart(recording, excerpt);
  const Track track = trackOf(covered, {});
  const auto misfitAt = [&](double delay) {
    return ForceJudge(recording, covered, delay, spacing)(track, {}).misfit;
  };

  std::vector<double> misfits;
  for (int i = 0; i * delayStep <= longestDelay; ++i) {
    misfits.push_back(misfitAt(i * delayStep));
  }
  const auto least = std::min_element(misfits.begin(), misfits.end());
  const double delay = delayStep * static_cast<double>(least - misfits.begin());

  if (std::min(misfitAt(delay - 0.2), misfitAt(delay + 0.2)) < *least + clearLead) {
    notes.add({Severity::undecided, Topic::gpsDelay, "The motion was too little to tell the GPS delay.",
               "It shows when the vehicle speeds up, brakes and turns, with a fix at least once a second."});
    return assumed;
  }
  if (std::abs(delay - assumed) < harmless) {
    notes.confirm(fmt::format("the GPS delay, measured as {:.2f} s", delay));
    return delay;
  }
  notes.wanted.gpsDelay = delay;
  notes.add({Severity::remark, Topic::gpsDelay, fmt::format("GPS comes {:.2f} s late.", delay),
             fmt::format("The filter takes it for {:.2f} s, which costs accuracy in sharp turns.", assumed),
             fmt::format("--gps-delay {:.2f}", delay)});
  return delay;
}

}  // namespace dcm::tools
