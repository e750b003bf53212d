#include <dcm/eigen.hpp>

#include "support/catch.hpp"

TEST_CASE("Eigen vectors and expressions convert") {
  const Eigen::Matrix<double, 6, 1> both = Eigen::Matrix<double, 6, 1>::LinSpaced(1, 6);
  CHECK(dcm::toEigen(dcm::fromEigen(both.tail<3>())) == Eigen::Vector3d(4, 5, 6));
  CHECK(dcm::toEigen(dcm::fromEigen(2 * Eigen::RowVector3f(1, 2, 3))) == Eigen::Vector3f(2, 4, 6));
}

TEST_CASE("Matrices keep their rows, and quaternions their order") {
  Eigen::Matrix3d m;
  m << 1, 2, 3, 4, 5, 6, 7, 8, 9;
  CHECK(dcm::fromEigen(m).x.z == 3);
  CHECK(dcm::toEigen(dcm::fromEigen(m)) == m);

  const Eigen::Quaterniond q(1, 2, 3, 4);
  CHECK(dcm::fromEigen(q).w == 1);
  CHECK(dcm::toEigen(dcm::fromEigen(q)).coeffs() == q.coeffs());
}

TEMPLATE_TEST_CASE("A filter takes Eigen's types and gives the same rotation back", "", float, dcm::Fixed32) {
  const Eigen::Quaterniond start(Eigen::AngleAxisd(1, Eigen::Vector3d(1, -2, 2) / 3));
  const Eigen::Vector3d rate(0.3, 0.4, 0);
  const Eigen::Quaterniond end = start * Eigen::AngleAxisd(0.005, rate.normalized());

  dcm::PremerlaniFilter<TestType> filter;
  REQUIRE(filter.setAttitude(dcm::fromEigen(start)));
  filter.updateGyro(dcm::fromEigen(rate), 0.01F);
  CHECK(dcm::toEigen(filter.quaternion()).template cast<double>().angularDistance(end) < 1e-4);
  CHECK((dcm::toEigen(filter.matrix()).template cast<double>() - end.matrix()).norm() < 1e-4);
}
