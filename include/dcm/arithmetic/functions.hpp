// Elementary functions, under one name for floating and fixed point.
#pragma once

#include "scalar.hpp"
#include "scaled.hpp"

namespace dcm {
namespace detail {

template <class S>
struct Identity {
  using Type = S;
};

/// An argument that converts to the format of the one before it.
template <class S>
using Same = typename Identity<S>::Type;

/// The type of a quotient or a root.
template <class T>
using Factor = decltype(Unit<T>() / Unit<T>());

template <class S>
DCM_INLINE S absolute(S x) {
  return x < S() ? -x : x;
}
DCM_INLINE float absolute(float x) { return static_cast<float>(::fabsf(x)); }
DCM_INLINE double absolute(double x) { return ::fabs(x); }

template <class S>
DCM_INLINE S smaller(S a, Same<S> b) {
  return a < b ? a : b;
}

template <class S>
DCM_INLINE S larger(S a, Same<S> b) {
  return a > b ? a : b;
}

/// x, kept within ±limit.
template <class S>
inline S bounded(S x, Same<S> limit) {
  return larger(smaller(x, limit), -limit);
}

/// Whether x is a number within ±limit; NaN is not.
template <class S>
DCM_INLINE bool isWithin(S x, Same<S> limit) {
  return absolute(x) < limit;
}

template <class S>
DCM_INLINE auto squared(S x) -> decltype(x * x) {
  return x * x;
}

/// x · 2^Power. In fixed point only the format changes, at no cost.
template <int Power, class S>
DCM_INLINE S timesTwoTo(S x) {
  return x * S(TwoTo<Power>::value + 0.0F);
}

template <int Power, class Int, int FractionBits>
DCM_INLINE Fixed<Int, FractionBits - Power> timesTwoTo(Fixed<Int, FractionBits> x) {
  return Fixed<Int, FractionBits - Power>::fromRaw(x.raw());
}

template <class S>
DCM_INLINE auto half(S x) -> decltype(timesTwoTo<-1>(x)) {
  return timesTwoTo<-1>(x);
}

template <class S>
DCM_INLINE auto twice(S x) -> decltype(timesTwoTo<1>(x)) {
  return timesTwoTo<1>(x);
}

template <class S>
DCM_INLINE S inverse(S x) {
  return S(1) / x;
}

template <class Int, int FractionBits>
DCM_INLINE Scaled inverse(Fixed<Int, FractionBits> x) {
  return inverse(scaled(x));
}

/// √x, and zero below zero.
template <class S>
inline S squareRoot(S x) {
  return x > S() ? ScalarTraits<S>::squareRoot(x) : S();
}

template <class Int, int FractionBits>
DCM_INLINE Scaled squareRoot(Fixed<Int, FractionBits> x) {
  return larger(x, {}) * inverseRoot(scaled(x));
}

/// 1/√x of a number that is not negative. It is finite at zero, so that zero times it stays zero.
template <class S>
inline S inverseRoot(S x) {
  return S(1) / ScalarTraits<S>::squareRoot(x + S(1e-30F));
}

template <class Int, int FractionBits>
DCM_INLINE Scaled inverseRoot(Fixed<Int, FractionBits> x) {
  return inverseRoot(scaled(x));
}

template <class S>
inline S inverseLength(S x, S y, S z) {
  return inverseRoot(x * x + y * y + z * z);
}

template <class Int, int FractionBits>
DCM_INLINE Scaled inverseLength(Fixed<Int, FractionBits> x, Fixed<Int, FractionBits> y,
                                Fixed<Int, FractionBits> z) {
  return inverseLength(x.raw(), y.raw(), z.raw(), FractionBits);
}

}  // namespace detail
}  // namespace dcm
