// For GPS receivers that report velocity in earth-centred, earth-fixed axes.
#pragma once

#include "../geometry/vector.hpp"
#include "scale.hpp"

namespace dcm {
namespace detail {

/// A velocity that no filter accepts.
template <class T>
Vector3<Speed<T>> invalidVelocity() {
  const Speed<T> notANumber(NAN);
  return {notANumber, notANumber, notANumber};
}

template <class T, class S>
Vector3<Speed<T>> toNed(const Vector3<Speed<T>>& ecef, SineCosine<S> latitude, SineCosine<S> longitude) {
  constexpr float fastest =
      1000;  // m/s; a fixed-point NaN lies just beyond, and must not be turned into range
  if (!isWithin(ecef, Speed<T>(fastest))) {
    return invalidVelocity<T>();
  }
  const Speed<T> outward = ecef.x * longitude.cosine + ecef.y * longitude.sine;
  return {ecef.z * latitude.cosine - outward * latitude.sine,
          ecef.y * longitude.cosine - ecef.x * longitude.sine,
          -(ecef.z * latitude.sine + outward * latitude.cosine)};
}

}  // namespace detail

/// The north, east and down parts of an ECEF velocity, at a geodetic latitude and longitude.
template <class T>
Vector3<Speed<T>> ecefToNed(const Vector3<Speed<T>>& velocity, Angle<T> latitude, Angle<T> longitude) {
  if (!detail::isAngle(latitude) || !detail::isAngle(longitude)) {
    return detail::invalidVelocity<T>();
  }
  return detail::toNed<T>(velocity, detail::sineCosine(latitude), detail::sineCosine(longitude));
}

/// The same at an ECEF position, in metres or centimetres. Zero, which receivers report until they have a
/// fix, gives a velocity that filters leave out.
template <class T, class Coordinate>
Vector3<Speed<T>> ecefToNed(const Vector3<Speed<T>>& velocity, Coordinate x, Coordinate y, Coordinate z) {
  using Length = detail::Wide<T, 31>;
  using Part = detail::Wide<T, 1>;

  // Stretching z by 1/(1 − e²) turns a point on the WGS 84 ellipsoid into its vertical.
  constexpr double eccentricitySquared = 6.69437999e-3;
  constexpr float farthest = 2e9F;
  constexpr Scale<Length> plain(1);
  constexpr Scale<Length> stretched(1 / (1 - eccentricitySquared));
  const Vector3<Length> vertical(plain(x), plain(y), stretched(z));
  if (detail::isZero(vertical) || !detail::isWithin(vertical, Length(farthest))) {
    return detail::invalidVelocity<T>();
  }

  const Vector3<Part> up = detail::normalized(vertical);
  const bool atPole = vertical.x == Length() && vertical.y == Length();
  const Vector2<Part> meridian =
      atPole ? Vector2<Part>(1, 0) : detail::normalized(detail::horizontal(vertical));
  return detail::toNed<T, Part>(velocity, {up.z, dot(detail::horizontal(up), meridian)},
                                {meridian.y, meridian.x});
}

}  // namespace dcm
