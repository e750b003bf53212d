// Quotients and roots in fixed point.
#pragma once

#include "fixed.hpp"

namespace dcm {
namespace detail {

/// A quotient or a root on its way to a Fixed format. Its size is not known at compile time, so it carries
/// its binary point along: mantissa · 2^−fractionBits.
struct Scaled {
  int32_t mantissa;
  int fractionBits;

  template <class Int, int FractionBits>
  DCM_INLINE operator Fixed<Int, FractionBits>() const {
    return Fixed<Int, FractionBits>::fromRaw(saturate<Int>(shift(mantissa, FractionBits - fractionBits)));
  }
};

template <class Int, int FractionBits>
DCM_INLINE Scaled scaled(Fixed<Int, FractionBits> x) {
  return {x.raw(), FractionBits};
}

/// Moves the left side up first, so that a small one loses no bits.
DCM_OUT_OF_LINE inline Scaled operator*(Scaled a, Scaled b) {
  const int room = headroom(a.mantissa);
  const auto raised = static_cast<int32_t>(static_cast<uint32_t>(a.mantissa) << room);
  return {multiplyHigh(raised, b.mantissa), a.fractionBits + room + b.fractionBits - 32};
}

template <class Int, int FractionBits>
DCM_INLINE Scaled operator*(Fixed<Int, FractionBits> a, Scaled b) {
  return scaled(a) * b;
}

/// 1/√x to 26 bits. Zero and below count as the smallest step.
DCM_OUT_OF_LINE inline Scaled inverseRoot(Scaled x) {
  const int32_t positive = x.mantissa > 0 ? x.mantissa : 1;
  int room = headroom(positive);
  room -= (x.fractionBits + room + 1) & 1;  // an even power of two has an exact root
  const int32_t m = shift(positive, room);  // Q31, from ¼ to 1

  // A minimax cubic comes within 0.8 %, and each of Newton's steps squares that. y is Q29, from 1 to 2.
  using Coefficient = Fixed<int32_t, 28>;
  int32_t y = 2 * multiplyHigh(m, Coefficient(-2.4386554F).raw()) + Coefficient(6.2304984F).raw();
  y = 2 * multiplyHigh(m, y) + Coefficient(-5.91135F).raw();
  y = 2 * (2 * multiplyHigh(m, y) + Coefficient(3.1124789F).raw());
  for (int step = 0; step < 2; ++step) {
    const int32_t shortfall = 0x08000000 - multiplyHigh(4 * multiplyHigh(m, y), y);  // 1 − m·y², Q27
    y += multiplyHigh(y, 16 * shortfall);
  }
  return {y, 29 + (31 - x.fractionBits - room) / 2};
}

/// 1/x to 25 bits.
DCM_OUT_OF_LINE inline Scaled inverse(Scaled x) {
  const bool negative = x.mantissa < 0;
  const Scaled root = inverseRoot({negative ? subtract(int32_t{0}, x.mantissa) : x.mantissa, x.fractionBits});
  return Scaled{negative ? -root.mantissa : root.mantissa, root.fractionBits} * root;
}

/// 1/√(x² + y² + z²) of three numbers with the same binary point, however large or small they are.
DCM_OUT_OF_LINE inline Scaled inverseLength(int32_t x, int32_t y, int32_t z, int fractionBits) {
  const int32_t parts[] = {x, y, z};
  const int room = headroom((x < 0 ? ~x : x) | (y < 0 ? ~y : y) | (z < 0 ? ~z : z)) - 1;
  int32_t sum = 0;
  for (const int32_t part : parts) {
    const int32_t raised = shift(part, room);
    sum += multiplyHigh(raised, raised);
  }
  return inverseRoot({sum, 2 * (fractionBits + room) - 32});
}

}  // namespace detail

/// A quotient takes the format of whatever it is assigned to. Division by zero saturates or gives zero.
template <class IntA, int BitsA, class IntB, int BitsB>
DCM_INLINE detail::Scaled operator/(Fixed<IntA, BitsA> a, Fixed<IntB, BitsB> b) {
  return detail::scaled(a) * detail::inverse(detail::scaled(b));
}

}  // namespace dcm
