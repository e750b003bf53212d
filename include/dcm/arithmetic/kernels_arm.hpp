// The kernels that gain from a Cortex-M's flags and multipliers. kernels_portable.hpp says what each gives.
#pragma once

#include "kernels_portable.hpp"

#if defined(__GNUC__) && defined(__ARM_ARCH_PROFILE) && __ARM_ARCH_PROFILE == 'M'

// After an overflow the sign is the wrong one. This takes it to the end of the range on the other side.
#if defined(__thumb2__)
#define DCM_SATURATE "bvc 1f\n asrs %0, %0, #31\n eor %0, %0, #0x80000000\n 1:"
#define DCM_REGISTER "r"
#else
#define DCM_SATURATE \
  "bvc 1f\n asrs %0, %0, #31\n lsrs %0, %0, #1\n bne 1f\n adds %0, #1\n lsls %0, %0, #31\n 1:"
#define DCM_REGISTER "l"
#endif

// A count of bits. Clang would make an immediate of zero too, which its assembler refuses for `asr`.
#if defined(__clang__)
#define DCM_BITS "r"
#else
#define DCM_BITS "rI"
#endif

namespace dcm {
namespace detail {
namespace native {

#if defined(__ARM_FEATURE_DSP)  // M4, M7, M33

DCM_INLINE int32_t add(int32_t a, int32_t b) {
  asm("qadd %0, %1, %2" : "=r"(a) : "r"(a), "r"(b));
  return a;
}

DCM_INLINE int32_t subtract(int32_t a, int32_t b) {
  asm("qsub %0, %1, %2" : "=r"(a) : "r"(a), "r"(b));
  return a;
}

DCM_INLINE int32_t multiply(int32_t a, int32_t b) {
  asm("smmulr %0, %1, %2" : "=r"(a) : "r"(a), "r"(b));
  return a;
}

DCM_INLINE int32_t multiplyMixed(int32_t a, int16_t b) { return multiply(a, portable::wrappingShift(b, 16)); }

#else

DCM_KERNEL int32_t add(int32_t a, int32_t b) {
  asm(".syntax unified\n adds %0, %1, %2\n" DCM_SATURATE
      : "=" DCM_REGISTER(a)
      : DCM_REGISTER(a), DCM_REGISTER(b)
      : "cc");
  return a;
}

DCM_KERNEL int32_t subtract(int32_t a, int32_t b) {
  asm(".syntax unified\n subs %0, %1, %2\n" DCM_SATURATE
      : "=" DCM_REGISTER(a)
      : DCM_REGISTER(a), DCM_REGISTER(b)
      : "cc");
  return a;
}

#endif

DCM_SHARED int32_t magnitude(int32_t value) {
  asm(".syntax unified\n cmp %0, #0\n bge 1f\n rsbs %0, %0, #0\n bvc 1f\n subs %0, #1\n 1:"
      : "+" DCM_REGISTER(value)
      :
      : "cc");
  return value;
}

#if defined(__thumb2__)  // M3 and up

DCM_KERNEL int32_t shiftLeft(int32_t value, uint8_t bits) {
  int32_t shifted;
  int32_t back;
  asm("lsl %0, %2, %3\n asr %1, %0, %3\n cmp %1, %2\n beq 1f\n"
      "mvn %0, #0x80000000\n eor %0, %0, %2, asr #31\n 1:"
      : "=&r"(shifted), "=&r"(back)
      : "r"(value), DCM_BITS(int{bits})
      : "cc");
  return shifted;
}

DCM_INLINE int16_t narrow(int32_t value) {
  asm("ssat %0, #16, %1" : "=r"(value) : "r"(value));
  return static_cast<int16_t>(value);
}

/// The last bit to leave is in the carry, and rounds.
DCM_KERNEL int32_t shiftRight(int32_t value, uint8_t bits) {
  asm("asrs %0, %1, %2\n adc %0, %0, #0" : "=r"(value) : "r"(value), DCM_BITS(int{bits}) : "cc");
  return value;
}

DCM_INLINE uint8_t headroom(int32_t value) {
  return static_cast<uint8_t>(__builtin_clz(static_cast<uint32_t>(value ^ (value >> 31)) * 2 + 1));
}

#else  // M0, M0+ and M23, whose multiplier keeps only the low 32 bits

DCM_KERNEL int32_t multiply(int32_t a, int32_t b) {
  int32_t aLow;
  int32_t bLow;
  int32_t middle;
  asm(".syntax unified\n"
      "uxth %[aLow], %[a]\n asrs %[a], %[a], #16\n"
      "uxth %[bLow], %[b]\n asrs %[b], %[b], #16\n"
      "movs %[middle], %[aLow]\n muls %[middle], %[bLow]\n lsrs %[middle], %[middle], #16\n"
      "muls %[bLow], %[a]\n adds %[middle], %[bLow]\n"
      "muls %[aLow], %[b]\n muls %[a], %[b]\n"
      // The two middle terms would overflow together, so one goes up a half at a time.
      "uxth %[bLow], %[middle]\n adds %[aLow], %[bLow]\n"
      "asrs %[middle], %[middle], #16\n adds %[a], %[middle]\n"
      "asrs %[aLow], %[aLow], #16\n adcs %[a], %[aLow]"
      : [a] "+&l"(a), [b] "+&l"(b), [aLow] "=&l"(aLow), [bLow] "=&l"(bLow), [middle] "=&l"(middle)
      :
      : "cc");
  return a;
}

DCM_KERNEL int32_t multiplyMixed(int32_t a, int16_t b) {
  int32_t high;
  int32_t low;
  asm(".syntax unified\n"
      "asrs %[high], %[a], #16\n uxth %[low], %[a]\n"
      "muls %[high], %[b]\n muls %[low], %[b]\n"
      "asrs %[low], %[low], #16\n adcs %[high], %[low]"
      : [high] "=&l"(high), [low] "=&l"(low)
      : [a] "l"(a), [b] "l"(int32_t{b})
      : "cc");
  return high;
}

#endif

#if defined(__ARM_FP) && (__ARM_FP & 4)  // a single-precision unit

DCM_INLINE float squareRoot(float x) {
  asm("vsqrt.f32 %0, %1" : "=t"(x) : "t"(x));
  return x;
}

#endif

}  // namespace native
}  // namespace detail
}  // namespace dcm

#undef DCM_SATURATE
#undef DCM_REGISTER
#undef DCM_BITS

#endif
