#pragma once

#include "../arithmetic/functions.hpp"

namespace dcm {

/// A horizontal vector: x north and y east, unless its use says otherwise.
template <class S>
struct Vector2 {
  S x;
  S y;

  constexpr Vector2() : x(), y() {}
  template <class X, class Y>
  DCM_INLINE constexpr Vector2(X first, Y second) : x(static_cast<S>(first)), y(static_cast<S>(second)) {}
  template <class Other>
  constexpr Vector2(const Vector2<Other>& other) : Vector2(other.x, other.y) {}

  Vector2 operator+(const Vector2& other) const { return {x + other.x, y + other.y}; }
  Vector2 operator-(const Vector2& other) const { return {x - other.x, y - other.y}; }
  Vector2 operator-() const { return {-x, -y}; }
  Vector2& operator+=(const Vector2& other) { return *this = *this + other; }
  Vector2& operator-=(const Vector2& other) { return *this = *this - other; }

  template <class Scale>
  auto operator*(Scale scale) const -> Vector2<decltype(S() * scale)> {
    return {x * scale, y * scale};
  }
};

/// Three numbers of any format. A sum has the format of its left side.
template <class S>
struct Vector3 {
  S x;
  S y;
  S z;

  constexpr Vector3() : x(), y(), z() {}
  template <class X, class Y, class Z>
  DCM_INLINE constexpr Vector3(X first, Y second, Z third)
      : x(static_cast<S>(first)), y(static_cast<S>(second)), z(static_cast<S>(third)) {}
  template <class Other>
  constexpr Vector3(const Vector3<Other>& other) : Vector3(other.x, other.y, other.z) {}

  Vector3 operator+(const Vector3& other) const { return {x + other.x, y + other.y, z + other.z}; }
  Vector3 operator-(const Vector3& other) const { return {x - other.x, y - other.y, z - other.z}; }
  Vector3 operator-() const { return {-x, -y, -z}; }
  Vector3& operator+=(const Vector3& other) { return *this = *this + other; }
  Vector3& operator-=(const Vector3& other) { return *this = *this - other; }

  template <class Scale>
  auto operator*(Scale scale) const -> Vector3<decltype(S() * scale)> {
    return {x * scale, y * scale, z * scale};
  }
};

template <class A, class B>
inline auto dot(const Vector2<A>& a, const Vector2<B>& b) -> decltype(a.x * b.x) {
  return a.x * b.x + a.y * b.y;
}

/// The vertical part of the cross product: positive where b lies clockwise of a, seen from above.
template <class A, class B>
inline auto cross(const Vector2<A>& a, const Vector2<B>& b) -> decltype(a.x * b.x) {
  return a.x * b.y - a.y * b.x;
}

template <class A, class B>
inline auto dot(const Vector3<A>& a, const Vector3<B>& b) -> decltype(a.x * b.x) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

template <class A, class B>
inline auto cross(const Vector3<A>& a, const Vector3<B>& b) -> Vector3<decltype(a.x * b.x)> {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

namespace detail {

template <class S>
inline Vector2<S> horizontal(const Vector3<S>& v) {
  return {v.x, v.y};
}

template <class S>
inline auto inverseLength(const Vector3<S>& v) -> decltype(inverseLength(v.x, v.y, v.z)) {
  return inverseLength(v.x, v.y, v.z);
}

/// The unit vector along v; zero stays zero.
template <class S>
inline Vector3<Like<S, 1>> normalized(const Vector3<S>& v) {
  return v * inverseLength(v);
}

template <class S>
inline Vector2<Like<S, 1>> normalized(const Vector2<S>& v) {
  return v * inverseLength(v.x, v.y, S());
}

template <class S>
inline S length(const Vector3<S>& v) {
  return dot(v, normalized(v));
}

template <class S>
inline S length(const Vector2<S>& v) {
  return dot(v, normalized(v));
}

/// The length without a root, 12 % too long at most (25 % in three dimensions): for thresholds and noise
/// levels.
template <class S>
inline S roughLength(const Vector2<S>& v) {
  const S x = absolute(v.x);
  const S y = absolute(v.y);
  return x > y ? x + half(y) : y + half(x);
}

template <class S>
inline S roughLength(const Vector3<S>& v) {
  return roughLength(Vector2<S>(roughLength(horizontal(v)), v.z));
}

/// |x| + |y| + |z|: the cheapest bound on every part at once.
template <class S>
inline S taxicabLength(const Vector3<S>& v) {
  return absolute(v.x) + absolute(v.y) + absolute(v.z);
}

/// Whether every part is a number within ±limit.
template <class S>
inline bool isWithin(const Vector3<S>& v, Same<S> limit) {
  return isWithin(v.x, limit) && isWithin(v.y, limit) && isWithin(v.z, limit);
}

template <class S>
inline bool isZero(const Vector3<S>& v) {
  return v.x == S() && v.y == S() && v.z == S();
}

template <class S>
inline Vector3<S> bounded(const Vector3<S>& v, Same<S> limit) {
  return {bounded(v.x, limit), bounded(v.y, limit), bounded(v.z, limit)};
}

template <class S>
inline Vector2<S> bounded(const Vector2<S>& v, Same<S> limit) {
  return {bounded(v.x, limit), bounded(v.y, limit)};
}

template <int Power, class S>
DCM_INLINE auto timesTwoTo(const Vector3<S>& v) -> Vector3<decltype(timesTwoTo<Power>(v.x))> {
  return {timesTwoTo<Power>(v.x), timesTwoTo<Power>(v.y), timesTwoTo<Power>(v.z)};
}

template <int Power, class S>
DCM_INLINE auto timesTwoTo(const Vector2<S>& v) -> Vector2<decltype(timesTwoTo<Power>(v.x))> {
  return {timesTwoTo<Power>(v.x), timesTwoTo<Power>(v.y)};
}

}  // namespace detail
}  // namespace dcm
