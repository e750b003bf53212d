#pragma once

#include <dcm/sensors/units.hpp>
#include <type_traits>

#include "replay/replay_options.hpp"
#include "replay/row_values.hpp"

namespace dcm::tools {

/// Each preset can do all that those before it can.
enum class Preset {
  starlino,
  premerlani,  ///< takes GPS and speed
  light,       ///< takes a heading, and finds the wind
  standard,    ///< states its uncertainty
};

template <Preset Kind, class Settings>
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
  if constexpr (Kind >= Preset::premerlani) {
    set(settings.gpsDelay, options.gpsDelay, units::second);
  }
}

/// Gives a filter, or the smoother, each sample of a row that it can take.
template <Preset Kind, class T, class Filter>
void feed(const Row& row, TimeStep<T> dt, Filter& filter) {
  // Rows are forward-right-down; the frames with z up take forward-left-up.
  const double sense = filter.settings().frame == Frame::ned ? 1 : -1;
  const auto inBody = [sense](const Triple& v) { return Vector3<double>(v[0], sense * v[1], sense * v[2]); };
  if (row.accelerometer) {
    filter.updateAccelerometer(inBody(*row.accelerometer));
  }
  if (row.gyro) {
    filter.updateGyro(inBody(*row.gyro), dt);
  }
  if (row.magnetometer) {
    filter.updateMagnetometer(inBody(*row.magnetometer));
  }
  if constexpr (Kind >= Preset::premerlani) {
    if (row.gpsVelocity) {
      filter.updateGpsVelocity(vectorOf(*row.gpsVelocity));
    }
    if (row.airspeed) {
      filter.updateAirspeed(static_cast<Speed<T>>(*row.airspeed));
    }
    if (row.wheelSpeed) {
      filter.updateWheelSpeed(static_cast<Speed<T>>(*row.wheelSpeed));
    }
  }
  if constexpr (Kind >= Preset::light) {
    if (row.heading) {
      filter.updateHeading(static_cast<Angle<T>>(*row.heading));
    }
  }
}

}  // namespace dcm::tools
