#pragma once

#include "../arithmetic/contract.hpp"
#include "euler.hpp"
#include "frame.hpp"

namespace dcm {

/// The direction cosine matrix as policies see it: the earth's axes in the body's. Only two rows are kept,
/// because every renormalizer takes the third from them.
template <class T>
struct Attitude {
  static_assert(sizeof(detail::ScalarContract<T>) != 0, "");

  using Row = Vector3<Unit<T>>;

  Row north{1, 0, 0};
  Row east{0, 1, 0};

  DCM_HOT DCM_SHARED Row down() const { return cross(north, east); }

  /// The north and east parts of a body vector.
  template <class S>
  DCM_SHARED_ON_AVR auto horizontal(const Vector3<S>& body) const -> Vector2<decltype(dot(Row(), body))> {
    return {dot(north, body), dot(east, body)};
  }

  /// The north, east and down parts of a body vector.
  template <class S>
  DCM_INLINE Vector3<S> toEarth(const Vector3<S>& body) const {
    return Vector3<decltype(dot(north, body))>(dot(north, body), dot(east, body), dot(down(), body));
  }

  /// A north-east-down vector in the body's axes.
  template <class S>
  DCM_SHARED_ON_AVR Vector3<S> toBody(const Vector3<S>& earth) const {
    auto body = north * earth.x;
    detail::addProduct(body, east, earth.y);
    detail::addProduct(body, down(), earth.z);
    return body;
  }

  /// Where the body's forward axis points on the map; it shortens as the nose leaves the horizon.
  DCM_SHARED_ON_AVR Vector2<Unit<T>> nose() const { return {north.x, east.x}; }
};

namespace detail {

/// Puts the first two rows of the frame's own matrix in place of north and east.
template <class T>
DCM_FAST_INLINE void turnToFrame(Attitude<T>& rows, Frame frame) {
  if (frame == Frame::ned) {
    return;
  }
  if (frame == Frame::nwu) {
    rows.east = -rows.east;
  } else {
    const typename Attitude<T>::Row north = rows.north;
    rows.north = rows.east;
    rows.east = north;
  }
}

template <class T>
DCM_FAST_INLINE Matrix3<Unit<T>> toMatrix(Attitude<T> rows, Frame frame) {
  turnToFrame(rows, frame);
  return {rows.north, rows.east, rows.down()};
}

/// Of a copy of the attitude, which it changes.
template <class T>
DCM_INLINE Quaternion<Unit<T>> quaternionOf(Attitude<T>& rows, Frame frame) {
  turnToFrame(rows, frame);
  return unitOfMultiple(multipleOfQuaternion(rows.north, rows.east, cross(rows.north, rows.east)));
}

/// The yaw in north-east-down, within ±π.
template <class T>
DCM_FAST_INLINE Angle<T> yawOf(const Attitude<T>& attitude) {
  return hasBearing(attitude.nose()) ? arcTangent(attitude.east.x, attitude.north.x)
                                     : toEuler(toMatrix(attitude, Frame::ned)).yaw;
}

template <class T>
Attitude<T> toAttitude(const Matrix3<Unit<T>>& matrix, Frame frame) {
  Attitude<T> attitude;
  attitude.north = frame == Frame::enu ? matrix.y : matrix.x;
  attitude.east = frame == Frame::ned ? matrix.y : frame == Frame::enu ? matrix.x : -matrix.y;
  return attitude;
}

/// Tilts the attitude until the specific force points up, and keeps north as near to where it was as can be.
template <class T, class S>
DCM_INLINE void level(Attitude<T>& attitude, const Vector3<S>& specificForce) {
  using Row = typename Attitude<T>::Row;
  const Row up = normalized(specificForce);
  Row east = cross(attitude.north, up);
  if (isWithin(east, Unit<T>(0.01F))) {
    east = cross(attitude.down(), up);  // north was vertical, so the old down is horizontal
  }
  attitude.east = normalized(east);
  attitude.north = cross(up, attitude.east);
}

}  // namespace detail

/// The attitude from one reading of a device at rest, as in the Starlino tutorial: the vertical from the
/// accelerometer, and magnetic north from the part of the field across it. A zero field leaves yaw at north,
/// and a zero force gives the identity.
template <class T>
Matrix3<Unit<T>> attitudeFromReading(const Vector3<Acceleration<T>>& specificForce,
                                     const Vector3<Field<T>>& field, Frame frame = Frame::ned) {
  Attitude<T> attitude;
  if (detail::isZero(specificForce)) {
    return {};
  }
  detail::level(attitude, specificForce);
  if (!detail::isZero(field)) {
    attitude.north = detail::normalized(field);
    detail::level(attitude, specificForce);
  }
  return detail::toMatrix(attitude, frame);
}

}  // namespace dcm
