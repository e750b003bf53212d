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
  native::raiseUpTo(value, bits);
  return shift(multiplyHigh(value, mantissa), bits);
}

/// The same, and quick where the value has room to move all the way.
DCM_FAST_INLINE int32_t scaleBy(int32_t value, int32_t mantissa, int bits) {
  if (!DCM_FOR_SIZE && bits >= 0 && bits < 32) {
    const int32_t moved = native::shiftLeft(value, static_cast<uint8_t>(bits));
    if (!DCM_RARELY(moved == highest<int32_t>() || moved == lowest<int32_t>())) {
      return multiplyHigh(moved, mantissa);
    }
  }
  return scaleWithCare(value, mantissa, bits);
}

/// value · 2^bits, where it is known to have the room. On AVR the saturating kernel is the quicker one.
DCM_INLINE int32_t raised(int32_t value, uint8_t bits) {
  return DCM_FOR_SIZE ? native::shiftLeft(value, bits) : native::wrappingShift(value, bits);
}

using native::hornerStep;

DCM_INLINE constexpr int16_t inQ13(float value) { return Fixed<int16_t, 13>(value).raw(); }

/// guess · (1 + share) in Q29, of a guess in Q13 and a small share in Q28.
DCM_SHARED_ON_AVR int32_t improved(int16_t guess, int32_t share) {
  return native::wrappingShift(static_cast<uint16_t>(guess), 16) + multiplyHigh(raised(share, 4), guess);
}

/// 1/m in Q29, to 26 bits, of a number in Q31 from ½ to 1.
DCM_SHARED int32_t invertFraction(int32_t m) {
  // A minimax cubic about ¾ gives a guess g in Q13, within 0.2 %.
  const auto u = static_cast<int16_t>(2 * (static_cast<int16_t>(m >> 16) - 0x6000));
  int16_t guess = hornerStep(inQ13(-3.5496F), u, inQ13(2.6622F));
  guess = hornerStep(guess, u, inQ13(-1.7747F));
  guess = hornerStep(guess, u, inQ13(1.3311F));

  // With e = 1 − m·g, 1/m = g·(1 + e + e² + ...).
  const int32_t e = 0x10000000 - multiplyHigh(m, guess);  // Q28
  const auto rough = static_cast<int16_t>(e >> 5);        // Q23
  return improved(guess, e + (hornerStep(rough, rough, 2) >> 2));
}

/// 1/√m in Q29, to 24 bits, of a number in Q30 from ¼ to 1. It may be 0.2 % beyond either.
DCM_SHARED int32_t invertRootOfFraction(int32_t m) {
  // A minimax quartic about ⅝ gives a guess g in Q13, within 0.25 %.
  const auto u = static_cast<int16_t>(4 * (static_cast<int16_t>(m >> 16) - 0x2800));
  int16_t guess = hornerStep(inQ13(3.7943F), u, inQ13(-2.4690F));
  guess = hornerStep(guess, u, inQ13(1.1252F));
  guess = hornerStep(guess, u, inQ13(-0.9781F));
  guess = hornerStep(guess, u, inQ13(1.2657F));

  // With e = 1 − m·g², 1/√m = g·(1 + e/2 + 3e²/8 + ...).
  const int32_t squareOfGuess = raised(multiplyHigh(guess, guess), 2);  // Q28
  const int32_t e = 0x04000000 - multiplyHigh(m, squareOfGuess);        // Q26
  const auto rough = static_cast<int16_t>(e >> 4);                      // Q22
  return improved(guess, 2 * e + hornerStep(rough, hornerStep(rough, 0x6000, 0), 0));
}

/// 1/x, of a number with `fractionBits`, which become the result's. Zero counts as one step.
DCM_HOT DCM_OUT_OF_LINE inline int32_t invert(int32_t x, int& fractionBits) {
  const bool negative = static_cast<int8_t>(x >> 24) < 0;
  const int32_t size = maximum(native::magnitude(x), int32_t{1});
  const uint8_t room = native::headroom(size);
  fractionBits = 61 - fractionBits - room;
  const int32_t y = shift<1>(invertFraction(raised(size, room)));
  return negative ? negate(y) : y;
}

/// 1/√x, in the same way. Zero and below count as one step.
DCM_HOT DCM_OUT_OF_LINE inline int32_t invertRoot(int32_t x, int& fractionBits) {
  const int32_t positive = maximum(x, int32_t{1});
  int room = headroom(positive) - 1;
  room -= (fractionBits + room) & 1;  // an even power of two has an exact root
  fractionBits = 29 + ((30 - fractionBits - room) >> 1);
  return invertRootOfFraction(shift(positive, room));
}

/// The sum of the squares, as of the parts moved up by `room` bits so that the largest fills 30.
DCM_SHARED int32_t sumOfSquares(const int32_t* parts, uint8_t count, int& room) {
  int32_t all = 0;
  for (uint8_t i = 0; i < count; ++i) {
    all |= native::magnitude(parts[i]);
  }
  room = headroom(all) - 1;
  int32_t sum = 0;
  for (uint8_t i = 0; i < count; ++i) {
    const int32_t part = shift(parts[i], room);
    sum += multiplyHigh(part, part);
  }
  return sum;
}

/// 1/√(x² + y² + z²), in the same way, however large or small the parts are.
DCM_OUT_OF_LINE inline int32_t invertLength(const int32_t* parts, uint8_t count, int& fractionBits) {
  int room = 0;
  const int32_t sum = sumOfSquares(parts, count, room);
  fractionBits = 2 * (fractionBits + room) - 32;
  return invertRoot(sum, fractionBits);
}

/// √(x² + y² + z²), in the format of the parts.
DCM_OUT_OF_LINE inline int32_t lengthOfParts(const int32_t* parts, uint8_t count) {
  int room = 0;
  const int32_t sum = sumOfSquares(parts, count, room);
  int fractionBits = 0;
  const int32_t mantissa = invertRoot(sum, fractionBits);
  return shift(multiplyHigh(2 * sum, mantissa), 47 - fractionBits - room);
}

/// The same parts at unit length, in Q30.
DCM_OUT_OF_LINE inline void normalizeEach(int32_t* out, const int32_t* parts, uint8_t count) {
  int fractionBits = 0;
  const int32_t mantissa = invertLength(parts, count, fractionBits);
  do {
    *out++ = scaleBy(*parts++, mantissa, 62 - fractionBits);
  } while (--count != 0);
}

/// The same for four parts in Q28, and quick if their length is from 2 to 4.
DCM_INLINE void normalizeFour(int32_t* parts) {
  uint32_t sum = 0;  // Q24
  DCM_UNROLL_FEW
  for (uint8_t i = 0; i < 4; ++i) {
    sum += static_cast<uint32_t>(multiplyHigh(parts[i], parts[i]));
  }
  if (DCM_RARELY(sum < 0x03FE0000 || sum > 0x10080000)) {
    normalizeEach(parts, parts, 4);
    return;
  }
  const int32_t scale = invertRootOfFraction(static_cast<int32_t>(4 * sum));
  DCM_UNROLL_FEW
  for (uint8_t i = 0; i < 4; ++i) {
    parts[i] = raised(multiplyHigh(parts[i], scale), 3);
  }
}

// The usual chains of those, each as one call in a build for size.

/// a / b · 2^bits
DCM_SHARED int32_t divide(int32_t a, int32_t b, int bits) {
  int fractionBits = 0;
  const int32_t mantissa = invert(b, fractionBits);
  return scaleBy(a, mantissa, bits + 32 - fractionBits);
}

/// √x with `to` fraction bits, of a number with `from`.
DCM_SHARED int32_t rootOf(int32_t x, int8_t from, int8_t to) {
  int fractionBits = from;  // NOLINT(bugprone-signed-char-misuse): it is a count, and may be negative
  const int32_t mantissa = invertRoot(x, fractionBits);
  return scaleBy(maximum(x, int32_t{0}), mantissa, to + 32 - from - fractionBits);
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

/// a / b · 2^−fractionBits, until the format that it goes to is known.
struct Quotient {
  int32_t a;
  int32_t b;
  int fractionBits;

  template <class Int, int FractionBits>
  DCM_INLINE operator Fixed<Int, FractionBits>() const {
    return Fixed<Int, FractionBits>::fromRaw(saturate<Int>(divide(a, b, FractionBits - fractionBits)));
  }

  DCM_INLINE operator Scaled() const {
    return Fixed<int32_t, 0>::fromRaw(a) * inverse(Scaled{b, -fractionBits});
  }
};

/// The same for √x.
struct SquareRoot {
  int32_t x;
  int8_t fractionBits;

  template <class Int, int FractionBits>
  DCM_INLINE operator Fixed<Int, FractionBits>() const {
    return Fixed<Int, FractionBits>::fromRaw(saturate<Int>(rootOf(x, fractionBits, FractionBits)));
  }

  /// With as many fraction bits as the root of the format's highest value leaves.
  DCM_INLINE operator Scaled() const {
    const auto bits = static_cast<int8_t>(15 + (fractionBits >> 1));
    return {rootOf(x, fractionBits, bits), bits};
  }
};

}  // namespace detail

/// A quotient takes the format of whatever it is assigned to. Division by zero saturates or gives zero.
template <class IntA, int BitsA, class IntB, int BitsB>
DCM_INLINE detail::Quotient operator/(Fixed<IntA, BitsA> a, Fixed<IntB, BitsB> b) {
  return {a.raw(), b.raw(), BitsA - BitsB};
}

}  // namespace dcm
