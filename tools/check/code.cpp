#include <fmt/format.h>

#include <dcm/sensors/units.hpp>

#include "calibrate/sensor_code.hpp"
#include "check/vectors.hpp"

#include "check/steps.hpp"

namespace dcm::tools {
namespace {

bool differ(const SensorLayout& a, const SensorLayout& b) { return a.unit != b.unit || a.axes != b.axes; }

SensorLayout gyroOf(const CheckSetup& setup) {
  SensorLayout gyro = setup.layout.gyro;
  gyro.unit *= setup.gyroScale;
  return gyro;
}

const char* timeUnitName(double unit) {
  return unit > 0.03   ? "second"
         : unit > 3e-5 ? "millisecond"
         : unit > 3e-8 ? "microsecond"
                       : "microsecond / 1000";
}

}  // namespace

std::string codeFor(const CheckSetup& given, const CheckSetup& wanted) {
  std::string code;
  if (differ(gyroOf(given), gyroOf(wanted))) {
    code += sensorCode(Dimension::rate, gyroOf(wanted));
  }
  if (differ(given.layout.accelerometer, wanted.layout.accelerometer)) {
    code += sensorCode(Dimension::acceleration, wanted.layout.accelerometer);
  }
  if (differ(given.layout.magnetometer, wanted.layout.magnetometer) ||
      given.magnetometerOffset != wanted.magnetometerOffset) {
    const Correction iron(vectorOf(wanted.magnetometerOffset));
    code += sensorCode(Dimension::field, wanted.layout.magnetometer,
                       detail::isZero(iron.offset) ? std::nullopt : std::optional(iron));
  }
  if (!code.empty()) {
    code += "// Pass each reading through its line above, as in gyro(gx, gy, gz).\n";
  }

  if (given.layout.timeUnit != wanted.layout.timeUnit) {
    code += fmt::format(
        "constexpr dcm::Scale<float> timeStep(dcm::units::{});\n"
        "// Pass timeStep(stamp - previousStamp) as dt.\n",
        timeUnitName(wanted.layout.timeUnit));
  }
  if (given.gyroRange != wanted.gyroRange) {
    code += fmt::format("filter.settings().gyroRange = {:.4g} * dcm::units::degreePerSecond;\n",
                        wanted.gyroRange.value_or(0) / units::degreePerSecond);
  }
  if (given.gpsDelay != wanted.gpsDelay) {
    code += fmt::format("filter.settings().gpsDelay = {:.2f};\n", wanted.gpsDelay.value_or(0));
  }
  return code;
}

}  // namespace dcm::tools
