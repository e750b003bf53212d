// How well a choice of axes explains what the sensors read while the board was turned by hand.
#pragma once

#include <Eigen/Geometry>
#include <cmath>
#include <limits>
#include <vector>

namespace dcm::live {

using Eigen::Matrix3d;
using Eigen::Vector3d;

struct Reading {
  double step;     ///< s since the one before
  Vector3d rate;   ///< The mean over that step, less the bias
  Vector3d force;  ///< In the body's axes
  Vector3d field;  ///< NaN if there is no new one
};
using Move = std::vector<Reading>;

/// Calls `visit(reading, rotation from the body then to the body at the start)`, and returns the last
/// rotation. `toRate` takes the gyro's readings to rad/s in the body's axes.
template <class Visit>
Eigen::Quaterniond follow(const Move& move, const Matrix3d& toRate, Visit visit) {
  Eigen::Quaterniond turned = Eigen::Quaterniond::Identity();
  for (const Reading& reading : move) {
    const Vector3d turn = toRate * reading.rate * reading.step;
    turned *= Eigen::Quaterniond(Eigen::AngleAxisd(turn.norm(), turn.normalized()));
    visit(reading, turned);
  }
  return turned;
}

inline double angleBetween(const Vector3d& a, const Vector3d& b) {
  return std::atan2(a.cross(b).norm(), a.dot(b));
}

struct GyroMatch {
  double unit = 0;                                          ///< rad/s for a reading of 1
  double misfit = std::numeric_limits<double>::infinity();  ///< rad RMS, of gravity at the moves' ends
  double lastTurn = 0;                                      ///< rad to the right, in the last move
};

/// The unit with which the gyro best carries gravity from each move's start to its end. Both are at rest.
inline GyroMatch matchGyro(const std::vector<Move>& moves, const Matrix3d& axes) {
  constexpr double leastTip = 0.5;  // rad
  double tipped = 0;
  double read = 0;
  for (const Move& move : moves) {
    const double tip = angleBetween(move.front().force, move.back().force);
    Vector3d sum = Vector3d::Zero();
    for (const Reading& reading : move) {
      sum += reading.rate * reading.step;
    }
    tipped += tip > leastTip ? tip : 0;
    read += tip > leastTip ? sum.norm() : 0;
  }

  GyroMatch best;
  const auto search = [&](double around, double ratio, int first, int last) {
    for (int power = first; power <= last; ++power) {
      GyroMatch match{around * std::pow(ratio, power), 0, 0};
      for (const Move& move : moves) {
        const Eigen::Quaterniond turned = follow(move, axes * match.unit, [](const auto&, const auto&) {});
        match.misfit += std::pow(angleBetween(turned * move.back().force, move.front().force), 2);
        match.lastTurn = std::remainder(2 * std::atan2(turned.z(), turned.w()), 2 * M_PI);
      }
      match.misfit = std::sqrt(match.misfit / static_cast<double>(moves.size()));
      best = match.misfit < best.misfit ? match : best;
    }
  };
  // A twist about the vertical adds to what is read and not to the tip, so the unit is seldom below their
  // ratio.
  search(tipped / read, 1.1, -3, 7);
  search(best.unit, 1.01, -5, 5);
  return best;
}

struct FieldMatch {
  double misfit;    ///< RMS, as a share of how far the readings moved
  Vector3d offset;  ///< In the body's axes
  double strength;
  double dip;  ///< rad below the horizon
};

/// The offset h with which the field stays put as the gyro turns the body by C: C·(m − h) = m₀ − h.
inline FieldMatch matchField(const std::vector<Move>& moves, const Matrix3d& toRate, const Matrix3d& axes) {
  Matrix3d normal = Matrix3d::Zero();
  Vector3d gradient = Vector3d::Zero();
  double squares = 0;
  double moved = 0;
  for (const Move& move : moves) {
    const Vector3d first = axes * move.front().field;
    follow(move, toRate, [&](const Reading& reading, const Eigen::Quaterniond& turned) {
      const Vector3d field = axes * reading.field;
      const Vector3d left = turned * field - first;
      if (left.allFinite()) {
        const Matrix3d slope = turned.toRotationMatrix() - Matrix3d::Identity();
        normal += slope.transpose() * slope;
        gradient += slope.transpose() * left;
        squares += left.squaredNorm();
        moved += (field - first).squaredNorm();
      }
    });
  }
  const Vector3d offset = normal.inverse() * gradient;

  double count = 0;
  double strength = 0;
  double sine = 0;
  for (const Move& move : moves) {
    for (const Reading& reading : move) {
      const Vector3d field = axes * reading.field - offset;
      if (field.allFinite()) {
        ++count;
        strength += field.norm();
        sine -= field.normalized().dot(reading.force.normalized());
      }
    }
  }
  return {std::sqrt(std::abs(squares - offset.dot(gradient)) / moved), offset, strength / count,
          std::asin(sine / count)};
}

}  // namespace dcm::live
