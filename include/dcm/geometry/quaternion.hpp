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

}  // namespace detail

/// The unit quaternion of a rotation, with w ≥ 0.
template <class S>
Quaternion<S> toQuaternion(const Matrix3<S>& rotation) {
  using Part = detail::Like<S, 3>;
  const Matrix3<S>& r = rotation;
  const Vector3<Part> own = Vector3<S>(r.x.x, r.y.y, r.z.z);
  const Vector3<Part> ahead = Vector3<S>(r.z.y, r.x.z, r.y.x);
  const Vector3<Part> behind = Vector3<S>(r.y.z, r.z.x, r.x.y);
  const Vector3<Part> skew = ahead - behind;  // 4·w·(x, y, z)
  const Vector3<Part> even = ahead + behind;  // 4·(y·z, z·x, x·y)

  // Each branch is 4·q times one of q's parts, chosen to be at least a half.
  const bool upright = own.z >= Part();
  const Part lead = upright ? own.x + own.y : own.x - own.y;
  const Part square = Part(1) + detail::absolute(own.z) + detail::absolute(lead);
  Quaternion<Part> q(square, skew.x, skew.y, skew.z);
  if (!upright) {
    q = lead >= Part() ? Quaternion<Part>(skew.x, square, even.z, even.y)
                       : Quaternion<Part>(skew.y, even.z, square, even.x);
  } else if (lead < Part()) {
    q = {skew.z, even.y, even.x, square};
  }
  return detail::normalized(q.w < Part() ? Quaternion<Part>(-q.w, -q.x, -q.y, -q.z) : q);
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
