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
#define DCM_PURE_CALL DCM_HOT inline __attribute__((noinline, const))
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

// A Cortex-M with a floating-point unit.
#if defined(__ARM_FP)
#define DCM_HAS_FPU 1
#else
#define DCM_HAS_FPU 0
#endif

// On a Cortex-M0 a fixed-point product is 17 instructions, so that inlining them all takes 100 KB.
#if defined(__GNUC__) && !defined(__clang__) && defined(__thumb__) && !defined(__thumb2__) && \
    defined(__OPTIMIZE__) && !DCM_FOR_SIZE
#define DCM_SPARING 1
#else
#define DCM_SPARING 0
#endif

// The tools define DCM_QUICK_BUILD, which leaves all to the compiler, and takes a fraction of the time to
// compile.
#if defined(__OPTIMIZE__) && !DCM_FOR_SIZE && !DCM_SPARING && !defined(DCM_QUICK_BUILD)
#define DCM_FOR_SPEED 1
#else
#define DCM_FOR_SPEED 0
#endif

// These trade flash for speed. In a build for size DCM_FAST_INLINE leaves the choice to the compiler, and
// DCM_SHARED makes one copy for all callers.
#if DCM_FOR_SIZE
#define DCM_FAST_INLINE inline
#define DCM_SHARED inline DCM_OUT_OF_LINE
#elif DCM_FOR_SPEED
#define DCM_FAST_INLINE DCM_INLINE
#define DCM_SHARED DCM_INLINE
#else
#define DCM_FAST_INLINE inline
#define DCM_SHARED inline
#endif

// An integer kernel. On a Cortex-M0, `cold` makes it a call, and has the code around the call built for size.
#if DCM_SPARING
#define DCM_KERNEL inline __attribute__((cold))
#else
#define DCM_KERNEL DCM_SHARED
#endif

// Goes before any of the above, on what runs for every sample or loops over the covariance. It inlines all
// that the function calls, short of what is DCM_OUT_OF_LINE: on a Cortex-M0 the kernels, and in a build for
// size with a floating-point unit the vector operations.
#if DCM_SPARING || (DCM_FOR_SIZE && DCM_HAS_FPU)
#define DCM_HOT __attribute__((flatten))
#else
#define DCM_HOT
#endif

// For what takes ten times the code on an 8-bit chip, or has temporaries that must not stay on its stack.
#if defined(__AVR__)
#define DCM_SHARED_ON_AVR DCM_SHARED
#else
#define DCM_SHARED_ON_AVR DCM_INLINE
#endif

// For a loop of a few short steps, and for one over the states.
#if defined(__GNUC__) && __GNUC__ >= 8 && defined(__OPTIMIZE__) && !DCM_FOR_SIZE && !defined(DCM_QUICK_BUILD)
#define DCM_UNROLL_FEW _Pragma("GCC unroll 16")
#else
#define DCM_UNROLL_FEW
#endif
#if DCM_SPARING
#define DCM_UNROLL
#else
#define DCM_UNROLL DCM_UNROLL_FEW
#endif
