#include <fmt/format.h>

#include <numeric>

#include "check/steps.hpp"

namespace dcm::tools {
namespace {

constexpr double stretchTime = 4;  // s
constexpr std::size_t leastSamples = 16;
constexpr double weakestReading = 0.8;  // No unit in use is larger than g, in which gravity reads 1.

std::vector<double> lengthsOf(const std::vector<Vector>& forces) {
  std::vector<double> lengths(forces.size());
  std::transform(forces.begin(), forces.end(), lengths.begin(), [](const Vector& f) { return magnitude(f); });
  return lengths;
}

struct Stretches {
  std::size_t count = 0;
  std::size_t lacking = 0;
  std::vector<double> lengths;  ///< Of the median force, m/s²

  void add(const std::vector<Vector>& forces) {
    ++count;
    lacking += lacksGravity(forces) ? 1 : 0;
    lengths.push_back(median(lengthsOf(forces)));
  }
};

Stretches stretchesOf(const Recording& recording) {
  Stretches stretches;
  std::vector<Vector> forces;
  double start = 0;
  for (const Sample& sample : recording.samples) {
    if (sample.force) {
      forces.push_back(*sample.force);
    }
    if (sample.time > start + stretchTime && forces.size() >= leastSamples) {
      stretches.add(forces);
      forces.clear();
      start = sample.time;
    }
  }
  if (stretches.count == 0 && !forces.empty()) {
    stretches.add(forces);
  }
  return stretches;
}

}  // namespace

// Gravity keeps its length while the device turns, and its direction while the device shakes.
bool lacksGravity(const std::vector<Vector>& forces) {
  constexpr double leastForce = 3;  // m/s²
  const std::vector<double> lengths = lengthsOf(forces);
  const double mean =
      magnitude(std::accumulate(forces.begin(), forces.end(), Vector())) / static_cast<double>(forces.size());
  return forces.size() >= leastSamples / 2 && mean < leastForce && mean < median(lengths) / 2 &&
         quantile(lengths, 0.25) < 0.7 * quantile(lengths, 0.75);
}

void checkGravity(Recording& recording, Notebook& notes) {
  const Stretches stretches = stretchesOf(recording);
  if (stretches.count == 0) {
    return;
  }
  // Motion adds to the length of the force, and only a fall takes much away. So the quieter stretches of a
  // log with gravity have one length, which in no unit is small.
  const double quiet = quantile(stretches.lengths, 0.25);
  const bool isTooWeak =
      quiet < weakestReading && quiet < weakestReading * notes.given.layout.accelerometer.unit;
  if (!isTooWeak && stretches.lacking * 3 < stretches.count * 2) {
    return;
  }
  notes.add(
      {Severity::fault, Topic::accelerometerUnit, "The accelerometer shows no gravity.",
       fmt::format(
           "{} Phones and many chips also give a \"linear\" acceleration with gravity taken out, from "
           "which no tilt can be found. No option cures that: log the raw accelerometer.",
           isTooWeak ? fmt::format("In the quieter parts it reads {:.2g} m/s2, where gravity is 9.81.", quiet)
                     : "It swings about zero.")});
  for (Sample& sample : recording.samples) {
    sample.force.reset();
  }
}

}  // namespace dcm::tools
