#pragma once

#include <optional>
#include <vector>

#include "check/finding.hpp"
#include "check/setup.hpp"
#include "log/sensors.hpp"

namespace dcm::tools {

/// What the start of a log shows beyond doubt. A unit is always a named one.
struct Measured {
  std::array<std::optional<double>, sensorCount> units;
  std::array<std::string, sensorCount> obstacles;  ///< Why a unit was not found, and the option to give
  std::optional<Axes> magnetometerAxes;            ///< If it alone lies otherwise than it was read
  std::optional<double> gyroRange;                 ///< degrees a second
  std::optional<double> gpsDelay;                  ///< s
  std::vector<Finding> faults;                     ///< Of the axes, where they were not put right
};

/// The rows have been read as `setup` says. `isWhole` says that the log has no more.
Measured measure(const std::vector<Row>& rows, const CheckSetup& setup, bool isWhole);

/// The unit in which the rows' field is as strong as the earth's, if that is a named one. Else, for a field
/// that is beyond any filter, the power of ten that makes it so.
std::optional<double> measureFieldUnit(const std::vector<Row>& rows, const SensorLayout& given);

}  // namespace dcm::tools
