// What the library's correctors tell KalmanController and CascadeController, each of which has its own H.
#pragma once

#include "../policy/period.hpp"

namespace dcm {
namespace detail {

/// The compass reads the heading's error plus the field's bend.
template <class T>
struct CompassReading {
  Rough<T> innovation;       ///< rad, less the bend as it is estimated
  Vector2<Rough<T>> byTilt;  ///< a tilt error swings the field's vertical part sideways
  Rough<T> byLatency;        ///< for each second that the magnetometer is later than it is taken to be
  Rough<T> variance;
  Rough<T> bendNoise;  ///< what the bend's variance has gained since the last reading
  bool seesOffset;     ///< beside a source of true north, in a clean field
};

/// A velocity over the ground, beside what the accelerometer says of the same moment.
template <class T>
struct VelocityFix {
  Vector2<Rough<T>> innovation;    ///< north and east, in the estimate's axes
  Vector2<Speed<T>> since;         ///< what the accelerometer has added since
  Vector2<Rough<T>> byNorth;       ///< the fix, where the controller goes by North; else zero
  Vector2<Rough<T>> acceleration;  ///< then; zero if the fix's age is known
  Rough<T> age;
  Rough<T> variance;
  bool seesHeading;  ///< GPS does, once the heading is about right
};

/// A speed along one of the vehicle's axes: through the air for a plane or a copter, else over the ground.
template <class T>
struct BodySpeed {
  int axis;  ///< forward, right or down
  Rough<T> speed;
  Rough<T> variance;
  Rough<T> byAxle;  ///< Away from a car's rear axle, its rate of turn is a sideways speed.
};

/// A copter's mean force, in the sensor's axes.
template <class T>
struct DragReading {
  Vector3<Acceleration<T>> force;
  Rough<T> variance;
  Rough<T> clearShare;  ///< of that, which it would have without vibration
};

}  // namespace detail
}  // namespace dcm
