#pragma once

#include <dcm/loop/settings.hpp>
#include <dcm/sensors/units.hpp>

#include "replay/replay_options.hpp"
#include "replay/row_values.hpp"

namespace dcm::tools {

/// Throws std::invalid_argument, naming the option, for options that make no sense.
void checkOptions(const ReplayOptions& options);

Frame frameOf(const ReplayOptions& options);
Vehicle vehicleOf(const ReplayOptions& options);

/// Sets what every filter has.
template <class Settings>
void applyOptions(const ReplayOptions& options, Settings& settings) {
  const auto set = [](auto& setting, const std::optional<double>& value, double unit) {
    if (value) {
      setting = static_cast<std::decay_t<decltype(setting)>>(*value * unit);
    }
  };
  settings.frame = frameOf(options);
  settings.vehicle = vehicleOf(options);
  set(settings.declination, options.declination, units::degree);
  set(settings.gyroRange, options.gyroRange, units::degreePerSecond);
  set(settings.accelerometerRange, options.accelerometerRange, units::g);
}

/// A row's forward-right-down vector in the body axes that go with a frame.
inline Vector3<double> inBodyAxes(Frame frame, const Triple& values) {
  return frame == Frame::ned ? vectorOf(values) : Vector3<double>(values[0], -values[1], -values[2]);
}

}  // namespace dcm::tools
