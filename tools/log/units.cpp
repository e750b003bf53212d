#include "log/units.hpp"

#include <fmt/format.h>

#include <cmath>
#include <stdexcept>

#include "log/number.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

struct Unit {
  Dimension dimension;
  std::string_view name;
  double size;
  std::string_view keys;  ///< Its spellings, as keyOf() gives them, each between spaces.
};

// The first of each dimension is the one that Row uses.
constexpr Unit units[] = {
    {Dimension::time, "s", 1, " s sec secs second seconds "},
    {Dimension::time, "ms", 1e-3, " ms msec msecs millis millisec millisecond milliseconds "},
    {Dimension::time, "us", 1e-6, " us usec micros microsec microsecond microseconds "},
    {Dimension::time, "ns", 1e-9, " ns nsec nanos nanosec nanosecond nanoseconds "},
    {Dimension::rate, "rad/s", 1,
     " rads rads1 radsec radps radpers radianss radianssec radianspersecond rad "},
    {Dimension::rate, "deg/s", radiansPerDegree,
     " degs degs1 degsec dps degps degpers degreess degreessec degreespersecond deg "},
    {Dimension::rate, "mrad/s", 1e-3, " mrads "},
    {Dimension::rate, "mdps", radiansPerDegree / 1000, " mdps mdegs mdegsec mdeg "},
    {Dimension::rate, "rpm", 6 * radiansPerDegree, " rpm "},
    {Dimension::acceleration, "m/s2", 1, " ms2 mss mps2 msec2 mpers2 "},
    {Dimension::acceleration, "g", standardGravity, " g gs "},
    {Dimension::acceleration, "mg", standardGravity / 1000, " mg millig "},
    {Dimension::acceleration, "ft/s2", 0.3048, " fts2 "},
    {Dimension::field, "uT", 1, " ut utesla microtesla microt "},
    {Dimension::field, "nT", 1e-3, " nt nanotesla "},
    {Dimension::field, "mT", 1e3, " mt millitesla "},
    {Dimension::field, "T", 1e6, " t tesla "},
    {Dimension::field, "gauss", 100, " gauss g ga gs "},
    {Dimension::field, "mgauss", 0.1, " mgauss mg mga milligauss "},
    {Dimension::speed, "m/s", 1, " ms ms1 mps msec "},
    {Dimension::speed, "cm/s", 0.01, " cms "},
    {Dimension::speed, "mm/s", 0.001, " mms "},
    {Dimension::speed, "km/h", 1 / 3.6, " kmh kph kmph "},
    {Dimension::speed, "kn", 1852.0 / 3600, " kn kt kts knot knots "},
    {Dimension::speed, "mph", 0.44704, " mph "},
    {Dimension::angle, "rad", 1, " rad radian radians "},
    {Dimension::angle, "deg", radiansPerDegree, " deg degree degrees "}};

std::optional<double> positiveNumber(std::string_view text) {
  const std::optional<double> number = parseNumber(trimmed(text));
  return number && std::isfinite(*number) && *number > 0 ? number : std::nullopt;
}

std::string unitNames(Dimension dimension) {
  std::string names;
  for (const Unit& unit : units) {
    if (unit.dimension == dimension) {
      names += (names.empty() ? "" : ", ") + std::string(unit.name);
    }
  }
  return names;
}

}  // namespace

std::optional<double> findUnit(Dimension dimension, std::string_view name) {
  const std::string key = " " + keyOf(name) + " ";
  for (const Unit& unit : units) {
    if (unit.dimension == dimension && unit.keys.find(key) != std::string_view::npos) {
      return unit.size;
    }
  }
  return std::nullopt;
}

double parseUnit(Dimension dimension, std::string_view text) {
  std::string_view name = text;
  std::optional<double> factor = 1;
  if (const std::size_t star = text.find('*'); star != std::string_view::npos) {
    factor = positiveNumber(text.substr(0, star));
    name = text.substr(star + 1);
  } else if (const std::size_t slash = text.rfind('/'); slash != std::string_view::npos) {
    if (const std::optional<double> counts = positiveNumber(text.substr(slash + 1))) {
      factor = 1 / *counts;
      name = text.substr(0, slash);
    }
  }
  const std::optional<double> size = findUnit(dimension, name);
  if (!factor || !size || !std::isnormal(*factor * *size)) {
    throw std::invalid_argument(fmt::format("{} is not UNIT, UNIT/NUMBER or NUMBER*UNIT, with UNIT one of {}",
                                            inQuotes(text), unitNames(dimension)));
  }
  return *factor * *size;
}

std::string unitText(Dimension dimension, double size) {
  const auto isNear = [](double a, double b) { return std::abs(a / b - 1) < 1e-9; };
  std::string_view base;
  std::string fraction;
  double baseSize = 1;
  for (const Unit& unit : units) {
    if (unit.dimension != dimension) {
      continue;
    }
    if (isNear(size, unit.size)) {
      return std::string(unit.name);
    }
    // Data sheets give sensitivities such as 131 or 16.4 counts for a unit.
    const double counts = unit.size / size;
    if (fraction.empty() && counts > 1 && counts < 1e6 && isNear(counts, std::round(counts * 1000) / 1000)) {
      fraction = fmt::format("{}/{:.9g}", unit.name, counts);
    }
    if (base.empty()) {
      base = unit.name;
      baseSize = unit.size;
    }
  }
  return fraction.empty() ? fmt::format("{}/{:.7g}", base, baseSize / size) : fraction;
}

}  // namespace dcm::tools
