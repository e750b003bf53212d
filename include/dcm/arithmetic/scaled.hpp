// Quotients and roots in fixed point.
//
// The work is done out of line on plain integers. The structs only keep account of binary points, and are
// always in line, so that they never reach memory.
#pragma once

#include "fixed.hpp"

namespace dcm {
namespace detail {

/// value · mantissa · 2^(bits − 32). The value moves up before the product, so that a small one loses no
/// bits.
DCM_PURE_CALL int32_t scaleWithCare(int32_t value, int32_t mantissa, int bits) {
  const int room = headroom(value);
  const int raise = bits < 0 ? 0 : bits < room ? bits : room;
  return shift(multiplyHigh(shift(value, raise), mantissa), bits - raise);
}

/// The same, and quick where the value has room to move all the way.
DCM_SHARED int32_t scaleBy(int32_t value, int32_t mantissa, int bits) {
  if (bits >= 0 && bits < 32) {
    const int32_t raised = native::shiftLeft(value, static_cast<uint8_t>(bits));
    if (!DCM_RARELY(raised == highest<int32_t>() || raised == lowest<int32_t>())) {
      return multiplyHigh(raised, mantissa);
    }
  }
  return scaleWithCare(value, mantissa, bits);
}

/// The top half of a number that is well short of the highest, rounded.
DCM_INLINE int16_t topHalf(int32_t value) { return static_cast<int16_t>((value + 0x8000) >> 16); }

/// 1/x to 26 bits, of a number with `fractionBits`, which become the result's. Zero counts as one step.
DCM_OUT_OF_LINE inline int32_t invert(int32_t x, int& fractionBits) {
  const int32_t size = x == 0 ? 1 : native::magnitude(x);
  const int room = headroom(size);
  const int32_t m = native::shiftLeft(size, static_cast<uint8_t>(room));  // Q31, from ½ to 1
  fractionBits = 61 - fractionBits - room;

  // A straight line comes within 6 %. Each of Newton's steps squares that, and needs only 16 bits of y.
  int32_t y = Fixed<int32_t, 29>(48.0F / 17).raw() - multiplyHigh(m, Fixed<int16_t, 14>(32.0F / 17).raw());
  DCM_UNROLL
  for (uint8_t step = 0; step < 3; ++step) {
    const int16_t guess = topHalf(y);                               // Q13, from 1 to 2
    const int32_t shortfall = 0x10000000 - multiplyHigh(m, guess);  // 1 − m·y, Q28
    y = guess * int32_t{0x10000} + multiplyHigh(16 * shortfall, guess);
  }
  return x < 0 ? -add(y, y) : add(y, y);
}

/// 1/√x to 25 bits, in the same way. Zero and below count as one step.
DCM_OUT_OF_LINE inline int32_t invertRoot(int32_t x, int& fractionBits) {
  const int32_t positive = x > 0 ? x : 1;
  int room = headroom(positive);
  room -= (fractionBits + room + 1) & 1;    // an even power of two has an exact root
  const int32_t m = shift(positive, room);  // Q31, from ¼ to 1
  fractionBits = 30 + ((31 - fractionBits - room) >> 1);

  // A minimax cubic comes within 0.8 %. y is Q29 at the end, from 1 to 2.
  const auto top = static_cast<int16_t>(m >> 16);
  int32_t y = multiplyHigh(top, Fixed<int16_t, 13>(-2.4386554F).raw()) + Fixed<int32_t, 28>(6.2304984F).raw();
  y = multiplyHigh(y, top) + Fixed<int32_t, 27>(-5.91135F).raw();
  y = 8 * (multiplyHigh(y, top) + Fixed<int32_t, 26>(3.1124789F).raw());
  DCM_UNROLL
  for (uint8_t step = 0; step < 2; ++step) {
    const int16_t guess = topHalf(y + 0x8000);  // a step falls short, so round up
    const int32_t shortfall = 0x08000000 - multiplyHigh(m, 4 * multiplyHigh(guess, guess));  // 1 − m·y², Q27
    y = guess * int32_t{0x10000} + multiplyHigh(16 * shortfall, guess);
  }
  return add(y, y);
}

/// 1/√(x² + y² + z²), in the same way, however large or small the parts are.
DCM_OUT_OF_LINE inline int32_t invertLength(const int32_t* parts, uint8_t count, int& fractionBits) {
  int32_t all = 0;
  for (uint8_t i = 0; i < count; ++i) {
    all |= native::magnitude(parts[i]);
  }
  const int room = headroom(all) - 1;
  int32_t sum = 0;
  for (uint8_t i = 0; i < count; ++i) {
    const int32_t raised = shift(parts[i], room);
    sum += multiplyHigh(raised, raised);
  }
  fractionBits = 2 * (fractionBits + room) - 32;
  return invertRoot(sum, fractionBits);
}

/// The same parts at unit length, in Q30.
DCM_OUT_OF_LINE inline void normalizeEach(int32_t* out, const int32_t* parts, uint8_t count) {
  int fractionBits = 0;
  const int32_t mantissa = invertLength(parts, count, fractionBits);
  do {
    *out++ = scaleBy(*parts++, mantissa, 62 - fractionBits);
  } while (--count != 0);
}

/// An inverse or a root on its way to a Fixed format. Its size is not known at compile time, so it carries
/// its binary point along: mantissa · 2^−fractionBits.
struct Scaled {
  int32_t mantissa;
  int fractionBits;

  template <class Int, int FractionBits>
  DCM_INLINE operator Fixed<Int, FractionBits>() const {
    return Fixed<Int, FractionBits>::fromRaw(saturate<Int>(shift(mantissa, FractionBits - fractionBits)));
  }
};

/// A Fixed number times a Scaled one. It waits to be multiplied until the format that it goes to is known.
struct ScaledProduct {
  int32_t value;
  int32_t mantissa;
  int fractionBits;  ///< of the product's top 32 bits

  template <class Int, int FractionBits>
  DCM_INLINE operator Fixed<Int, FractionBits>() const {
    return Fixed<Int, FractionBits>::fromRaw(
        saturate<Int>(scaleBy(value, mantissa, FractionBits - fractionBits)));
  }

  DCM_INLINE operator Scaled() const {
    const int room = headroom(value);
    return {scaleBy(value, mantissa, room), fractionBits + room};
  }
};

template <class Int, int FractionBits>
DCM_INLINE Scaled scaled(Fixed<Int, FractionBits> x) {
  return {x.raw(), FractionBits};
}

template <class Int, int FractionBits>
DCM_INLINE ScaledProduct operator*(Fixed<Int, FractionBits> a, const Scaled& b) {
  return {a.raw(), b.mantissa, FractionBits + b.fractionBits - 32};
}

DCM_INLINE Scaled inverse(const Scaled& x) {
  int fractionBits = x.fractionBits;
  const int32_t mantissa = invert(x.mantissa, fractionBits);
  return {mantissa, fractionBits};
}

DCM_INLINE Scaled inverseRoot(const Scaled& x) {
  int fractionBits = x.fractionBits;
  const int32_t mantissa = invertRoot(x.mantissa, fractionBits);
  return {mantissa, fractionBits};
}

DCM_INLINE Scaled inverseLength(const int32_t* parts, uint8_t count, int fractionBits) {
  const int32_t mantissa = invertLength(parts, count, fractionBits);
  return {mantissa, fractionBits};
}

}  // namespace detail

/// A quotient takes the format of whatever it is assigned to. Division by zero saturates or gives zero.
template <class IntA, int BitsA, class IntB, int BitsB>
DCM_INLINE detail::ScaledProduct operator/(Fixed<IntA, BitsA> a, Fixed<IntB, BitsB> b) {
  return a * detail::inverse(detail::scaled(b));
}

}  // namespace dcm
