#include "log/rotation.hpp"

#include <Eigen/Geometry>
#include <cmath>

namespace dcm::tools {
namespace {

Eigen::Quaterniond inEigen(const Rotation& q) { return {q[0], q[1], q[2], q[3]}; }
Rotation fromEigen(const Eigen::Quaterniond& q) { return {q.w(), q.x(), q.y(), q.z()}; }

Eigen::Quaterniond turnOf(const Axes& axes) {
  const std::array<Triple, 3> columns = {axes({1, 0, 0}), axes({0, 1, 0}), axes({0, 0, 1})};
  return Eigen::Quaterniond(Eigen::Matrix3d(columns[0].data()));
}

}  // namespace

Rotation fromEuler(const Triple& rollPitchYaw) {
  const auto about = [&](Eigen::Index axis) {
    return Eigen::AngleAxisd(rollPitchYaw[static_cast<std::size_t>(axis)], Eigen::Vector3d::Unit(axis));
  };
  return fromEigen(about(2) * about(1) * about(0));
}

Rotation product(const Rotation& a, const Rotation& b) { return fromEigen(inEigen(a) * inEigen(b)); }

Rotation interpolated(const Rotation& from, const Rotation& to, double fraction) {
  return fromEigen(inEigen(from).slerp(fraction, inEigen(to)));
}

Triple rotated(const Rotation& rotation, const Triple& vector) {
  const Eigen::Vector3d turned = inEigen(rotation).normalized() * Eigen::Vector3d(vector.data());
  return {turned.x(), turned.y(), turned.z()};
}

std::optional<Rotation> asReference(const Rotation& logged, const Axes& earth, const Axes& body) {
  if (!std::isnormal(inEigen(logged).squaredNorm())) {
    return std::nullopt;
  }
  Eigen::Quaterniond attitude = (turnOf(earth) * inEigen(logged) * turnOf(body).conjugate()).normalized();
  attitude.coeffs() *= attitude.w() < 0 ? -1 : 1;
  return fromEigen(attitude);
}

}  // namespace dcm::tools
