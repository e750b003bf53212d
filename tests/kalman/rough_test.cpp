// The rough number, and the small covariance that is kept in it, beside double.
#include "rig.hpp"
#include "support/catch.hpp"

using namespace dcm;
using namespace dcm::test;
using detail::RoughNumber;

TEST_CASE("Rough arithmetic is good to its last bit over twenty orders of magnitude") {
  constexpr double lastBit = 1.0 / 32768;
  Random random(1);
  const auto any = [&](double orders) {
    return random.between(-1, 1) * std::pow(10, random.between(-orders, orders));
  };
  double worst[7] = {};
  int misordered = 0;
  for (int i = 0; i < 20000; ++i) {
    const double given = any(10);
    const RoughNumber a(given);
    const RoughNumber b(i % 2 == 0 ? any(10) : given * any(1));
    const double x = real(a);
    const double y = real(b);
    const auto take = [&](int kind, RoughNumber result, double exact) {
      worst[kind] =
          worse(worst[kind], exact == 0 ? std::abs(real(result)) : std::abs(real(result) / exact - 1));
    };
    take(0, a, given);
    take(1, a + b, x + y);
    take(2, a - b, x - y);
    take(3, a * b, x * y);
    take(4, a / b, x / y);
    take(5, inverseRoot(RoughNumber(std::abs(x))), 1 / std::sqrt(std::abs(x)));
    take(6, squareRoot(RoughNumber(std::abs(x))), std::sqrt(std::abs(x)));
    misordered += (a < b) != (x < y) || (a == b) != (x == y) || std::ilogb(x) + 1 != a.power() ? 1 : 0;
  }
  for (int kind = 0; kind < 7; ++kind) {
    CAPTURE(kind);
    CHECK(worst[kind] <= 1.01 * lastBit);
  }
  CHECK(misordered == 0);
}

TEST_CASE("A rough number has one zero, and neither wraps nor changes sign at its ends") {
  const RoughNumber zero;
  const RoughNumber three(3);
  const RoughNumber huge(1e30F);
  const RoughNumber tiny(1e-30F);
  CHECK(RoughNumber(-0.0F) == zero);
  CHECK(three + -three == zero);
  CHECK(-three * zero == zero);
  CHECK(zero / three == zero);
  CHECK(zero + tiny == tiny);
  CHECK(zero.timesTwoTo(40) == zero);
  CHECK(squareRoot(-three) == zero);
  CHECK(tiny * tiny * tiny * tiny == zero);
  CHECK(huge * huge * huge * huge > huge);
  CHECK(-huge * huge * huge * huge < -huge);
  CHECK(three / zero > huge);
  CHECK(RoughNumber(NAN) > huge);
  CHECK(real(three.timesTwoTo(-5)) == 3.0 / 32);
  for (const float value : {2e-5F, 0.08F, 0.999999F, 1.0F, 3e4F}) {
    CHECK(RoughNumber::constant(value) == RoughNumber(value));
  }
}

TEST_CASE("A rough number goes to a fixed format and back, and saturates there") {
  using Format = Speed<Fixed32>;
  for (const double value : {0.0, 0.25, -3.0, 1000.5}) {
    CHECK(real(RoughNumber(Format(value))) == value);
    CHECK(real(detail::as<Format>(RoughNumber(value))) == value);
  }
  CHECK(real(detail::as<Format>(RoughNumber(3), -2)) == 0.75);
  CHECK(real(detail::as<Format>(RoughNumber(1e20F))) == Approx(1024));
  CHECK(real(detail::as<Format>(RoughNumber(-1e20F))) == Approx(-1024));
  CHECK(real(detail::as<Format>(RoughNumber(1e-20F))) == 0);
}

TEMPLATE_TEST_CASE("A chain of three errors follows a dense filter", "", double, float, Fixed32) {
  using N = detail::Rough<TestType>;
  constexpr double close = 0.02;  // it keeps a little of each variance to spare
  for (unsigned seed = 0; seed < cases; ++seed) {
    Random random(seed);
    detail::Chain<TestType> chain(N(0.5));
    DenseFilter expected{VectorXd::Zero(3), Vector3d(0, 0, 0.5).asDiagonal()};
    for (int step = 0; step < 30; ++step) {
      CAPTURE(seed, step);
      for (uint8_t i = 0; i < 3; ++i) {
        const double added = random.between(0.01, 0.1);
        chain.addNoise(i, N(added), N(1e6));
        expected.p(i, i) += added;
      }
      for (uint8_t i = 0; i < 2; ++i) {
        MatrixXd f = Matrix3d::Identity();
        f(i, i + 1) = random.between(-0.5, 0.5);
        chain.propagate(i, N(f(i, i + 1)));
        expected.propagate(f);
      }
      chain.addOpposed(N(0.02));
      expected.p += 0.02 * Vector3d(1, -1, 0) * Vector3d(1, -1, 0).transpose();
      if (step == 20) {
        chain.reset(1, N(0.3));
        expected.propagate(Vector3d(1, 0, 1).asDiagonal());
        expected.p(1, 1) = 0.3;
      }

      const auto measured = static_cast<uint8_t>(step % 3);
      const double next = measured == 2 ? 0 : random.between(-1, 1);
      MatrixXd h = MatrixXd::Zero(1, 3);
      h(0, (measured + 1) % 3) = next;
      h(0, measured) = 1;
      typename detail::Chain<TestType>::Gains gains;
      chain.findGains(measured, N(next), N(0.3), gains);
      chain.update(gains);
      expected.x.setZero();
      expected.update(h, dense(1), 0.3);  // x becomes the gain
      for (int i = 0; i < 3; ++i) {
        CHECK(real(gains.of[i]) == Approx(expected.x(i)).margin(close));
        CHECK(real(chain.variance(i)) == Approx(expected.p(i, i)).epsilon(close));
      }
    }
  }
}

TEMPLATE_TEST_CASE("A chain's noise stops at the ceiling, and lowers no variance that is above it", "",
                   double, float, Fixed32) {
  using N = detail::Rough<TestType>;
  detail::Chain<TestType> chain(N(4));
  chain.addNoise(0, N(3), N(2));
  chain.addNoise(2, N(3), N(2));
  CHECK(real(chain.variance(0)) == 2);
  CHECK(real(chain.variance(2)) == 4);
}
