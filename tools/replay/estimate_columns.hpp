#pragma once

#include <cmath>
#include <dcm/sensors/units.hpp>
#include <optional>
#include <string>

#include "replay/estimate.hpp"

namespace dcm::tools {

struct TimeCell {
  double seconds;
};

/// `Decimals` is how finely a table prints it.
template <int Decimals>
struct NumberCell {
  std::optional<double> value;
};

inline NumberCell<4> degreeCell(std::optional<double> radians) {
  return {radians ? std::optional(*radians / units::degree) : std::nullopt};
}

/// Calls `visit(name, cell)` for each column of `dcm replay` and of Python's results, with a TimeCell, a
/// NumberCell or a Status. Columns are known by name, and none changes its meaning.
template <class Visit>
void visitColumns(const Estimate& estimate, Visit&& visit) {
  using UnitCell = NumberCell<9>;  // about the last bit of a fixed32 quaternion
  using SpeedCell = NumberCell<3>;
  using FineCell = NumberCell<5>;
  visit("time", TimeCell{estimate.time});
  visit("qw", UnitCell{estimate.attitude.w});
  visit("qx", UnitCell{estimate.attitude.x});
  visit("qy", UnitCell{estimate.attitude.y});
  visit("qz", UnitCell{estimate.attitude.z});
  visit("roll", degreeCell(estimate.euler.roll));
  visit("pitch", degreeCell(estimate.euler.pitch));
  visit("yaw", degreeCell(estimate.euler.yaw));
  visit("tilt_uncertainty", degreeCell(estimate.tiltUncertainty));
  visit("heading_uncertainty", degreeCell(estimate.headingUncertainty));
  visit("bias_x", degreeCell(estimate.gyroBias.x));
  visit("bias_y", degreeCell(estimate.gyroBias.y));
  visit("bias_z", degreeCell(estimate.gyroBias.z));
  visit("wind_n", estimate.wind ? SpeedCell{estimate.wind->x} : SpeedCell{});
  visit("wind_e", estimate.wind ? SpeedCell{estimate.wind->y} : SpeedCell{});
  visit("status", estimate.status);
  visit("reset_x", estimate.reset ? degreeCell(estimate.reset->x) : degreeCell({}));
  visit("reset_y", estimate.reset ? degreeCell(estimate.reset->y) : degreeCell({}));
  visit("reset_z", estimate.reset ? degreeCell(estimate.reset->z) : degreeCell({}));
  if (!estimate.learned) {
    return;
  }

  // A learned value has its columns only if the filter gives it.
  const auto number = [&visit](const char* name, const std::optional<double>& value, auto cell, double unit) {
    if (value) {
      cell.value = std::isnan(*value) ? std::nullopt : std::optional(*value / unit);
      visit(name, cell);
    }
  };
  const auto vector = [&number](const char* x, const char* y, const char* z, const auto& value, auto cell) {
    if (value) {
      number(x, value->x, cell, 1);
      number(y, value->y, cell, 1);
      number(z, value->z, cell, 1);
    }
  };
  const auto& [iron, gain, forceLatency, fieldLatency, offset] = *estimate.learned;
  vector("hard_iron_x", "hard_iron_y", "hard_iron_z", iron.value, NumberCell<3>());
  vector("hard_iron_uncertainty_x", "hard_iron_uncertainty_y", "hard_iron_uncertainty_z", iron.uncertainty,
         NumberCell<3>());
  vector("gyro_gain_x", "gyro_gain_y", "gyro_gain_z", gain.value, FineCell());
  vector("gyro_gain_uncertainty_x", "gyro_gain_uncertainty_y", "gyro_gain_uncertainty_z", gain.uncertainty,
         FineCell());
  number("acc_latency", forceLatency.value, FineCell(), 1);
  number("acc_latency_uncertainty", forceLatency.uncertainty, FineCell(), 1);
  number("mag_latency", fieldLatency.value, FineCell(), 1);
  number("mag_latency_uncertainty", fieldLatency.uncertainty, FineCell(), 1);
  number("compass_offset", offset.value, degreeCell({}), units::degree);
  number("compass_offset_uncertainty", offset.uncertainty, degreeCell({}), units::degree);
}

/// "ok", or the names of the flags with "|" between them.
inline std::string statusWords(Status status) {
  std::string words;
  for (unsigned bit = 0; status.bits() >> bit != 0; ++bit) {
    const auto flag = static_cast<Flag>(bit);
    if (status.has(flag)) {
      words.append(words.empty() ? "" : "|").append(name(flag));
    }
  }
  return words.empty() ? "ok" : words;
}

}  // namespace dcm::tools
