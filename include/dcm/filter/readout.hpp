#pragma once

#include "../geometry/euler.hpp"
#include "../geometry/quaternion.hpp"
#include "composition.hpp"

namespace dcm {
namespace detail {

/// The estimator's outputs. "Earth" and "body" axes are those of `settings().frame`. They read only what the
/// fast step writes, and the flags, so they may interrupt the slow step.
template <class T, class Parts>
class Readout {
 public:
  /// Takes body vectors to earth vectors.
  Matrix3<Unit<T>> matrix() const { return toMatrix(attitude(), loop_.settings.frame); }
  DCM_HOT Quaternion<Unit<T>> quaternion() const {
    Attitude<T> rows = attitude();
    return quaternionOf(rows, loop_.settings.frame);
  }
  EulerAngles<Angle<T>> euler() const { return toEuler(toMatrix(attitude(), loop_.settings.frame)); }

  /// The nose's compass heading: radians clockwise from north, from 0 up to 2π, in every frame.
  Angle<T> heading() const {
    const Angle<T> yaw = yawOf(attitude());
    const Angle<T> around = yaw + Angle<T>(2 * pi);
    return yaw >= Angle<T>() ? yaw : around < Angle<T>(2 * pi) ? around : Angle<T>();
  }

  template <class S = Acceleration<T>>
  Vector3<S> toEarth(const Vector3<S>& body) const {
    return Matrix3<Like<S, 1>>(matrix()) * body;
  }

  template <class S = Acceleration<T>>
  Vector3<S> toBody(const Vector3<S>& earth) const {
    return Matrix3<Like<S, 1>>(matrix()).transposed() * earth;
  }

  /// Gravity in the body's axes, pointing down: m/s².
  Vector3<Acceleration<T>> gravity() const { return attitude().down() * Real<T, 4>(standardGravity); }

  /// The last accelerometer sample without gravity, in the body's axes; `toEarth` turns it.
  Vector3<Acceleration<T>> linearAcceleration() const { return fast_.lastForce + gravity(); }

  /// What the gyro reads at rest, as learned so far: rad/s.
  Vector3<Rate<T>> gyroBias() const { return fast_.steering.bias; }

  /// The RMS error to expect of the vertical, in radians.
  Angle<T> tiltUncertainty() const { return deviationOf(fast_.steering.tiltVariance); }

  /// The RMS error to expect of the heading, in radians: π until a reference has set it.
  Angle<T> headingUncertainty() const { return deviationOf(fast_.steering.headingVariance); }

  // The paper's five queries for control. They need no trigonometry, and mean the same in every frame.

  /// Positive with the nose up.
  Unit<T> pitchSine() const { return -attitude().down().x; }

  /// The sine of the right wing's angle below the horizon.
  Unit<T> bankSine() const { return isUpward() ? -attitude().down().y : attitude().down().y; }

  /// The turn from the nose to a wanted direction, given as a unit vector. A positive sine is to the right.
  SineCosine<Unit<T>> courseError(Unit<T> north, Unit<T> east) const {
    const Vector2<Unit<T>> nose = attitude().nose();
    const Vector2<Unit<T>> wanted(north, east);
    return {cross(nose, wanted), dot(nose, wanted)};
  }

  bool isUpsideDown() const {
    const Unit<T> downward = fast_.attitude.down().z;
    return fast_.isStarted && (isUpward() ? downward > Unit<T>() : downward < Unit<T>());
  }

  /// About the vertical, positive to the right: rad/s.
  Rate<T> turnRate() const { return dot(attitude().down(), fast_.lastRate - gyroBias()); }

  Status status() const { return loop_.status | fast_.status; }

  /// How often the attitude has been set afresh. It counts round from 255 to 0.
  uint8_t resetCount() const { return fast_.resetCount; }

  /// The turn that the last reset gave the estimate, in the earth's axes: after = lastReset() · before.
  Quaternion<Unit<T>> lastReset() const {
    const Quaternion<Unit<T>> q = toQuaternion(toMatrix(fast_.lastReset, Frame::ned));
    const auto axis = inFrame<Vector3<Unit<T>>>(loop_.settings.frame, q.x, q.y, q.z);
    return {q.w, axis.x, axis.y, axis.z};
  }

 protected:
  using Loop = detail::Loop<T, Parts>;

  /// Whether the body's third axis points up.
  bool isUpward() const { return loop_.settings.frame != Frame::ned; }

  /// Level and facing north until something is known.
  Attitude<T> attitude() const {
    Attitude<T> current = fast_.attitude;
    if (!fast_.isStarted && isUpward()) {
      current.east.y = Unit<T>(-1);
    }
    return current;
  }

  // The parentheses clear each in one sweep, so that the compiler drops every member's own store of zero.
  typename Parts::Fast fast_ = typename Parts::Fast();
  Loop loop_ = Loop();

 private:
  static Angle<T> deviationOf(Rough<T> variance) {
    static_assert(Parts::isKalman, "dcm: only a filter with KalmanController states its uncertainty.");
    return variance > Rough<T>() ? smaller(as<Angle<T>>(squareRoot(variance)), Angle<T>(pi)) : Angle<T>(pi);
  }
};

}  // namespace detail
}  // namespace dcm
