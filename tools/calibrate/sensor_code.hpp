#pragma once

#include <dcm/sensors/correction.hpp>
#include <optional>
#include <string>

#include "log/log_source.hpp"
#include "log/units.hpp"

namespace dcm::tools {

/// The C++ that defines a dcm::Sensor, which takes the numbers in a log's columns to those in its rows.
/// The dimension says which sensor: rate, acceleration or field.
std::string sensorCode(Dimension dimension, const SensorLayout& layout,
                       const std::optional<Correction>& correction = {});

}  // namespace dcm::tools
