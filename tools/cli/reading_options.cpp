#include "cli/reading_options.hpp"

#include <cmath>
#include <cstdio>
#include <stdexcept>

#include "log/number.hpp"
#include "log/table/columns.hpp"
#include "log/text.hpp"
#include "log/units.hpp"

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

}  // namespace

void addReadingOptions(Arguments& arguments, ReadOptions& options) {
  options.note = [](const std::string& text) {
    std::fprintf(stderr, "dcm: %s\n", printableLines(text).c_str());
  };
  arguments.heading("Reading the log");
  const Take addTopic = [&options](const std::string& name) { options.topics.push_back(name); };
  arguments.add(
      {"--imu", "NAME", addTopic, "The IMU of a PX4, ArduPilot or ROS log: its topic, or its number"});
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
}

}  // namespace dcm::tools
