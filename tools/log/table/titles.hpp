#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "log/units.hpp"

namespace dcm::tools {

/// What a group of columns holds. `nanoseconds` adds to `time`, as in a ROS stamp.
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
  reference
};

struct QuantityFacts {
  Quantity quantity;
  const char* name;
  Dimension dimension;
  std::size_t width;
  std::array<const char*, 4> titles;  ///< In the project's own format.
  const char* unitOption;             ///< Null if there is none.
};

inline constexpr std::array<QuantityFacts, 10> quantities = {{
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
}};

inline const QuantityFacts& factsOf(Quantity quantity) {
  return quantities[static_cast<std::size_t>(quantity)];
}

/// What the title of one column says.
struct Meaning {
  Quantity quantity = Quantity::time;
  std::size_t axis = 0;
  std::string_view stem;  ///< The key of the name without its axis and unit: "gyroscope".
  std::string unit;       ///< As written, and perhaps unknown; empty if none is.
  int doubt = 0;          ///< Of two columns for one thing, that with less doubt is taken.
  bool isLoose = false;   ///< The title has words that are not known, or nothing but its unit to go by.
};

/// Reads a title by its parts: a device's name, a sensor's, an axis, a unit, and other words. Examples are
/// "gyr_x", "Gyroscope X (deg/s)", "field.angular_velocity.x", "Left_Accel_LN_X_CAL" and "time_ms".
std::optional<Meaning> meaningOf(std::string_view title);

/// Whether a time's stem is that of a count of samples.
inline bool isCounter(std::string_view stem) { return stem == "counter"; }

/// The words of a name in lower case, where a capital starts a new one too: "gyroADC_x" has three.
std::vector<std::string> wordsOfName(std::string_view name);

/// What stands in brackets in a title, or "".
std::string bracketedUnit(std::string_view title);

}  // namespace dcm::tools
