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

}  // namespace detail

/// The unit quaternion of a rotation, with w ≥ 0.
template <class S>
Quaternion<S> toQuaternion(const Matrix3<S>& rotation) {
  using Part = detail::Like<S, 3>;
  const Matrix3<Part> r = rotation;
  const Part one(1);

  // Each branch is 4·q times one of q's parts, chosen to be at least a half.
  Quaternion<Part> q;
  if (r.z.z >= Part()) {
    const Part sum = r.x.x + r.y.y;
    q = sum >= Part() ? Quaternion<Part>(one + r.z.z + sum, r.z.y - r.y.z, r.x.z - r.z.x, r.y.x - r.x.y)
                      : Quaternion<Part>(r.y.x - r.x.y, r.x.z + r.z.x, r.y.z + r.z.y, one + r.z.z - sum);
  } else {
    const Part lead = r.x.x - r.y.y;
    q = lead >= Part() ? Quaternion<Part>(r.z.y - r.y.z, one - r.z.z + lead, r.x.y + r.y.x, r.x.z + r.z.x)
                       : Quaternion<Part>(r.x.z - r.z.x, r.x.y + r.y.x, one - r.z.z - lead, r.y.z + r.z.y);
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
