// Every kind of update beside the dense filter's.
#include "rig.hpp"
#include "support/catch.hpp"

using namespace dcm;
using namespace dcm::test;

namespace {

/// The projection of the gain on the states that an update may correct.
MatrixXd keptBy(Corrects corrects, const World& estimate) {
  const Vector3d down = estimate.attitude.row(2);
  const Matrix3d vertical = down * down.transpose();
  MatrixXd kept = identity();
  if (corrects == Corrects::allButHeading) {
    kept.block(at<state::GyroBias>, at<state::GyroBias>, 3, 3) -= vertical;
  } else {
    eachBlock(EveryState<double>::States::Blocks(), [&](auto block) {
      kept.diagonal().segment(at<decltype(block)>, block.size).setConstant(block.seenByCompass ? 1 : 0);
    });
    kept.block(at<state::GyroBias>, at<state::GyroBias>, 3, 3) = vertical;
  }
  kept(at<state::Heading>, at<state::Heading>) = corrects == Corrects::headingOnly ? 1 : 0;
  return kept;
}

/// The dense filter's half of a case. It starts from the rig as that stands.
struct Reference {
  template <class T>
  explicit Reference(Rig<T>& rig) : origin(rig.estimate()), filter(rig.filter()), prior(filter.p) {}

  void fuse(const MatrixXd& h, const VectorXd& innovation, double variance, Corrects corrects) {
    if (corrects == Corrects::everything) {
      filter.update(h, innovation, variance);
    } else {
      filter.updatePartly(h, innovation, variance, keptBy(corrects, origin));
    }
  }

  template <class T>
  void check(Rig<T>& rig) const {
    CHECK(distance(rig.filter(), filter, prior) < tolerance<T>);
  }

  World origin;
  DenseFilter filter;
  MatrixXd prior;
};

/// A measurement with a random derivative by every state.
template <class T>
auto anyMeasurement(Rig<T>& rig, MatrixXd& h) {
  Measurement<typename Rig<T>::Loop> z;
  h = MatrixXd::Zero(1, stateCount);
  eachBlock(EveryState<double>::States::Blocks(), [&](auto block) {
    using Block = decltype(block);
    const VectorXd derivatives = rig.random.within(std::ldexp(1, -block.scale), block.size);
    z.jacobian.by(block, as<detail::Shaped<Block, Rate<T>>>(derivatives));
    h.block(0, at<Block>, 1, block.size) = derivatives.transpose();
  });
  return z;
}

}  // namespace

TEMPLATE_TEST_CASE("Projection and spread are those of a dense matrix, for a row of any size", "", double,
                   float, Fixed32) {
  using Matrix = typename Rig<TestType>::Loop::States::Matrix;
  for (const double size : {0.0, 1e-5, 1.0, 3e4}) {
    CAPTURE(size);
    Rig<TestType> rig(1);
    const VectorXd unit = std::is_floating_point_v<TestType> ? VectorXd::Ones(stateCount) : scales();
    const MatrixXd p = rig.covariance().cwiseQuotient(unit * unit.transpose());
    VectorXd h = VectorXd::Zero(stateCount);
    typename Matrix::Row row;
    for (const int i : {9, 0, stateCount - 1, 4, 9}) {  // in no order, and one of them twice
      h(i) = rig.random.between(-size, size);
      row.set(static_cast<uint8_t>(i), detail::Rough<TestType>(h(i)));
    }
    typename Matrix::Projection projection;
    rig.loop.states.covariance.project(row, projection);
    VectorXd product(stateCount);
    for (int i = 0; i < stateCount; ++i) {
      product(i) =
          std::ldexp(real(projection.column[i]), std::is_floating_point_v<TestType> ? 0 : projection.power);
    }
    CHECK((product - p * h).norm() <= 1e-4 * (p * h).norm());
    CHECK(real(projection.spread) == Approx(h.dot(p * h)).epsilon(1e-4));
    CHECK(real(rig.loop.states.covariance.spread(row)) == Approx(h.dot(p * h)).epsilon(1e-4));
  }
}

TEMPLATE_TEST_CASE("Any measurement updates as in a dense filter, fully and in every Schmidt kind", "",
                   double, float, Fixed32) {
  using T = TestType;
  for (const Corrects corrects :
       {Corrects::everything, Corrects::headingOnly, Corrects::allButHeading, Corrects::verticalBias}) {
    for (unsigned seed = 0; seed < cases; ++seed) {
      CAPTURE(seed, corrects);
      Rig<T> rig(seed);
      rig.leaveCorrectionPending();
      Reference reference(rig);
      MatrixXd h;
      auto z = anyMeasurement(rig, h);
      const double innovation = rig.random.between(-0.2, 0.2);
      const double noise = rig.random.between(0.05, 0.2);
      const double span = rig.random.between(0.05, 0.5);
      z.setInnovation(Angle<T>(innovation));
      z.setNoise(Noise<T>(noise), TimeStep<T>(span));

      CHECK(rig.loop.fuse(z, corrects));
      reference.fuse(h, dense(innovation), noise * noise / span, corrects);
      reference.check(rig);
    }
  }
}

TEMPLATE_TEST_CASE("Measurements without noise leave no variance below zero", "", double, float, Fixed32) {
  Rig<TestType> rig(1);
  for (int i = 0; i < stateCount / 2; ++i) {
    MatrixXd h;
    CHECK(rig.loop.fuse(anyMeasurement(rig, h)));
    CHECK((rig.covariance().diagonal().array() >= 0).all());
  }
}

TEMPLATE_TEST_CASE("The gate is in standard deviations of the innovation, and what it stops changes nothing",
                   "", double, float, Fixed32) {
  using T = TestType;
  constexpr double gate = 0.5;  // narrow, so that no estimate is taken to its limit
  for (unsigned seed = 0; seed < cases; ++seed) {
    for (const double share : {-1.02, -0.98, 0.98, 1.02}) {
      CAPTURE(seed, share);
      Rig<T> rig(seed);
      Reference reference(rig);
      MatrixXd h;
      auto z = anyMeasurement(rig, h);
      const double innovation = share * gate * std::sqrt((h * reference.prior * h.transpose())(0, 0) + 0.04);
      z.setInnovation(Angle<T>(innovation));
      z.setNoise(Noise<T>(0.1), TimeStep<T>(0.25));

      const bool inside = std::abs(share) < 1;
      CHECK(rig.loop.fuse(z, Corrects::everything, Rate<T>(gate)) == inside);
      CHECK(rig.loop.status.has(Flag::badReport) == !inside);
      if (inside) {
        reference.fuse(h, dense(innovation), 0.04, Corrects::everything);
      }
      reference.check(rig);
    }
  }
}

TEMPLATE_TEST_CASE("A measurement that is not a number is refused", "", double, float, Fixed32) {
  using N = detail::Rough<TestType>;
  for (int part = 0; part < 3; ++part) {
    CAPTURE(part);
    Rig<TestType> rig(1);
    const Reference reference(rig);
    Measurement<typename Rig<TestType>::Loop> z;
    z.innovation = N(part == 0 ? NAN : 1.0F);
    z.noiseVariance = N(part == 1 ? NAN : 1.0F);
    z.jacobian.by(state::Heading(), N(part == 2 ? NAN : 1.0F));
    CHECK_FALSE(rig.loop.fuse(z));
    CHECK(rig.loop.status.has(Flag::badReport));
    reference.check(rig);
  }
}

TEMPLATE_TEST_CASE("An estimate stops at its block's limit", "", double, float, Fixed32) {
  using T = TestType;
  Rig<T> rig(1);
  Measurement<typename Rig<T>::Loop> z;
  z.setInnovation(Angle<T>(-3 * state::CompassOffset::limit));
  z.jacobian.by(state::CompassOffset(), Unit<T>(1));
  z.setNoise(Noise<T>(0.01), TimeStep<T>(1));
  REQUIRE(rig.loop.fuse(z));
  rig.loop.controller.correct(rig.period(0.1, Vector3d::Zero()), rig.loop);
  CHECK(real(rig.loop.estimate(state::CompassOffset())) == Approx(-state::CompassOffset::limit));
}

TEMPLATE_TEST_CASE(
    "Tilt, heading, zero velocity and zero rate update as in a dense filter, each its own states", "", double,
    float, Fixed32) {
  using T = TestType;
  using N = detail::Rough<T>;
  for (unsigned seed = 0; seed < cases; ++seed) {
    CAPTURE(seed);
    Rig<T> rig(seed, Rank::none);
    auto& loop = rig.loop;

    // Without a heading reference, the others are to leave the heading alone.
    const bool seesHeading = seed % 2 == 0;
    loop.now.heading = seesHeading ? Rank::compass : Rank::none;
    const Corrects byTilt = seesHeading ? Corrects::everything : Corrects::allButHeading;
    rig.set(state::Velocity(), rig.random.within(0.5, 2));
    Reference reference(rig);
    const VectorXd error = rig.random.within(0.05, 3);
    const double noise = rig.random.between(0.05, 0.2);
    const double span = rig.random.between(0.05, 0.5);

    loop.controller.observeTilt(loop, as<Vector2<Angle<T>>>(error), Noise<T>(noise), TimeStep<T>(span));
    reference.fuse(identity().middleRows(at<state::Tilt>, 2), error.head(2), noise * noise / span, byTilt);
    reference.check(rig);

    loop.controller.observeHeading(loop, Angle<T>(error(2)), Noise<T>(noise), TimeStep<T>(span));
    reference.fuse(identity().row(at<state::Heading>), error.tail(1), noise * noise / span,
                   Corrects::headingOnly);
    reference.check(rig);

    loop.controller.observeZeroVelocity(loop, N(4));
    reference.fuse(identity().middleRows(at<state::Velocity>, 2), -reference.origin[state::Velocity()], 4,
                   byTilt);
    reference.check(rig);

    loop.controller.observeZeroRate(loop, N(0.002), N(1e-5));
    reference.fuse(reference.origin.attitude.row(2) * identity().middleRows(at<state::GyroBias>, 3),
                   dense(0.002), 1e-5, seesHeading ? Corrects::headingOnly : Corrects::verticalBias);
    reference.check(rig);
  }
}

TEMPLATE_TEST_CASE("The period's correction takes the estimate to where x says that the truth is", "", double,
                   float, Fixed32) {
  for (unsigned seed = 0; seed < cases; ++seed) {
    CAPTURE(seed);
    Rig<TestType> rig(seed, seed % 2 == 0 ? Rank::gps : Rank::none);
    rig.leaveCorrectionPending();
    const World truth = rig.estimate().plus(rig.filter().x);
    rig.loop.controller.correct(rig.period(0.1, Vector3d::Zero()), rig.loop);
    CHECK(truth.less(rig.estimate()).cwiseQuotient(scales()).norm() < 1e-3);
    CHECK(rig.filter().x.isZero());
  }
}

TEST_CASE("Twice the period tells twice as much, so the gains do not depend on the sample rate") {
  const auto information = [](double duration) {
    Rig<double> rig(1, Rank::none);
    rig.set(state::Velocity(), Eigen::Vector2d(0.5, -0.3));
    rig.setCovariance(identity());
    rig.the<BoundedVelocity>().correct(rig.period(duration, Vector3d::Zero()), rig.loop);
    return 1 / rig.loop.controller.velocityVariance(rig.loop) - 1;
  };
  CHECK(information(0.1) > 0);
  CHECK(information(0.2) == Approx(2 * information(0.1)).epsilon(0.01));
}
