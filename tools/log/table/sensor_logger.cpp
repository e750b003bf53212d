#include <cmath>
#include <limits>
#include <map>

#include "log/number.hpp"
#include "log/rotation.hpp"
#include "log/table/folder.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

using Fields = std::map<std::string, std::string>;

/// The cells of the last of a file's first few rows, by the keys of their titles. The very first may be
/// zeros.
Fields earlyRowOf(const StoredFile* file) {
  constexpr std::uint64_t mostLines = 10;
  Fields fields;
  if (file == nullptr) {
    return fields;
  }
  LineReader lines(file->path, file->open());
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
double upwardness(const Folder& folder, const StoredFile* forceFile) {
  Fields attitude = earlyRowOf(folder.named("orientation"));
  Fields force = earlyRowOf(forceFile);
  const Rotation q = {numberIn(attitude["qw"]), numberIn(attitude["qx"]), numberIn(attitude["qy"]),
                      numberIn(attitude["qz"])};
  const Triple f = {numberIn(force["x"]), numberIn(force["y"]), numberIn(force["z"])};
  return rotated(q, f)[2] / std::hypot(f[0], f[1], f[2]);
}

/// On an iPhone the app keeps Apple's sign, which is that of gravity, unless it is told to standardise.
void settleSign(const Folder& folder, const StoredFile* gravity, Format& format) {
  constexpr double clearCosine = 0.7;
  if (Fields metadata = earlyRowOf(folder.named("metadata")); !metadata["platform"].empty()) {
    format.reversesAccelerometer = metadata["platform"] == "ios" && metadata["standardisation"] != "true";
  } else if (folder.named("totalacceleration") != nullptr) {
    format.sign = "Android's, since only there is this file written";
  } else if (const double cosine = upwardness(folder, gravity); std::abs(cosine) > clearCosine) {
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

std::vector<const StoredFile*> forceFilesOfSensorLogger(const Folder& folder, Format& format,
                                                        const ReadOptions& options) {
  std::vector<const StoredFile*> files;
  const StoredFile* linear = folder.named("accelerometer");
  const StoredFile* gravity = folder.named("gravity");
  if (const StoredFile* total = folder.named("totalacceleration")) {
    files = {total};
  } else if (linear != nullptr && gravity != nullptr) {
    files = {linear, gravity};
  } else if (const StoredFile* raw = folder.named("accelerometeruncalibrated")) {
    files = {raw};
    format.forceUnit.reset();  // m/s² or g, by the phone
  } else {
    folder.fail(
        "Sensor Logger's Accelerometer.csv has gravity taken out, and attitude needs it in. Export "
        "Gravity.csv with "
        "it, or TotalAcceleration.csv");
  }
  if (!options.accelerometer.axes) {
    settleSign(folder, files.back(), format);
  }
  return files;
}

}  // namespace dcm::tools
