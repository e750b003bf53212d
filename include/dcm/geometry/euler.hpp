#pragma once

#include "../arithmetic/trigonometry.hpp"
#include "quaternion.hpp"

namespace dcm {

/// Radians, applied as yaw, then pitch, then roll (ZYX). Pitch is within ±π/2, the others within ±π.
template <class S>
struct EulerAngles {
  S roll;
  S pitch;
  S yaw;
};

/// With the nose straight up or down only yaw ∓ roll is defined. Roll is then zero, and yaw carries the turn.
template <class S>
EulerAngles<detail::Like<S, 3>> toEuler(const Matrix3<S>& rotation) {
  using Part = detail::Like<S, 1>;
  const Matrix3<Part> r = rotation;
  const Vector2<Part> bank(r.z.z, r.z.y);
  const Part cosPitch = detail::length(bank);
  const Vector2<Part> roll = cosPitch > Part(1e-6F) ? detail::normalized(bank) : Vector2<Part>(1, 0);

  // Yaw comes from the wing with the roll undone, which stays horizontal at every pitch.
  return {detail::arcTangent(roll.y, roll.x), detail::arcTangent(-r.z.x, cosPitch),
          detail::arcTangent(roll.y * r.x.z - roll.x * r.x.y, roll.x * r.y.y - roll.y * r.y.z)};
}

template <class S>
Matrix3<detail::Like<S, 1>> toMatrix(const EulerAngles<S>& angles) {
  using Row = Vector3<detail::Like<S, 1>>;
  const auto roll = detail::sineCosine(angles.roll);
  const auto pitch = detail::sineCosine(angles.pitch);
  const auto yaw = detail::sineCosine(angles.yaw);
  const Row ahead(pitch.cosine, pitch.sine * roll.sine, pitch.sine * roll.cosine);
  const Row aside(0, roll.cosine, -roll.sine);
  return {ahead * yaw.cosine - aside * yaw.sine, ahead * yaw.sine + aside * yaw.cosine, cross(ahead, aside)};
}

template <class S>
EulerAngles<detail::Like<S, 3>> toEuler(const Quaternion<S>& quaternion) {
  return toEuler(toMatrix(quaternion));
}

template <class S>
Quaternion<detail::Like<S, 1>> toQuaternion(const EulerAngles<S>& angles) {
  return toQuaternion(toMatrix(angles));
}

}  // namespace dcm
