// What the smoother solves for at each knot. The earth frame is north-east-down throughout.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "../../eigen.hpp"
#include "../../policy/states.hpp"
#include "../calibration_statistics.hpp"
#include "tuning.hpp"

namespace dcm::detail::smoothing {

using Eigen::Matrix3d;
using Eigen::Quaterniond;
using Eigen::Vector2d;
using Eigen::Vector3d;

/// Where each part of the state begins.
namespace part {
constexpr int attitude = 0;  // rad: a rotation in the earth frame
constexpr int heading = 2;
constexpr int gyroBias = 3;        // rad/s
constexpr int velocity = 6;        // m/s, of the lever arm's end
constexpr int forceBias = 9;       // m/s²
constexpr int gyroGain = 12;       // the fraction that each axis reads too high
constexpr int forceScale = 15;     // the fraction that the accelerometer reads too high
constexpr int forceDelay = 16;     // s that the accelerometer lags the gyro, beyond its stated latency
constexpr int sway = 17;           // m from the place that a free body stays near
constexpr int bend = 20;           // rad that the field hereabouts points east of the compass's north
constexpr int compassOffset = 21;  // rad that the compass's north lies east of the declination
constexpr int fieldDelay = 22;     // s that the magnetometer lags the gyro, beyond its stated latency
constexpr int wind = 23;           // m/s north and east
constexpr int mounting = 25;       // rad that the vehicle is turned from the sensor, about two axes
constexpr int drag = 27;           // the logarithm of a copter's drag over the usual one
constexpr int pace = 28;      // m/s north and east: the part of a free body's velocity that turns with it
constexpr int fixDelay = 30;  // s that GPS lags, beyond its stated delay
constexpr int axle = 31;      // m that the sensor sits ahead of a car's rear axle
constexpr int count = 32;
}  // namespace part

using StateVector = Eigen::Matrix<double, part::count, 1>;

constexpr double halfTurn = 3.14159265358979323846;

inline double squared(double x) { return x * x; }

/// The matrix that takes x to v × x.
inline Matrix3d crossMatrix(const Vector3d& v) {
  Matrix3d matrix;
  matrix << 0, -v.z(), v.y(), v.z(), 0, -v.x(), -v.y(), v.x(), 0;
  return matrix;
}

inline Vector3d gravity() { return {0, 0, 9.80665}; }

inline Quaterniond rotation(const Vector3d& vector) {
  const double angle = vector.norm();
  const Vector3d axisPart = vector * (angle > 0 ? std::sin(angle / 2) / angle : 0.5);
  return {std::cos(angle / 2), axisPart.x(), axisPart.y(), axisPart.z()};
}

inline Vector3d rotationVector(const Quaterniond& q) {
  const Eigen::AngleAxisd turn(q);
  return turn.axis() * turn.angle();
}

/// The turn from where an earth vector points on the map to a compass direction.
inline double turnToward(double direction, const Vector3d& vector) {
  return std::remainder(direction - std::atan2(vector.y(), vector.x()), 2 * halfTurn);
}

/// The turn about the vertical that takes one attitude nearest to another, within half a turn.
inline double headingBetween(const Quaterniond& from, const Quaterniond& to) {
  const Quaterniond off = to * from.conjugate();
  return std::remainder(2 * std::atan2(off.z(), off.w()), 2 * halfTurn);
}

/// The estimate at the moment between two intervals.
struct Knot {
  Quaterniond attitude = Quaterniond::Identity();
  StateVector state = StateVector::Zero();  ///< its attitude part stays zero

  Vector3d gyroBias() const { return state.segment<3>(part::gyroBias); }
  Vector3d velocity() const { return state.segment<3>(part::velocity); }
  Vector3d forceBias() const { return state.segment<3>(part::forceBias); }
  Vector3d gyroGain() const { return state.segment<3>(part::gyroGain); }
  Vector3d sway() const { return state.segment<3>(part::sway); }
  Vector3d down() const { return attitude.conjugate() * Vector3d::UnitZ(); }  ///< in body axes
  Vector3d pace() const { return {state(part::pace), state(part::pace + 1), 0}; }
  Vector3d wind() const { return {state(part::wind), state(part::wind + 1), 0}; }

  /// With `velocityFollowsHeading`, the part of the velocity's error that is the heading's is applied as a
  /// turn, and the wind, whose error is then taken in the estimate's own axes, turns along.
  void correct(const StateVector& error, bool velocityFollowsHeading) {
    // Apart, so that a heading that is far off does not spoil the tilt.
    const Vector3d turn = error.segment<3>(part::attitude);
    attitude = (rotation({0, 0, turn.z()}) * rotation({turn.x(), turn.y(), 0}) * attitude).normalized();
    const Vector3d before = velocity();
    state += error;
    if (velocityFollowsHeading) {
      const Vector3d swing(0, 0, turn.z());
      state.segment<3>(part::velocity) = rotation(swing) * (velocity() - swing.cross(before));
      state.segment<2>(part::wind) = (rotation(swing) * wind()).head<2>();
    }
    state.segment<3>(part::attitude).setZero();
    // A step from a poor guess must not leave the range in which the models hold.
    constexpr double askew = dcm::state::Mounting::limit;
    state.segment<2>(part::mounting) = state.segment<2>(part::mounting).cwiseMax(-askew).cwiseMin(askew);
    state(part::drag) = std::clamp(state(part::drag), -2.0, 2.0);
    constexpr double late = dcm::state::GpsDelay::limit;
    state(part::fixDelay) = std::clamp(state(part::fixDelay), -late, late);
  }
};

}  // namespace dcm::detail::smoothing
