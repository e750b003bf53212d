// Eigen, as an independent judge of the library's geometry.
#pragma once

#include <Eigen/Geometry>
#include <dcm/geometry/attitude.hpp>
#include <dcm/geometry/quaternion.hpp>
#include <vector>

#include "precision.hpp"
#include "simulation/noise.hpp"

namespace dcm::test {

using Eigen::Matrix3d;
using Eigen::Vector3d;

template <class S>
Vector3d eigenOf(const Vector3<S>& v) {
  return {real(v.x), real(v.y), real(v.z)};
}

template <class S>
Matrix3d eigenOf(const Matrix3<S>& m) {
  Matrix3d columns;
  columns << eigenOf(m.x), eigenOf(m.y), eigenOf(m.z);
  return columns.transpose();
}

template <class T>
Matrix3d eigenOf(const Attitude<T>& attitude) {
  return eigenOf(Matrix3<double>(attitude.north, attitude.east, attitude.down()));
}

inline Vector3<double> ours(const Vector3d& v) { return {v.x(), v.y(), v.z()}; }

inline Matrix3<double> oursAsRows(const Matrix3d& m) {
  return {ours(m.row(0)), ours(m.row(1)), ours(m.row(2))};
}

template <class T>
Attitude<T> attitudeOf(const Matrix3d& m) {
  const Matrix3<double> rows = oursAsRows(m);
  Attitude<T> attitude;
  attitude.north = rows.x;
  attitude.east = rows.y;
  return attitude;
}

/// The rotation about a vector by its length.
inline Matrix3d turnedBy(const Vector3d& angle) {
  return Eigen::AngleAxisd(angle.norm(), angle.normalized()).matrix();
}

/// The largest difference between two elements.
inline double distance(const Matrix3d& a, const Matrix3d& b) {
  return (a - b).cwiseAbs().maxCoeff<Eigen::PropagateNaN>();
}

inline double skewOf(const Matrix3d& m) { return distance(m * m.transpose(), Matrix3d::Identity()); }

inline Vector3d randomDirection(tools::Noise& noise) { return eigenOf(noise.normalVector()).normalized(); }

/// Whole quarter turns about the axes, half turns about the diagonals, and random rotations.
inline const std::vector<Matrix3d>& rotations() {
  static const std::vector<Matrix3d> all = [] {
    std::vector<Matrix3d> made;
    for (int axis = 0; axis < 3; ++axis) {
      for (int quarters = 0; quarters < 4; ++quarters) {
        made.emplace_back(turnedBy(Vector3d::Unit(axis) * (quarters * pi / 2)).array().round());
      }
      made.push_back(turnedBy((Vector3d::Ones() - Vector3d::Unit(axis)).normalized() * pi));
    }
    tools::Noise noise(1);
    while (made.size() < 200) {
      const Vector3d axis = randomDirection(noise);
      made.push_back(turnedBy(axis * noise.uniform(0, pi)));
    }
    return made;
  }();
  return all;
}

/// The greatest `measure(rotation)`; NaN if any is.
template <class Measure>
double worstOverRotations(Measure measure) {
  double worst = 0;
  for (const Matrix3d& rotation : rotations()) {
    worst = worse(worst, measure(rotation));
  }
  return worst;
}

}  // namespace dcm::test
