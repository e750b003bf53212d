#pragma once

#include "vector.hpp"

namespace dcm {

/// Three rows. As an attitude it takes body vectors to earth vectors, and its rows are the earth's axes seen
/// from the body.
template <class S>
struct Matrix3 {
  Vector3<S> x;
  Vector3<S> y;
  Vector3<S> z;

  /// The identity.
  constexpr Matrix3() : x(1, 0, 0), y(0, 1, 0), z(0, 0, 1) {}
  DCM_INLINE constexpr Matrix3(const Vector3<S>& first, const Vector3<S>& second, const Vector3<S>& third)
      : x(first), y(second), z(third) {}
  template <class Other>
  constexpr Matrix3(const Matrix3<Other>& other) : x(other.x), y(other.y), z(other.z) {}

  Matrix3 transposed() const { return {{x.x, y.x, z.x}, {x.y, y.y, z.y}, {x.z, y.z, z.z}}; }

  /// The result has the vector's format.
  template <class V>
  Vector3<V> operator*(const Vector3<V>& v) const {
    return {dot(x, v), dot(y, v), dot(z, v)};
  }
};

}  // namespace dcm
