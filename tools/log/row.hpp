#pragma once

#include <array>
#include <cstdint>
#include <optional>

namespace dcm::tools {

using Triple = std::array<double, 3>;

/// One row of a log: SI units, body forward-right-down, earth north-east-down. An absent member means no new
/// sample. Values are as logged: they may be NaN, infinite or absurd, and time may repeat or run backward.
struct Row {
  double time = 0;                                 ///< s
  std::optional<Triple> gyro;                      ///< rad/s
  std::optional<Triple> accelerometer;             ///< Specific force, m/s²
  std::optional<Triple> magnetometer;              ///< µT
  std::optional<Triple> gpsVelocity;               ///< North, east, down, m/s
  std::optional<double> airspeed;                  ///< m/s
  std::optional<double> wheelSpeed;                ///< m/s
  std::optional<double> heading;                   ///< Of an external source, rad east of north
  std::optional<std::array<double, 4>> reference;  ///< Body to earth: w, x, y, z
  std::uint64_t line = 0;                          ///< In the file, from 1
};

}  // namespace dcm::tools
