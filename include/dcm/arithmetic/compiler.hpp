// Hints on inlining and unrolling. They change what the code costs, never what it computes.
#pragma once

#if defined(__GNUC__)
#define DCM_INLINE inline __attribute__((always_inline))
#define DCM_OUT_OF_LINE __attribute__((noinline))
#else
#define DCM_INLINE inline
#define DCM_OUT_OF_LINE
#endif

// These two trade flash for speed, so they hold back in a build for size.
#if defined(__GNUC__) && defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__)
#define DCM_FAST_INLINE DCM_INLINE
#else
#define DCM_FAST_INLINE inline
#endif

#if defined(__GNUC__) && __GNUC__ >= 8 && defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__)
#define DCM_UNROLL _Pragma("GCC unroll 10")
#else
#define DCM_UNROLL
#endif
