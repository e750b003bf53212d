#pragma once

#include <cmath>
#include <dcm/dcm.hpp>
#include <stdexcept>
#include <type_traits>

#include "replay/row_values.hpp"
#include "replay/runner.hpp"

namespace dcm::tools {

inline Frame frameOf(const ReplayOptions& options) {
  return options.frame == "enu" ? Frame::enu : options.frame == "nwu" ? Frame::nwu : Frame::ned;
}

inline Vehicle vehicleOf(const ReplayOptions& options) {
  return options.vehicle == "plane"    ? Vehicle::plane
         : options.vehicle == "car"    ? Vehicle::car
         : options.vehicle == "copter" ? Vehicle::copter
                                       : Vehicle::free;
}

/// Rows and options are forward-right-down; the frames with z up take forward-left-up. It goes both ways.
inline Vector3<double> inBody(Frame frame, const Vector3<double>& v) {
  return frame == Frame::ned ? v : Vector3<double>(v.x, -v.y, -v.z);
}

/// Calls `use(target)` if its result's type shows that it would compile. Returns whether it did.
template <class Target, class Use>
bool ifItHas([[maybe_unused]] Target& target, [[maybe_unused]] const Use& use) {
  if constexpr (std::is_invocable_v<Use, Target&>) {
    use(target);
  }
  return std::is_invocable_v<Use, Target&>;
}

inline Vector3<double> leverArmOf(const ReplayOptions& options) {
  return inBody(frameOf(options), vectorOf(options.leverArm.value_or(Triple{})));
}

template <Preset Kind, class Settings>
void applyOptions(const ReplayOptions& options, Settings& settings) {
  const auto set = [](auto& setting, const std::optional<double>& value, double unit) {
    if (value) {
      setting = static_cast<std::decay_t<decltype(setting)>>(*value * unit);
    }
  };
  settings.frame = frameOf(options);
  settings.vehicle = vehicleOf(options);
  const double compassOffset = options.calibration.compassOffset.value_or(0) / units::degree;
  set(settings.declination, std::remainder(options.declination.value_or(0) + compassOffset, 360),
      units::degree);
  set(settings.gyroRange, options.gyroRange, units::degreePerSecond);
  set(settings.accelerometerRange, options.accelerometerRange, units::g);
  set(settings.accelerometerLatency, options.accelerometerLatency, units::second);
  set(settings.magnetometerLatency, options.magnetometerLatency, units::second);
  ifItHas(settings, [&](auto& s) -> decltype(void(s.gyroNoise)) {
    set(s.gyroNoise, options.gyroNoise, 1);
    set(s.gyroBiasWalk, options.gyroBiasWalk, 1);
  });
  const auto setLeverArm = [&](auto& s) -> decltype(void(s.leverArm)) { s.leverArm = leverArmOf(options); };
  if (!ifItHas(settings, setLeverArm) && options.leverArm && !options.smooth) {
    throw std::invalid_argument(
        "--lever-arm goes only with the default, light and full filters, and with --smooth");
  }
  if constexpr (Kind >= Preset::premerlani) {
    set(settings.gpsDelay, options.gpsDelay, units::second);
  }
}

/// Gives a filter, or the smoother, each sample of a row that it can take.
template <Preset Kind, class T, class Filter>
void feed(const Row& row, TimeStep<T> dt, Filter& filter) {
  const auto turned = [frame = filter.settings().frame](const Triple& v) {
    return inBody(frame, {v[0], v[1], v[2]});
  };
  if (row.accelerometer) {
    filter.updateAccelerometer(turned(*row.accelerometer));
  }
  if (row.gyro) {
    filter.updateGyro(turned(*row.gyro), dt);
  }
  if (row.magnetometer) {
    filter.updateMagnetometer(turned(*row.magnetometer));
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
