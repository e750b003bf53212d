#include "log/table/folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "log/log_error.hpp"
#include "log/table/sensor_logger.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

bool hasAny(const std::vector<std::string>& words, std::initializer_list<std::string_view> wanted) {
  return std::find_first_of(words.begin(), words.end(), wanted.begin(), wanted.end()) != words.end();
}

bool namesSensor(const std::string& word, Quantity sensor) {
  const std::string_view name = std::string_view(word).substr(0, word.find_last_not_of("0123456789") + 1);
  return sensor == Quantity::gyro            ? name == "gyr" || startsWith(name, "gyro")
         : sensor == Quantity::accelerometer ? name == "acc" || name == "accl" || startsWith(name, "accel")
                                             : name == "mag" || name == "magn" || startsWith(name, "magnet");
}

std::string fileName(const std::string& path) {
  return inQuotes(std::filesystem::path(path).filename().string());
}

}  // namespace

Folder::Folder(std::string path) : path_(std::move(path)) {
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(path_, error)) {
    const std::filesystem::path name = entry.path().filename();
    const std::filesystem::path plain = name.extension() == ".gz" ? name.stem() : name;
    const std::string extension = folded(plain.extension().string());
    if ((extension == ".csv" || extension == ".tsv" || extension == ".txt") &&
        !startsWith(name.string(), ".")) {
      const std::string stem = plain.stem().string();
      files_.push_back({entry.path().string(), keyOf(stem), wordsOfName(stem), extension == ".csv"});
    }
  }
  if (error) {
    fail("cannot open it: " + error.message());
  }
  std::sort(files_.begin(), files_.end(), [](const File& a, const File& b) { return a.path < b.path; });
}

void Folder::fail(const std::string& cause) const { throw LogError(path_, 0, cause); }

std::optional<std::string> Folder::named(std::string_view key) const {
  const auto found =
      std::find_if(files_.begin(), files_.end(), [key](const File& file) { return file.key == key; });
  return found == files_.end() ? std::nullopt : std::optional(found->path);
}

/// Of two files for one sensor, that with less doubt is taken. Nothing if the name is not of this sensor.
std::optional<int> Folder::doubtOf(const File& file, Quantity sensor) {
  enum Doubt : int { px4Topic, bareName, longerName, secondBest, severalSensors };
  const std::vector<std::string>& words = file.words;
  if ((sensor == Quantity::gyro && endsWith(file.key, "sensorcombined0")) ||
      (sensor == Quantity::magnetometer && endsWith(file.key, "vehiclemagnetometer0"))) {
    return px4Topic;
  }
  if (hasAny(words, {"linear", "lin", "user", "earth", "without", "bias", "calibration", "config", "info"})) {
    return std::nullopt;
  }
  if (std::none_of(words.begin(), words.end(),
                   [sensor](const auto& word) { return namesSensor(word, sensor); })) {
    return sensor == Quantity::gyro && hasAny(words, {"inertial", "imu", "sensors"})
               ? std::optional<int>(severalSensors)
               : std::nullopt;
  }
  return hasAny(words, {"uncalibrated", "uncal", "raw", "high"}) ? secondBest
         : words.size() == 1                                     ? bareName
                                                                 : longerName;
}

std::optional<std::string> Folder::fileOf(Quantity sensor) const {
  std::vector<std::pair<std::pair<int, bool>, std::string>> ranked;
  for (const File& file : files_) {
    if (const std::optional<int> doubt = doubtOf(file, sensor)) {
      ranked.push_back({{*doubt, !file.isCsv}, file.path});
    }
  }
  std::sort(ranked.begin(), ranked.end());
  if (ranked.size() > 1 && ranked[0].first == ranked[1].first) {
    fail(fmt::format("it holds more than one recording, as in {} and {}: give each a folder of its own",
                     fileName(ranked[0].second), fileName(ranked[1].second)));
  }
  return ranked.empty() ? std::nullopt : std::optional(ranked.front().second);
}

std::string Folder::gyroFile() const {
  const std::optional<std::string> file = fileOf(Quantity::gyro);
  if (!file) {
    fail(
        "no file in this folder is named for a gyro, as Gyroscope.csv, Inertial.csv or "
        "*_sensor_combined_0.csv are");
  }
  return *file;
}

std::vector<FolderFile> Folder::companionsOf(const Table& gyro, const ReadOptions& options) const {
  std::vector<FolderFile> files;
  const auto add = [&](const std::string& path, Quantity sensor, const Format& format) {
    files.push_back({path, {sensor, format, gyro.timeBase().timeline.origin()}});
  };
  if (gyro.format().name == std::string_view(sensorLogger)) {
    const ForceFiles force = forceFilesOfSensorLogger(*this, gyro.format(), options);
    for (const std::string& path : force.paths) {
      add(path, Quantity::accelerometer, force.format);
    }
  } else if (!gyro.channels()[Quantity::accelerometer].isPresent()) {
    const std::optional<std::string> file = fileOf(Quantity::accelerometer);
    if (!file) {
      fail(
          "no file in this folder has the acceleration with gravity in it, as Accelerometer.csv would: "
          "record "
          "acceleration with g");
    }
    add(*file, Quantity::accelerometer, gyro.format());
  }

  // ulog2csv writes many topics with "mag" in their names, of which one is the field.
  const bool isPx4 = gyro.format().name == std::string_view("PX4");
  const bool hasItsTopic = std::any_of(files_.begin(), files_.end(), [](const File& file) {
    return endsWith(file.key, "vehiclemagnetometer0");
  });
  if (isPx4 ? hasItsTopic : !gyro.channels()[Quantity::magnetometer].isPresent()) {
    if (const std::optional<std::string> file = fileOf(Quantity::magnetometer)) {
      add(*file, Quantity::magnetometer, gyro.format());
    }
  }
  return files;
}

}  // namespace dcm::tools
