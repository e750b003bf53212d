#include "log/table/text_log.hpp"

#include <cmath>
#include <utility>

#include "log/log_error.hpp"
#include "log/own_format.hpp"
#include "log/table/folder.hpp"
#include "log/table/table.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

/// A sensor in a file of its own, whose samples go to the gyro's first row that is not before them.
struct Companion {
  std::string name;
  std::unique_ptr<Table> table;
  Quantity sensor;
  Row pending = {};
  bool hasPending = false;
  std::optional<Triple> latest = {};
  std::uint64_t rowsServed = 0;

  /// Returns whether `latest` is new.
  bool advanceTo(double time) {
    bool isNew = false;
    for (; hasPending && std::isfinite(time) && !(pending.time > time); hasPending = table->next(pending)) {
      if (const auto& sample =
              sensor == Quantity::accelerometer ? pending.accelerometer : pending.magnetometer) {
        latest = sample;
        isNew = true;
      }
    }
    rowsServed += isNew ? 1 : 0;
    return isNew;
  }
};

std::string adviceIfUpsideDown(const Format& format, const ReadOptions& options) {
  if (options.axes || options.accelerometer.axes) {
    return "";
  }
  if (format.doubtsSign) {
    return "if the screen was up, the accelerometer has an iPhone's sign: give --acc-axes -y,-x,z";
  }
  return format.frame == nullptr || format.name == std::string_view(ownFormat)
             ? "if it lay level, its z axis points up: give --axes x,-y,-z"
             : "";
}

class TextLog final : public LogSource {
 public:
  explicit TextLog(ReadOptions options) : options_(std::move(options)) {}

  const Table& open(const std::string& fileName, Bytes bytes, const std::optional<FilePart>& part = {}) {
    auto opened = std::make_unique<Table>(fileName, std::move(bytes), options_, part);
    addToLayout(*opened);
    for (const std::string& line : opened->header().preamble) {
      if (!takeStatement(line, layout)) {
        throw LogError(fileName, 0, "the value in " + inQuotes(line) + " is not one that its option allows");
      }
    }
    if (!table_) {
      table_ = std::move(opened);
    } else {
      Companion& companion = companions_.emplace_back(Companion{fileName, std::move(opened), part->sensor});
      companion.hasPending = companion.table->next(companion.pending);
    }
    return *table_;
  }

  bool next(Row& row) override {
    if (!table_->next(row)) {
      finish();
      return false;
    }
    ++rows_;
    addCompanions(row);
    // What apps and devices write until they have a reading, or if they have none
    if (row.magnetometer == Triple{} && !layout.areAxesAssumed) {
      row.magnetometer.reset();
      hasZeroField_ = true;
    }
    hasField_ = hasField_ || row.magnetometer;
    return true;
  }

  std::uint64_t skippedRows() const override {
    std::uint64_t count = table_->skippedRows();
    for (const Companion& companion : companions_) {
      count += companion.table->skippedRows();
    }
    return count;
  }

  std::optional<double> fractionRead() const override { return table_->fractionRead(); }

 private:
  void addToLayout(const Table& opened) {
    const Channels& channels = opened.channels();
    const auto add = [&channels](SensorLayout& sensor, Quantity quantity) {
      if (const Channel& channel = channels[quantity]; channel.isPresent()) {
        sensor = {true, channel.unit, channel.axes, channel.unitBy == StatedBy::file,
                  channel.unitBy == StatedBy::nobody};
      }
    };
    add(layout.gyro, Quantity::gyro);
    add(layout.accelerometer, Quantity::accelerometer);
    add(layout.magnetometer, Quantity::magnetometer);
    if (channels[Quantity::accelerometer].isPresent()) {
      layout.ifUpsideDown = adviceIfUpsideDown(opened.format(), options_);
    }
    if (!table_) {
      layout.isTimeUnitStated = opened.timeBase().isCertain;
      layout.referenceName = opened.format().earth && channels[Quantity::reference].isPresent()
                                 ? "the device's own estimate"
                                 : "";
      layout.format = opened.format().name;
      layout.timeUnit = channels[Quantity::time].unit;
      layout.areAxesAssumed =
          opened.format().frame == nullptr || opened.format().name == std::string_view(ownFormat);
      layout.hasGps = channels[Quantity::gps].isPresent();
      layout.isGpsUnitStated = channels[Quantity::gps].unitBy == StatedBy::file;
      layout.hasAirspeed = channels[Quantity::airspeed].isPresent();
      layout.hasWheelSpeed = channels[Quantity::wheelSpeed].isPresent();
      layout.hasHeading = channels[Quantity::heading].isPresent();
      layout.hasReference = channels[Quantity::reference].isPresent();
    }
  }

  void addCompanions(Row& row) {
    std::optional<Triple> force = Triple{};
    bool isForceNew = false;
    for (Companion& companion : companions_) {
      const bool isNew = companion.advanceTo(row.time);
      if (companion.sensor == Quantity::magnetometer) {
        row.magnetometer = isNew ? companion.latest : row.magnetometer;
      } else {
        isForceNew = isForceNew || isNew;
        force = sumOf(force, companion.latest);
      }
    }
    row.accelerometer = isForceNew && force ? force : row.accelerometer;
  }

  /// Reads the other files on to their ends, for their notes and errors.
  void finish() {
    constexpr std::uint64_t enoughRows = 100;
    for (Companion& companion : companions_) {
      while (companion.table->next(companion.pending)) {
      }
      if (std::exchange(companion.rowsServed, enoughRows) > (rows_ < enoughRows ? 0 : 1)) {
        continue;
      }
      const std::string cause =
          "its times are not those of the gyro's file, so it is from another clock or recording";
      if (companion.sensor == Quantity::accelerometer) {
        throw LogError(companion.name, 0, cause);
      }
      options_.tell(companion.name, layout.leftOut.emplace_back("the magnetometer is left out: " + cause));
    }
    if (std::exchange(hasZeroField_, false) && !hasField_) {
      table_->note(layout.leftOut.emplace_back("the magnetometer is left out: it reads zero throughout"));
    }
  }

  ReadOptions options_;
  std::uint64_t rows_ = 0;
  bool hasZeroField_ = false;
  bool hasField_ = false;
  std::unique_ptr<Table> table_;
  std::vector<Companion> companions_;
};

}  // namespace

std::unique_ptr<LogSource> openTextFile(const std::string& name, Bytes bytes, const ReadOptions& options) {
  auto log = std::make_unique<TextLog>(options);
  log->open(name, std::move(bytes));
  return log;
}

std::unique_ptr<LogSource> openTextFolder(const std::string& path, const std::vector<StoredFile>& files,
                                          const ReadOptions& options) {
  if (options.rate || !options.columns.empty()) {
    throw LogError(path, 0, "--rate and --columns are for a single file, and this is a folder");
  }
  auto log = std::make_unique<TextLog>(options);
  const Folder folder(path, files);
  const StoredFile& gyroFile = folder.gyroFile();
  const Table& gyro = log->open(gyroFile.path, gyroFile.open(), FilePart{Quantity::gyro});
  for (const auto& [file, part] : folder.companionsOf(gyro, options)) {
    log->open(file->path, file->open(), part);
  }
  return log;
}

}  // namespace dcm::tools
