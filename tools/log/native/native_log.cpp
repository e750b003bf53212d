#include "log/native/native_log.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <utility>

#include "log/log_error.hpp"
#include "log/native/description.hpp"
#include "log/native/merger.hpp"
#include "log/native/rotation.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

using namespace native;

/// Puts the log's name before the cause of a failure.
template <class Action>
auto naming(const std::string& name, Action action) {
  try {
    return action();
  } catch (const LogError&) {
    throw;
  } catch (const std::runtime_error& error) {
    throw LogError(name, 0, error.what());
  }
}

/// The turn that takes vectors in the axes `given` to the same vectors in the axes `usual`.
Rotation turnBetween(const Axes& given, const Axes& usual) {
  const auto rowOf = [&](std::size_t axis) {
    Triple unit = {};
    unit[static_cast<std::size_t>(std::abs(usual.source[axis]) - 1)] = usual.source[axis] > 0 ? 1 : -1;
    const Triple row = given(unit);
    return Vector3<double>(row[0], row[1], row[2]);
  };
  return rotationOf(toQuaternion(Matrix3<double>(rowOf(0), rowOf(1), rowOf(2))));
}

std::optional<double> within(const std::optional<double>& value, double low, double high) {
  constexpr double precision = 1e4;  // Parameters are floats, whose further digits mean nothing.
  return value && *value >= low && *value <= high ? std::optional(std::round(*value * precision) / precision)
                                                  : std::nullopt;
}

class NativeLog final : public LogSource {
 public:
  NativeLog(std::string name, ReadOptions options) : name_(std::move(name)), options_(std::move(options)) {}

  void add(const Format& format, const Head& head, const std::string& path,
           std::unique_ptr<StoredBytes> bytes) {
    if (!options_.columns.empty() || options_.timeUnit) {
      throw std::runtime_error(
          std::string("--columns and --time-unit are for tables, and this is of the format ") + format.name);
    }
    files_.emplace_back(format, head.compression, path, std::move(bytes), catalog_);
  }

  void start() {
    const auto startPass = [this] { return Pass(files_, catalog_, options_.skipBadRows); };
    try {
      survey(startPass(), catalog_);
    } catch (const std::runtime_error& error) {
      throw std::runtime_error(catalog_.file.empty() ? error.what() : catalog_.file + ": " + error.what());
    }
    const std::vector<std::string> remarks = catalog_.remarks();
    explainLackOfImu(remarks);
    Choice choice = choose(catalog_, options_.topics);
    if (catalog_.settings.vehicle == "car") {  // A car's speed is taken for that of its wheels.
      choice[Part::airspeed] = nullptr;
    }
    layOut(choice);
    const bool hasGivenAxes =
        options_.axes || options_.gyro.axes || options_.accelerometer.axes || options_.magnetometer.axes;
    note({describe(files_.front().format(), catalog_, choice, hasGivenAxes)});
    note(warningsOf(choice));
    note(remarks);
    allRows_ = choice[Part::gyro]->census.samples;
    merger_.emplace(choice, startPass);
  }

  bool next(Row& row) override {
    if (!naming(name_, [&] { return merger_->next(row); })) {
      return false;
    }
    row.time = options_.rate ? static_cast<double>(rows_) / *options_.rate : row.time;
    row.line = ++rows_;
    if (row.magnetometer == Triple()) {  // No field is zero: the sensor has yet to answer.
      row.magnetometer.reset();
    }
    convert(row.gyro, layout.gyro, options_.gyroScale);
    convert(row.accelerometer, layout.accelerometer);
    convert(row.magnetometer, layout.magnetometer);
    if (row.reference) {
      row.reference = attitudeOf(*row.reference);
    }
    return true;
  }

  std::uint64_t skippedRows() const override { return 0; }

  std::optional<double> fractionRead() const override {
    return std::min(1.0, static_cast<double>(rows_) / static_cast<double>(allRows_));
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

  void layOut(const Choice& choice) {
    const Format& format = files_.front().format();
    const Conventions& conventions = format.conventions;
    const auto sensor = [&](Part part, const SensorOptions& given, double unit) {
      return SensorLayout{choice[part] != nullptr, given.unit.value_or(unit),
                          given.axes.value_or(options_.axes.value_or(conventions.axes)), !given.unit};
    };
    layout.format = format.name;
    layout.gyro = sensor(Part::gyro, options_.gyro, 1);
    layout.accelerometer = sensor(Part::accelerometer, options_.accelerometer, 1);
    layout.magnetometer = sensor(Part::magnetometer, options_.magnetometer, conventions.fieldUnit);
    layout.hasGps = choice[Part::gps] != nullptr;
    layout.isGpsUnitStated = true;
    layout.hasAirspeed = choice[Part::airspeed] != nullptr;
    layout.hasReference = choice[Part::attitude] != nullptr;
    layout.referenceName = layout.hasReference ? conventions.attitude : "";
    layout.settings = {catalog_.settings.vehicle, within(catalog_.settings.declination, -180, 180),
                       within(catalog_.settings.gpsDelay, 0, 1.5)};
    if (conventions.axes != Axes() && !options_.axes && !options_.accelerometer.axes) {
      layout.ifUpsideDown = "if it lay upright, its driver has z down: give --axes x,y,z";
    }
    if (options_.axes && !options_.axes->isMirrored()) {
      remounting_ = turnBetween(*options_.axes, conventions.axes);
    }
  }

  static void convert(std::optional<Triple>& value, const SensorLayout& sensor, double factor = 1) {
    if (value) {
      const double unit = sensor.unit * factor;
      value = sensor.axes({(*value)[0] * unit, (*value)[1] * unit, (*value)[2] * unit});
    }
  }

  /// The logged attitude is that of the IMU, so it follows --axes.
  std::optional<Rotation> attitudeOf(const Rotation& logged) const {
    const double square = dotOf(logged, logged);
    if (!std::isnormal(square)) {
      return std::nullopt;
    }
    Rotation attitude = product(logged, remounting_);
    const double scale = (attitude[0] < 0 ? -1 : 1) / std::sqrt(square);
    for (double& part : attitude) {
      part *= scale;
    }
    return attitude;
  }

  void note(const std::vector<std::string>& lines) const {
    for (const std::string& line : lines) {
      if (options_.note) {
        options_.note(name_ + ": " + line);
      }
    }
  }

  std::string name_;
  ReadOptions options_;
  Catalog catalog_;
  std::vector<LogFile> files_;
  std::optional<Merger> merger_;
  Rotation remounting_ = {1, 0, 0, 0};
  std::uint64_t rows_ = 0;
  std::uint64_t allRows_ = 0;
};

}  // namespace

std::unique_ptr<LogSource> openNativeFile(const std::string& name, const std::string& path,
                                          std::unique_ptr<StoredBytes>& bytes, const ReadOptions& options,
                                          std::string& head) {
  return naming(name, [&]() -> std::unique_ptr<LogSource> {
    const Head found = peekHead(bytes);
    head = found.bytes;
    const Format* format = formatOf(head);
    if (format == nullptr) {
      const bool isOfFolder = !path.empty() && startsWith(head, "rosbag2_bagfile_information:");
      const std::string folder = std::filesystem::path(path).parent_path().string();
      return isOfFolder ? openNativeFolder(folder.empty() ? "." : folder, options) : nullptr;
    }
    auto log = std::make_unique<NativeLog>(name, options);
    log->add(*format, found, path, std::move(bytes));
    log->start();
    return log;
  });
}

std::unique_ptr<LogSource> openNativeFolder(const std::string& path, const ReadOptions& options) {
  return naming(path, [&]() -> std::unique_ptr<LogSource> {
    auto log = std::make_unique<NativeLog>(path, options);
    bool hasFiles = false;
    for (const std::string& file : bagFilesIn(path)) {
      std::unique_ptr<StoredBytes> bytes = openLogFile(file);
      const Head head = naming(file, [&] { return peekHead(bytes); });
      if (const Format* format = naming(file, [&] { return formatOf(head.bytes); })) {
        log->add(*format, head, file, std::move(bytes));
        hasFiles = true;
      } else if (!head.bytes.empty()) {
        throw LogError(file, 0, "this is not a ROS bag");
      } else if (options.note) {
        options.note(file + ": it is empty, cut short as it was begun");
      }
    }
    if (!hasFiles) {
      return nullptr;
    }
    log->start();
    return log;
  });
}

}  // namespace dcm::tools
