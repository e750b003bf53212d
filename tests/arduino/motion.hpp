// The true motion of a simulated board, and what perfect sensors on it read. None of it uses dcm.
#pragma once

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>

constexpr double degree = EIGEN_PI / 180;
constexpr double gravity = 9.80665;

class Motion {
 public:
  /// In the hand, or else in a plane that takes off and rolls into a level turn.
  explicit Motion(bool flying) : flying_(flying) {}

  /// Roll, pitch and yaw.
  Eigen::Vector3d angles(double t) const {
    if (flying_) {
      return {std::atan(cruise * derivative(&Motion::track, t) / gravity), 0, track(t)};
    }
    const double moving = ramp(t - 3, 2);
    const Eigen::Vector3d swing(70 * std::sin(1.3 * t), 50 * std::sin(0.9 * t), 150 * std::sin(0.5 * t));
    return (Eigen::Vector3d(10, -5, 0) + moving * swing) * degree;
  }

  /// North, east and down.
  Eigen::Vector3d velocity(double t) const {
    const double speed = flying_ ? cruise * ramp(t - 2, 4) : 0;
    return speed * Eigen::Vector3d(std::cos(track(t)), std::sin(track(t)), 0);
  }

  // These three are forward, right and down.
  Eigen::Vector3d rate(double t) const {
    const Eigen::AngleAxisd turn(attitude(t - instant).inverse() * attitude(t + instant));
    return turn.axis() * turn.angle() / (2 * instant);
  }
  Eigen::Vector3d specificForce(double t) const {
    return attitude(t).inverse() * (derivative(&Motion::velocity, t) - gravity * Eigen::Vector3d::UnitZ());
  }
  Eigen::Vector3d microteslas(double t) const { return attitude(t).inverse() * Eigen::Vector3d(20, 0, 44); }

 private:
  static constexpr double cruise = 16;     // m/s
  static constexpr double instant = 1e-4;  // s

  /// From 0 to 1, smoothly.
  static double ramp(double t, double duration) {
    return (1 - std::cos(180 * degree * std::clamp(t / duration, 0.0, 1.0))) / 2;
  }

  /// Straight, then from about the tenth second a right turn at 35° of bank.
  double track(double t) const {
    const double turnRate = gravity * std::tan(35 * degree) / cruise;
    return 40 * degree + turnRate * std::log1p(std::exp(2 * (t - 10))) / 2;
  }

  template <class Value>
  Value derivative(Value (Motion::*of)(double) const, double t) const {
    return ((this->*of)(t + instant) - (this->*of)(t - instant)) / (2 * instant);
  }

  Eigen::Quaterniond attitude(double t) const {
    const Eigen::Vector3d a = angles(t);
    return Eigen::AngleAxisd(a.z(), Eigen::Vector3d::UnitZ()) *
           Eigen::AngleAxisd(a.y(), Eigen::Vector3d::UnitY()) *
           Eigen::AngleAxisd(a.x(), Eigen::Vector3d::UnitX());
  }

  bool flying_;
};
