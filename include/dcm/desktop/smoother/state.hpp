// What the smoother solves for at each knot. The earth frame is north-east-down throughout.
#pragma once

#include <cmath>

#include "../../eigen.hpp"

namespace dcm::detail::smoothing {

using Eigen::Matrix3d;
using Eigen::Quaterniond;
using Eigen::Vector2d;
using Eigen::Vector3d;

/// Where each part of the state begins.
namespace part {
constexpr int attitude = 0;  // rad: a rotation in the earth frame
constexpr int heading = 2;
constexpr int gyroBias = 3;     // rad/s
constexpr int velocity = 6;     // m/s
constexpr int forceBias = 9;    // m/s²
constexpr int gyroScale = 12;   // the fraction that each axis reads too high
constexpr int wind = 15;        // m/s north and east
constexpr int fieldDelay = 17;  // s that the magnetometer lags the gyro
constexpr int count = 18;
}  // namespace part

using StateVector = Eigen::Matrix<double, part::count, 1>;
using StateMatrix = Eigen::Matrix<double, part::count, part::count>;

constexpr double halfTurn = 3.14159265358979323846;

inline double squared(double x) { return x * x; }

inline Vector3d gravity() { return {0, 0, static_cast<double>(standardGravity)}; }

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

/// The estimate at the moment between two intervals.
struct Knot {
  Quaterniond attitude = Quaterniond::Identity();
  StateVector state = StateVector::Zero();  ///< its attitude part stays zero

  Vector3d gyroBias() const { return state.segment<3>(part::gyroBias); }
  Vector3d velocity() const { return state.segment<3>(part::velocity); }
  Vector3d forceBias() const { return state.segment<3>(part::forceBias); }
  Vector3d gyroScale() const { return state.segment<3>(part::gyroScale); }
  Vector3d wind() const { return {state(part::wind), state(part::wind + 1), 0}; }

  void correct(const StateVector& error) {
    // Apart, so that a heading that is far off does not spoil the tilt.
    const Vector3d turn = error.segment<3>(part::attitude);
    attitude = (rotation({0, 0, turn.z()}) * rotation({turn.x(), turn.y(), 0}) * attitude).normalized();
    state += error;
    state.segment<3>(part::attitude).setZero();
  }
};

}  // namespace dcm::detail::smoothing
