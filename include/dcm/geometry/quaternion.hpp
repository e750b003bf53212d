#pragma once

#include "matrix.hpp"

namespace dcm {

/// A Hamilton quaternion. As an attitude it takes body vectors to earth vectors.
template <class S>
struct Quaternion {
  S w;
  S x;
  S y;
  S z;

  /// The identity.
  constexpr Quaternion() : w(1), x(), y(), z() {}
  template <class W, class X, class Y, class Z>
  DCM_INLINE constexpr Quaternion(W real, X i, Y j, Z k)
      : w(static_cast<S>(real)), x(static_cast<S>(i)), y(static_cast<S>(j)), z(static_cast<S>(k)) {}
  template <class Other>
  constexpr Quaternion(const Quaternion<Other>& other) : Quaternion(other.w, other.x, other.y, other.z) {}
};

namespace detail {

/// Whether it is near enough to unit length to be meant as one.
template <class S>
bool isRotation(const Quaternion<S>& q) {
  const auto size = q.w * q.w + q.x * q.x + q.y * q.y + q.z * q.z;
  return isWithin(size - decltype(size)(1), decltype(size)(0.5F));
}

template <class S>
Quaternion<Like<S, 1>> normalized(const Quaternion<S>& q) {
  const auto scale = inverseRoot(q.w * q.w + q.x * q.x + q.y * q.y + q.z * q.z);
  return {q.w * scale, q.x * scale, q.y * scale, q.z * scale};
}

template <int FractionBits>
DCM_INLINE Quaternion<Fixed<int32_t, 30>> normalized(const Quaternion<Fixed<int32_t, FractionBits>>& q) {
  using Part = Fixed<int32_t, 30>;
  int32_t parts[] = {q.w.raw(), q.x.raw(), q.y.raw(), q.z.raw()};
  normalizeEach(parts, parts, 4);
  return {Part::fromRaw(parts[0]), Part::fromRaw(parts[1]), Part::fromRaw(parts[2]), Part::fromRaw(parts[3])};
}

/// 4·q times one of q's parts, chosen to be at least a half. The third row may have a format of its own.
template <class S, class Z>
DCM_INLINE Quaternion<Like<S, 3>> multipleOfQuaternion(const Vector3<S>& x, const Vector3<S>& y,
                                                       const Vector3<Z>& z) {
  using Part = Like<S, 3>;
  const Part xx = x.x;
  const Part yy = y.y;
  const Part xy = x.y;
  const Part yx = y.x;
  const Part xz = x.z;
  const Part yz = y.z;
  const Part trace = xx + yy + z.z;
  if (trace > Part()) {
    return {trace + Part(1), Part(z.y) - yz, xz - z.x, yx - xy};
  }
  const Part rest = Part(1) - trace;
  const Quaternion<Part> q = z.z >= Z() ? Quaternion<Part>(yx - xy, xz + z.x, yz + z.y, rest + z.z + z.z)
                             : xx >= yy ? Quaternion<Part>(Part(z.y) - yz, rest + xx + xx, yx + xy, xz + z.x)
                                        : Quaternion<Part>(xz - z.x, yx + xy, rest + yy + yy, yz + z.y);
  return q.w < Part() ? Quaternion<Part>(-q.w, -q.x, -q.y, -q.z) : q;
}

/// Normalizes that. Its length is measured, and not taken from the trace, for a matrix that has drifted.
template <class S>
DCM_INLINE Quaternion<S> unitOfMultiple(const Quaternion<S>& q) {
  const S scale = S(1) / ScalarTraits<S>::squareRoot(q.w * q.w + q.x * q.x + q.y * q.y + q.z * q.z);
  return {q.w * scale, q.x * scale, q.y * scale, q.z * scale};
}

DCM_INLINE Quaternion<Fixed<int32_t, 30>> unitOfMultiple(const Quaternion<Fixed<int32_t, 28>>& q) {
  using Part = Fixed<int32_t, 30>;
  int32_t parts[] = {q.w.raw(), q.x.raw(), q.y.raw(), q.z.raw()};
  normalizeFour(parts);
  return {Part::fromRaw(parts[0]), Part::fromRaw(parts[1]), Part::fromRaw(parts[2]), Part::fromRaw(parts[3])};
}

}  // namespace detail

/// The unit quaternion of a rotation, with w ≥ 0.
template <class S>
Quaternion<S> toQuaternion(const Matrix3<S>& rotation) {
  return detail::unitOfMultiple(detail::multipleOfQuaternion(rotation.x, rotation.y, rotation.z));
}

/// The rotation of a quaternion, which need not have unit length.
template <class S>
Matrix3<S> toMatrix(const Quaternion<S>& quaternion) {
  using detail::twice;
  const auto q = detail::normalized(Quaternion<detail::Like<S, 1>>(quaternion));
  const auto ww = q.w * q.w;
  const auto xx = q.x * q.x;
  const auto yy = q.y * q.y;
  const auto zz = q.z * q.z;
  return {{ww + xx - yy - zz, twice(q.x * q.y - q.w * q.z), twice(q.x * q.z + q.w * q.y)},
          {twice(q.x * q.y + q.w * q.z), ww - xx + yy - zz, twice(q.y * q.z - q.w * q.x)},
          {twice(q.x * q.z - q.w * q.y), twice(q.y * q.z + q.w * q.x), ww - xx - yy + zz}};
}

}  // namespace dcm
