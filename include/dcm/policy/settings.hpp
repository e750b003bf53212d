#pragma once

#include "../geometry/frame.hpp"

namespace dcm {

/// What carries the sensor. It decides what velocity says about heading.
enum class Vehicle : uint8_t {
  free,    ///< A hand, a robot, a boat: it can move any way, so course says nothing about heading.
  plane,   ///< It flies nose first through air that may itself move.
  car,     ///< It rolls along its nose, forward or backward.
  copter,  ///< Its thrust is along its vertical, and only drag pushes it across that.
};

template <class T>
using Latency = detail::Wide<T, -1>;  ///< ±0.5 s

namespace detail {

constexpr float standardGravity = 9.80665F;  // m/s²
constexpr float longestLatency = 0.12F;      // s: a setting beyond it counts as this

constexpr bool goesNoseFirst(Vehicle vehicle) { return vehicle == Vehicle::plane || vehicle == Vehicle::car; }

/// The settings of every estimator. Its policies add their own.
template <class T>
struct CommonSettings {
  Frame frame = Frame::ned;
  Vehicle vehicle = Vehicle::free;

  /// Radians that magnetic north lies east of true north.
  Angle<T> declination = Angle<T>(0);

  /// The gyro's full scale in rad/s, by default 2000°/s. Readings that reach it put the attitude in doubt.
  Rate<T> gyroRange = Rate<T>(34.906585F);

  /// The accelerometer's full scale in m/s², by default 16 g.
  Acceleration<T> accelerometerRange = Acceleration<T>(156.9064F);

  /// Seconds by which the accelerometer lags the gyro, within ±0.12. Its own filter makes it a little late.
  Latency<T> accelerometerLatency = Latency<T>(0.0035F);

  /// The same for the magnetometer, which samples slowly.
  Latency<T> magnetometerLatency = Latency<T>(0.0125F);
};

}  // namespace detail
}  // namespace dcm
