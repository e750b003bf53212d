// The same algebra, to the bit, for fixed point in a build for size. Each format would otherwise get its own
// copy of every operation; here they all call the array kernels.
#pragma once

#include "../arithmetic/kernels_arrays.hpp"
#include "vector_algebra.hpp"

#if DCM_FOR_SIZE

namespace dcm {
namespace detail {

/// A vector of Fixed numbers is laid out as an array of their integers.
template <template <class> class Vector, class Int, int Bits>
DCM_INLINE Int* partsOf(Vector<Fixed<Int, Bits>>& v) {
  return reinterpret_cast<Int*>(&v);
}

template <template <class> class Vector, class Int, int Bits>
DCM_INLINE const Int* partsOf(const Vector<Fixed<Int, Bits>>& v) {
  return reinterpret_cast<const Int*>(&v);
}

template <class Int, int Bits, class Other, int OtherBits>
struct SharesConversion<Fixed<Int, Bits>, Fixed<Other, OtherBits>> {
  using Yes = int;

  static DCM_INLINE void convert(Vector3<Fixed<Int, Bits>>& out, const Vector3<Fixed<Other, OtherBits>>& v) {
    arrays::convert(partsOf(out), partsOf(v), Bits - OtherBits, 3);
  }
};

template <bool Subtract, template <class> class Vector, class I, int A, class J, int B>
DCM_INLINE Vector<Fixed<I, A>>& combine(Vector<Fixed<I, A>>& out, const Vector<Fixed<I, A>>& a,
                                        const Vector<Fixed<J, B>>& b) {
  arrays::combine<Subtract>(partsOf(out), partsOf(a), partsOf(b), A - B, sizeof a / sizeof a.x);
  return out;
}

template <bool Subtract, class Left, class Right>
DCM_INLINE Left combined(const Left& a, const Right& b) {
  Left result{Unset()};
  combine<Subtract>(result, a, b);
  return result;
}

template <template <class> class Vector, class S, class Factor>
DCM_INLINE auto times(const Vector<S>& v, Factor factor) -> Vector<decltype(v.x * factor)> {
  Vector<decltype(v.x * factor)> result{Unset()};
  arrays::scale(partsOf(result), partsOf(v), factor.raw(), sizeof v / sizeof v.x);
  return result;
}

template <class I, int A>
DCM_INLINE Fixed<I, A> taxicabLength(const Vector3<Fixed<I, A>>& v) {
  return Fixed<I, A>::fromRaw(arrays::taxicabLength(partsOf(v)));
}

template <class I, int A>
DCM_INLINE bool isWithin(const Vector3<Fixed<I, A>>& v, Same<Fixed<I, A>> limit) {
  return arrays::largestPart(partsOf(v)) < limit.raw();
}

template <class I, int A>
DCM_INLINE Vector3<Fixed<I, A>> bounded(const Vector3<Fixed<I, A>>& v, Same<Fixed<I, A>> limit) {
  Vector3<Fixed<I, A>> result{Unset()};
  arrays::bound(partsOf(result), partsOf(v), limit.raw(), 3);
  return result;
}

}  // namespace detail

template <class I, int A, class J, int B>
DCM_INLINE Vector2<Fixed<I, A>> operator+(const Vector2<Fixed<I, A>>& a, const Vector2<Fixed<J, B>>& b) {
  return detail::combined<false>(a, b);
}

template <class I, int A, class J, int B>
DCM_INLINE Vector2<Fixed<I, A>>& operator+=(Vector2<Fixed<I, A>>& a, const Vector2<Fixed<J, B>>& b) {
  return detail::combine<false>(a, a, b);
}

template <class I, int A, class J, int B>
DCM_INLINE Vector2<Fixed<I, A>> operator-(const Vector2<Fixed<I, A>>& a, const Vector2<Fixed<J, B>>& b) {
  return detail::combined<true>(a, b);
}

template <class I, int A, class J, int B>
DCM_INLINE Vector2<Fixed<I, A>>& operator-=(Vector2<Fixed<I, A>>& a, const Vector2<Fixed<J, B>>& b) {
  return detail::combine<true>(a, a, b);
}

template <class I, int A, class J, int B>
DCM_INLINE auto operator*(const Vector2<Fixed<I, A>>& v, const Fixed<J, B>& factor)
    -> Vector2<decltype(v.x * factor)> {
  return detail::times(v, factor);
}

template <class I, int A, class J, int B>
DCM_INLINE Vector3<Fixed<I, A>> operator+(const Vector3<Fixed<I, A>>& a, const Vector3<Fixed<J, B>>& b) {
  return detail::combined<false>(a, b);
}

template <class I, int A, class J, int B>
DCM_INLINE Vector3<Fixed<I, A>>& operator+=(Vector3<Fixed<I, A>>& a, const Vector3<Fixed<J, B>>& b) {
  return detail::combine<false>(a, a, b);
}

template <class I, int A, class J, int B>
DCM_INLINE Vector3<Fixed<I, A>> operator-(const Vector3<Fixed<I, A>>& a, const Vector3<Fixed<J, B>>& b) {
  return detail::combined<true>(a, b);
}

template <class I, int A, class J, int B>
DCM_INLINE Vector3<Fixed<I, A>>& operator-=(Vector3<Fixed<I, A>>& a, const Vector3<Fixed<J, B>>& b) {
  return detail::combine<true>(a, a, b);
}

template <class I, int A, class J, int B>
DCM_INLINE auto operator*(const Vector3<Fixed<I, A>>& v, const Fixed<J, B>& factor)
    -> Vector3<decltype(v.x * factor)> {
  return detail::times(v, factor);
}

template <class I, int A, class J, int B>
DCM_INLINE auto dot(const Vector3<Fixed<I, A>>& a, const Vector3<Fixed<J, B>>& b) -> decltype(a.x * b.x) {
  return decltype(a.x * b.x)::fromRaw(detail::arrays::dot(detail::partsOf(a), detail::partsOf(b), 3));
}

template <class I, int A, class J, int B>
DCM_INLINE auto cross(const Vector3<Fixed<I, A>>& a, const Vector3<Fixed<J, B>>& b)
    -> Vector3<decltype(a.x * b.x)> {
  Vector3<decltype(a.x * b.x)> result{detail::Unset()};
  detail::arrays::cross(detail::partsOf(result), detail::partsOf(a), detail::partsOf(b));
  return result;
}

}  // namespace dcm

#endif
