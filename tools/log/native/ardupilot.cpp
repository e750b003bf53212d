#include "log/native/ardupilot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "log/text.hpp"
#include "log/units.hpp"

namespace dcm::tools::native::ardupilot {
namespace {

constexpr double untimedRate = 50;  // Hz, of the loop that logged the IMU before messages had a time
constexpr double threeDimensionalFix = 3;
constexpr int rankOfUnused = 1000;

struct Known {
  std::string_view name;
  Kind kind;
  std::string_view columns;
  Part part = Part::gyro;
};

/// Of those that give the same, the better comes first.
constexpr Known knownMessages[] = {{"IMU", Kind::imu, "GyrX,GyrY,GyrZ,AccX,AccY,AccZ"},
                                   {"GYR", Kind::gyro, "GyrX,GyrY,GyrZ"},
                                   {"ACC", Kind::accelerometer, "AccX,AccY,AccZ", Part::accelerometer},
                                   {"MAG", Kind::compass, "MagX,MagY,MagZ", Part::magnetometer},
                                   {"GPS", Kind::gps, "Status,Spd,GCrs,VZ", Part::gps},
                                   {"ARSP", Kind::airspeed, "Airspeed", Part::airspeed},
                                   {"ASP", Kind::airspeed, "Airspeed", Part::airspeed},
                                   {"ATT", Kind::angles, "Roll,Pitch,Yaw", Part::attitude},
                                   {"XKQ", Kind::quaternion, "Q1,Q2,Q3,Q4", Part::attitude},
                                   {"NKQ", Kind::quaternion, "Q1,Q2,Q3,Q4", Part::attitude},
                                   {"PARM", Kind::parameter, "Name,Value"},
                                   {"MSG", Kind::text, "Message"}};

Layout::Column columnOf(const std::vector<std::string_view>& titles, std::string_view anyOf) {
  for (const std::string_view title : pieces(anyOf, ',')) {
    if (const auto found = std::find(titles.begin(), titles.end(), title); found != titles.end()) {
      return static_cast<std::size_t>(found - titles.begin());
    }
  }
  return std::nullopt;
}

/// 0 for "IMU" and "GYR1", 1 for "IMU2"; nothing for a name with another stem.
std::optional<int> instanceIn(std::string_view name, std::string_view stem) {
  if (!consume(name, stem) || name.size() > 1 || (!name.empty() && (name[0] < '1' || name[0] > '9'))) {
    return std::nullopt;
  }
  return name.empty() ? 0 : name[0] - '1';
}

}  // namespace

Messages::Messages(Catalog& catalog)
    : catalog_(catalog),
      trim_(fromEuler(
          {catalog.parameter("AHRS_TRIM_X").value_or(0), catalog.parameter("AHRS_TRIM_Y").value_or(0), 0})) {}

std::optional<Layout> Messages::define(std::string_view name, std::string_view columns) {
  const std::vector<std::string_view> titles = pieces(columns, ',');
  isOfPx4_ = isOfPx4_ || (name == "TIME" && columnOf(titles, "StartTime"));
  Layout layout = {};
  for (const Known& known : knownMessages) {
    layout.rank += static_cast<int>(layout.streams.size());
    const std::optional<int> instance = instanceIn(name, known.name);
    if (!instance) {
      continue;
    }
    std::size_t count = 0;
    for (const std::string_view title : pieces(known.columns, ',')) {
      const Layout::Column column = columnOf(titles, title);
      if (!column) {
        return std::nullopt;
      }
      layout.values[count++] = *column;
    }
    layout.kind = known.kind;
    layout.part = known.part;
    layout.name = name;
    layout.instance = *instance;
    // The TimeMS of an old GPS message is the time of the week.
    layout.time = columnOf(titles, known.kind == Kind::gps ? "TimeUS,T" : "SampleUS,TimeUS,TimeMS");
    layout.stampsInASecond = columnOf(titles, "SampleUS,TimeUS") ? 1e6 : 1e3;
    layout.instanceColumn = columnOf(titles, "I,C");
    layout.health = columnOf(titles, "Health,H");
    layout.use = columnOf(titles, "U");
    layout.primary = columnOf(titles, "Pri,Primary");
    return layout;
  }
  return std::nullopt;
}

bool Messages::read(Layout& layout, const Values& values, Sample& sample) {
  if (layout.kind == Kind::parameter) {
    catalog_.setParameter(values.text(layout.values[0]), values.number(layout.values[1]));
    return false;
  }
  if (layout.kind == Kind::text) {
    readText(values.text(layout.values[0]));
    return false;
  }
  sample.stream = streamOf(layout, values);
  if (sample.stream == nullptr) {
    return false;
  }
  const double time = timeOf(layout, values, *sample.stream);
  if (!sample.stream->isWanted) {
    return false;
  }
  sample.row = {};
  sample.row.time = sample.recorded = time;
  sample.isInUse = (!layout.use || values.number(*layout.use) != 0) &&
                   (!layout.primary || values.number(*layout.primary) == sample.stream->instance);
  const bool isSample =
      (!layout.health || values.number(*layout.health) != 0) && readValues(layout, values, sample.row);
  sample.stream->census.rejected += isSample ? 0 : 1;
  return isSample;
}

Stream* Messages::streamOf(Layout& layout, const Values& values) {
  const double number = layout.instanceColumn ? values.number(*layout.instanceColumn) : layout.instance;
  if (!(number >= 0 && number < static_cast<double>(layout.streams.size()))) {
    return nullptr;  // From 100 up are the results of a replay.
  }
  const auto instance = static_cast<int>(number);
  Stream*& stream = layout.streams[static_cast<std::size_t>(instance)];
  if (stream == nullptr) {
    stream =
        &catalog_.stream(layout.instanceColumn ? fmt::format("{}[{}]", layout.name, instance) : layout.name,
                         layout.part, layout.rank + instance, instance);
  }
  return stream;
}

double Messages::timeOf(const Layout& layout, const Values& values, const Stream& stream) {
  if (layout.time) {
    lastTime_ = values.number(*layout.time) / layout.stampsInASecond;
  } else if (layout.kind == Kind::imu && stream.instance == 0) {
    if (untimedSamples_ == 0) {
      catalog_.remark("untimed",
                      fmt::format("its IMU messages have no time, and are taken to come at {} Hz as in "
                                  "firmware of that age (--rate)",
                                  untimedRate));
    }
    lastTime_ = static_cast<double>(untimedSamples_++) / untimedRate;
  }
  return lastTime_;
}

bool Messages::readValues(const Layout& layout, const Values& values, Row& row) const {
  const auto value = [&](std::size_t index) { return values.number(layout.values[index]); };
  const auto triple = [&](std::size_t first) {
    return Triple{value(first), value(first + 1), value(first + 2)};
  };
  switch (layout.kind) {
    case Kind::imu:
      row.accelerometer = triple(3);
      [[fallthrough]];
    case Kind::gyro:
      row.gyro = triple(0);
      return true;
    case Kind::accelerometer:
      row.accelerometer = triple(0);
      return true;
    case Kind::compass:
      row.magnetometer = triple(0);
      return true;
    case Kind::gps: {
      const auto [speed, course, sink] = triple(1);
      row.gpsVelocity = {speed * std::cos(course * radiansPerDegree),
                         speed * std::sin(course * radiansPerDegree), sink};
      return value(0) >= threeDimensionalFix;
    }
    case Kind::airspeed:
      row.airspeed = value(0);
      return true;
    case Kind::angles: {
      // ATT is of the airframe, and the IMU lies in it as the trim says.
      const auto [roll, pitch, yaw] = triple(0);
      row.reference = product(
          fromEuler({roll * radiansPerDegree, pitch * radiansPerDegree, yaw * radiansPerDegree}), trim_);
      return true;
    }
    default:
      row.reference = {value(0), value(1), value(2), value(3)};
      return true;
  }
}

void Messages::readText(std::string_view text) {
  for (const char* start : {"Ardu", "APM:", "Rover V", "Blimp V", "AntennaTracker V"}) {
    if (catalog_.firmware.empty() && startsWith(text, start) && text.find(" V") != std::string_view::npos) {
      constexpr std::size_t longestName = 40;
      catalog_.firmware = printable(text.substr(0, std::min(text.find(" ("), longestName)));
    }
  }
  // The delays that ArduPilot's driver takes for a u-blox up to the sixth generation, and for a later one.
  if (consume(text, "u-blox 1 HW: ")) {
    receiverDelay_ = startsWith(text, "0004") ? 0.22 : 0.12;
  }
}

std::string Messages::vehicle() const {
  const auto is = [this](const char* word) { return catalog_.firmware.find(word) != std::string::npos; };
  const auto parameter = [this](const char* name) { return catalog_.parameter(name).value_or(0); };
  if (is("Plane")) {
    return parameter("Q_ENABLE") == 0 ? "plane" : "free";
  }
  if (is("Rover")) {  // Boats drift, balance bots lean, and omni wheels go sideways.
    return parameter("FRAME_CLASS") <= 1 && parameter("FRAME_TYPE") == 0 ? "car" : "free";
  }
  if (is("Copter") &&
      !catalog_.parameter("H_RSC_MODE")) {  // Only a helicopter has a rotor's speed to control.
    return "copter";
  }
  return catalog_.firmware.empty() ? "" : "free";
}

/// A parameter of 0 leaves the delay to the receiver's driver.
std::optional<double> Messages::gpsDelay() const {
  for (const char* name : {"GPS1_DELAY_MS", "GPS_DELAY_MS", "EK2_GPS_DELAY", "EKF_VEL_DELAY"}) {
    if (const double milliseconds = catalog_.parameter(name).value_or(0); milliseconds > 0) {
      return milliseconds / 1000;
    }
  }
  return receiverDelay_;
}

void Messages::rankStreams() {
  constexpr double tailsitterClass = 10;
  const bool isTailsitter = catalog_.parameter("Q_ENABLE").value_or(0) != 0 &&
                            (catalog_.parameter("Q_TAILSIT_ENABLE").value_or(0) != 0 ||
                             catalog_.parameter("Q_FRAME_CLASS") == tailsitterClass);
  for (Stream& stream : catalog_.streams()) {
    if (startsWith(stream.name, "MAG")) {
      const std::string use =
          stream.instance == 0 ? "COMPASS_USE" : fmt::format("COMPASS_USE{}", stream.instance + 1);
      stream.rank += catalog_.parameter(use) == 0.0 ? rankOfUnused : 0;
      stream.rank -= catalog_.parameter("COMPASS_PRIMARY") == stream.instance ? stream.instance + 1 : 0;
    } else if (stream.name == "ATT" && isTailsitter) {  // While it hovers, its ATT is pitched by 90°.
      stream.rank += rankOfUnused;
    }
  }
}

void Messages::conclude() {
  if (catalog_.isSurveyed) {
    return;
  }
  rankStreams();
  catalog_.settings.vehicle = vehicle();
  catalog_.settings.gpsDelay = gpsDelay();
  if (const auto declination = catalog_.parameter("COMPASS_DEC")) {
    catalog_.settings.declination = *declination / radiansPerDegree;
  }
  const std::optional<double> mask = catalog_.parameter("LOG_BITMASK");
  catalog_.withoutImu =
      isOfPx4_
          ? "this is an sdlog2 file of early PX4 firmware: export it with sdlog2_dump.py, and give the CSV "
            "file with --columns"
          : fmt::format(
                "the IMU was not logged: it has no IMU message. Bit 7 (128) of the parameter "
                "LOG_BITMASK{} logs it",
                mask ? fmt::format(", which is {} here,", *mask) : "");
}

}  // namespace dcm::tools::native::ardupilot
