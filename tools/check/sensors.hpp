#pragma once

#include <array>
#include <optional>

#include "log/row.hpp"

namespace dcm::tools {

/// The three-axis sensors, as indices of `sensorColumns`.
enum SensorIndex : std::size_t { gyroIndex, accelerometerIndex, magnetometerIndex, sensorCount };

struct SensorColumn {
  const char* name;
  std::optional<Triple> Row::*reading;
};

constexpr std::array<SensorColumn, sensorCount> sensorColumns{
    {{"gyro", &Row::gyro}, {"accelerometer", &Row::accelerometer}, {"magnetometer", &Row::magnetometer}}};

}  // namespace dcm::tools
