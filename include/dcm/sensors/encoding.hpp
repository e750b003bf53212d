#pragma once

#include "units.hpp"

namespace dcm {

/// What a reading stands for: unit · (reading − zero). A plain unit converts to one.
struct Encoding {
  double unit;
  double zero;

  constexpr Encoding(double unitOfReading, double zeroReading = 0) : unit(unitOfReading), zero(zeroReading) {}
};

namespace detail {

constexpr double levels(int bits) { return static_cast<double>(twoTo(bits)); }

}  // namespace detail

/// Signed counts that span ±fullScale, as digital sensors give them.
constexpr Encoding digitalCounts(int bits, double fullScale) {
  return {fullScale / detail::levels(bits - 1)};
}

/// ADC counts of an analog sensor whose output follows its supply, which is also the ADC's reference.
/// The sensitivity and the zero level are fractions of that supply.
constexpr Encoding ratiometricCounts(int bits, double fractionPerUnit, double zeroFraction = 0.5) {
  return {1 / (fractionPerUnit * detail::levels(bits)), zeroFraction * detail::levels(bits)};
}

/// ADC counts of an analog sensor, against a reference voltage.
constexpr Encoding adcCounts(int bits, double referenceVolts, double zeroVolts, double voltsPerUnit) {
  return ratiometricCounts(bits, voltsPerUnit / referenceVolts, zeroVolts / referenceVolts);
}

}  // namespace dcm
