#include <cmath>
#include <stdexcept>

#include "calibrate/calibration_file.hpp"
#include "log/bytes/byte_source.hpp"
#include "log/number.hpp"
#include "log/table/columns.hpp"
#include "log/text.hpp"
#include "setup/arguments.hpp"
#include "setup/setup.hpp"

namespace dcm::tools {
namespace {

using Take = std::function<void(const std::string&)>;

Take unitInto(std::optional<double>& unit, Dimension dimension) {
  return [&unit, dimension](const std::string& text) { unit = parseUnit(dimension, text); };
}

Take axesInto(std::optional<Axes>& axes) {
  return [&axes](const std::string& text) { axes = parseAxes(text); };
}

template <class Number>
Take positiveInto(Number& target) {
  return [&target](const std::string& text) {
    const double number = parseNumber(text).value_or(0);
    if (!std::isnormal(number) || number < 0) {
      throw std::invalid_argument(inQuotes(text) + " is not a number above 0");
    }
    target = number;
  };
}

Take tripleInto(std::optional<Triple>& target, const char* what) {
  return [&target, what](const std::string& text) {
    const std::vector<std::string_view> parts = pieces(text, ',');
    Triple& values = target.emplace();
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] = parts.size() == values.size() ? parseNumber(parts[i]).value_or(NAN) : NAN;
      if (!std::isfinite(values[i])) {
        throw std::invalid_argument(inQuotes(text) + " is not three " + what +
                                    " with commas between, such as 1.5,-3,0");
      }
    }
  };
}

/// A file that is longer than any state is read no further, and so counts as damaged.
std::vector<std::uint8_t> stateIn(const std::string& path) {
  constexpr std::size_t longestState = 1 << 16;
  const Bytes file = openLogFile(path);
  std::vector<std::uint8_t> bytes;
  for (char byte = 0; bytes.size() < longestState && file->read(&byte, 1) > 0;) {
    bytes.push_back(static_cast<std::uint8_t>(byte));
  }
  return bytes;
}

}  // namespace

void addReplayOptions(Arguments& arguments, Request& request) {
  ReplayOptions& options = request.replay;
  arguments.heading("The filter");
  arguments.add({"--filter",
                 "",
                 &options.filter,
                 "The preset (default: default)",
                 {"default", "light", "full", "premerlani", "starlino"}});
  arguments.add({"--scalar",
                 "",
                 &options.scalar,
                 "The number format (default: double); fixed16 is for premerlani alone",
                 {"float", "double", "fixed32", "fixed16"}});
  arguments.add({"--smooth", "", &options.smooth, "Use the whole log, forward and backward, for each row"});
  arguments.add({"--vehicle",
                 "",
                 &options.vehicle,
                 "What carries the sensor (default: free)",
                 {"free", "copter", "plane", "car"}});
  arguments.add({"--declination", "DEG", &options.declination,
                 "How far magnetic north lies east of true north (default: 0)"});
  arguments.add({"--gps-delay", "S", &options.gpsDelay, "How late the GPS fixes come (default: 0.2)"});
  arguments.add({"--gyro-range", "DEG_PER_S", &options.gyroRange, "The gyro's full scale (default: 2000)"});
  arguments.add(
      {"--acc-range", "G", &options.accelerometerRange, "The accelerometer's full scale (default: 16)"});
  arguments.add({"--acc-latency", "S", &options.accelerometerLatency,
                 "How far the accelerometer lags the gyro (default: 0.0035)"});
  arguments.add({"--mag-latency", "S", &options.magnetometerLatency,
                 "How far the magnetometer lags the gyro (default: 0.0125)"});
  arguments.add(
      {"--lever-arm", "X,Y,Z", tripleInto(options.leverArm, "lengths"),
       "From the IMU to the GPS antenna or the centre of rotation, in metres forward, right and down"});
  arguments.add({"--calibration", "FILE",
                 [&request](const std::string& path) {
                   request.replay.calibration = loadCalibration(path);
                   request.calibrationFile = path;
                 },
                 "A file from dcm calibrate, or from dcm replay --save-calibration"});
  arguments.add({"--mag-offset", "X,Y,Z", tripleInto(options.magnetometerOffset, "numbers"),
                 "Hard iron to take off, in uT and body axes"});
  arguments.add({"--trim", "ROLL,PITCH,YAW", tripleInto(options.trim, "angles"),
                 "How the board sits in the vehicle, in degrees"});
  arguments.add(
      {"--level", "S", &options.level,
       "The vehicle is level and still for the first S seconds: take the trim's roll and pitch from them"});
  arguments.add({"--gyro-noise", "N", &options.gyroNoise, "The filter's setting gyroNoise, in rad/sqrt(s)"});
  arguments.add(
      {"--gyro-bias-walk", "N", &options.gyroBiasWalk, "Its setting gyroBiasWalk, in rad/s/sqrt(s)"});
  arguments.add({"--state", "FILE",
                 [&request](const std::string& path) {
                   request.replay.state = stateIn(path);
                   request.stateFile = path;
                 },
                 "Start from the bytes that a chip's filter.save() wrote"});
  arguments.add({"--frame",
                 "",
                 &options.frame,
                 "The earth's and the body's axes in the output: with enu and nwu the body's are forward, "
                 "left and up (default: ned)",
                 {"ned", "enu", "nwu"}});
}

void addReadingOptions(Arguments& arguments, Request& request) {
  ReadOptions& options = request.reading;
  arguments.heading("Reading the log");
  const Take addTopic = [&options](const std::string& name) { options.topics.push_back(name); };
  arguments.add({"--imu", "NAME", addTopic, "The IMU of a log that has several: its topic, name or number"});
  arguments.add(
      {"--topic", "NAME", addTopic, "Another of that log's magnetometers, GPS receivers or attitudes"});
  arguments.add({"--columns", "LIST",
                 Take([&options](const std::string& list) { options.columns = parseColumns(list); }),
                 "Each column in turn (time,gyr_x,...; - for none), or pairs (gyr_x=TITLE,...)"});
  arguments.add({"--time-unit", "UNIT", unitInto(options.timeUnit, Dimension::time), "s, ms, us or ns"});
  arguments.add({"--rate", "HZ", positiveInto(options.rate), "Rows a second, in place of time stamps"});
  arguments.add({"--gyro-unit", "UNIT", unitInto(options.gyro.unit, Dimension::rate),
                 "rad/s, deg/s, or counts as in deg/s/131"});
  arguments.add({"--acc-unit", "UNIT", unitInto(options.accelerometer.unit, Dimension::acceleration),
                 "m/s2, g, mg, or counts as in g/16384"});
  arguments.add({"--mag-unit", "UNIT", unitInto(options.magnetometer.unit, Dimension::field),
                 "uT, nT, T, gauss, mgauss, or counts as in 0.15*uT"});
  arguments.add(
      {"--gyro-scale", "FACTOR", positiveInto(options.gyroScale), "Multiplies the gyro, on top of its unit"});
  arguments.add({"--axes", "AXES", axesInto(options.axes),
                 "The log's axes that point forward, right and down, as in x,-y,-z"});
  arguments.add({"--gyro-axes", "AXES", axesInto(options.gyro.axes), "The same for the gyro alone"});
  arguments.add(
      {"--acc-axes", "AXES", axesInto(options.accelerometer.axes), "The same for the accelerometer alone"});
  arguments.add(
      {"--mag-axes", "AXES", axesInto(options.magnetometer.axes), "The same for the magnetometer alone"});
  arguments.add({"--skip-bad-rows", "", &options.skipBadRows, "Count a row that cannot be read, and go on"});
  arguments.add(
      {"--turned", "AXES", &request.turned,
       "For --calibration: the columns are the sensors' after these --axes, and not as they gave them"});
  arguments.add({"--without", "LIST",
                 [&request](const std::string& list) {
                   for (const std::string_view name : pieces(list, ',')) {
                     request.without.emplace_back(name);
                   }
                 },
                 "Sensors to leave out, with commas between: mag, gps, airspeed, heading"});
}

void addHemisphere(Arguments& arguments, Request& request) {
  arguments.add({"--hemisphere",
                 "",
                 [&request](const std::string& side) {
                   request.hemisphere = side == "north" ? Hemisphere::north : Hemisphere::south;
                 },
                 "The side of the magnetic equator that the log is from; it settles the sensors' signs",
                 {"north", "south"}});
}

}  // namespace dcm::tools
