#include "log/folder.hpp"

#include <algorithm>
#include <filesystem>
#include <optional>

#include "log/cells.hpp"
#include "log/log_error.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

class Listing {
 public:
  explicit Listing(const std::string& folder) : folder_(folder) {
    std::error_code error;
    for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
      const std::filesystem::path name = entry.path().filename();
      const std::filesystem::path plain = name.extension() == ".gz" ? name.stem() : name;
      if (folded(plain.extension().string()) == ".csv" && !startsWith(name.string(), ".")) {
        files_.push_back({keyOf(plain.stem().string()), entry.path().string()});
      }
    }
    if (error) {
      throw LogError(folder, 0, "cannot open it: " + error.message());
    }
  }

  /// The file whose name, less its extension, is or ends in `key`.
  std::optional<std::string> find(std::string_view key, bool atTheEnd = false) const {
    std::optional<std::string> found;
    for (const File& file : files_) {
      const std::size_t start = atTheEnd && file.key.size() > key.size() ? file.key.size() - key.size() : 0;
      if (file.key.substr(start) != key) {
        continue;
      }
      if (found) {
        throw LogError(folder_, 0, "it holds more than one recording: give each a folder of its own");
      }
      found = file.path;
    }
    return found;
  }

 private:
  struct File {
    std::string key;
    std::string path;
  };

  std::string folder_;
  std::vector<File> files_;
};

/// On an iPhone, Sensor Logger keeps Apple's sign of acceleration unless it is told to standardise.
bool hasApplesSign(const std::string& metadata) {
  LineReader lines(metadata, openLogFile(metadata));
  Cells titles;
  Cells values;
  if (lines.peek(1) != nullptr) {
    splitCells(lines.peek(0)->text, ',', titles);
    splitCells(lines.peek(1)->text, ',', values);
  }
  const auto valueOf = [&](std::string_view title) {
    const auto column =
        static_cast<std::size_t>(std::find(titles.begin(), titles.end(), title) - titles.begin());
    return column < std::min(titles.size(), values.size()) ? folded(values[column]) : "";
  };
  if (valueOf("platform").empty()) {
    lines.fail(1, "the platform, on which the sign of acceleration depends, is missing");
  }
  return valueOf("platform") == "ios" && valueOf("standardisation") != "true";
}

}  // namespace

std::vector<FolderFile> filesInFolder(const std::string& folder) {
  const Listing listing(folder);
  std::vector<FolderFile> files;
  Format format = formats::px4();
  const auto add = [&](const std::optional<std::string>& path, Quantity sensor) {
    if (path) {
      files.push_back({*path, {sensor, format}});
    }
    return path.has_value();
  };
  if (add(listing.find("sensorcombined0", true), Quantity::gyro)) {
    add(listing.find("vehiclemagnetometer0", true), Quantity::magnetometer);
    return files;
  }

  const std::optional<std::string> metadata = listing.find("metadata");
  format = metadata ? formats::phone("Sensor Logger", hasApplesSign(*metadata)) : formats::phone("phyphox");
  if (!add(listing.find("gyroscope"), Quantity::gyro)) {
    throw LogError(folder, 0, "this folder has neither Gyroscope.csv nor a *_sensor_combined_0.csv");
  }
  if (!add(listing.find("totalacceleration"), Quantity::accelerometer)) {
    // Sensor Logger's Accelerometer.csv has gravity taken out.
    if (!add(listing.find("accelerometer"), Quantity::accelerometer) ||
        (metadata && !add(listing.find("gravity"), Quantity::accelerometer))) {
      throw LogError(folder, 0,
                     metadata
                         ? "this folder needs TotalAcceleration.csv, or Accelerometer.csv and Gravity.csv"
                         : "this folder has no Accelerometer.csv: record acceleration with g");
    }
  }
  add(listing.find("magnetometer"), Quantity::magnetometer);
  return files;
}

}  // namespace dcm::tools
