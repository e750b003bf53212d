// Hints on inlining and unrolling. They change what the code costs, never what it computes.
#pragma once

// Without optimization nothing would fold what is inlined, and each copy would stay at its full size.
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define DCM_INLINE inline __attribute__((always_inline))
#else
#define DCM_INLINE inline
#endif

#if defined(__GNUC__)
#define DCM_OUT_OF_LINE __attribute__((noinline))
#define DCM_PURE_CALL inline __attribute__((noinline, const))
#define DCM_RARELY(condition) __builtin_expect(condition, false)
#define DCM_IS_CONSTANT(value) __builtin_constant_p(value)
#else
#define DCM_OUT_OF_LINE
#define DCM_PURE_CALL inline
#define DCM_RARELY(condition) (condition)
#define DCM_IS_CONSTANT(value) false
#endif

// Set by -ffast-math, -Ofast and -ffinite-math-only.
#if defined(__GNUC__) && defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
#define DCM_ASSUMES_FINITE 1
#else
#define DCM_ASSUMES_FINITE 0
#endif

// An AVR is always short of flash, whatever the compiler is told.
#if defined(__GNUC__) && (defined(__OPTIMIZE_SIZE__) || defined(__AVR__))
#define DCM_FOR_SIZE 1
#else
#define DCM_FOR_SIZE 0
#endif

// These trade flash for speed. In a build for size DCM_FAST_INLINE leaves the choice to the compiler, and
// DCM_SHARED makes one copy for all callers. The tools define DCM_QUICK_BUILD, which leaves it all to the
// compiler, and takes a fraction of the time to compile.
#if DCM_FOR_SIZE
#define DCM_FAST_INLINE inline
#define DCM_SHARED inline DCM_OUT_OF_LINE
#elif defined(__OPTIMIZE__) && !defined(DCM_QUICK_BUILD)
#define DCM_FAST_INLINE DCM_INLINE
#define DCM_SHARED DCM_INLINE
#else
#define DCM_FAST_INLINE inline
#define DCM_SHARED inline
#endif

// For what takes ten times the code on an 8-bit chip, or has temporaries that must not stay on its stack.
#if defined(__AVR__)
#define DCM_SHARED_ON_AVR DCM_SHARED
#else
#define DCM_SHARED_ON_AVR DCM_INLINE
#endif

#if defined(__GNUC__) && __GNUC__ >= 8 && defined(__OPTIMIZE__) && !DCM_FOR_SIZE && !defined(DCM_QUICK_BUILD)
#define DCM_UNROLL _Pragma("GCC unroll 16")
#else
#define DCM_UNROLL
#endif
