#include "setup/setup.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <dcm/sensors/units.hpp>
#include <stdexcept>
#include <utility>

#include "log/log_error.hpp"
#include "log/number.hpp"
#include "log/text.hpp"
#include "setup/log_index.hpp"

namespace dcm::tools {
namespace {

std::string unitOption(std::size_t sensor) { return std::string(sensorColumns[sensor].option) + "-unit"; }
std::string axesOption(std::size_t sensor) { return std::string(sensorColumns[sensor].option) + "-axes"; }

/// One set of axes for all three sensors, or one for each with spaces between.
std::array<Axes, sensorCount> parseTurned(const std::string& text) {
  const std::vector<std::string_view> each = pieces(text, ' ');
  if (each.size() == sensorCount && std::count(text.begin(), text.end(), ',') > 2) {
    return {parseAxes(each[0]), parseAxes(each[1]), parseAxes(each[2])};
  }
  const Axes all = parseAxes(text);
  return {all, all, all};
}

void leaveOut(const std::string& sensor, LogLayout& layout) {
  if (sensor == "mag") {
    layout.magnetometer.present = false;
  } else if (sensor == "gps") {
    layout.hasGps = false;
  } else if (sensor == "airspeed") {
    layout.hasAirspeed = layout.hasWheelSpeed = false;
  } else if (sensor == "heading") {
    layout.hasHeading = false;
  } else {
    throw std::invalid_argument("--without: " + inQuotes(sensor) +
                                " is not one of mag, gps, airspeed, heading");
  }
}

}  // namespace

Setup::Setup(Request request, LogLayout logged, const std::string& name, const std::string& path)
    : request_(std::move(request)), name_(name), logged_(std::move(logged)), layout_(logged_) {
  const ReadOptions& reading = request_.reading;
  for (const std::string& sensor : request_.without) {
    leaveOut(sensor, layout_);
  }
  if (const std::string turned = request_.turned.empty() ? logged_.statements["turned"] : request_.turned;
      !turned.empty()) {
    turnedBefore_ = parseTurned(turned);
  }
  if (reading.note) {
    request_.replay.note = [name, note = reading.note](const std::string& text) { note(name + ": " + text); };
  }

  offerFilterSettings(ReplayOptions(request_.replay), Origin::user);
  for (std::size_t sensor = 0; sensor < sensorCount; ++sensor) {
    const SensorLayout given = ofSensor(logged_, sensor);
    if (ofSensor(reading, sensor).unit || (sensor == gyroIndex && reading.gyroScale != 1)) {
      offerUnit(sensor, given.unit, Origin::user);
    }
    if (ofSensor(reading, sensor).axes || reading.axes) {
      offerAxes(sensor, given.axes, Origin::user);
    }
  }
  taken_.clear();

  if (const std::optional<IndexEntry> entry = findInIndex(path, reading.note)) {
    layout_.files.push_back(entry->path);
    offerFilterSettings(entry->options, Origin::file);
    announce(entry->path);
  }
  ReplayOptions parameters;
  parameters.vehicle = logged_.settings.vehicle;
  parameters.declination = logged_.settings.declination;
  parameters.gpsDelay = logged_.hasGps ? logged_.settings.gpsDelay : std::nullopt;
  if (const std::string range = logged_.statements["gyro_range"]; !range.empty()) {
    parameters.gyroRange = parseNumber(range).value_or(NAN);
  }
  offerFilterSettings(parameters, Origin::file);
  announce("its parameters");
  takeCalibration();
}

bool Setup::offer(const std::string& option, const std::string& value, Origin origin) {
  return settings_.try_emplace(option, Setting{value, origin}).second;
}

void Setup::offerFilterSettings(const ReplayOptions& given, Origin origin) {
  constexpr std::pair<const char*, std::optional<double> ReplayOptions::*> numbers[] = {
      {"declination", &ReplayOptions::declination},
      {"gps-delay", &ReplayOptions::gpsDelay},
      {"gyro-range", &ReplayOptions::gyroRange},
      {"acc-range", &ReplayOptions::accelerometerRange},
      {"acc-latency", &ReplayOptions::accelerometerLatency},
      {"mag-latency", &ReplayOptions::magnetometerLatency}};
  if (!given.vehicle.empty() && offer("vehicle", given.vehicle, origin)) {
    request_.replay.vehicle = given.vehicle;
    taken_ += " --vehicle " + given.vehicle;
  }
  for (const auto& [option, member] : numbers) {
    const std::optional<double>& value = given.*member;
    if (value && offer(option, fmt::format("{:.7g}", *value), origin)) {
      request_.replay.*member = value;
      taken_ += fmt::format(" --{} {:.7g}", option, *value);
    }
  }
}

void Setup::offerUnit(std::size_t sensor, std::optional<double> unit, Origin origin) {
  SensorLayout& own = ofSensor(layout_, sensor);
  const std::string text = unit ? unitText(sensorColumns[sensor].dimension, *unit) : "";
  if (unit && own.present && offer(unitOption(sensor), text, origin)) {
    taken_ += *unit != own.unit || own.isUnitAssumed ? fmt::format(" --{} {}", unitOption(sensor), text) : "";
    own.unit = *unit;
    own.isUnitAssumed = false;
  }
}

void Setup::offerAxes(std::size_t sensor, std::optional<Axes> axes, Origin origin) {
  SensorLayout& own = ofSensor(layout_, sensor);
  if (axes && own.present && offer(axesOption(sensor), toText(*axes), origin) && *axes != own.axes) {
    taken_ += fmt::format(" --{} {}", axesOption(sensor), toText(*axes));
    own.axes = *axes;
    changes_[sensor] = changeOfAxes(ofSensor(logged_, sensor).axes, *axes);
    layout_.ifUpsideDown = sensor == accelerometerIndex ? "" : layout_.ifUpsideDown;
  }
}

void Setup::announce(const std::string& source) {
  if (const std::string options = std::exchange(taken_, ""); !options.empty() && request_.reading.note) {
    request_.reading.note(
        fmt::format("{}: from {}:{}", name_, source.substr(source.rfind('/') + 1), options));
  }
}

/// Whether the columns can be taken for those that the calibration was made from.
bool Setup::isRelatedToCalibration() const {
  const std::string& format = request_.replay.calibration.format;
  return !turnedBefore_ &&
         (isPlainTable() || format == keyOf(logged_.format) || (format.empty() && logged_.format == "dcm"));
}

void Setup::takeCalibration() {
  Calibration& calibration = request_.replay.calibration;
  const bool takesColumns = isRelatedToCalibration();
  ReplayOptions latencies;
  latencies.accelerometerLatency = calibration.accelerometerLatency;
  latencies.magnetometerLatency = calibration.magnetometerLatency;
  offerFilterSettings(latencies, Origin::file);

  for (std::size_t sensor = 0; sensor < sensorCount; ++sensor) {
    SensorLayout& own = ofSensor(layout_, sensor);
    const bool isUsers = settings_.count(axesOption(sensor)) > 0;
    const std::optional<Axes> madeIn = calibration.axes[sensor];
    if (takesColumns) {
      offerAxes(sensor, madeIn, Origin::file);
    } else if (!isUsers && !turnedBefore_ && logged_.areAxesAssumed && own.present &&
               madeIn.value_or(Axes()) != Axes()) {
      throw std::invalid_argument(
          fmt::format("{0} was made with --axes {1}. Give that, if these samples are as the sensor gives "
                      "them, or --turned {1} "
                      "if they are forward, right and down already",
                      request_.calibrationFile, toText(madeIn.value_or(Axes()))));
    }
    // Two formats that each know their axes both give those of the body.
    if (madeIn && own.present && (takesColumns || isUsers || turnedBefore_ || calibration.format.empty())) {
      calibration.turnTo(sensor, sensorAxes(sensor));
    }

    // Our own titles only imply their units, and boards print anything under them.
    const bool isImplied =
        logged_.format == "dcm" && !own.isUnitStated && settings_.count(unitOption(sensor)) == 0;
    own.isUnitAssumed = own.isUnitAssumed || (isImplied && takesColumns &&
                                              calibration.units[sensor].value_or(own.unit) != own.unit);
    if (!own.isUnitAssumed && (sensor != magnetometerIndex || logged_.format == "dcm")) {
      offerUnit(sensor, own.unit, Origin::file);
    }
  }

  // An offset of the field is in the unit that the field had then.
  const std::optional<double> fieldUnit = calibration.units[magnetometerIndex];
  SensorLayout& field = layout_.magnetometer;
  if (calibration.magnetometer || request_.replay.magnetometerOffset) {
    offerUnit(magnetometerIndex,
              takesColumns && field.isUnitAssumed ? fieldUnit.value_or(field.unit) : field.unit,
              Origin::file);
    offerAxes(magnetometerIndex, field.axes, Origin::file);
  }
  if (calibration.magnetometer && fieldUnit && takesColumns && request_.reading.magnetometer.unit) {
    calibration.magnetometer->offset = calibration.magnetometer->offset * (field.unit / *fieldUnit);
  }
  announce(request_.calibrationFile);
}

bool Setup::lacksUnit(std::size_t sensor) const {
  return ofSensor(layout_, sensor).present && settings_.count(unitOption(sensor)) == 0;
}

bool Setup::isPlainTable() const { return logged_.format == "table"; }

bool Setup::isMeasured(std::size_t sensor) const {
  const auto setting = settings_.find(unitOption(sensor));
  return setting != settings_.end() && setting->second.origin == Origin::data;
}

void Setup::take(const Measured& measured) {
  for (std::size_t sensor = 0; sensor < sensorCount; ++sensor) {
    offerUnit(sensor, measured.units[sensor], Origin::data);
  }
  if (!request_.isDiagnosing && isPlainTable()) {
    ReplayOptions found;
    found.gyroRange = measured.gyroRange;
    found.gpsDelay = measured.gpsDelay;
    offerFilterSettings(found, Origin::data);
    offerAxes(magnetometerIndex, measured.magnetometerAxes, Origin::data);
  }
  announce("the data");

  for (const std::size_t sensor : {accelerometerIndex, gyroIndex}) {
    if (isRelatedToCalibration()) {
      offerUnit(sensor, request_.replay.calibration.units[sensor], Origin::file);
      announce(request_.calibrationFile);
    }
    if (lacksUnit(sensor) && !request_.isDiagnosing) {
      throw LogError(name_, 0, measured.obstacles[sensor]);
    }
  }
  for (const Finding& fault : measured.faults) {
    const bool isCured = fault.topic == Topic::axes && measured.magnetometerAxes == layout_.magnetometer.axes;
    if (!isCured && !request_.isDiagnosing && request_.reading.note) {
      request_.reading.note(fmt::format("{}: {} Run dcm check", name_, fault.title));
    }
  }
}

void Setup::takeFieldUnit(const std::vector<Row>& start) {
  offerUnit(magnetometerIndex, measureFieldUnit(start, logged_.magnetometer), Origin::data);
  announce("the field's strength");
  if (!layout_.magnetometer.isUnitAssumed) {
    offerUnit(magnetometerIndex, layout_.magnetometer.unit, Origin::file);
  }
}

void Setup::convert(Row& row) const {
  for (std::size_t sensor = 0; sensor < sensorCount; ++sensor) {
    const double from = ofSensor(logged_, sensor).unit;
    const double to = ofSensor(layout_, sensor).unit;
    if (std::optional<Triple>& sample = ofSensor(row, sensor);
        sample && (from != to || changes_[sensor] != Axes())) {
      sample = changes_[sensor](tripleOf(vectorOf(*sample) * (to / from)));
    }
  }
  if (!request_.without.empty()) {
    row.magnetometer = layout_.magnetometer.present ? row.magnetometer : std::nullopt;
    row.gpsVelocity = layout_.hasGps ? row.gpsVelocity : std::nullopt;
    row.airspeed = layout_.hasAirspeed ? row.airspeed : std::nullopt;
    row.wheelSpeed = layout_.hasWheelSpeed ? row.wheelSpeed : std::nullopt;
    row.heading = layout_.hasHeading ? row.heading : std::nullopt;
  }
}

CheckSetup Setup::forCheck() const {
  const ReplayOptions& options = request_.replay;
  CheckSetup setup;
  setup.layout = layout_;
  setup.gyroScale = request_.reading.gyroScale;
  setup.magnetometerOffset = options.magnetometerOffset.value_or(Triple{});
  setup.calibrated = !request_.calibrationFile.empty();
  if (options.gyroRange) {
    setup.gyroRange = *options.gyroRange * units::degreePerSecond;
  }
  setup.gpsDelay = options.gpsDelay;
  setup.hemisphere = request_.hemisphere;
  for (std::size_t sensor = 0; sensor < sensorCount; ++sensor) {
    if (const double asRead = ofSensor(logged_, sensor).unit;
        isMeasured(sensor) && asRead != ofSensor(layout_, sensor).unit) {
      setup.unmeasured[sensor] = asRead;
    }
  }
  return setup;
}

/// From the sensor's own axes to those of the converted rows.
Axes Setup::sensorAxes(std::size_t sensor) const {
  const Axes& axes = ofSensor(layout_, sensor).axes;
  return turnedBefore_ ? (*turnedBefore_)[sensor].then(axes) : axes;
}

std::string Setup::turned() const {
  const Axes gyro = sensorAxes(gyroIndex);
  bool isChanged = turnedBefore_ || request_.reading.gyroScale != 1;
  bool isShared = true;
  std::string each;
  for (std::size_t sensor = 0; sensor < sensorCount; ++sensor) {
    const SensorLayout& own = ofSensor(layout_, sensor);
    const Axes axes = own.present ? sensorAxes(sensor) : gyro;
    isChanged = isChanged || axes != Axes() || (own.present && own.unit != 1);
    isShared = isShared && axes == gyro;
    each += (each.empty() ? "" : " ") + toText(axes);
  }
  return !isChanged ? "" : isShared ? toText(gyro) : each;
}

Calibration Setup::stamped(Calibration calibration) const {
  calibration.format = turnedBefore_ ? "converted" : keyOf(logged_.format);
  for (std::size_t sensor = 0; sensor < sensorCount; ++sensor) {
    if (const SensorLayout& own = ofSensor(layout_, sensor); own.present) {
      const double unit = own.unit * (sensor == gyroIndex ? request_.reading.gyroScale : 1);
      calibration.axes[sensor] = sensorAxes(sensor);
      calibration.units[sensor] = turnedBefore_ ? std::nullopt : std::optional(unit);
    }
  }
  return calibration;
}

}  // namespace dcm::tools
