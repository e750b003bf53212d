// The same algebra, to the bit, for 32-bit fixed point in a build for size. Each format would otherwise get
// its own copy of every operation; here they all call the array kernels.
#pragma once

#include "../arithmetic/kernels_arrays.hpp"
#include "vector_algebra.hpp"

#if DCM_FOR_SIZE

namespace dcm {
namespace detail {

template <int Bits>
using Q = Fixed<int32_t, Bits>;

/// A vector of Fixed numbers is laid out as an array of their integers.
template <class Vector>
DCM_INLINE int32_t* partsOf(Vector& v) {
  return reinterpret_cast<int32_t*>(&v);
}

template <class Vector>
DCM_INLINE const int32_t* partsOf(const Vector& v) {
  return reinterpret_cast<const int32_t*>(&v);
}

template <class Vector>
constexpr uint8_t countOf() {
  return sizeof(Vector) / sizeof(int32_t);
}

template <int To, int From>
struct SharesConversion<Q<To>, Q<From>> {
  using Yes = int;

  static DCM_INLINE void convert(Vector3<Q<To>>& out, const Vector3<Q<From>>& v) {
    native::shiftEach(partsOf(out), partsOf(v), 3, To - From);
  }
};

/// out = a ± b · 2^Bits
template <bool Subtract, int Bits, class Left, class Right>
DCM_INLINE Left& combine(Left& out, const Left& a, const Right& b) {
  if (Bits != 0) {
    native::addEachShifted<Subtract>(partsOf(out), partsOf(a), partsOf(b), countOf<Left>(), Bits);
  } else if (Subtract) {
    native::subtractEach(partsOf(out), partsOf(a), partsOf(b), countOf<Left>());
  } else {
    native::addEach(partsOf(out), partsOf(a), partsOf(b), countOf<Left>());
  }
  return out;
}

template <bool Subtract, int Bits, class Left, class Right>
DCM_INLINE Left combined(const Left& a, const Right& b) {
  Left result{Unset()};
  combine<Subtract, Bits>(result, a, b);
  return result;
}

template <class Vector>
DCM_INLINE Vector negated(const Vector& v) {
  Vector result{Unset()};
  native::negateEach(partsOf(result), partsOf(v), countOf<Vector>());
  return result;
}

template <class Result, class Vector>
DCM_INLINE Result multiplied(const Vector& v, int32_t factor) {
  Result result{Unset()};
  native::multiplyEach(partsOf(result), partsOf(v), factor, countOf<Vector>());
  return result;
}

template <int A>
DCM_INLINE Vector2<Q<30>> normalized(const Vector2<Q<A>>& v) {
  Vector2<Q<30>> result{Unset()};
  normalizeEach(partsOf(result), partsOf(v), 2);
  return result;
}

template <int A>
DCM_INLINE Vector3<Q<30>> normalized(const Vector3<Q<A>>& v) {
  Vector3<Q<30>> result{Unset()};
  normalizeEach(partsOf(result), partsOf(v), 3);
  return result;
}

template <int A>
DCM_INLINE Q<A> taxicabLength(const Vector3<Q<A>>& v) {
  return Q<A>::fromRaw(native::sumOfMagnitudes(partsOf(v)));
}

template <int A>
DCM_INLINE bool isWithin(const Vector3<Q<A>>& v, Same<Q<A>> limit) {
  return native::allWithin(partsOf(v), limit.raw());
}

template <int A>
DCM_INLINE Vector3<Q<A>> bounded(const Vector3<Q<A>>& v, Same<Q<A>> limit) {
  Vector3<Q<A>> result{Unset()};
  native::clampEach(partsOf(result), partsOf(v), limit.raw(), 3);
  return result;
}

}  // namespace detail

template <int A, int B>
DCM_INLINE Vector2<detail::Q<A>> operator+(const Vector2<detail::Q<A>>& a, const Vector2<detail::Q<B>>& b) {
  return detail::combined<false, A - B>(a, b);
}

template <int A, int B>
DCM_INLINE Vector2<detail::Q<A>>& operator+=(Vector2<detail::Q<A>>& a, const Vector2<detail::Q<B>>& b) {
  return detail::combine<false, A - B>(a, a, b);
}

template <int A, int B>
DCM_INLINE Vector2<detail::Q<A>> operator-(const Vector2<detail::Q<A>>& a, const Vector2<detail::Q<B>>& b) {
  return detail::combined<true, A - B>(a, b);
}

template <int A, int B>
DCM_INLINE Vector2<detail::Q<A>>& operator-=(Vector2<detail::Q<A>>& a, const Vector2<detail::Q<B>>& b) {
  return detail::combine<true, A - B>(a, a, b);
}

template <int A>
DCM_INLINE Vector2<detail::Q<A>> operator-(const Vector2<detail::Q<A>>& v) {
  return detail::negated(v);
}

template <int A, int B>
DCM_INLINE Vector2<detail::Q<A + B - 32>> operator*(const Vector2<detail::Q<A>>& v, detail::Q<B> factor) {
  return detail::multiplied<Vector2<detail::Q<A + B - 32>>>(v, factor.raw());
}

template <int A, int B>
DCM_INLINE detail::Q<A + B - 32> dot(const Vector2<detail::Q<A>>& a, const Vector2<detail::Q<B>>& b) {
  return detail::Q<A + B - 32>::fromRaw(
      detail::native::dotProduct(detail::partsOf(a), detail::partsOf(b), 2));
}

template <int A, int B>
DCM_INLINE Vector3<detail::Q<A>> operator+(const Vector3<detail::Q<A>>& a, const Vector3<detail::Q<B>>& b) {
  return detail::combined<false, A - B>(a, b);
}

template <int A, int B>
DCM_INLINE Vector3<detail::Q<A>>& operator+=(Vector3<detail::Q<A>>& a, const Vector3<detail::Q<B>>& b) {
  return detail::combine<false, A - B>(a, a, b);
}

template <int A, int B>
DCM_INLINE Vector3<detail::Q<A>> operator-(const Vector3<detail::Q<A>>& a, const Vector3<detail::Q<B>>& b) {
  return detail::combined<true, A - B>(a, b);
}

template <int A, int B>
DCM_INLINE Vector3<detail::Q<A>>& operator-=(Vector3<detail::Q<A>>& a, const Vector3<detail::Q<B>>& b) {
  return detail::combine<true, A - B>(a, a, b);
}

template <int A>
DCM_INLINE Vector3<detail::Q<A>> operator-(const Vector3<detail::Q<A>>& v) {
  return detail::negated(v);
}

template <int A, int B>
DCM_INLINE Vector3<detail::Q<A + B - 32>> operator*(const Vector3<detail::Q<A>>& v, detail::Q<B> factor) {
  return detail::multiplied<Vector3<detail::Q<A + B - 32>>>(v, factor.raw());
}

template <int A, int B>
DCM_INLINE detail::Q<A + B - 32> dot(const Vector3<detail::Q<A>>& a, const Vector3<detail::Q<B>>& b) {
  return detail::Q<A + B - 32>::fromRaw(
      detail::native::dotProduct(detail::partsOf(a), detail::partsOf(b), 3));
}

template <int A, int B>
DCM_INLINE Vector3<detail::Q<A + B - 32>> cross(const Vector3<detail::Q<A>>& a,
                                                const Vector3<detail::Q<B>>& b) {
  Vector3<detail::Q<A + B - 32>> result{detail::Unset()};
  detail::native::crossProduct(detail::partsOf(result), detail::partsOf(a), detail::partsOf(b));
  return result;
}

// Products that wait for their format must stay in line, so that they never reach memory.

template <int A>
DCM_INLINE Vector2<detail::ScaledProduct> operator*(const Vector2<detail::Q<A>>& v,
                                                    const detail::Scaled& factor) {
  return {v.x * factor, v.y * factor};
}

template <int A>
DCM_INLINE Vector3<detail::ScaledProduct> operator*(const Vector3<detail::Q<A>>& v,
                                                    const detail::Scaled& factor) {
  return {v.x * factor, v.y * factor, v.z * factor};
}

}  // namespace dcm

#endif
