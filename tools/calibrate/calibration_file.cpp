#include "calibrate/calibration_file.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <cmath>
#include <iterator>
#include <set>
#include <sstream>
#include <stdexcept>

#include "log/bytes/line_reader.hpp"
#include "log/log_error.hpp"
#include "log/number.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

constexpr int latestVersion = 3;
constexpr std::size_t largestFile = 65536;  // bytes

using Words = std::vector<std::string>;

/// An entry of one number.
struct NumberEntry {
  const char* name;
  const char* unit;
  double largest;
  std::optional<double> Calibration::*value;
};

constexpr NumberEntry numberEntries[] = {
    {"accelerometer_latency", "s", largestLatency, &Calibration::accelerometerLatency},
    {"magnetometer_latency", "s", largestLatency, &Calibration::magnetometerLatency},
    {"compass_offset", "rad", 3.1416, &Calibration::compassOffset}};

int versionIn(const Words& words) {
  if (words.size() != 3 || words[0] != "dcm" || words[1] != "calibration") {
    throw std::invalid_argument(
        "this is not a calibration file, which starts with \"dcm calibration\"; dcm calibrate writes one");
  }
  for (int version = 1; version <= latestVersion; ++version) {
    if (words[2] == std::to_string(version)) {
      return version;
    }
  }
  throw std::invalid_argument(fmt::format("the file has version {}, and this dcm reads versions 1 to {}",
                                          inQuotes(words[2]), latestVersion));
}

std::vector<double> numbersIn(const Words& words, std::size_t count) {
  if (words.size() != 1 + count) {
    throw std::invalid_argument(fmt::format("{} takes {} number{}, not {}", words[0], count,
                                            count > 1 ? "s with spaces between" : "", words.size() - 1));
  }
  std::vector<double> numbers;
  for (std::size_t i = 1; i <= count; ++i) {
    if (!std::isfinite(numbers.emplace_back(parseNumber(words[i]).value_or(NAN)))) {
      throw std::invalid_argument(inQuotes(words[i]) + " is not a number such as -1.25");
    }
  }
  return numbers;
}

/// Returns the version that brought the entry.
int readEntry(const Words& words, Calibration& calibration) {
  std::string text;
  for (std::size_t i = 1; i < words.size(); ++i) {
    text += words[i];
  }
  for (const NumberEntry& entry : numberEntries) {
    if (words[0] == entry.name) {
      if (std::abs((calibration.*entry.value).emplace(numbersIn(words, 1)[0])) > entry.largest) {
        throw std::invalid_argument(
            fmt::format("{0} must be from -{1} to {1} {2}", entry.name, entry.largest, entry.unit));
      }
      return 2;
    }
  }
  for (std::size_t sensor = 0; sensor < sensorCount; ++sensor) {
    const std::string name = sensorColumns[sensor].name;
    std::optional<Correction>& correction = ofSensor(calibration, sensor);
    if (words[0] == name + "_offset") {
      const std::vector<double> n = numbersIn(words, 3);
      correction.emplace(correction.value_or(Correction())).offset = {n[0], n[1], n[2]};
      return 1;
    }
    if (words[0] == name + "_gain") {
      const std::vector<double> n = numbersIn(words, 9);
      const Matrix3<double> gain({n[0], n[1], n[2]}, {n[3], n[4], n[5]}, {n[6], n[7], n[8]});
      if (!std::isnormal(dot(gain.x, cross(gain.y, gain.z)))) {
        throw std::invalid_argument("this gain has no inverse: it would lose an axis");
      }
      correction.emplace(correction.value_or(Correction())).gain = gain;
      return 1;
    }
    if (words[0] == name + "_unit") {
      calibration.units[sensor] = parseUnit(sensorColumns[sensor].dimension, text);
      return 3;
    }
    if (words[0] == name + "_axes") {
      calibration.axes[sensor] = parseAxes(text);
      return 3;
    }
  }
  if (words[0] == "log_format") {
    calibration.format = keyOf(text);
    return 3;
  }
  throw std::invalid_argument(
      inQuotes(words[0]) +
      " is not gyro, accelerometer or magnetometer followed by _offset, _gain, _unit or "
      "_axes, nor a _latency, compass_offset or log_format");
}

std::string numbersOf(const Vector3<double>& v) {
  return fmt::format("{:.7g} {:.7g} {:.7g}", v.x + 0.0, v.y + 0.0, v.z + 0.0);
}

Calibration readCalibration(const std::string& name, Bytes bytes) {
  LineReader lines(name, std::move(bytes));
  Calibration calibration;
  std::set<std::string> seen;
  int version = 0;
  std::size_t size = 0;
  for (Line line; lines.next(line);) {
    std::istringstream text(folded(line.text.substr(0, line.text.find('#'))));
    const Words words(std::istream_iterator<std::string>(text), {});
    try {
      if ((size += line.text.size() + 1) > largestFile + 1) {
        throw std::invalid_argument(fmt::format("a calibration file has {} bytes at most", largestFile));
      }
      if (words.empty()) {
        continue;
      }
      if (!seen.insert(words[0]).second) {
        throw std::invalid_argument(inQuotes(words[0]) + " is there twice");
      }
      if (version == 0) {
        version = versionIn(words);
      } else if (const int needed = readEntry(words, calibration); needed > version) {
        throw std::invalid_argument(
            fmt::format("{} needs a file that starts with \"dcm calibration {}\"", words[0], needed));
      }
    } catch (const std::invalid_argument& error) {
      throw LogError(name, line.number, error.what());
    }
  }
  if (seen.size() < 2) {
    throw LogError(name, 0, "the file holds no calibration; dcm calibrate writes one");
  }
  return calibration;
}

/// The lines of `before` that `after` lacks, each after a line break.
std::string linesLacking(const std::string& after, const std::string& before) {
  std::string lacking;
  std::istringstream lines(before);
  for (std::string line; std::getline(lines, line);) {
    lacking += after.find(line + '\n') == std::string::npos ? '\n' + line : "";
  }
  return lacking;
}

}  // namespace

Calibration loadCalibration(const std::string& path) { return readCalibration(path, openLogFile(path)); }

Calibration parseCalibration(const std::string& name, std::string bytes) {
  return readCalibration(name, openMemory(std::move(bytes)));
}

std::string toText(const Calibration& calibration) {
  std::string text = fmt::format(
      "dcm calibration {}\n# corrected = gain * (axes(unit * columns) - offset). A gain is three rows.\n",
      latestVersion);
  text += calibration.format.empty() ? "" : "log_format " + calibration.format + "\n";
  for (std::size_t sensor = 0; sensor < sensorCount; ++sensor) {
    const auto& [name, option, dimension, reading] = sensorColumns[sensor];
    if (const auto& unit = calibration.units[sensor]) {
      text += fmt::format("{}_unit {}\n", name, unitText(dimension, *unit));
    }
    if (const auto& axes = calibration.axes[sensor]) {
      text += fmt::format("{}_axes {}\n", name, toText(*axes));
    }
    if (const auto& correction = ofSensor(calibration, sensor)) {
      text +=
          fmt::format("{}_offset {}  # {}\n", name, numbersOf(correction->offset), unitText(dimension, 1));
      if (const Matrix3<double>& gain = correction->gain; hasGain(*correction)) {
        text += fmt::format("{}_gain {}  {}  {}\n", name, numbersOf(gain.x), numbersOf(gain.y),
                            numbersOf(gain.z));
      }
    }
  }
  for (const NumberEntry& entry : numberEntries) {
    if (const auto& value = calibration.*entry.value) {
      text += fmt::format("{} {:.7g}  # {}\n", entry.name, *value, entry.unit);
    }
  }
  return text;
}

std::string addedToFile(Calibration calibration, const std::string& path,
                        const std::function<void(const std::string&)>& tell) {
  struct stat status = {};
  if (path != "-" && path != "/dev/stdout" && ::stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode) &&
      status.st_size > 0) {
    try {
      const Calibration before = loadCalibration(path);
      Calibration turned;  // the same in the new axes, in which a line can be put back
      turned.axes = calibration.axes;
      turned.keep(before);
      calibration.keep(before);
      if (const std::string lost = linesLacking(toText(calibration), toText(turned)); !lost.empty()) {
        tell(fmt::format("{} no longer holds these lines. Put back any that were better:{}", path, lost));
      }
    } catch (const LogError& error) {
      throw std::invalid_argument(std::string(error.what()) + ". It is left as it is: choose another name");
    }
  }
  return toText(calibration);
}

}  // namespace dcm::tools
