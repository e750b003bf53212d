// Turning vectors by rotation vectors, and one attitude by another.
#pragma once

#include "attitude.hpp"

namespace dcm {
namespace detail {

/// Whether the first order will do for a turn: it leaves 2·10⁻⁴ rad at most.
template <class S>
DCM_INLINE bool isSlight(const Vector3<S>& angle) {
  return taxicabLength(angle) < S(0.02F);
}

template <class S, class A>
DCM_INLINE Vector3<S> turnedBySeries(const Vector3<S>& v, const Vector3<A>& angle) {
  using Share = Like<A, 1>;
  const Vector3<Share> axis = bounded(angle, A(1));
  Vector3<S> once = cross(axis, v);
  if (!isSlight(axis)) {
    const Share square = dot(axis, axis);
    const Vector3<S> twice = cross(axis, once);
    subtractProduct(once, once, Share(square * Share(1.0F / 6)));
    addProduct(once, twice, Share(Share(0.5F) - square * Share(1.0F / 24)));
  }
  return v + once;
}

/// v turned by a rotation vector of up to about 1 rad. More counts as that much.
template <class S, class A>
DCM_SHARED Vector3<S> turned(const Vector3<S>& v, const Vector3<A>& angle) {
  return turnedBySeries(v, angle);
}

/// A horizontal vector turned about down, to where `north` goes.
template <class S, class A>
DCM_SHARED Vector2<S> turned(const Vector2<S>& v, const Vector2<A>& north) {
  Vector2<S> sum = v * north.x;
  addProduct(sum, Vector2<S>(-v.y, v.x), north.y);
  return sum;
}

#if DCM_FOR_SIZE

/// Turning is the same in every format of 32 bits, so they share its code.
DCM_SHARED void turnWhole(void* out, const void* in, const Vector3<Angle<Fixed32>>& angle) {
  Vector3<Q<0>> v{Unset()};
  copyBytes<sizeof v>(&v, in);
  v = turnedBySeries(v, angle);
  copyBytes<sizeof v>(out, &v);
}

template <int Bits>
DCM_INLINE Vector3<Q<Bits>> turned(const Vector3<Q<Bits>>& v, const Vector3<Angle<Fixed32>>& angle) {
  Vector3<Q<Bits>> result{Unset()};
  turnWhole(&result, &v, angle);
  return result;
}

#endif

/// The product turn · attitude, where `turn` is a rotation in the earth's axes.
template <class T>
DCM_OUT_OF_LINE void premultiply(Attitude<T>& attitude, const Attitude<T>& turn) {
  const typename Attitude<T>::Row north = attitude.toBody(turn.north);
  attitude.east = attitude.toBody(turn.east);
  attitude.north = north;
}

/// The rotation in the earth's axes that takes one attitude to another: to · fromᵀ.
template <class T>
DCM_OUT_OF_LINE Attitude<T> turnBetween(const Attitude<T>& from, const Attitude<T>& to) {
  Attitude<T> turn;
  turn.north = from.toEarth(to.north);
  turn.east = from.toEarth(to.east);
  return turn;
}

/// The shortest turn, about north and east, that makes a vector (north, east, down) point up.
template <class S>
DCM_INLINE Vector2<Like<S, 3>> tiltToward(const Vector3<S>& v) {
  const Vector2<S> lean = horizontal(v);
  const Vector2<Like<S, 1>> toward = roughLength(lean) > S() ? normalized(lean) : Vector2<Like<S, 1>>(1, 0);
  return Vector2<Like<S, 1>>(-toward.y, toward.x) * arcTangent(S(dot(lean, toward)), -v.z);
}

/// The nose's heading, within ±π.
template <class T>
DCM_SHARED Angle<T> noseHeading(const Attitude<T>& attitude) {
  return arcTangent(attitude.east.x, attitude.north.x);
}

/// Part 0, 1 or 2.
template <class S>
DCM_INLINE const S& partOf(const Vector3<S>& v, int axis) {
  return axis == 0 ? v.x : axis == 1 ? v.y : v.z;
}

template <class S>
DCM_INLINE const S& partOf(const Vector2<S>& v, int axis) {
  return axis == 0 ? v.x : v.y;
}

template <class S>
DCM_INLINE Vector3<S> unitVector(int axis) {
  return {axis == 0 ? S(1) : S(), axis == 1 ? S(1) : S(), axis == 2 ? S(1) : S()};
}

}  // namespace detail
}  // namespace dcm
