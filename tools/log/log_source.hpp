#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "log/axes.hpp"
#include "log/row.hpp"

namespace dcm::tools {

/// How one sensor's columns become a Row's values: axes(unit * columns).
struct SensorLayout {
  bool present = false;
  double unit = 1;
  Axes axes;
  bool isUnitStated = false;  ///< By the file itself, so that the data cannot overrule it.
  bool isUnitAssumed =
      false;  ///< No option, header or format gives it: `unit` is 1, or the format's likeliest.
};

/// What a log's own parameters say, in the words and units of the command line.
struct LoggedSettings {
  std::string vehicle;                ///< free, copter, plane or car; empty if it does not say
  std::optional<double> declination;  ///< degrees east
  std::optional<double> gpsDelay;     ///< s
};

/// What the reader took a log for, options included.
struct LogLayout {
  std::string format;   ///< For people: "dcm", "ROS", ...
  double timeUnit = 1;  ///< s
  SensorLayout gyro;    ///< Its unit leaves out ReadOptions::gyroScale.
  SensorLayout accelerometer;
  SensorLayout magnetometer;
  bool hasGps = false;  ///< These say that there are columns, whose cells may yet all be empty.
  bool hasAirspeed = false;
  bool hasWheelSpeed = false;
  bool hasHeading = false;
  bool hasReference = false;
  bool isTimeUnitStated = true;
  bool isGpsUnitStated = false;
  bool areAxesAssumed = false;  ///< Its source does not say where its axes point.
  std::string ifUpsideDown;   ///< What to tell the user if the log starts so; empty if its axes are certain.
  std::string referenceName;  ///< Empty if the reference is the truth; else whose estimate it is.
  LoggedSettings settings;
  std::map<std::string, std::string> statements;  ///< Each "# dcm KEY: VALUE" above the header.
  std::vector<std::string> files;  ///< Those that no output may replace. "-" is standard input.

  /// A sentence for each sensor in the log of which no row has a sample. It may grow until the last row.
  std::vector<std::string> leftOut;
};

/// The rows of one log, whatever its format. Every member may throw LogError.
class LogSource {
 public:
  virtual ~LogSource() = default;

  virtual bool next(Row& row) = 0;
  virtual std::uint64_t skippedRows() const = 0;
  virtual std::optional<double> fractionRead() const = 0;

  LogLayout layout;
};

}  // namespace dcm::tools
