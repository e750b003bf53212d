#pragma once

#include <array>
#include <optional>
#include <vector>

#include "log/table/columns.hpp"
#include "log/table/preview.hpp"

namespace dcm::tools {

/// What a known source of logs implies, where its header is silent.
struct Format {
  const char* name;
  const char* frame;  ///< Where its axes point, in words; null if it does not say.
  Axes axes = {};
  std::optional<double> timeUnit = std::nullopt;
  double fieldUnit = 1;
  double gyroUnit = 1;
  bool statesUnits = true;  ///< Whether those units, and SI for the rest, are known and not just assumed.
  bool hasArbitraryField = false;
  std::optional<double> forceUnit = 1;  ///< Nothing where it depends on the device.
  bool reversesAccelerometer = false;
  const char* sign = nullptr;  ///< What the accelerometer's sign rests on, where it depends on the phone.
  bool doubtsSign = false;
  std::optional<Axes> earth =
      std::nullopt;  ///< Those of its own attitude, if that can serve as the reference.
};

constexpr const char* ownFormat = "dcm";
constexpr const char* sensorLogger = "Sensor Logger";

/// Tells the format from the names of the columns and the lines above them. Without enough evidence it is a
/// plain table.
Format recogniseFormat(const Preview& preview, const Channels& channels, bool isInFolder);

/// Sets each channel's unit and axes: from the options, else the header, else the format. Throws
/// std::invalid_argument for a unit that is not known.
void applyUnitsAndAxes(Channels& channels, const Format& format, const ReadOptions& options);

}  // namespace dcm::tools
