#pragma once

#include <array>
#include <dcm/geometry/matrix.hpp>
#include <optional>

#include "log/axes.hpp"
#include "log/row.hpp"
#include "log/units.hpp"

namespace dcm::tools {

/// The three-axis sensors, as indices of `sensorColumns`.
enum SensorIndex : std::size_t { gyroIndex, accelerometerIndex, magnetometerIndex, sensorCount };

struct SensorColumn {
  const char* name;
  const char* option;  ///< As in --acc-unit
  Dimension dimension;
  std::optional<Triple> Row::*reading;
};

constexpr std::array<SensorColumn, sensorCount> sensorColumns{
    {{"gyro", "gyro", Dimension::rate, &Row::gyro},
     {"accelerometer", "acc", Dimension::acceleration, &Row::accelerometer},
     {"magnetometer", "mag", Dimension::field, &Row::magnetometer}}};

/// One sensor's member of anything that has a `gyro`, an `accelerometer` and a `magnetometer`.
template <class Three>
auto& ofSensor(Three& all, std::size_t sensor) {
  return sensor == gyroIndex ? all.gyro : sensor == accelerometerIndex ? all.accelerometer : all.magnetometer;
}

inline Vector3<double> vectorOf(const Triple& values) { return {values[0], values[1], values[2]}; }
inline Triple tripleOf(const Vector3<double>& v) { return {v.x, v.y, v.z}; }

inline Matrix3<double> matrixOf(const Axes& axes) {
  return Matrix3<double>(vectorOf(axes({1, 0, 0})), vectorOf(axes({0, 1, 0})), vectorOf(axes({0, 0, 1})))
      .transposed();
}

/// What takes a reading in the axes `from` to the same reading in the axes `to`.
inline Axes changeOfAxes(const Axes& from, const Axes& to) {
  const Vector3<double> back = matrixOf(from).transposed() * Vector3<double>(1, 2, 3);
  return Axes{{static_cast<int>(back.x), static_cast<int>(back.y), static_cast<int>(back.z)}}.then(to);
}

}  // namespace dcm::tools
