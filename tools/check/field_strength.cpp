#include <fmt/format.h>

#include <cmath>
#include <dcm/sensors/units.hpp>

#include "log/units.hpp"

#include "check/steps.hpp"

namespace dcm::tools {
namespace {

// The earth's field is 22 to 67 µT. The range is wider for buildings, yet under a factor of ten.
constexpr double weakestField = 15;
constexpr double strongestField = 120;
constexpr double disturbed = 0.15;  // of the usual strength
constexpr double notableTime = 1;   // s

bool isEarthly(double microtesla) { return microtesla > weakestField && microtesla < strongestField; }

}  // namespace

// Counts often come to as much as milligauss do, so that unit is not guessed at.
std::optional<double> earthlyUnit(double size) {
  for (const double unit : {units::microtesla, units::gauss, units::nanotesla, units::tesla}) {
    if (isEarthly(size * unit)) {
      return unit;
    }
  }
  return std::nullopt;
}

void checkMagnetometerUnit(const HardIron& iron, Notebook& notes) {
  if (isEarthly(iron.strength) || notes.given.layout.magnetometer.isUnitStated) {
    return;
  }
  const double given = notes.given.layout.magnetometer.unit;
  Finding finding{Severity::remark, Topic::magnetometerUnit, "The magnetometer is not in uT.",
                  fmt::format("As read, the field is {:.3g} uT, where the earth's is 22 to 67. The filter "
                              "takes any unit, such as counts; but in fixed point, not tesla.",
                              iron.strength)};
  if (const std::optional<double> unit = earthlyUnit(iron.strength / given); unit && iron.isComplete) {
    const std::string name = unitText(Dimension::field, *unit);
    finding.title = fmt::format("The magnetometer seems to be in {}.", name);
    finding.options = "--mag-unit " + name;
    notes.wanted.layout.magnetometer.unit = *unit;
  }
  notes.add(finding);
}

void checkDisturbance(const Recording& recording, const HardIron& iron, Notebook& notes) {
  double total = 0;
  double seconds = 0;
  double worst = 0;
  double worstTime = 0;
  double previous = 0;
  for (const Sample& sample : recording.samples) {
    if (!sample.field) {
      continue;
    }
    const double span = std::min(sample.time - previous, 1.0);
    const double departure =
        std::abs(magnitude(iron.gain * (*sample.field - iron.offset)) / iron.strength - 1);
    previous = sample.time;
    total += span;
    seconds += departure > disturbed ? span : 0;
    if (departure > worst) {
      worst = departure;
      worstTime = sample.time;
    }
  }
  if (seconds < notableTime) {
    notes.confirm("a field of steady strength");
    return;
  }
  notes.add(
      {Severity::remark, Topic::magneticDisturbance, "The magnetic field is disturbed.",
       fmt::format(
           "For {:.0f} s of {:.0f} s its strength is over {:.0f} % off the usual; at worst {:.0f} %, at "
           "{:.0f} s. Steel, magnets and motor currents do that. The default filter trusts the "
           "magnetometer less meanwhile, and its tilt is not affected.",
           seconds, total, 100 * disturbed, 100 * worst, worstTime)});
}

}  // namespace dcm::tools
