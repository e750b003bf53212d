#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "calibrate/calibration.hpp"

namespace dcm::tools {

/// How to run rows through a filter, in the words and units of the command line. What is left unset keeps the
/// filter's default.
struct ReplayOptions {
  std::string filter = "default";              ///< default, light, full, premerlani or starlino
  std::string scalar = "double";               ///< float, double, fixed32 or fixed16
  std::string frame = "ned";                   ///< ned, enu or nwu: of the estimates, not of the rows
  std::string vehicle;                         ///< free, copter, plane or car
  std::optional<double> declination;           ///< degrees east
  std::optional<double> gpsDelay;              ///< s
  std::optional<double> gyroRange;             ///< degrees a second
  std::optional<double> accelerometerRange;    ///< g
  std::optional<double> accelerometerLatency;  ///< s behind the gyro
  std::optional<double> magnetometerLatency;   ///< s
  std::optional<double> gyroNoise;             ///< rad/√s
  std::optional<double> gyroBiasWalk;          ///< rad/s/√s
  std::optional<Triple> leverArm;  ///< m forward, right and down, from the IMU to the antenna or the pivot
  Calibration calibration;         ///< In the axes of the rows. Its latencies count only as those above.
  std::optional<Triple> magnetometerOffset;  ///< µT, taken off after the calibration
  std::optional<Triple> trim;                ///< The board's roll, pitch and yaw in the vehicle: degrees
  std::optional<double> level;  ///< s from the first row, for which the vehicle is level and still
  std::optional<std::vector<std::uint8_t>> state;  ///< To start from, as a filter's `save` wrote it
  bool smooth = false;

  /// Told the trim that `level` finds, and of each sensor that the filter never used. May be empty.
  std::function<void(const std::string&)> note;

  /// Called often while the smoother works, and may throw to stop it. May be empty.
  std::function<void()> poll;
};

/// Throws std::invalid_argument, naming the option, for options that make no sense.
void checkOptions(const ReplayOptions& options);

}  // namespace dcm::tools
