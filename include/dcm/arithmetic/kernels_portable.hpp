// The integer operations that all fixed-point arithmetic is made of. These define its results to the bit.
#pragma once

#include <math.h>
#include <stdint.h>

#include "compiler.hpp"

namespace dcm {
namespace detail {
namespace portable {

/// The end of the range on a value's side of zero.
DCM_INLINE int32_t endToward(int32_t value) { return (value >> 31) ^ 0x7FFFFFFF; }

DCM_INLINE int32_t wrappingAdd(int32_t a, int32_t b) {
  return static_cast<int32_t>(static_cast<uint32_t>(a) + static_cast<uint32_t>(b));
}

DCM_INLINE int32_t wrappingSubtract(int32_t a, int32_t b) {
  return static_cast<int32_t>(static_cast<uint32_t>(a) - static_cast<uint32_t>(b));
}

DCM_INLINE int32_t wrappingShift(int32_t value, int bits) {
  return static_cast<int32_t>(static_cast<uint32_t>(value) << bits);
}

// These saturate.

DCM_KERNEL int32_t add(int32_t a, int32_t b) {
  const int32_t sum = wrappingAdd(a, b);
  return DCM_RARELY(((sum ^ a) & (sum ^ b)) < 0) ? endToward(a) : sum;
}

DCM_KERNEL int32_t subtract(int32_t a, int32_t b) {
  const int32_t difference = wrappingSubtract(a, b);
  return DCM_RARELY(((a ^ b) & (a ^ difference)) < 0) ? endToward(a) : difference;
}

DCM_KERNEL int32_t magnitude(int32_t value) {
  const uint32_t size = value < 0 ? 0 - static_cast<uint32_t>(value) : static_cast<uint32_t>(value);
  return static_cast<int32_t>(size - (size >> 31));
}

DCM_KERNEL int16_t narrow(int32_t value) {
  const auto low = static_cast<int16_t>(value);
  return DCM_RARELY(low != value) ? static_cast<int16_t>(endToward(value) >> 16) : low;
}

DCM_INLINE int16_t addShort(int16_t a, int16_t b) { return narrow(int32_t{a} + b); }
DCM_INLINE int16_t subtractShort(int16_t a, int16_t b) { return narrow(int32_t{a} - b); }

/// By 0 to 31 bits.
DCM_KERNEL int32_t shiftLeft(int32_t value, uint8_t bits) {
  const int32_t shifted = wrappingShift(value, bits);
  return DCM_RARELY((shifted >> bits) != value) ? endToward(value) : shifted;
}

// These round to nearest, and a half upward.

/// The top 16 bits. It saturates.
DCM_INLINE int16_t roundToShort(int32_t value) {
  return static_cast<int16_t>(value < 0x7FFF8000 ? (value + 0x8000) >> 16 : 0x7FFF);
}

/// By 1 to 31 bits.
DCM_KERNEL int32_t shiftRight(int32_t value, uint8_t bits) {
  return (value >> bits) + ((value >> (bits - 1)) & 1);
}

/// The top 32 bits of the product, as are the next two.
DCM_KERNEL int32_t multiply(int32_t a, int32_t b) {
  const int64_t product = int64_t{a} * b;
  return static_cast<int32_t>(product >> 32) + static_cast<int32_t>(static_cast<uint32_t>(product) >> 31);
}

DCM_INLINE int32_t multiplyMixed(int32_t a, int16_t b) { return multiply(a, wrappingShift(b, 16)); }
DCM_INLINE int32_t multiplyShort(int16_t a, int16_t b) { return int32_t{a} * b; }

/// How far a value can move left without overflow, at most 31 bits.
DCM_KERNEL uint8_t headroom(int32_t value) {
  uint32_t rest = static_cast<uint32_t>(value ^ (value >> 31)) * 2 + 1;
  unsigned bits = 0;
  DCM_UNROLL_FEW
  for (unsigned step = 16; step != 0; step /= 2) {
    if ((rest >> (32 - step)) == 0) {
      rest <<= step;
      bits += step;
    }
  }
  return static_cast<uint8_t>(bits);
}

/// A step of Horner's rule in 16 bits, sum · u + term, for u in Q16. It rounds down, and wraps.
DCM_INLINE int16_t hornerStep(int16_t sum, int16_t u, int16_t term) {
  return static_cast<int16_t>(((int32_t{sum} * u) >> 16) + term);
}

/// The one kernel in floating point. The library's sets errno, and so costs more than a chip's instruction.
DCM_INLINE float squareRoot(float x) { return static_cast<float>(::sqrtf(x)); }

}  // namespace portable
}  // namespace detail
}  // namespace dcm
