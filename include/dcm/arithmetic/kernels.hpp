// The integer operations that all fixed-point arithmetic is made of. They define its results to the bit.
#pragma once

#include <stdint.h>

#include "compiler.hpp"

namespace dcm {
namespace detail {

template <class Int>
constexpr Int highest() {
  return static_cast<Int>(sizeof(Int) == 2 ? 0x7FFF : 0x7FFFFFFF);
}

template <class Int>
constexpr Int lowest() {
  return static_cast<Int>(-highest<Int>() - 1);
}

template <class Int, class Wider>
inline Int saturate(Wider value) {
  if (value > highest<Int>()) {
    return highest<Int>();
  }
  return value < lowest<Int>() ? lowest<Int>() : static_cast<Int>(value);
}

inline int32_t add(int32_t a, int32_t b) { return saturate<int32_t>(int64_t{a} + b); }
inline int16_t add(int16_t a, int16_t b) { return saturate<int16_t>(int32_t{a} + b); }
inline int32_t subtract(int32_t a, int32_t b) { return saturate<int32_t>(int64_t{a} - b); }
inline int16_t subtract(int16_t a, int16_t b) { return saturate<int16_t>(int32_t{a} - b); }

/// The top 32 bits of a product, rounded to nearest.
inline int32_t multiplyHigh(int32_t a, int32_t b) {
  return static_cast<int32_t>((int64_t{a} * b + 0x80000000LL) >> 32);
}
inline int32_t multiplyHigh(int32_t a, int16_t b) {
  return static_cast<int32_t>((int64_t{a} * b + 0x8000) >> 16);
}
inline int32_t multiplyHigh(int16_t a, int32_t b) { return multiplyHigh(b, a); }
inline int32_t multiplyHigh(int16_t a, int16_t b) { return int32_t{a} * b; }

/// value · 2^bits for any number of bits: saturates to the left, rounds to nearest to the right.
inline int32_t shift(int32_t value, int bits) {
  if (bits >= 0) {
    return saturate<int32_t>(value * (int64_t{1} << (bits > 31 ? 31 : bits)));
  }
  return bits < -31 ? 0 : static_cast<int32_t>((value + (int64_t{1} << (-bits - 1))) >> -bits);
}

/// The same, for a number of bits known at compile time.
template <int Bits>
inline int32_t shift(int32_t value) {
  return shift(value, Bits);
}

/// How far a value can move left without overflow, at most 31 bits.
inline int headroom(int32_t value) {
  int bits = 0;
  for (auto rest = static_cast<uint32_t>(value < 0 ? ~value : value) * 2 + 1; rest < 0x80000000U; rest *= 2) {
    ++bits;
  }
  return bits;
}

}  // namespace detail
}  // namespace dcm
