// A gyro's scale and the unit of time act only as a product. But IMUs are sampled at 10 Hz to 8 kHz, which
// spans less than the factor of 1000 from one unit of time to the next.
#include "check/time_unit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "check/bursts.hpp"
#include "check/vectors.hpp"
#include "log/units.hpp"

namespace dcm::tools {
namespace {

constexpr double longestBelievedStep = 0.3;    // s
constexpr double shortestBelievedStep = 2e-5;  // s
constexpr double longestUsualStep = 0.11;      // s

/// The median over ten stretches of their mean step: neither gaps nor stamps that come in bursts move it.
double usualStep(const std::vector<double>& stamps) {
  const std::size_t stride = std::max<std::size_t>(1, stamps.size() / 10);
  std::vector<double> steps;
  for (std::size_t i = stride; i < stamps.size(); i += stride) {
    steps.push_back((stamps[i] - stamps[i - stride]) / static_cast<double>(stride));
  }
  return median(steps);
}

}  // namespace

std::string roundRate(double step) {
  return fmt::format("about {:.1g} Hz", 1 / step > 0.7 ? std::round(1 / step) : 1 / step);
}

Pace paceOf(const std::vector<Row>& rows, bool isTimeUnitStated) {
  std::vector<double> stamps;
  std::size_t repeats = 0;
  for (const Row& row : rows) {
    if (row.gyro && std::isfinite(row.time)) {
      repeats += !stamps.empty() && row.time == stamps.back() ? 1 : 0;
      stamps.push_back(row.time);
    }
  }

  Pace pace;
  pace.coarse = repeats * 10 > stamps.size();
  double step = pace.coarse ? (stamps.back() - stamps.front()) / static_cast<double>(stamps.size() - 1)
                            : usualStep(stamps);
  if (!(step > 1e-30 && step < 1e30)) {
    return pace;
  }
  BurstSurvey bursts(step);
  for (const Row& row : rows) {
    bursts.add(row);
  }
  pace.bursts = !pace.coarse && bursts.isBursty() && bursts.samplesAreEven() != false;
  step = pace.bursts ? bursts.meanStep() : step;
  if (!isTimeUnitStated && (step > longestBelievedStep || step < shortestBelievedStep)) {
    pace.timeScale = std::pow(1000.0, std::floor(std::log10(longestUsualStep / step) / 3));
  }
  pace.step = step * pace.timeScale;
  return pace;
}

void checkTimeUnit(const Pace& pace, Notebook& notes) {
  if (pace.step == 0) {
    notes.add(
        {Severity::fault, Topic::timeUnit, "The time does not advance.",
         "The filter leaves out every sample that comes no later than the one before. Stamp each sample, "
         "or say how many rows make a second with --rate HZ."});
    return;
  }
  if (pace.isTooSlow()) {
    notes.add(
        {Severity::fault, Topic::timing,
         fmt::format("At {} the log is too slow to follow a turn.", roundRate(pace.step)),
         "No option cures that, and the gyro cannot be checked. Sample faster: the filter needs 10 Hz, and "
         "50 Hz is better."});
  }
  if (pace.timeScale == 1) {
    return;
  }

  const double unit = notes.given.layout.timeUnit * pace.timeScale;
  const std::string apart = fmt::format("As read, the rows are {:.3g} s apart.", pace.step / pace.timeScale);
  if (unit > 2 || unit < 0.5e-9) {
    notes.add({Severity::fault, Topic::timeUnit, "The time is in no unit from seconds to nanoseconds.",
               apart + " Say how many rows make a second with --rate HZ."});
    return;
  }
  const std::string name = unitText(Dimension::time, unit);
  notes.wanted.layout.timeUnit = unit;
  notes.add({Severity::fault, Topic::timeUnit,
             fmt::format("The time is in {}, not {}.", name,
                         unitText(Dimension::time, notes.given.layout.timeUnit)),
             fmt::format("{} In {} they come at {:.4g} Hz.{}", apart, name, 1 / pace.step,
                         pace.step / pace.timeScale < 2 && pace.timeScale < 1
                             ? " If they really are that far apart, sample faster: the filter needs 10 Hz."
                             : ""),
             "--time-unit " + name});
}

}  // namespace dcm::tools
