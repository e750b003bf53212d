// Where a built-in number becomes a filter's number, and back. Only this differs in fixed point.
#pragma once

#include "../arithmetic/functions.hpp"

namespace dcm {
namespace detail {

template <class Real>
int32_t nearestCount(Real value) {
  return nearest<int32_t>(static_cast<float>(value));
}

/// A constant that takes readings to the format S.
template <class S>
class Multiplier {
 public:
  /// Holds a product before an offset is taken from it.
  using Product = S;

  explicit constexpr Multiplier(double factor) : factor_(static_cast<S>(factor)) {}

  constexpr bool isZero() const { return factor_ == S(); }

  template <class Reading>
  Product times(Reading reading) const {
    return static_cast<S>(reading) * factor_;
  }

  int32_t countsIn(Product value) const { return nearestCount(value / factor_); }

 private:
  S factor_;
};

/// Keeps 16 significant bits. That is finer than any sensor's gain, and it hides the last bits of a double,
/// in which AVR and the other chips disagree.
constexpr Scaled toScaled(double value, int fractionBits = 14) {  // NOLINT(misc-no-recursion)
  return !(value > 0 || value < 0) || fractionBits < -100 ? Scaled{0, 0}
         : value >= 65536 || value <= -65536              ? toScaled(value / 2, fractionBits - 1)
         : value < 32768 && value > -32768
             ? toScaled(value * 2, fractionBits + 1)
             : Scaled{nearest<int32_t>(static_cast<float>(value)) * 16384, fractionBits};
}

template <class Int, int FractionBits>
class Multiplier<Fixed<Int, FractionBits>> {
 public:
  /// Four times the range, since an ADC's zero is half way up and hard iron can dwarf the field.
  using Product = Fixed<int32_t, FractionBits + 32 - 8 * static_cast<int>(sizeof(Int)) - 2>;

  explicit constexpr Multiplier(double factor) : factor_(toScaled(factor)) {}

  constexpr bool isZero() const { return factor_.mantissa == 0; }

  template <class Integer>
  Product times(Integer reading) const {
    return Whole::fromRaw(saturate<int32_t>(static_cast<int64_t>(reading))) * factor_;
  }
  Product times(float reading) const {
    return reading *
           static_cast<float>(::ldexpf(static_cast<float>(factor_.mantissa), -factor_.fractionBits));
  }
  Product times(double reading) const { return times(static_cast<float>(reading)); }

  int32_t countsIn(Product value) const {
    const Whole counts = value * inverse(factor_);
    return counts.raw();
  }

 private:
  using Whole = Fixed<int32_t, 0>;

  Scaled factor_;
};

}  // namespace detail
}  // namespace dcm
