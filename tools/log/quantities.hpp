#pragma once

#include <array>
#include <cstddef>

#include "log/units.hpp"

namespace dcm::tools {

/// What a group of columns holds. `nanoseconds` adds to `time`, as in a ROS stamp, and `gravity` to an
/// accelerometer that has had it taken out.
enum class Quantity {
  time,
  nanoseconds,
  gyro,
  accelerometer,
  magnetometer,
  gps,
  airspeed,
  wheelSpeed,
  heading,
  reference,
  gravity
};

struct QuantityFacts {
  Quantity quantity;
  const char* name;
  Dimension dimension;
  std::size_t width;
  std::array<const char*, 4> titles;  ///< In the project's own format.
  const char* unitOption;             ///< Null if there is none.
};

inline constexpr std::array<QuantityFacts, 11> quantities = {{
    {Quantity::time, "time", Dimension::time, 1, {"time"}, "--time-unit"},
    {Quantity::nanoseconds, "nanoseconds", Dimension::none, 1, {"nanosec"}, nullptr},
    {Quantity::gyro, "gyro", Dimension::rate, 3, {"gyr_x", "gyr_y", "gyr_z"}, "--gyro-unit"},
    {Quantity::accelerometer,
     "accelerometer",
     Dimension::acceleration,
     3,
     {"acc_x", "acc_y", "acc_z"},
     "--acc-unit"},
    {Quantity::magnetometer, "magnetometer", Dimension::field, 3, {"mag_x", "mag_y", "mag_z"}, "--mag-unit"},
    {Quantity::gps, "GPS velocity", Dimension::speed, 3, {"gps_vn", "gps_ve", "gps_vd"}, nullptr},
    {Quantity::airspeed, "airspeed", Dimension::speed, 1, {"airspeed"}, nullptr},
    {Quantity::wheelSpeed, "wheel speed", Dimension::speed, 1, {"wheel_speed"}, nullptr},
    {Quantity::heading, "heading", Dimension::angle, 1, {"external_heading"}, nullptr},
    {Quantity::reference, "reference", Dimension::none, 4, {"ref_qw", "ref_qx", "ref_qy", "ref_qz"}, nullptr},
    {Quantity::gravity,
     "gravity",
     Dimension::acceleration,
     3,
     {"gravity_x", "gravity_y", "gravity_z"},
     nullptr},
}};

inline const QuantityFacts& factsOf(Quantity quantity) {
  return quantities[static_cast<std::size_t>(quantity)];
}

}  // namespace dcm::tools
