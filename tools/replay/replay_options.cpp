#include "replay/replay_options.hpp"

#include <sstream>
#include <stdexcept>

#include "calibrate/calibration.hpp"

namespace dcm::tools {
namespace {

void checkRange(const char* option, const std::optional<double>& value, double low, double high,
                const char* unit) {
  if (value && !(*value >= low && *value <= high)) {
    std::ostringstream message;
    message.precision(12);
    message << option << " is " << *value << ", and must be from " << low << " to " << high << ' ' << unit;
    throw std::invalid_argument(message.str());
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
  frameOf(options);
  vehicleOf(options);
  if (options.scalar == "fixed16" && options.filter != "premerlani") {
    throw std::invalid_argument(
        "--scalar fixed16 goes only with --filter premerlani; the other filters need fixed32");
  }
  if (options.smooth && (options.filter != "default" || options.scalar != "double")) {
    throw std::invalid_argument(
        "--smooth is a filter of its own, in double: leave out --filter and --scalar");
  }
}

Frame frameOf(const ReplayOptions& options) {
  if (options.frame == "ned") {
    return Frame::ned;
  }
  if (options.frame == "enu" || options.frame == "nwu") {
    return options.frame == "enu" ? Frame::enu : Frame::nwu;
  }
  throw std::invalid_argument("the frame '" + options.frame + "' is not one of ned, enu, nwu");
}

Vehicle vehicleOf(const ReplayOptions& options) {
  if (options.vehicle.empty() || options.vehicle == "free" || options.vehicle == "copter") {
    return options.vehicle == "copter" ? Vehicle::copter : Vehicle::free;
  }
  if (options.vehicle == "plane" || options.vehicle == "car") {
    return options.vehicle == "plane" ? Vehicle::plane : Vehicle::car;
  }
  throw std::invalid_argument("the vehicle '" + options.vehicle + "' is not one of free, plane, car");
}

}  // namespace dcm::tools
