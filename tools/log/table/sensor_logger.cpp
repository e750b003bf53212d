#include "log/table/sensor_logger.hpp"

#include <cmath>
#include <limits>
#include <map>

#include "log/number.hpp"
#include "log/table/cells.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

using Fields = std::map<std::string, std::string>;

/// The cells of the last of a file's first few rows, by the keys of their titles. The very first may be
/// zeros.
Fields earlyRowOf(const std::optional<std::string>& path) {
  constexpr std::uint64_t mostLines = 10;
  Fields fields;
  if (!path) {
    return fields;
  }
  LineReader lines(*path, openLogFile(*path));
  Titles titles;
  char separator = ',';
  Cells cells;
  for (Line line; lines.next(line) && line.number <= mostLines;) {
    if (isBlankOrComment(line.text)) {
      continue;
    }
    if (titles.size() < 2) {
      const std::size_t first = line.text.find_first_of(",;\t");
      separator = first == std::string_view::npos ? ',' : line.text[first];
      titles = splitTitles(line.text, separator);
      continue;
    }
    splitCells(line.text, separator, cells);
    for (std::size_t i = 0; i < std::min(titles.size(), cells.size()); ++i) {
      fields[keyOf(titles[i])] = folded(cells[i]);
    }
  }
  return fields;
}

double numberIn(const std::string& cell) {
  return parseNumber(cell, cell.find(',') == std::string::npos ? '.' : ',')
      .value_or(std::numeric_limits<double>::quiet_NaN());
}

/// The cosine between the force in a file and up, which the phone's own attitude gives alike on either
/// platform.
double upwardness(const Folder& folder, const std::string& forceFile) {
  Fields attitude = earlyRowOf(folder.named("orientation"));
  Fields force = earlyRowOf(forceFile);
  const double w = numberIn(attitude["qw"]);
  const double x = numberIn(attitude["qx"]);
  const double y = numberIn(attitude["qy"]);
  const double z = numberIn(attitude["qz"]);
  const Triple f = {numberIn(force["x"]), numberIn(force["y"]), numberIn(force["z"])};
  return (2 * (x * z - w * y) * f[0] + 2 * (y * z + w * x) * f[1] + (w * w - x * x - y * y + z * z) * f[2]) /
         std::hypot(f[0], f[1], f[2]);
}

/// On an iPhone the app keeps Apple's sign, which is that of gravity, unless it is told to standardise.
void settleSign(const Folder& folder, ForceFiles& force) {
  constexpr double clearCosine = 0.7;
  Format& format = force.format;
  if (Fields metadata = earlyRowOf(folder.named("metadata")); !metadata["platform"].empty()) {
    format.reversesAccelerometer = metadata["platform"] == "ios" && metadata["standardisation"] != "true";
  } else if (folder.named("totalacceleration")) {
    format.sign = "Android's, since only there is this file written";
  } else if (const double cosine = upwardness(folder, force.paths.back()); std::abs(cosine) > clearCosine) {
    format.reversesAccelerometer = cosine < 0;
    format.sign =
        cosine < 0 ? "an iPhone's, judged by Orientation.csv" : "Android's, judged by Orientation.csv";
  } else {
    folder.fail(
        "the sign of Sensor Logger's acceleration depends on the phone, and neither Metadata.csv nor "
        "Orientation.csv "
        "is here to show it. For Android or standardised units give --acc-axes y,x,-z; for an iPhone, "
        "--acc-axes "
        "-y,-x,z");
  }
}

}  // namespace

ForceFiles forceFilesOfSensorLogger(const Folder& folder, Format format, const ReadOptions& options) {
  ForceFiles force{{}, std::move(format)};
  const std::optional<std::string> linear = folder.named("accelerometer");
  const std::optional<std::string> gravity = folder.named("gravity");
  if (const auto total = folder.named("totalacceleration")) {
    force.paths = {*total};
  } else if (linear && gravity) {
    force.paths = {*linear, *gravity};
  } else if (const auto raw = folder.named("accelerometeruncalibrated")) {
    force.paths = {*raw};
    force.format.forceUnit.reset();  // m/s² or g, by the phone
  } else {
    folder.fail(
        "Sensor Logger's Accelerometer.csv has gravity taken out, and attitude needs it in. Export "
        "Gravity.csv with "
        "it, or TotalAcceleration.csv");
  }
  if (!options.accelerometer.axes) {
    settleSign(folder, force);
  }
  return force;
}

}  // namespace dcm::tools
