#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "log/axes.hpp"

namespace dcm::tools {

/// Each member that is set replaces what the file says, or what its format implies.
struct SensorOptions {
  std::optional<double> unit;  ///< What a 1 in the file stands for, in the unit of Row.
  std::optional<Axes> axes;    ///< In terms of the file's own x, y and z columns.
};

/// What the user says about a log.
struct ReadOptions {
  std::vector<std::string>
      columns;                     ///< A name for each column in turn ("-" for none), or "gyr_x=TITLE" pairs.
  std::optional<double> timeUnit;  ///< s
  std::optional<double> rate;      ///< Hz. The rows are evenly spaced, whatever their time stamps.
  std::optional<Axes> axes;        ///< For the sensors that have none of their own.
  SensorOptions gyro;
  SensorOptions accelerometer;
  SensorOptions magnetometer;
  std::vector<std::string> topics;  ///< Those to take in place of the first; of a table, its device.
  double gyroScale = 1;             ///< Multiplies the gyro, on top of its unit.
  bool skipBadRows = false;
  bool needsGyro = true;  ///< Whether a log without a gyro's columns is refused.

  /// Told what the columns were taken for and, at the end, which rows were skipped. May be empty.
  std::function<void(const std::string&)> note;

  /// Called before each read from a pipe or a terminal, which may take a while. May be empty.
  std::function<void()> beforeWaiting;

  bool hasAxes() const { return axes || gyro.axes || accelerometer.axes || magnetometer.axes; }

  void tell(const std::string& file, const std::string& text) const {
    if (note) {
      note(file + ": " + text);
    }
  }
};

}  // namespace dcm::tools
