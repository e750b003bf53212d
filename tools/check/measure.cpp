#include "check/measure.hpp"

#include <fmt/format.h>

#include <cmath>
#include <dcm/sensors/units.hpp>

#include "check/checker.hpp"
#include "check/steps.hpp"

namespace dcm::tools {
namespace {

/// A chip's counts are a power of two for 1 g.
bool isCounts(double forceUnit) {
  const double bits = std::log2(units::g / forceUnit);
  return bits > 5.5 && std::abs(bits - std::round(bits)) < 1e-9;
}

void measureAccelerometer(const Notebook& notes, Measured& measured) {
  const double unit = notes.wanted.layout.accelerometer.unit;
  const std::string name = unitText(Dimension::acceleration, unit);
  const Finding* fault = notes.fault(Topic::accelerometerUnit);
  if (fault != nullptr && fault->options.empty()) {
    measured.obstacles[accelerometerIndex] =
        fault->title + " " + fault->detail + " To go on all the same, give --acc-unit";
  } else if (fault == nullptr || isCounts(unit) || findUnit(Dimension::acceleration, name)) {
    measured.units[accelerometerIndex] = unit;
  } else {
    measured.obstacles[accelerometerIndex] = fmt::format(
        "the file does not give the accelerometer's unit, and gravity reads {:.3g}, which fits none. If it "
        "reads "
        "0 for no force, give --acc-unit {}",
        units::g / unit, name);
  }
}

/// Whether so little turns that the unit cannot matter.
bool hardlyTurns(const std::vector<Row>& rows) {
  constexpr double harmlessTurn = 2 * units::degree;
  double turn = 0;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const double step =
        magnitude(vectorOf(rows[i].gyro.value_or(Triple{}))) * (rows[i].time - rows[i - 1].time);
    turn += step > 0 ? step : 0;
  }
  return turn < harmlessTurn;
}

void measureGyro(const Notebook& notes, bool isHarmless, Measured& measured) {
  const CheckSetup& wanted = notes.wanted;
  const double forceUnit = wanted.layout.accelerometer.unit;
  const double given = notes.given.layout.gyro.unit;
  std::optional<double>& unit = measured.units[gyroIndex];
  std::string& obstacle = measured.obstacles[gyroIndex];
  if (notes.showsGyroScale && wanted.gyroScale != notes.given.gyroScale) {
    obstacle = fmt::format(
        "the file does not give the gyro's unit, and the motion fits none that has a name. It would fit "
        "--gyro-unit {} --gyro-scale {:.7g}",
        unitText(Dimension::rate, wanted.layout.gyro.unit), wanted.gyroScale);
    return;
  }
  // Beside an accelerometer in counts, a gyro's size says nothing.
  const bool mayBeCounts = isCounts(forceUnit) || !measured.units[accelerometerIndex];
  if (notes.showsGyroScale) {
    unit = wanted.layout.gyro.unit;
  } else if (notes.gyroUnitBySize && !mayBeCounts && given == 1) {
    unit = notes.gyroUnitBySize;
  } else if (isHarmless || given != 1) {
    unit = given;
  }
  obstacle =
      "the file does not give the gyro's unit, and the device turns too little, or too gently, to show it. "
      "Give "
      "--gyro-unit rad/s or deg/s, or counts as in deg/s/131";
}

}  // namespace

Measured measure(const std::vector<Row>& rows, const CheckSetup& setup, bool isWhole) {
  constexpr std::size_t leastRows = 8;
  Measured measured;
  if (rows.size() < leastRows && isWhole) {
    measured.units = {setup.layout.gyro.unit, setup.layout.accelerometer.unit, {}};
    return measured;
  }
  Checker checker(true);
  for (const Row& row : rows) {
    checker.add(row);
  }
  const Notebook notes = checker.examine(setup);
  const CheckSetup& wanted = notes.wanted;
  measureAccelerometer(notes, measured);
  measureGyro(notes, (!notes.canFollowTurns && rows.size() >= leastRows) || (isWhole && hardlyTurns(rows)),
              measured);
  if (wanted.layout.magnetometer.unit != setup.layout.magnetometer.unit) {
    measured.units[magnetometerIndex] = wanted.layout.magnetometer.unit;
  }

  // The rest holds only in the unit that the check went on with.
  const double gyroUnit =
      setup.layout.gyro.isUnitAssumed ? measured.units[gyroIndex].value_or(0) : setup.layout.gyro.unit;
  if (gyroUnit != wanted.layout.gyro.unit || wanted.gyroScale != setup.gyroScale) {
    return measured;
  }
  measured.gpsDelay = wanted.gpsDelay;
  if (wanted.gyroRange) {
    measured.gyroRange = std::round(*wanted.gyroRange / units::degreePerSecond);
  }
  const auto isKept = [&](std::size_t sensor) {
    return ofSensor(wanted.layout, sensor).axes == ofSensor(setup.layout, sensor).axes;
  };
  if (isKept(gyroIndex) && isKept(accelerometerIndex) && notes.fault(Topic::axes) != nullptr &&
      !notes.isUndecided(Topic::axes)) {
    measured.magnetometerAxes = wanted.layout.magnetometer.axes;
  }
  for (const Topic topic : {Topic::axes, Topic::polarity, Topic::gpsVelocity}) {
    if (const Finding* fault = notes.fault(topic)) {
      measured.faults.push_back(*fault);
    }
  }
  return measured;
}

std::optional<double> measureFieldUnit(const std::vector<Row>& rows, const SensorLayout& given) {
  constexpr double usualField = 45;     // µT
  constexpr double widestFactor = 200;  // either way: beyond it, fixed point has too few bits or too many
  std::vector<double> strengths;
  for (const Row& row : rows) {
    if (const double strength = magnitude(vectorOf(row.magnetometer.value_or(Triple{})));
        std::isnormal(strength)) {
      strengths.push_back(strength);
    }
  }
  const double strength = median(strengths);
  const bool isUsable = strength > usualField / widestFactor && strength < usualField * widestFactor;
  if (strengths.empty() || (isUsable && !given.isUnitAssumed)) {
    return std::nullopt;
  }
  const std::optional<double> named = earthlyUnit(strength / given.unit);
  return named || isUsable ? named : given.unit * std::pow(10, std::round(std::log10(usualField / strength)));
}

}  // namespace dcm::tools
