#include "log/log_reader.hpp"

#include <sys/stat.h>

#include <cmath>
#include <utility>

#include "log/folder.hpp"
#include "log/plausibility.hpp"
#include "log/table.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

bool isFolder(const std::string& path) {
  struct stat status = {};
  return path != "-" && ::stat(path.c_str(), &status) == 0 && S_ISDIR(status.st_mode);
}

/// A sensor in a file of its own, whose samples go to the gyro's first row that is not before them.
struct Companion {
  std::unique_ptr<Table> table;
  Quantity sensor;
  Row pending = {};
  bool hasPending = false;
  std::optional<Triple> latest = {};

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
    return isNew;
  }
};

}  // namespace

class LogReader::Parser {
 public:
  Parser(std::string logName, const ReadOptions& options) : name(std::move(logName)), options_(options) {}

  void open(const std::string& fileName, std::unique_ptr<StoredBytes> bytes,
            const std::optional<FilePart>& part = {}) {
    bytes->beforeWaiting = options_.beforeWaiting;
    auto opened = std::make_unique<Table>(fileName, std::move(bytes), options_, part);
    addToLayout(*opened);
    if (!table) {
      table = std::move(opened);
    } else {
      Companion& companion = companions.emplace_back(Companion{std::move(opened), part->sensor});
      companion.hasPending = companion.table->next(companion.pending);
    }
  }

  bool next(Row& row) {
    const bool hasRow = table->next(row);
    if (hasRow && !companions.empty()) {
      addCompanions(row);
    }
    for (const std::string& warning : hasRow ? plausibility_.add(row) : plausibility_.finish()) {
      if (options_.note) {
        options_.note(name + ": " + warning);
      }
    }
    for (Companion& companion : companions) {
      while (!hasRow && companion.table->next(companion.pending)) {  // For its notes and errors.
      }
    }
    return hasRow;
  }

  std::string name;
  LogLayout layout;
  std::unique_ptr<Table> table;
  std::vector<Companion> companions;

 private:
  void addToLayout(const Table& opened) {
    const Channels& channels = opened.channels();
    const auto add = [&channels](SensorLayout& sensor, Quantity quantity) {
      if (const Channel& channel = channels[quantity]; channel.isPresent()) {
        sensor = {true, channel.unit, channel.axes};
      }
    };
    add(layout.gyro, Quantity::gyro);
    add(layout.accelerometer, Quantity::accelerometer);
    add(layout.magnetometer, Quantity::magnetometer);
    if (!table) {
      layout.format = opened.format().name;
      layout.timeUnit = channels[Quantity::time].unit;
      layout.hasGps = channels[Quantity::gps].isPresent();
      layout.hasAirspeed = channels[Quantity::airspeed].isPresent();
      layout.hasWheelSpeed = channels[Quantity::wheelSpeed].isPresent();
      layout.hasHeading = channels[Quantity::heading].isPresent();
      layout.hasReference = channels[Quantity::reference].isPresent();
    }
  }

  void addCompanions(Row& row) {
    Triple force = {};
    bool isForceNew = false;
    bool isForceWhole = true;
    for (Companion& companion : companions) {
      const bool isNew = companion.advanceTo(row.time);
      if (companion.sensor == Quantity::magnetometer) {
        row.magnetometer = isNew ? companion.latest : row.magnetometer;
        continue;
      }
      isForceNew = isForceNew || isNew;
      isForceWhole = isForceWhole && companion.latest;
      for (std::size_t axis = 0; axis < 3 && companion.latest; ++axis) {
        force[axis] += (*companion.latest)[axis];
      }
    }
    if (isForceNew && isForceWhole) {
      row.accelerometer = force;
    }
  }

  ReadOptions options_;
  Plausibility plausibility_;
};

LogReader::LogReader(const std::string& path, const ReadOptions& options)
    : parser_(std::make_unique<Parser>(path == "-" ? "standard input" : path, options)) {
  if (!isFolder(path)) {
    parser_->open(parser_->name, openLogFile(path));
    return;
  }
  if (options.rate || !options.columns.empty()) {
    throw LogError(path, 0, "--rate and --columns are for a single file, and this is a folder");
  }
  for (const FolderFile& file : filesInFolder(path)) {
    parser_->open(file.path, openLogFile(file.path), file.part);
  }
}

LogReader::LogReader(const std::string& name, std::string bytes, const ReadOptions& options)
    : parser_(std::make_unique<Parser>(name, options)) {
  parser_->open(name, openMemory(std::move(bytes)));
}

LogReader::~LogReader() = default;

bool LogReader::next(Row& row) { return parser_->next(row); }

std::vector<Row> LogReader::readAll() {
  std::vector<Row> rows;
  for (Row row; next(row);) {
    rows.push_back(row);
  }
  return rows;
}

const LogLayout& LogReader::layout() const { return parser_->layout; }
const std::string& LogReader::name() const { return parser_->name; }

std::uint64_t LogReader::skippedRows() const {
  std::uint64_t count = parser_->table->skippedRows();
  for (const Companion& companion : parser_->companions) {
    count += companion.table->skippedRows();
  }
  return count;
}

std::optional<double> LogReader::fractionRead() const {
  const StoredBytes& stored = parser_->table->stored();
  if (stored.size == 0) {
    return std::nullopt;
  }
  return std::min(1.0, static_cast<double>(stored.position) / static_cast<double>(stored.size));
}

}  // namespace dcm::tools
