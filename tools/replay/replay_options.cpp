#include "replay/replay_options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <stdexcept>

#include "log/text.hpp"

namespace dcm::tools {
namespace {

void checkRange(const char* option, const std::optional<double>& value, double low, double high,
                const char* unit) {
  if (value && !(*value >= low && *value <= high)) {
    throw std::invalid_argument(
        fmt::format("{} is {:.12g}, and must be from {} to {} {}", option, *value, low, high, unit));
  }
}

void checkChoice(const char* what, const std::string& value, const std::vector<std::string_view>& choices) {
  if (std::find(choices.begin(), choices.end(), value) == choices.end()) {
    throw std::invalid_argument(
        fmt::format("the {} {} is not one of {}", what, inQuotes(value), fmt::join(choices, ", ")));
  }
}

}  // namespace

void checkOptions(const ReplayOptions& options) {
  checkRange("--declination", options.declination, -180, 180, "degrees");
  checkRange("--gps-delay", options.gpsDelay, 0, 1.5, "seconds");
  checkRange("--gyro-range", options.gyroRange, 10, 7000, "degrees a second");
  checkRange("--acc-range", options.accelerometerRange, 1, 400, "g");
  checkRange("--acc-latency", options.accelerometerLatency, -largestLatency, largestLatency, "seconds");
  checkRange("--mag-latency", options.magnetometerLatency, -largestLatency, largestLatency, "seconds");
  for (const double part : options.leverArm.value_or(Triple{})) {
    checkRange("a part of --lever-arm", part, -50, 50, "metres");
  }
  checkRange("--level", options.level, 0.01, 60, "seconds");
  for (const double angle : options.trim.value_or(Triple{})) {
    checkRange("an angle of --trim", angle, -360, 360, "degrees");
  }
  checkRange("--gyro-noise", options.gyroNoise, 0, 0.1, "rad/sqrt(s)");
  checkRange("--gyro-bias-walk", options.gyroBiasWalk, 0, 0.006, "rad/s/sqrt(s)");
  checkChoice("filter", options.filter, {"default", "light", "full", "premerlani", "starlino"});
  checkChoice("scalar", options.scalar, {"float", "double", "fixed32", "fixed16"});
  checkChoice("frame", options.frame, {"ned", "enu", "nwu"});
  checkChoice("vehicle", options.vehicle.empty() ? "free" : options.vehicle,
              {"free", "copter", "plane", "car"});
  if ((options.gyroNoise || options.gyroBiasWalk) &&
      (options.smooth || (options.filter != "default" && options.filter != "full"))) {
    throw std::invalid_argument(
        "--gyro-noise and --gyro-bias-walk go only with the default and full filters");
  }
  if (options.scalar == "fixed16" && options.filter != "premerlani") {
    throw std::invalid_argument(
        "--scalar fixed16 goes only with --filter premerlani; the other filters need fixed32");
  }
  if (options.smooth && (options.filter != "default" || options.scalar != "double" || options.state)) {
    throw std::invalid_argument(
        "--smooth is a filter of its own, in double: leave out --filter, --scalar and --state");
  }
}

}  // namespace dcm::tools
