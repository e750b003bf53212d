#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <dcm/sensors/units.hpp>

#include "check/force_drift.hpp"
#include "log/units.hpp"

#include "check/steps.hpp"

namespace dcm::tools {
namespace {

constexpr double tolerance = 1.2;         // an offset of 0.1 g and a gain error, on a cheap part
constexpr double steepestLongTurn = 1.7;  // g
constexpr double steepestBriefTurn = 4;   // g, for up to two passages
constexpr double quietShare = 0.1;        // of the samples, where there is no gyro to take shaking out
constexpr double turningRate = 0.15;      // rad/s

/// How much the accelerometer reads, in multiples of what it should. The truth lies between the two.
struct Reading {
  double plain = 0;  ///< By the length of each sample, which shaking adds to
  double held =
      0;  ///< By its mean in the frame that the gyro holds still, which clipping and gyro errors cut
  bool mayBeTurning = false;

  bool allows(double ratio, double within) const {
    return ratio > std::min(held, plain) / within && ratio < std::max(held, plain) * within;
  }
};

Reading readingOf(const Recording& recording, const Excerpt& excerpt, double gpsDelay) {
  std::vector<double> lengths;
  for (const Sample& sample : recording.samples) {
    if (sample.force) {
      lengths.push_back(magnitude(*sample.force) / units::g);
    }
  }
  const double plain = median(lengths);

  std::vector<double> ratios;
  std::vector<double> rates;
  for (const auto& steps : trackOf(excerpt, {})) {
    const MeanForces means = meanForces(steps, {});
    const std::vector<Vector> byGps = gpsForces(recording, means.times, gpsDelay);
    for (std::size_t i = 0; i < means.measured.size(); ++i) {
      if (!detail::isZero(means.measured[i])) {
        ratios.push_back(magnitude(means.measured[i]) / (byGps.empty() ? units::g : magnitude(byGps[i])));
      }
    }
    Vector turn;
    for (const Step& step : steps) {
      turn += step.attitude * step.sample->rate;
    }
    rates.push_back(byGps.empty() ? magnitude(turn) / static_cast<double>(steps.size()) : 0);
  }
  const bool mayBeTurning = median(rates) > turningRate;
  const double held = quantile(ratios, mayBeTurning ? 0.25 : 0.5);
  return {plain, ratios.empty() ? quantile(lengths, quietShare) : std::max(held, plain / 2), mayBeTurning};
}

/// Of the units in use that the reading allows, the commonest; or else the one that was measured.
double likeliestUnit(const Recording& recording, Reading reading, double given) {
  // Neither shaking nor the gyro's errors reach a force that stays the same.
  std::vector<double> still;
  for (const Rest& rest : restsOf(recording)) {
    still.push_back(magnitude(rest.force) / units::g);
  }
  if (const double ratio = median(still); reading.allows(ratio, tolerance)) {
    reading = {ratio, ratio};
  }
  std::vector<double> candidates = {1, units::g, units::milliG};
  for (int bits = 6; bits <= 20; ++bits) {
    candidates.push_back(std::ldexp(units::g, -bits));
  }
  const std::size_t named = candidates.size();
  for (const double factor : {units::g, 2.0, 4.0, 8.0}) {
    candidates.insert(candidates.end(), {given * factor, given / factor});
  }
  for (const double within : {1.06, 1.12, tolerance}) {
    candidates.resize(within == tolerance ? named : candidates.size());
    for (const double candidate : candidates) {
      if (reading.allows(given / candidate, within)) {
        return candidate;
      }
    }
  }
  return units::g / std::stod(fmt::format("{:.3g}", units::g * reading.held / given));
}

}  // namespace

void checkAccelerometerUnit(const Recording& recording, const Excerpt& excerpt, double gpsDelay,
                            Notebook& notes) {
  const Reading reading = readingOf(recording, excerpt, gpsDelay);
  if (!std::isnormal(reading.held)) {
    return;
  }
  if (reading.allows(1, tolerance)) {
    notes.confirm("the accelerometer's unit");
    return;
  }
  const std::string evidence =
      fmt::format("As read, gravity comes to {:.3g} m/s2, where it is 9.81.", reading.held * units::g);
  const double steepestTurn = excerpt.size() > 2 ? steepestLongTurn : steepestBriefTurn;
  if (reading.mayBeTurning && reading.held > 1 && reading.held < steepestTurn) {
    notes.add({Severity::undecided, Topic::accelerometerUnit, "The accelerometer may read too much.",
               evidence + " A banked turn does that too. Record some seconds at rest to tell."});
    return;
  }

  const double given = notes.given.layout.accelerometer.unit;
  const double unit = likeliestUnit(recording, reading, given);
  const std::string name = unitText(Dimension::acceleration, unit);
  if (notes.given.layout.accelerometer.isUnitStated) {
    notes.add(
        {Severity::fault, Topic::accelerometerUnit,
         "The accelerometer does not read gravity in the unit that the file states.",
         fmt::format("{} The numbers would fit {}. Check the range that the driver assumes, and the header.",
                     evidence, name)});
    return;
  }
  notes.wanted.layout.accelerometer.unit = unit;
  notes.add({Severity::fault, Topic::accelerometerUnit,
             findUnit(Dimension::acceleration, name)
                 ? fmt::format("The accelerometer is in {}, not {}.", name,
                               unitText(Dimension::acceleration, given))
                 : fmt::format("The accelerometer reads {:.5g} times too {}.",
                               std::max(unit / given, given / unit), unit < given ? "much" : "little"),
             evidence, "--acc-unit " + name});
}

}  // namespace dcm::tools
