#pragma once

#include <dcm/sensors/correction.hpp>
#include <optional>
#include <string>

#include "log/sensors.hpp"

namespace dcm::tools {

constexpr double largestLatency = 0.12;  ///< s, either way: the most that a filter allows for

/// Corrections in the axes and units of a Row, and how the log was read that they were made from.
struct Calibration {
  std::optional<Correction> gyro;
  std::optional<Correction> accelerometer;
  std::optional<Correction> magnetometer;

  // These are for the filter's settings, and `apply` leaves them out.
  std::optional<double> accelerometerLatency;  ///< s behind the gyro
  std::optional<double> magnetometerLatency;
  std::optional<double> compassOffset;  ///< rad east, beyond the declination

  // Versions 1 and 2 of the file lack these.
  std::array<std::optional<double>, sensorCount> units;
  std::array<std::optional<Axes>, sensorCount> axes;
  std::string format;  ///< That of the log, as a key

  /// A force or a field that is all zeros marks a failed reading, and stays as it is.
  void apply(Row& row) const;

  /// Takes a further offset, in µT, from the corrected field.
  void addMagnetometerOffset(const Triple& offset);

  /// Makes a sensor's correction hold for its columns in other axes. If its own are not known, it stays.
  void turnTo(std::size_t sensor, const Axes& to);

  /// Fills in what an earlier calibration of the device has, and this one lacks.
  void keep(Calibration earlier);
};

/// The correction that goes on to take an offset from what this one gives.
Correction withOffset(Correction correction, const Vector3<double>& offset);

/// What a gain becomes for readings that are turned by a rotation or a reflection.
Matrix3<double> turnedGain(const Matrix3<double>& gain, const Matrix3<double>& turn);

/// Whether it is more than an offset.
bool hasGain(const Correction& correction);

}  // namespace dcm::tools
