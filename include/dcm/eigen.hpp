// Conversions to and from Eigen, which you provide. dcm.hpp does not include this file.
#pragma once

#include <Eigen/Geometry>
#include <type_traits>

#include "dcm.hpp"

namespace dcm {
namespace detail {

/// Eigen gets fixed-point numbers as doubles.
template <class S>
using EigenScalar = typename std::conditional<std::is_floating_point<S>::value, S, double>::type;

template <class Derived>
using IsEigenMatrix3 =
    std::integral_constant<bool, Derived::RowsAtCompileTime == 3 && Derived::ColsAtCompileTime == 3>;

}  // namespace detail

/// From any Eigen vector or expression with three elements.
template <class Derived, typename std::enable_if<!detail::IsEigenMatrix3<Derived>::value, int>::type = 0>
Vector3<typename Derived::Scalar> fromEigen(const Eigen::MatrixBase<Derived>& vector) {
  static_assert(Derived::SizeAtCompileTime == 3,
                "dcm: fromEigen takes a 3-vector, a 3x3 matrix or a quaternion, of a size known at compile "
                "time. Of a longer or dynamic vector, pass head<3>() or segment<3>(i).");
  const auto& v = vector.eval();
  return {v(0), v(1), v(2)};
}

template <class Derived, typename std::enable_if<detail::IsEigenMatrix3<Derived>::value, int>::type = 0>
Matrix3<typename Derived::Scalar> fromEigen(const Eigen::MatrixBase<Derived>& matrix) {
  const auto& m = matrix.eval();
  return {fromEigen(m.row(0)), fromEigen(m.row(1)), fromEigen(m.row(2))};
}

template <class Derived>
Quaternion<typename Derived::Scalar> fromEigen(const Eigen::QuaternionBase<Derived>& q) {
  return {q.w(), q.x(), q.y(), q.z()};
}

template <class S>
Eigen::Matrix<detail::EigenScalar<S>, 3, 1> toEigen(const Vector3<S>& vector) {
  const Vector3<detail::EigenScalar<S>> v = vector;
  return {v.x, v.y, v.z};
}

template <class S>
Eigen::Matrix<detail::EigenScalar<S>, 3, 3> toEigen(const Matrix3<S>& matrix) {
  Eigen::Matrix<detail::EigenScalar<S>, 3, 3> m;
  m << toEigen(matrix.x).transpose(), toEigen(matrix.y).transpose(), toEigen(matrix.z).transpose();
  return m;
}

template <class S>
Eigen::Quaternion<detail::EigenScalar<S>> toEigen(const Quaternion<S>& quaternion) {
  const Quaternion<detail::EigenScalar<S>> q = quaternion;
  return {q.w, q.x, q.y, q.z};
}

}  // namespace dcm
