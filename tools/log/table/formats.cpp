#include "log/table/formats.hpp"

#include <fmt/format.h>

#include <cmath>
#include <stdexcept>

#include "log/rotation.hpp"
#include "log/table/timeline.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

constexpr Axes reversed = {{-1, -2, -3}};
constexpr double tesla = 1e6;  // µT

bool isIn(const Channel& channel, Dimension dimension, const char* unit) {
  return findUnit(dimension, channel.statedUnit) == findUnit(dimension, unit);
}

const SensorOptions& optionsFor(Quantity quantity, const ReadOptions& options) {
  static const SensorOptions unset;
  switch (quantity) {
    case Quantity::gyro:
      return options.gyro;
    case Quantity::accelerometer:
      return options.accelerometer;
    case Quantity::magnetometer:
      return options.magnetometer;
    default:
      return unset;
  }
}

std::optional<double> unitInHeader(const Channel& channel, const QuantityFacts& facts) {
  const std::optional<double> unit = findUnit(facts.dimension, channel.statedUnit);
  // The field may come in any unit, and a time's brackets may hold the pattern of a date.
  const bool needsUnit = facts.dimension != Dimension::none && facts.dimension != Dimension::field &&
                         facts.dimension != Dimension::time;
  if (!unit && needsUnit && !channel.statedUnit.empty()) {
    const char* example = facts.quantity == Quantity::gyro ? "deg/s/131" : "g/16384";
    throw std::invalid_argument(fmt::format(
        "the unit of the {}, {}, is not known{}", facts.name, inQuotes(channel.statedUnit),
        facts.unitOption != nullptr ? fmt::format(": give it, as in {} {}", facts.unitOption, example) : ""));
  }
  return unit;
}

double unitOfFormat(const Format& format, Quantity quantity) {
  return quantity == Quantity::magnetometer    ? format.fieldUnit
         : quantity == Quantity::gyro          ? format.gyroUnit
         : quantity == Quantity::accelerometer ? format.forceUnit.value_or(1)
         : quantity == Quantity::time          ? format.timeUnit.value_or(1)
                                               : 1;
}

bool givesUnit(const Format& format, Quantity quantity) {
  return quantity == Quantity::time
             ? format.timeUnit.has_value()
             : format.statesUnits && (quantity != Quantity::accelerometer || format.forceUnit);
}

void settleUnit(Channel& channel, const QuantityFacts& facts, const Format& format,
                std::optional<double> given) {
  const auto take = [&channel](std::optional<double> unit, StatedBy source) {
    if (unit) {
      channel.unit = *unit;
      channel.unitBy = source;
    }
    return unit.has_value();
  };
  const bool isArbitrary =
      facts.quantity == Quantity::magnetometer &&
      (format.hasArbitraryField || (!channel.statedUnit.empty() && !meansCounts(channel.statedUnit)));
  if (!take(given, StatedBy::user) && !take(unitInHeader(channel, facts), StatedBy::file) &&
      !take(isArbitrary ? std::optional(1.0) : std::nullopt, StatedBy::file)) {
    take(unitOfFormat(format, facts.quantity), channel.statedUnit.empty() && givesUnit(format, facts.quantity)
                                                   ? StatedBy::format
                                                   : StatedBy::nobody);
  }
}

Format zUp(const char* name) { return {name, "forward-left-up", fromForwardLeftUp}; }

Format phone(const char* name) {
  return {name, "a phone's, with its top forward and its screen up", fromEastNorthUp};
}

/// MT Manager and the DOT app name their columns alike, but the first has rad/s and a clock of 10 kHz, and
/// the second deg/s and one of 1 MHz.
std::optional<Format> recogniseXsens(const Preview& preview, const Channels& channels) {
  constexpr double shortestDotStep = 1100;  // ticks: more than 10 Hz takes of the slower clock
  const std::optional<std::size_t> clock = preview.header().column("sampletimefine");
  const bool isCounted = preview.header().column("packetcounter") || preview.header().column("counter");
  const bool isManager = preview.mentions("// start time") || preview.mentions("// firmware version") ||
                         preview.mentions("mt manager");
  if (channels[Quantity::gyro].stem != "gyr" || !(clock || (isCounted && isManager))) {
    return std::nullopt;
  }
  const std::optional<double> step = clock ? typicalStep(preview.stampsIn(*clock)) : std::nullopt;
  const bool isDot = !isManager && (preview.mentions("devicetag") || step > shortestDotStep);
  Format format = zUp(isDot ? "Movella DOT" : "Xsens");
  format.gyroUnit = isDot ? radiansPerDegree : 1;
  format.statesUnits = isDot || isManager || step;
  format.hasArbitraryField = true;
  if (channels[Quantity::time].stem == "sampletimefine") {
    format.timeUnit = isDot ? 1e-6 : 1e-4;
  }
  if (preview.mentions("system: nwu") || preview.mentions("// scenario")) {
    format.earth = fromForwardLeftUp;
  } else if (isDot || preview.mentions("system: enu")) {
    format.earth = fromEastNorthUp;
  }
  return format;
}

/// Without a unit the gyro is as the flight controller logged it, which since Betaflight 3 is deg/s.
Format blackbox(const Preview& preview) {
  Format format = zUp("blackbox");
  format.timeUnit = 1e-6;
  format.gyroUnit = radiansPerDegree;
  // In high resolution it logs tenths.
  format.gyroUnit /= preview.statedNumber("blackboxhighresolution") ? 10 : 1;
  const std::optional<double> counts = preview.statedNumber("acc1g");
  format.forceUnit = counts ? std::optional(standardGravity / *counts) : std::nullopt;
  return format;
}

/// Its orientation is that of a camera in its mount, and is left to --axes.
Format gyroflow(const Preview& preview) {
  constexpr double gauss = 100;  // µT
  Format format{"Gyroflow", nullptr, {}, preview.statedNumber("tscale").value_or(1e-3)};
  format.gyroUnit = preview.statedNumber("gscale").value_or(1);
  format.forceUnit = preview.statedNumber("ascale").value_or(1) * standardGravity;
  format.fieldUnit = preview.statedNumber("mscale").value_or(1) * gauss;
  return format;
}

Format motionCal(bool isRaw) {
  Format format{"MotionCal", nullptr};
  if (isRaw) {
    format.gyroUnit = radiansPerDegree / 16;
    format.forceUnit = standardGravity / 8192;
    format.fieldUnit = 0.1;
  }
  return format;
}

/// Apple gives gravity in g, and pointing down.
bool isCoreMotion(const Preview& preview, const Channels& channels) {
  if (!channels[Quantity::gravity].isPresent() ||
      !(channels[Quantity::gyro].stem == "rotationrate" ||
        startsWith(channels[Quantity::accelerometer].stem, "user"))) {
    return false;
  }
  return std::abs(preview.gravityAgainstForce(channels).length - 1) < 0.1;
}

std::optional<Format> recognisePhone(const Preview& preview, const Channels& channels, bool isInFolder) {
  const Header& header = preview.header();
  const Channel& gyro = channels[Quantity::gyro];
  const Channel& accelerometer = channels[Quantity::accelerometer];
  if (gyro.stem == "gyrorotation" || accelerometer.stem == "accelerometeracceleration") {
    Format format = phone("SensorLog");
    format.reversesAccelerometer = true;
    return format;
  }
  if (isCoreMotion(preview, channels)) {
    Format format = phone("Core Motion");
    format.forceUnit = standardGravity;
    format.reversesAccelerometer = true;
    return format;
  }
  if (accelerometer.stem == "gf") {
    Format format = phone("Physics Toolbox");
    format.sign = "taken as on Android, where gFz is 1 with the screen up";
    format.doubtsSign = true;
    return format;
  }
  if (channels[Quantity::time].stem == "timesincestartin") {
    return phone("AndroSensor");
  }
  if (isInFolder && header.column("secondselapsed") && header.column("time") && header.column("x")) {
    return phone(sensorLogger);
  }
  if (gyro.stem == "gyroscope" && isIn(gyro, Dimension::rate, "rad/s") &&
      (accelerometer.stem == "acceleration" || (isInFolder && header.column("times") == 0U))) {
    return phone("phyphox");
  }
  if (isInFolder && header.column("times") == 0U && header.column("xrads")) {
    return phone("phyphox");
  }
  return std::nullopt;
}

std::optional<Format> recogniseDevice(const Preview& preview, const Channels& channels) {
  const Header& header = preview.header();
  const Channel& gyro = channels[Quantity::gyro];
  const Channel& accelerometer = channels[Quantity::accelerometer];
  const bool hasDegreesAndG =
      isIn(gyro, Dimension::rate, "deg/s") && isIn(accelerometer, Dimension::acceleration, "g");
  if (!header.sentence.empty()) {
    return Format{"VectorNav", "forward-right-down"};
  }
  if (header.printout.isMotionCal()) {
    return motionCal(header.printout.labels[0] == "Raw");
  }
  if (preview.statedNumber("gscale") || preview.mentions("gyroflow imu log")) {
    return gyroflow(preview);
  }
  if (!header.above.empty() && startsWith(header.above[0], "Format=") && gyro.stem == "gyroscope") {
    return Format{"APDM", nullptr};
  }
  if (gyro.stem == "angularvelocity" && accelerometer.stem == "linearacceleration" &&
      !channels[Quantity::gravity].isPresent()) {
    return Format{"ROS", "forward-left-up", fromForwardLeftUp, std::nullopt, tesla};
  }
  if (gyro.stem == "gyro" && gyro.statedUnit == "rad" && accelerometer.stem == "accelerometer") {
    return Format{"PX4", "forward-right-down", {}, 1e-6};
  }
  if (gyro.stem == "wrss") {
    return Format{"EuRoC", nullptr};
  }
  if (gyro.stem == "gyroadc" && header.column("loopiteration")) {
    return blackbox(preview);
  }
  if (hasDegreesAndG && gyro.stem == "gyroscope" && accelerometer.stem == "accelerometer") {
    return zUp("x-io");
  }
  if (hasDegreesAndG && header.column("anglexdeg") &&
      (gyro.stem == "w" || gyro.stem == "as" || gyro.stem == "angularvelocity")) {
    Format format = zUp("WitMotion");
    format.hasArbitraryField = true;
    return format;
  }
  if (header.column("bmi160gxmdeg") || header.column("bmg160xmdeg")) {
    return zUp("Bosch XDK");
  }
  return recogniseXsens(preview, channels);
}

}  // namespace

Format recogniseFormat(const Preview& preview, const Channels& channels, bool isInFolder) {
  const Header& header = preview.header();
  for (const auto& format :
       {recogniseDevice(preview, channels), recognisePhone(preview, channels, isInFolder)}) {
    if (format) {
      return *format;
    }
  }
  const Channel& gyro = channels[Quantity::gyro];
  const bool hasOwnTime = channels[Quantity::time].stem == "time" && !channels[Quantity::time].isLoose;
  const bool hasOwnGyro =
      gyro.stem == "gyr" && !gyro.isLoose && (hasOwnTime || header.titles[gyro.columns[0]] == "gyr_x");
  if (hasOwnGyro || (!gyro.isPresent() && hasOwnTime)) {
    return {ownFormat, "forward-right-down", {}, hasOwnTime ? std::optional(1.0) : std::nullopt};
  }
  Format table{"table", nullptr};
  table.statesUnits = false;
  return table;
}

void applyUnitsAndAxes(Channels& channels, const Format& format, const ReadOptions& options) {
  for (const QuantityFacts& facts : quantities) {
    Channel& channel = channels[facts.quantity];
    const SensorOptions& given = optionsFor(facts.quantity, options);
    settleUnit(channel, facts, format, facts.quantity == Quantity::time ? options.timeUnit : given.unit);

    if (facts.quantity >= Quantity::gyro && facts.quantity <= Quantity::magnetometer) {
      const Axes shared = options.axes.value_or(format.axes);
      const bool isReversed = facts.quantity == Quantity::accelerometer && format.reversesAccelerometer;
      channel.axes = given.axes.value_or(isReversed ? shared.then(reversed) : shared);
    }
  }
  const Channel& force = channels[Quantity::accelerometer];
  Channel& gravity = channels[Quantity::gravity];
  gravity.axes = force.axes;
  gravity.unit =
      gravity.unitBy == StatedBy::file && force.unitBy == StatedBy::file ? gravity.unit : force.unit;
  if (isLinear(force.stem) && !gravity.isPresent() && format.name != std::string_view("ROS")) {
    throw std::invalid_argument(
        "\"linear acceleration\" usually has gravity taken out, and attitude needs it in. Log the raw "
        "accelerometer, or gravity beside it; or, if these columns are raw, name them with --columns "
        "acc_x=TITLE,...");
  }
}

}  // namespace dcm::tools
