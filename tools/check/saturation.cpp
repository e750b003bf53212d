#include "check/saturation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <dcm/sensors/units.hpp>

#include "check/steps.hpp"

namespace dcm::tools {
namespace {

constexpr double nearness = 0.995;                // of an extreme
constexpr std::uint64_t smallestPile = 6;         // readings
constexpr double lowestGyroRange = 50;            // deg/s
constexpr double lowestAccelerometerRange = 1.4;  // g
constexpr double rangeTolerance = 1.015;  // the filter flags readings this near to the range it was told

double toThreeDigits(double value) { return std::stod(fmt::format("{:.3g}", value)); }

}  // namespace

void SaturationSurvey::Extremes::add(const Triple& reading) {
  ++readings_;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    Extreme& extreme = extremes_[2 * axis + (reading[axis] < 0 ? 1 : 0)];
    const double value = std::abs(reading[axis]);
    if (value > extreme.value) {
      extreme = {value, 1, value * nearness < extreme.value ? extreme.at + extreme.near : 0};
    } else if (value == extreme.value) {
      ++extreme.at;
    } else if (value > extreme.value * nearness) {
      ++extreme.near;
    }
  }
}

/// A true peak has more readings just below it than on it. A limit is much the same on every axis.
Clipping SaturationSurvey::Extremes::clipping() const {
  Clipping clipping;
  double highest = 0;
  const auto isPile = [&](const Extreme& extreme) {
    return extreme.at >= smallestPile && extreme.at > extreme.near && extreme.at < readings_;
  };
  for (const Extreme& extreme : extremes_) {
    highest = std::max(highest, extreme.at > 1 ? extreme.value : 0);
  }
  for (const Extreme& extreme : extremes_) {
    if (isPile(extreme) && extreme.value > 0.8 * highest) {
      clipping.level = clipping.readings == 0 ? extreme.value : std::min(clipping.level, extreme.value);
      clipping.readings += extreme.at;
    }
  }
  return clipping;
}

double SaturationSurvey::Extremes::highest() const {
  return std::max_element(extremes_.begin(), extremes_.end(),
                          [](const Extreme& a, const Extreme& b) { return a.value < b.value; })
      ->value;
}

void SaturationSurvey::add(const Row& row) {
  if (row.gyro) {
    gyro_.add(*row.gyro);
    gyroRail_.add(*row.gyro);
  }
  if (row.accelerometer) {
    accelerometer_.add(*row.accelerometer);
  }
}

void SaturationSurvey::report(Notebook& notes) const {
  const bool gyro = reportGyro(notes);
  // A single knock leaves no pile, but the filter flags it.
  constexpr double widestRange = 16 * units::g;
  const bool isWithinRange = gyro_.highest() * rangeTolerance < assumedGyroRange(notes.given) &&
                             accelerometer_.highest() * rangeTolerance < widestRange;
  if (!reportAccelerometer(notes) && !gyro && isWithinRange) {
    notes.confirm("no saturation");
  }
}

bool SaturationSurvey::reportGyro(Notebook& notes) const {
  const auto unitOf = [](const CheckSetup& setup) { return setup.layout.gyro.unit * setup.gyroScale; };
  const Clipping exact = gyro_.clipping();
  const Clipping clipping = exact.readings > 0 ? exact : gyroRail_.clipping();
  const double level = clipping.level * unitOf(notes.wanted) / unitOf(notes.given);
  const double degrees = toThreeDigits(level / units::degreePerSecond);
  if (degrees < lowestGyroRange) {
    return false;
  }
  Finding finding{
      Severity::remark, Topic::saturation, fmt::format("The gyro saturates at {:g} deg/s.", degrees),
      fmt::format("It reads its limit {} times in {} samples, and the rest of those turns is lost. "
                  "Choose a wider range on the chip if it has one.",
                  clipping.readings, gyro_.readings())};
  if (assumedGyroRange(notes.given) > level * rangeTolerance) {
    finding.severity = Severity::fault;
    finding.detail += " Tell the filter the range, so that it flags such turns and recovers quickly.";
    finding.options = fmt::format("--gyro-range {:g}", degrees);
    notes.wanted.gyroRange = degrees * units::degreePerSecond;
  }
  notes.add(finding);
  return true;
}

// Steps and knocks clip a 2 g accelerometer in everyday use, and the filter averages them out: so a remark.
bool SaturationSurvey::reportAccelerometer(Notebook& notes) const {
  const Clipping clipping = accelerometer_.clipping();
  const double level =
      clipping.level * notes.wanted.layout.accelerometer.unit / notes.given.layout.accelerometer.unit;
  const double gravities = toThreeDigits(level / units::g);
  if (gravities < lowestAccelerometerRange) {
    return false;
  }
  notes.add(
      {Severity::remark, Topic::saturation, fmt::format("The accelerometer saturates at {:g} g.", gravities),
       fmt::format("It reads its limit {} times in {} samples, which costs some accuracy in tilt. Choose a "
                   "wider range on the chip if it has one.",
                   clipping.readings, accelerometer_.readings())});
  return true;
}

}  // namespace dcm::tools
