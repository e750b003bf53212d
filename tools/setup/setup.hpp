#pragma once

#include <map>
#include <string>

#include "check/measure.hpp"
#include "log/read_options.hpp"
#include "replay/replay_options.hpp"

namespace dcm::tools {

/// All that the user says of a log and of how to run it.
struct Request {
  ReadOptions reading;
  ReplayOptions replay;
  std::string calibrationFile;       ///< Where `replay.calibration` is from; empty for none
  std::string stateFile;             ///< The same for `replay.state`
  std::string turned;                ///< The axes by which the columns have been turned already, if any
  std::vector<std::string> without;  ///< Sensors to leave out: mag, gps, airspeed or heading
  Hemisphere hemisphere = Hemisphere::unknown;
  bool isDiagnosing =
      false;  ///< Nothing but units is taken from the data, and a doubt is no reason to refuse.
};

/// Who gave a setting. One that nobody gave keeps its default.
enum class Origin { user, file, data };

/// How one log is read and run. Each setting is taken from the first to give it of: the user, index.csv, the
/// log itself, the calibration file and the data. For the units of the gyro and the accelerometer the data
/// come before the calibration file, which may have been made from another kind of log.
class Setup {
 public:
  struct Setting {
    std::string value;  ///< As its option takes it
    Origin origin;
  };

  /// Takes what is stated. `logged` is how the rows come; `path` is empty for rows that are from no file.
  /// Throws std::invalid_argument where the axes of the calibration leave a doubt.
  Setup(Request request, LogLayout logged, const std::string& name, const std::string& path);

  /// Whether the data have to give a sensor's unit, and whether they may give more than units.
  bool lacksUnit(std::size_t sensor) const;
  bool isPlainTable() const;

  /// Takes what is still open from the start of the log. Throws LogError if a unit then stays unknown.
  void take(const Measured& measured);
  void takeFieldUnit(const std::vector<Row>& start);

  /// Takes a row as it comes to the units and axes of `layout()`.
  void convert(Row& row) const;

  const Request& request() const { return request_; }
  const LogLayout& layout() const { return layout_; }
  const ReplayOptions& replay() const { return request_.replay; }
  const std::map<std::string, Setting>& settings() const { return settings_; }  ///< By the option's name
  bool isMeasured(std::size_t sensor) const;
  CheckSetup forCheck() const;

  /// The same words as Request::turned takes, for the converted rows. Empty if they are the columns as
  /// logged.
  std::string turned() const;

  /// A calibration that was made from the converted rows, with what a later run needs to know of them.
  Calibration stamped(Calibration calibration) const;

 private:
  bool offer(const std::string& option, const std::string& value, Origin origin);
  void offerFilterSettings(const ReplayOptions& given, Origin origin);
  void offerUnit(std::size_t sensor, std::optional<double> unit, Origin origin);
  void offerAxes(std::size_t sensor, std::optional<Axes> axes, Origin origin);
  void takeCalibration();
  void announce(const std::string& source);
  Axes sensorAxes(std::size_t sensor) const;
  bool isRelatedToCalibration() const;

  Request request_;
  std::string name_;
  LogLayout logged_;
  LogLayout layout_;
  std::optional<std::array<Axes, sensorCount>> turnedBefore_;
  std::array<Axes, sensorCount> changes_;  ///< From the axes of `logged_` to those of `layout_`
  std::map<std::string, Setting> settings_;
  std::string taken_;  ///< The options that the latest source gave
};

}  // namespace dcm::tools
