#include "log/table/folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "log/bytes/content.hpp"
#include "log/log_error.hpp"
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

}  // namespace

Folder::Folder(std::string path, const std::vector<StoredFile>& files) : path_(std::move(path)) {
  for (const StoredFile& file : files) {
    const std::filesystem::path plain = withoutCompression(file.name());
    const std::string extension = folded(plain.extension().string());
    if (extension == ".csv" || extension == ".tsv" || extension == ".txt") {
      const std::string stem = plain.stem().string();
      files_.push_back({&file, keyOf(stem), wordsOfName(stem), extension == ".csv"});
    }
  }
}

void Folder::fail(const std::string& cause) const { throw LogError(path_, 0, cause); }

const StoredFile* Folder::named(std::string_view key) const {
  const auto found =
      std::find_if(files_.begin(), files_.end(), [key](const File& file) { return file.key == key; });
  return found == files_.end() ? nullptr : found->stored;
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
    return sensor == Quantity::gyro && hasAny(words, {"inertial", "imu", "sensors", "motion"})
               ? std::optional<int>(severalSensors)
               : std::nullopt;
  }
  return hasAny(words, {"uncalibrated", "uncal", "raw", "high"}) ? secondBest
         : words.size() == 1                                     ? bareName
                                                                 : longerName;
}

const StoredFile* Folder::fileOf(Quantity sensor) const {
  std::vector<std::pair<std::pair<int, bool>, const StoredFile*>> ranked;
  for (const File& file : files_) {
    if (const std::optional<int> doubt = doubtOf(file, sensor)) {
      ranked.push_back({{*doubt, !file.isCsv}, file.stored});
    }
  }
  std::sort(ranked.begin(), ranked.end());
  if (ranked.size() > 1 && ranked[0].first == ranked[1].first) {
    fail(fmt::format("it holds more than one recording, as in {} and {}: give each a folder of its own",
                     inQuotes(ranked[0].second->name()), inQuotes(ranked[1].second->name())));
  }
  return ranked.empty() ? nullptr : ranked.front().second;
}

const StoredFile& Folder::gyroFile() const {
  const StoredFile* file = fileOf(Quantity::gyro);
  if (file == nullptr) {
    fail(
        "no file in this folder is named for a gyro, as Gyroscope.csv, Inertial.csv or "
        "*_sensor_combined_0.csv are");
  }
  return *file;
}

std::vector<FolderFile> Folder::companionsOf(const Table& gyro, const ReadOptions& options) const {
  std::vector<FolderFile> files;
  const auto add = [&](const StoredFile* file, Quantity sensor, const Format& format) {
    files.push_back({file, {sensor, format, gyro.timeBase().timeline.origin()}});
  };
  if (gyro.format().name == std::string_view(sensorLogger)) {
    Format format = gyro.format();
    for (const StoredFile* file : forceFilesOfSensorLogger(*this, format, options)) {
      add(file, Quantity::accelerometer, format);
    }
  } else if (!gyro.channels()[Quantity::accelerometer].isPresent()) {
    const StoredFile* file = fileOf(Quantity::accelerometer);
    if (file == nullptr) {
      fail(
          "no file in this folder has the acceleration with gravity in it, as Accelerometer.csv would: "
          "record "
          "acceleration with g");
    }
    add(file, Quantity::accelerometer, gyro.format());
  }

  // ulog2csv writes many topics with "mag" in their names, of which one is the field.
  const bool isPx4 = gyro.format().name == std::string_view("PX4");
  const bool hasItsTopic = std::any_of(files_.begin(), files_.end(), [](const File& file) {
    return endsWith(file.key, "vehiclemagnetometer0");
  });
  if (isPx4 ? hasItsTopic : !gyro.channels()[Quantity::magnetometer].isPresent()) {
    if (const StoredFile* file = fileOf(Quantity::magnetometer)) {
      add(file, Quantity::magnetometer, gyro.format());
    }
  }
  return files;
}

}  // namespace dcm::tools
