// The hard iron's own Kalman filter, beside the dense one and in use.
#include "reporter.hpp"
#include "rig.hpp"
#include "support/catch.hpp"

using namespace dcm;
using namespace dcm::test;

TEMPLATE_TEST_CASE("The hard iron's filter follows a dense one of R·m = b + R·h", "", double, float,
                   Fixed32) {
  using T = TestType;
  using N = detail::Rough<T>;
  using Reading = Vector3<Field<T>>;
  constexpr double noise = 0.05;  // of the field's strength
  for (unsigned seed = 0; seed < cases; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Vector3d field = 50 * random.within(1, 3).normalized();
    const Vector3d offset = random.within(5, 3);
    detail::IronFilter<T> filter;
    filter.resetOffset(N(0.1));
    DenseFilter expected{VectorXd::Zero(6), MatrixXd::Zero(6, 6)};  // P is in the field's strength, squared

    for (int step = 0; step < 6; ++step) {
      const Matrix3d rows = rotationBy(random.within(2, 3));
      Attitude<T> attitude;
      test::assign(attitude.north, rows.row(0));
      test::assign(attitude.east, rows.row(1));
      const Vector3d reading = rows.transpose() * field + offset + random.within(1, 3);
      if (step == 0) {
        filter.restartField(as<Reading>(reading), attitude, N(noise));
        expected.x.tail(3) = rows * reading;
        expected.p.diagonal() << Vector3d::Constant(0.1 * 0.1), Vector3d::Constant(noise * noise);
        MatrixXd f = MatrixXd::Identity(6, 6);
        f.bottomLeftCorner(3, 3) = -rows;
        expected.propagate(f);
      } else {
        // A wild reading is to change nothing.
        CHECK(real(filter.fuse(as<Reading>(reading + field * 4), attitude, N(noise), N(10))) > 10);
        CHECK(real(filter.fuse(as<Reading>(reading) - filter.offset(), attitude, N(noise), N(10))) < 10);
        MatrixXd h(3, 6);
        h << rows, Matrix3d::Identity();
        expected.update(h, rows * reading, noise * noise);
      }
    }
    CHECK((dense(filter.offset()) - expected.x.head(3)).norm() < 0.005);  // of a field of 50
    CHECK(real(filter.variance({0, 1, 0})) == Approx(expected.p(1, 1)).epsilon(0.002));
  }
}

TEST_CASE("A hard iron that is learned in a turn is taken off the compass") {
  Filter<double> filter;
  double heading = 0;
  for (int i = 0; i < 3000; ++i) {
    heading += 0.5 * 0.02;
    filter.update({0, 0, 0.5}, {0, 0, -gravity}, 0.02);
    filter.updateMagnetometer({20 * std::cos(heading) + 25, -20 * std::sin(heading) - 10, 44});
  }
  CHECK(filter.hardIron().value.x == Approx(25).margin(1));
  CHECK(filter.aiding<GuardedCompass>() == Aiding::inUse);
  CHECK(headingError(filter, heading) < 3 * degree);
}
