#include "replay/levelling.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <dcm/sensors/units.hpp>
#include <stdexcept>
#include <vector>

namespace dcm::tools {
namespace {

Vector3<double> meanOf(const std::vector<Vector3<double>>& all, std::size_t first, std::size_t end) {
  Vector3<double> sum;
  for (std::size_t i = first; i < end; ++i) {
    sum += all[i];
  }
  return sum * (1 / static_cast<double>(end - first));
}

}  // namespace

Trim<double> trimOf(const Triple& angles) {
  Trim<double> trim;
  trim.set({angles[0] * units::degree, angles[1] * units::degree, angles[2] * units::degree});
  return trim;
}

void applyTrim(const Trim<double>& trim, Row& row) {
  for (std::optional<Triple>* reading : {&row.gyro, &row.accelerometer, &row.magnetometer}) {
    if (*reading) {
      *reading = tripleOf(trim(vectorOf(**reading)));
    }
  }
}

ReplayOptions levelled(ReplayOptions options, const RowSource& source, std::deque<Row>& ahead) {
  constexpr std::size_t mostRows = 500'000;  // for a log whose time stands still
  constexpr double absurdForce = 320;        // m/s²
  constexpr std::size_t samplesInStretch = 50;
  constexpr std::size_t mostStretches = 16;
  constexpr double largestTurn = 2 * units::degree;

  const Calibration calibration = calibrationOf(options);
  std::vector<Vector3<double>> forces;
  double start = NAN;
  for (Row row; ahead.size() < mostRows && source(row);) {
    ahead.push_back(row);
    start = std::isfinite(start) ? start : row.time;
    if (row.time - start > options.level.value_or(0)) {
      break;
    }
    calibration.apply(row);
    const Vector3<double> force = vectorOf(row.accelerometer.value_or(Triple{}));
    if (dot(force, force) > 0 && dot(force, force) < absurdForce * absurdForce) {
      forces.push_back(force);
    }
  }
  if (forces.empty()) {
    throw std::invalid_argument("--level: the accelerometer has no reading in that time");
  }

  // Vibration averages out of each stretch, and a turn does not.
  const Vector3<double> mean = meanOf(forces, 0, forces.size());
  const std::size_t stretches = std::clamp<std::size_t>(forces.size() / samplesInStretch, 1, mostStretches);
  for (std::size_t i = 0; i < stretches; ++i) {
    const Vector3<double> part =
        meanOf(forces, i * forces.size() / stretches, (i + 1) * forces.size() / stretches);
    if (dot(part, mean) < std::cos(largestTurn) * std::sqrt(dot(part, part) * dot(mean, mean))) {
      throw std::invalid_argument("--level: the vehicle tilts or speeds up in that time. Give a shorter one");
    }
  }
  Trim<double> trim = trimOf(options.trim.value_or(Triple{}));
  if (!trim.level(mean)) {
    throw std::invalid_argument("--level: the accelerometer does not read 1 g in that time. Try dcm check");
  }
  const auto& angles = trim.angles();
  options.trim = {angles.roll / units::degree, angles.pitch / units::degree, angles.yaw / units::degree};
  if (options.note) {
    options.note(fmt::format("levelled with --trim {:.2f}", fmt::join(*options.trim, ",")));
  }
  return options;
}

}  // namespace dcm::tools
