// The scalar policy: which number format holds each quantity.
#pragma once

#include <math.h>

#include "fixed.hpp"

namespace dcm {

/// Fixed point in 32 bits, with Q2.30 matrix elements.
struct Fixed32 {};

/// The paper's dsPIC arithmetic: Q2.14 matrix elements, and 32 bits for what accumulates.
struct Fixed16 {};

/// Specialize this to run on a number type of your own, as the one for float does.
///
/// `Real<Range>` is the format for values within ±2^Range, and `Wide<Range>` one that is fine enough to sum
/// small steps in.
template <class T>
struct ScalarTraits {
  static_assert(sizeof(T) == 0,
                "dcm: the scalar must be float, double, dcm::Fixed32, dcm::Fixed16, or a type for which you "
                "specialize dcm::ScalarTraits.");
};

template <>
struct ScalarTraits<float> {
  template <int Range>
  using Real = float;
  template <int Range>
  using Wide = float;
  static DCM_INLINE float squareRoot(float x) { return detail::native::squareRoot(x); }
};

template <>
struct ScalarTraits<double> {
  template <int Range>
  using Real = double;
  template <int Range>
  using Wide = double;
  static double squareRoot(double x) { return ::sqrt(x); }
};

template <>
struct ScalarTraits<Fixed32> {
  template <int Range>
  using Real = Fixed<int32_t, 31 - Range>;
  template <int Range>
  using Wide = Fixed<int32_t, 31 - Range>;
};

template <>
struct ScalarTraits<Fixed16> {
  template <int Range>
  using Real = Fixed<int16_t, 15 - Range>;
  template <int Range>
  using Wide = Fixed<int32_t, 31 - Range>;
};

namespace detail {

template <class T, int Range>
using Real = typename ScalarTraits<T>::template Real<Range>;

template <class T, int Range>
using Wide = typename ScalarTraits<T>::template Wide<Range>;

template <class Number>
struct ScalarOf {
  using Type = Number;
};

template <class Int, int FractionBits>
struct ScalarOf<Fixed<Int, FractionBits>> {
  using Type = Fixed32;
};

/// The wide format of the same family as Number, for code that is given numbers and not a scalar.
template <class Number, int Range>
using Like = Wide<typename ScalarOf<Number>::Type, Range>;

}  // namespace detail

// Each of these is T itself in floating point. The ranges are those of fixed point.
template <class T>
using Unit = detail::Real<T, 1>;  ///< ±2: an element of a rotation or of a direction
template <class T>
using Turn = detail::Real<T, -1>;  ///< ±0.5 rad: one step of an integrator
template <class T>
using Angle = detail::Wide<T, 3>;  ///< ±8 rad
template <class T>
using Rate = detail::Wide<T, 7>;  ///< ±128 rad/s
template <class T>
using Acceleration = detail::Real<T, 9>;  ///< ±512 m/s²
template <class T>
using Field = detail::Wide<T, 17>;  ///< ±131,072 of any magnetic unit: gauss, µT, nT or counts
template <class T>
using Speed = detail::Wide<T, 10>;  ///< ±1024 m/s
template <class T>
using TimeStep = detail::Wide<T, 1>;  ///< ±2 s
template <class T>
using Seconds = detail::Wide<T, 11>;  ///< ±2048 s

}  // namespace dcm
