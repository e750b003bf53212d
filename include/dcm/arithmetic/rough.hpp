// The number in which noise levels, variances and derivatives are worked out.
//
// They span twenty orders of magnitude and need four digits, which no fixed format gives. So a fixed-point
// build keeps them as a 16-bit mantissa and an exponent, in integer arithmetic. Its product is cheaper on a
// small chip than that of two 32-bit numbers.
#pragma once

#include "functions.hpp"

namespace dcm {
namespace detail {

/// ±mantissa · 2^(exponent − bias), with a mantissa from 2^15 up to 2^16. The bits are the sign times
/// (exponent · 2^16 + mantissa), so numbers compare as integers do.
class RoughNumber {
 public:
  DCM_INLINE constexpr RoughNumber() : bits_(0) {}

  /// From a built-in number. A constant is converted at compile time, and NaN becomes huge.
  template <class Number, class = decltype(1.0F * Number())>
  DCM_INLINE explicit RoughNumber(Number value) : bits_(ofFloat(bitsOf(static_cast<float>(value)))) {}

  template <class Int, int FractionBits>
  DCM_INLINE explicit RoughNumber(Fixed<Int, FractionBits> x) : bits_(normalize(x.raw(), FractionBits)) {}

  DCM_INLINE explicit RoughNumber(const Scaled& x) : bits_(normalize(x.mantissa, x.fractionBits)) {}

  /// The same in a constant expression, for a number from 2^-16 up to 2^15. It has no loop, so that it also
  /// folds where the compiler need not work it out.
  static DCM_INLINE constexpr RoughNumber constant(float value) { return lifted(value, bias, Lift<16>()); }

  DCM_INLINE Scaled scaled() const { return {mantissaOf(bits_), fractionBitsOf(bits_)}; }

  /// The raw value in a format with so many fraction bits.
  DCM_INLINE int32_t raw(int fractionBits) const { return rawOf(bits_, fractionBits); }

  DCM_INLINE RoughNumber timesTwoTo(int power) const { return ofBits(shifted(bits_, power)); }

  /// The least power of two above its size.
  DCM_INLINE int power() const { return static_cast<int>(sizeOf(bits_) >> 16) - bias + 16; }

  DCM_INLINE RoughNumber inverseRoot() const { return ofBits(inverseRootOf(bits_)); }

  DCM_INLINE RoughNumber operator-() const { return ofBits(-bits_); }
  DCM_INLINE RoughNumber operator+(RoughNumber other) const { return ofBits(sum(bits_, other.bits_)); }
  DCM_INLINE RoughNumber operator-(RoughNumber other) const { return ofBits(difference(bits_, other.bits_)); }
  DCM_INLINE RoughNumber operator*(RoughNumber other) const { return ofBits(product(bits_, other.bits_)); }
  DCM_INLINE RoughNumber operator/(RoughNumber other) const { return ofBits(quotient(bits_, other.bits_)); }
  DCM_SHARED_ON_AVR RoughNumber& operator+=(RoughNumber other) { return *this = *this + other; }
  DCM_INLINE RoughNumber& operator-=(RoughNumber other) { return *this = *this - other; }

  DCM_INLINE bool operator==(RoughNumber other) const { return bits_ == other.bits_; }
  DCM_INLINE bool operator!=(RoughNumber other) const { return bits_ != other.bits_; }
  DCM_INLINE bool operator<(RoughNumber other) const { return bits_ < other.bits_; }
  DCM_INLINE bool operator>(RoughNumber other) const { return bits_ > other.bits_; }
  DCM_INLINE bool operator<=(RoughNumber other) const { return bits_ <= other.bits_; }
  DCM_INLINE bool operator>=(RoughNumber other) const { return bits_ >= other.bits_; }

  template <class Archive>
  void archive(Archive& fields) {
    fields(bits_);
  }

 private:
  template <int Bits>
  struct Lift {};

  static DCM_INLINE constexpr RoughNumber lifted(float value, int32_t exponent, Lift<0> /*by*/) {
    return RoughNumber(exponent * 65536 + (static_cast<int32_t>(2 * value) + 1) / 2, 0);
  }

  template <int Bits>
  static DCM_INLINE constexpr RoughNumber lifted(float value, int32_t exponent, Lift<Bits> /*by*/) {
    return lifted(value * TwoTo<Bits>::value < 65535.5F ? value * TwoTo<Bits>::value : value,
                  value * TwoTo<Bits>::value < 65535.5F ? exponent - Bits : exponent, Lift<Bits / 2>());
  }

  static constexpr int bias = 256;
  static constexpr int highestExponent = 2 * bias;

  DCM_INLINE constexpr RoughNumber(int32_t bits, int /*asBits*/) : bits_(bits) {}
  static DCM_INLINE RoughNumber ofBits(int32_t bits) { return {bits, 0}; }

  static DCM_INLINE uint32_t sizeOf(int32_t bits) { return static_cast<uint32_t>(bits < 0 ? -bits : bits); }
  static DCM_INLINE int exponentOf(uint32_t size) { return static_cast<int>(size >> 16); }

  /// The mantissa with its sign, moved up to fill 30 bits, and the fraction bits that go with that.
  static DCM_SHARED_ON_AVR int32_t mantissaOf(int32_t bits) {
    const auto moved = static_cast<int32_t>((sizeOf(bits) & 0xFFFF) << 14);
    return bits < 0 ? -moved : moved;
  }
  static DCM_SHARED_ON_AVR int fractionBitsOf(int32_t bits) { return bias + 14 - exponentOf(sizeOf(bits)); }

  static DCM_INLINE int32_t ofFloat(uint32_t bits) {
    const uint32_t rounded = (bits & 0x7FFFFFFF) + 0x80;
    const auto size =
        static_cast<int32_t>(((rounded >> 23) + bias - 142) << 16 | (rounded >> 8 & 0x7FFF) | 0x8000);
    return rounded >> 23 == 0 ? 0 : bits >> 31 != 0 ? -size : size;
  }

  /// Of a mantissa whose top bit is bit 31. Too small a number is zero, and too large a one saturates.
  static DCM_INLINE int32_t pack(uint32_t mantissa, int exponent, bool negative) {
    if (exponent <= 0) {
      return 0;
    }
    const auto rounded = static_cast<uint16_t>(mantissa >= 0xFFFF8000 ? 0xFFFF : (mantissa + 0x8000) >> 16);
    const int32_t size =
        static_cast<int32_t>(exponent < highestExponent ? exponent : highestExponent) << 16 | rounded;
    return negative ? -size : size;
  }

  static DCM_PURE_CALL int32_t normalize(int32_t raw, int fractionBits) {
    if (raw == 0) {
      return 0;
    }
    const int32_t size = magnitude(raw);
    const int room = headroom(size);
    return pack(static_cast<uint32_t>(raised(size, static_cast<uint8_t>(room))) << 1,
                bias + 15 - room - fractionBits, raw < 0);
  }

  static DCM_PURE_CALL int32_t rawOf(int32_t bits, int fractionBits) {
    return shift(mantissaOf(bits), fractionBits - fractionBitsOf(bits));
  }

  static DCM_PURE_CALL int32_t shifted(int32_t bits, int power) {
    const uint32_t size = sizeOf(bits);
    return bits == 0 ? 0 : pack(size << 16, exponentOf(size) + power, bits < 0);
  }

  static DCM_PURE_CALL int32_t sum(int32_t a, int32_t b) {
    if (sizeOf(a) < sizeOf(b)) {
      const int32_t larger = b;
      b = a;
      a = larger;
    }
    const int apart = exponentOf(sizeOf(a)) - exponentOf(sizeOf(b));
    if (apart > 17 || b == 0) {
      return a;
    }
    if (DCM_FOR_SIZE || (a ^ b) < 0) {
      const int32_t added = mantissaOf(b < 0 ? -b : b) >> apart;
      return normalize(mantissaOf(a) + (b < 0 ? -added : added), fractionBitsOf(a));
    }
    // Like signs carry by one bit at most.
    const uint32_t mantissa = ((sizeOf(a) & 0xFFFF) << 14) + (((sizeOf(b) & 0xFFFF) << 14) >> apart);
    const int carry = static_cast<int>(mantissa >> 30);
    return pack(mantissa << (2 - carry), exponentOf(sizeOf(a)) + carry, a < 0);
  }

  static DCM_SHARED_ON_AVR int32_t difference(int32_t a, int32_t b) { return sum(a, -b); }

  static DCM_PURE_CALL int32_t product(int32_t a, int32_t b) {
    const uint32_t first = sizeOf(a);
    const uint32_t second = sizeOf(b);
    uint32_t mantissa = static_cast<uint32_t>(static_cast<uint16_t>(first)) * static_cast<uint16_t>(second);
    int exponent = exponentOf(first) + exponentOf(second) - bias + 16;
    if (mantissa < 0x80000000) {
      if (mantissa == 0) {
        return 0;
      }
      mantissa <<= 1;
      --exponent;
    }
    return pack(mantissa, exponent, (a ^ b) < 0);
  }

  /// Zero counts as a tiny number, here and in the root.
  static DCM_PURE_CALL int32_t quotient(int32_t a, int32_t b) {
    int fractionBits = fractionBitsOf(b);
    const int32_t mantissa = invert(mantissaOf(b), fractionBits);
    return product(a, normalize(mantissa, fractionBits));
  }

  static DCM_PURE_CALL int32_t inverseRootOf(int32_t bits) {
    int fractionBits = fractionBitsOf(bits);
    const int32_t mantissa = invertRoot(mantissaOf(bits), fractionBits);
    return normalize(mantissa, fractionBits);
  }

  int32_t bits_;
};

template <class Number>
struct RoughOf {
  using Type = Number;
};

template <class Int, int FractionBits>
struct RoughOf<Fixed<Int, FractionBits>> {
  using Type = RoughNumber;
};

/// T itself in floating point.
template <class T>
using Rough = typename RoughOf<Wide<T, 1>>::Type;

/// A member's first value. It leaves a filter's constructor nothing to do at run time.
template <class N>
DCM_INLINE constexpr N initially(float value) {
  return N(value);
}
template <>
DCM_INLINE constexpr RoughNumber initially<RoughNumber>(float value) {
  return RoughNumber::constant(value);
}

DCM_INLINE RoughNumber inverseRoot(RoughNumber x) { return x.inverseRoot(); }
DCM_SHARED RoughNumber squareRoot(RoughNumber x) {
  return x > RoughNumber() ? x * x.inverseRoot() : RoughNumber();
}

template <int Scale>
DCM_INLINE RoughNumber inUnitsOf(const RoughNumber& x) {
  return Scale == 0 ? x : x.timesTwoTo(-Scale);
}

template <class S>
struct Converted {
  template <class From>
  static DCM_INLINE S of(From x, int /*power*/) {
    return S(x);
  }
};

template <class Int, int FractionBits>
struct Converted<Fixed<Int, FractionBits>> {
  static DCM_INLINE Fixed<Int, FractionBits> of(RoughNumber x, int power) {
    return Fixed<Int, FractionBits>::fromRaw(saturate<Int>(x.raw(FractionBits + power)));
  }
};

/// A rough number in the format S, and in fixed point times 2^power.
template <class S, class From>
DCM_INLINE S as(From x, int power = 0) {
  return Converted<S>::of(x, power);
}

/// A rough number as a factor of any format. The product takes the format of whatever it is assigned to.
template <class S>
DCM_INLINE S factor(S x) {
  return x;
}
DCM_INLINE Scaled factor(RoughNumber x) { return x.scaled(); }

/// The power of two that brings a number within ±1, and a number times a power of two. Floating point has no
/// need of either.
template <class S>
DCM_INLINE int powerOf(S /*x*/) {
  return 0;
}
DCM_INLINE int powerOf(RoughNumber x) { return x.power(); }

template <class S>
DCM_INLINE S raisedBy(S x, int /*power*/) {
  return x;
}
DCM_INLINE RoughNumber raisedBy(RoughNumber x, int power) { return x.timesTwoTo(power); }

}  // namespace detail
}  // namespace dcm
