#include "log/native/native_log.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "log/bytes/content.hpp"
#include "log/native/frames.hpp"
#include "log/native/merger.hpp"
#include "log/native/survey.hpp"
#include "log/rotation.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace native {
namespace {

const Format* formatOf(std::string_view head) {
  for (const Format* format : {&ulog, &rosBag, &mcap, &rosSqlite, &dataFlash, &dataFlashText}) {
    if (format->recognises(head)) {
      return format;
    }
  }
  return nullptr;
}

std::optional<double> within(const std::optional<double>& value, double low, double high) {
  constexpr double precision = 1e4;  // Parameters are floats, whose further digits mean nothing.
  return value && *value >= low && *value <= high ? std::optional(std::round(*value * precision) / precision)
                                                  : std::nullopt;
}

class NativeLog final : public LogSource {
 public:
  NativeLog(std::string name, std::vector<NativeFile> files, ReadOptions options)
      : name_(std::move(name)),
        options_(std::move(options)),
        files_(std::move(files)),
        conventions_(files_.front().format->conventions) {
    layout.format = files_.front().format->name;
    if (!options_.columns.empty() || options_.timeUnit) {
      throw std::runtime_error("--columns and --time-unit are for tables, and this is of the format " +
                               layout.format);
    }
    const auto startPass = [this] { return Pass(files_, catalog_, options_.skipBadRows); };
    try {
      survey(startPass, catalog_);
    } catch (const std::runtime_error& error) {
      throw std::runtime_error(catalog_.file.empty() ? error.what() : catalog_.file + ": " + error.what());
    }
    const std::vector<std::string> remarks = catalog_.remarks();
    explainLackOfImu(remarks);
    choice_ = choose(catalog_, options_.topics);
    if (catalog_.settings.vehicle == "car") {
      choice_[Part::airspeed] = nullptr;
    }
    merger_.emplace(choice_, startPass);
    const std::vector<std::string> findings = findAxes();
    layOut();
    note({describe(files_.front().format->name, conventions_, catalog_, choice_, options_.hasAxes())});
    for (const auto& lines : {findings, warningsOf(choice_), layout.leftOut, remarks}) {
      note(lines);
    }
  }

  bool next(Row& row) override {
    if (!merger_->next(row)) {
      finish();
      return false;
    }
    row.time = options_.rate ? static_cast<double>(rows_) / *options_.rate : row.time;
    row.line = ++rows_;
    if (row.magnetometer == Triple()) {  // No field is zero: the sensor has yet to answer.
      row.magnetometer.reset();
    }
    convert(row.gyro, layout.gyro, options_.gyroScale);
    convert(row.accelerometer, layout.accelerometer);
    convert(row.magnetometer, layout.magnetometer, 1, catalog_.fieldOffset);
    if (row.gpsVelocity && layout.hasWheelSpeed) {
      row.wheelSpeed = row.gpsVelocity->front();
      row.gpsVelocity.reset();
    }
    convert(row.gpsVelocity, velocity_);
    if (row.reference) {  // The logged attitude is that of the IMU, so it follows --axes.
      const bool follows = options_.axes && !options_.axes->isMirrored();
      row.reference =
          asReference(*row.reference, conventions_.earth, follows ? *options_.axes : conventions_.axes);
    }
    forEachPart([&](Part part, auto member) { isAccounted_[part] = isAccounted_[part] || row.*member; });
    return true;
  }

  std::uint64_t skippedRows() const override { return 0; }

  std::optional<double> fractionRead() const override {
    return std::min(1.0,
                    static_cast<double>(rows_) / static_cast<double>(choice_[Part::gyro]->census.samples));
  }

 private:
  /// Where no sample at all could be read, damage is the likelier cause.
  void explainLackOfImu(const std::vector<std::string>& remarks) {
    const bool hasSamples = std::any_of(catalog_.streams().begin(), catalog_.streams().end(),
                                        [](const Stream& stream) { return stream.census.samples > 0; });
    if (std::string& text = catalog_.withoutImu; !remarks.empty()) {
      text = hasSamples ? fmt::format("{}. Besides, {}", text, fmt::join(remarks, ". Also, "))
                        : fmt::format("{}. As far as can be told, {}", fmt::join(remarks, ". Also, "), text);
    }
  }

  /// Returns what departs from the format's conventions.
  std::vector<std::string> findAxes() {
    std::vector<std::string> findings;
    const Stream& imu = *choice_[Part::gyro];
    velocity_.axes = conventions_.earth;
    if (conventions_.axes != Axes() && hasZDown(imu)) {
      conventions_.frame = "forward-right-down";
      conventions_.axes = conventions_.earth = {};
      findings.push_back(fmt::format("{} has z down, by its force and its {}", imu.name,
                                     imu.census.present[Part::attitude] > 0
                                         ? "own orientation, which is against north-east-down"
                                         : "frame's name"));
    }
    if (const Stream* velocity = choice_[Part::gps]; velocity != nullptr && velocity->hasOpenAxes) {
      if (const VelocityAxes axes = axesOf(*velocity, imu); axes == VelocityAxes::northEastDown) {
        velocity_.axes = {};
        findings.push_back(velocity->name + " is taken as north, east and down");
      } else if (axes == VelocityAxes::body) {
        catalog_.settings.vehicle = "car";
        std::swap(choice_[Part::gps], choice_[Part::wheelSpeed]);
        findings.push_back(
            velocity->name +
            " always lies along x, so it is in the body's axes, and is taken as the speed of a car");
      }
    }
    return findings;
  }

  void layOut() {
    const auto sensor = [&](Part part, const SensorOptions& given, double unit) {
      return SensorLayout{choice_[part] != nullptr, given.unit.value_or(unit),
                          given.axes.value_or(options_.axes.value_or(conventions_.axes)), !given.unit};
    };
    layout.gyro = sensor(Part::gyro, options_.gyro, 1);
    layout.accelerometer = sensor(Part::accelerometer, options_.accelerometer, 1);
    layout.magnetometer = sensor(Part::magnetometer, options_.magnetometer, conventions_.fieldUnit);
    layout.hasGps = choice_[Part::gps] != nullptr;
    layout.isGpsUnitStated = true;
    layout.hasAirspeed = choice_[Part::airspeed] != nullptr;
    layout.hasWheelSpeed = choice_[Part::wheelSpeed] != nullptr;
    layout.hasReference = choice_[Part::attitude] != nullptr;
    layout.referenceName = layout.hasReference ? conventions_.attitude : "";
    layout.settings = {catalog_.settings.vehicle, within(catalog_.settings.declination, -180, 180),
                       within(catalog_.settings.gpsDelay, 0, 1.5)};
    layout.leftOut = sensorsLeftOut(catalog_, choice_);
    if (conventions_.axes != Axes() && !options_.axes && !options_.accelerometer.axes) {
      layout.ifUpsideDown = "if it lay upright, its driver has z down: give --axes x,y,z";
    }
  }

  static void convert(std::optional<Triple>& value, const SensorLayout& sensor, double factor = 1,
                      const Triple& offset = {}) {
    if (value) {
      for (std::size_t axis = 0; axis < 3; ++axis) {
        (*value)[axis] = ((*value)[axis] - offset[axis]) * (sensor.unit * factor);
      }
      value = sensor.axes(*value);
    }
  }

  void finish() {
    forEachPart([&](Part part, auto /*member*/) {
      if (!std::exchange(isAccounted_[part], true) && choice_[part] != nullptr && part != Part::attitude) {
        note({layout.leftOut.emplace_back(
            fmt::format("the {} of {} is left out: none of its samples falls among the IMU's in time",
                        partNames[part], choice_[part]->name))});
      }
    });
  }

  void note(const std::vector<std::string>& lines) const {
    for (const std::string& line : lines) {
      options_.tell(name_, line);
    }
  }

  std::string name_;
  ReadOptions options_;
  std::vector<NativeFile> files_;
  Conventions conventions_;
  Catalog catalog_;
  Choice choice_ = {};
  std::optional<Merger> merger_;
  SensorLayout velocity_;
  ByPart<bool> isAccounted_ = {};  ///< A row has had it, or the user has been told.
  std::uint64_t rows_ = 0;
};

}  // namespace
}  // namespace native

bool isNativeLog(std::string_view head) { return native::formatOf(head) != nullptr; }

std::unique_ptr<LogSource> openNativeLog(const std::string& name, const std::vector<StoredFile>& parts,
                                         const ReadOptions& options) {
  std::vector<native::NativeFile> files;
  for (const StoredFile& part : parts) {
    const auto content = contentOf(part.open());
    if (const native::Format* format = native::formatOf(content->head())) {
      files.push_back({part, format});
    } else if (!content->atEnd()) {
      throw std::runtime_error(inQuotes(part.name()) + " is not a ROS bag");
    } else {
      options.tell(part.path, "it is empty, cut short as it was begun");
    }
  }
  if (files.empty()) {
    throw std::runtime_error("its bags are empty");
  }
  return std::make_unique<native::NativeLog>(name, std::move(files), options);
}

}  // namespace dcm::tools
