// The prediction: the estimate beside the true motion, F beside that motion's finite differences, and the
// covariance beside the dense filter's.
#include <Eigen/Geometry>

#include "rig.hpp"
#include "support/catch.hpp"

using namespace dcm;
using namespace dcm::test;

namespace {

/// A steady turn, fast enough for every learner. An error of the velocity that is not invariant has no F for
/// an acceleration, so only an invariant one meets any.
struct Manoeuvre {
  explicit Manoeuvre(Random& random, bool accelerates)
      : rate(3 * detail::tuning::briskTurn * random.within(1, 3).normalized()),
        acceleration(random.within(accelerates ? 4 : 0, 3)) {}

  World after(const World& start, double time) const {
    World world = start;
    world.attitude = start.attitude * rotationBy(rate * time);
    world.setVelocity(start.velocity() + acceleration * time);
    return world;
  }

  Vector3d gyro(const World& truth) const {
    return rate.cwiseQuotient(Vector3d::Ones() - truth[state::GyroGain()]) + truth[state::GyroBias()];
  }

  Vector3d accelerometer(const World& start, double time) const {
    const Matrix3d then = after(start, time - start[state::AccelerometerLatency()](0)).attitude;
    return then.transpose() * (acceleration - Vector3d(0, 0, oneG)) + start[state::AccelerometerBias()];
  }

  Vector3d rate;
  Vector3d acceleration;
};

/// Runs the fast step on the readings that `truth` gives, and the slow one up to where the measurements
/// begin.
template <class T>
void predict(Rig<T>& rig, const Manoeuvre& manoeuvre, const World& truth, int steps, double dt) {
  using Fast = typename Rig<T>::Parts::Fast;
  auto& loop = rig.loop;
  loop.settings.accelerometerLatency = Latency<T>();
  Fast fast = Fast();
  detail::Handover<T, typename Rig<T>::Loop, Fast> handover;
  fast.place(loop.attitude);
  handover.restart(fast.attitude, loop);
  handover.answer(fast, {}, loop);
  fast.follow(loop.settings);
  fast.steering.haste = TimeStep<T>(KalmanController<T>::period - (steps - 0.5) * dt);
  loop.status.set(Flag::settling, false);
  for (int step = 1; step <= steps; ++step) {
    fast.integrate(as<Vector3<Rate<T>>>(manoeuvre.gyro(truth)),
                   as<Vector3<Acceleration<T>>>(manoeuvre.accelerometer(truth, step * dt)), TimeStep<T>(dt),
                   loop.settings);
  }
  Period<T> period;
  handover.open(fast, loop, period);
  loop.controller.predict(period, loop);
  rig.template the<GyroGain>().correct(period, loop);
  rig.template the<SensorLatency>().correct(period, loop);
}

using Step = std::function<void(Rig<double>&)>;

MatrixXd covarianceAfter(Rig<double> rig, const MatrixXd& prior, const Step& step) {
  rig.setCovariance(prior);
  step(rig);
  return rig.covariance();
}

/// Q: what a step adds to a covariance of zero.
MatrixXd noiseOf(const Rig<double>& rig, const Step& step) {
  return covarianceAfter(rig, 0 * identity(), step);
}

/// F: with one state uncertain, its covariance with the others becomes its column.
MatrixXd transitionOf(const Rig<double>& rig, const Step& step) {
  constexpr double variance = 1e-4;
  const MatrixXd q = noiseOf(rig, step);
  MatrixXd f = identity();
  for (int j = 0; j < stateCount; ++j) {
    MatrixXd prior = 0 * identity();
    prior(j, j) = variance;
    f.col(j) = (covarianceAfter(rig, prior, step) - q).col(j) / variance;
  }
  return f;
}

/// F·P·Fᵀ + Q of a full P, with the F and the Q that the step shows in double.
template <class T, class AnyStep>
void checkStep(unsigned seed, Rank velocity, AnyStep step) {
  Rig<T> rig(seed, velocity);
  const Rig<double> exact(seed, velocity);
  const MatrixXd prior = rig.covariance();
  DenseFilter expected{VectorXd::Zero(stateCount), prior};
  expected.propagate(transitionOf(exact, step));
  expected.p += noiseOf(exact, step);
  step(rig);
  CHECK(distance(rig.filter(), expected, prior) < std::min(tolerance<T>, 2e-4));
}

}  // namespace

TEMPLATE_TEST_CASE("With the sensors' errors known, the estimate follows the true motion", "", double, float,
                   Fixed32) {
  for (unsigned seed = 0; seed < cases; ++seed) {
    CAPTURE(seed);
    Rig<TestType> rig(seed);
    const Manoeuvre manoeuvre(rig.random, true);
    const World start = rig.estimate();
    predict(rig, manoeuvre, start, 8, 0.005);

    // Left in, a bias or a gain would give about 5e-4 rad, and the accelerometer's bias 4e-3 m/s.
    const World end = manoeuvre.after(start, 0.04);
    CHECK(angleOf(end.attitude * rig.estimate().attitude.transpose()).norm() < 2e-5);
    CHECK((end.velocity() - rig.estimate().velocity()).norm() < 5e-4);
  }
}

TEST_CASE("F is the finite difference of the true motion, for every state") {
  // F is of the first order in time, so the period is a short one.
  constexpr int steps = 2;
  constexpr double dt = 0.0001;
  for (unsigned seed = 0; seed < 4; ++seed) {
    const bool isInvariant = seed % 2 == 0;
    Rig<double> start(seed, isInvariant ? Rank::gps : Rank::reportedVelocity);
    REQUIRE(start.estimate().isInvariant == isInvariant);
    start.set(state::GyroGain(), Vector3d::Zero());
    start.set(state::AccelerometerLatency(), dense(0));
    start.set(state::AccelerometerBias(), Vector3d::Zero());
    const Manoeuvre manoeuvre(start.random, isInvariant);
    const MatrixXd truly = jacobianOf(
        [&](const VectorXd& error) {
          Rig<double> rig = start;
          const World truth = start.estimate().plus(error);
          predict(rig, manoeuvre, truth, steps, dt);
          return manoeuvre.after(truth, steps * dt).less(rig.estimate());
        },
        stateCount);
    MatrixXd error = truly - transitionOf(start, [&](Rig<double>& rig) {
                       predict(rig, manoeuvre, start.estimate(), steps, dt);
                     });

    // The sink rate's walk stands for the accelerometer's errors.
    error.block(at<state::SinkRate>, at<state::AccelerometerBias>, 1, 3).setZero();
    error(at<state::SinkRate>, at<state::AccelerometerLatency>) = 0;
    for (int j = 0; j < stateCount; ++j) {
      CAPTURE(seed, j);
      CHECK(error.col(j).norm() / (steps * dt) < 0.02);  // of entries from 1 to 30 a second
    }
  }
}

TEMPLATE_TEST_CASE("The covariance propagates as in a dense filter, the learners' too", "", double, float,
                   Fixed32) {
  unsigned seed = 0;
  for (const Rank velocity : {Rank::none, Rank::reportedVelocity, Rank::gps}) {
    CAPTURE(velocity);
    Random random(++seed);
    const double time = random.between(0.075, 0.32);
    const Vector3d rate = 3 * detail::tuning::briskTurn * random.within(1, 3).normalized();
    checkStep<TestType>(seed, velocity,
                        [&](auto& rig) { rig.loop.controller.predict(rig.period(time, rate), rig.loop); });
    checkStep<TestType>(seed, velocity, [&](auto& rig) {
      rig.template the<GyroGain>().correct(rig.period(time, rate), rig.loop);
      rig.template the<SensorLatency>().correct(rig.period(time, rate), rig.loop);
    });
  }
}

TEMPLATE_TEST_CASE("What a report has left in x goes through F with its covariance", "", double, float,
                   Fixed32) {
  const auto step = [](auto& rig) {
    rig.loop.controller.predict(rig.period(0.1, Vector3d::Zero()), rig.loop);
  };
  Rig<TestType> rig(1);
  rig.leaveCorrectionPending();
  const DenseFilter before = rig.filter();
  const VectorXd expected = transitionOf(Rig<double>(1), step) * before.x;
  step(rig);
  CHECK(distance({rig.filter().x, before.p}, {expected, before.p}, before.p) < 1e-4);
}

TEST_CASE(
    "A free body's Q is diagonal, grows with time and rate, and is what the settings and the table say") {
  Rig<double> start(1, Rank::none);
  start.loop.settings.gyroNoise = 0.003;
  start.loop.settings.gyroBiasWalk = 0.0002;
  const auto noise = [&](double time, double rate) {
    return noiseOf(start, [&](Rig<double>& rig) {
      rig.loop.controller.predict(rig.period(time, {rate, 0, 0}), rig.loop);
    });
  };
  const MatrixXd q = noise(0.1, 0);
  const auto density = [&](int i) { return std::sqrt(q(i, i) / 0.1); };
  CHECK(q.isDiagonal(1e-12));
  CHECK(density(at<state::Tilt>) == Approx(0.003));
  CHECK(density(at<state::Tilt> + 1) == Approx(0.003));
  CHECK(density(at<state::GyroBias> + 2) == Approx(0.0002));
  CHECK(density(at<state::Heading>) > 0);
  CHECK(density(at<state::Velocity> + 1) == Approx(detail::tuning::velocityWalk));
  CHECK(density(at<state::Wind> + 1) == Approx(state::Wind::walk));
  CHECK(density(at<state::GyroGain>) == Approx(state::GyroGain::walk));
  CHECK(noise(0.2, 0).isApprox(2 * q));
  CHECK(noise(0.1, 3)(at<state::Tilt>, at<state::Tilt>) > q(at<state::Tilt>, at<state::Tilt>));
}

TEMPLATE_TEST_CASE("The gyro's noise turns the attitude, and leaves the true velocity", "", double, float,
                   Fixed32) {
  using T = TestType;
  constexpr double variance = 0.01;
  for (const Rank velocity : {Rank::none, Rank::gps}) {
    Rig<T> rig(1, velocity);
    const Vector3d axis = rig.random.within(1, 3).normalized();
    const World estimate = rig.estimate();
    const MatrixXd g = jacobianOf(
        [&](const VectorXd& angle) {
          World truth = estimate;
          truth.attitude = rotationBy(axis * angle(0)) * truth.attitude;
          return truth.less(estimate);
        },
        1);
    DenseFilter expected = rig.filter();
    expected.p += variance * g * g.transpose();
    rig.loop.controller.widenTurn(rig.loop, as<Vector3<Unit<T>>>(axis), detail::Rough<T>(variance));
    CHECK(distance(rig.filter(), expected, expected.p) < 2e-4);
  }
}

TEMPLATE_TEST_CASE("With nothing observed for twenty minutes, P stays a covariance within its units", "",
                   double, float, Fixed32) {
  for (const Rank velocity : {Rank::none, Rank::gps}) {
    CAPTURE(velocity);
    Rig<TestType> rig(1, velocity);
    const auto period = rig.period(0.3, {1, 0, 0});
    for (int i = 0; i < 4000; ++i) {
      rig.loop.controller.predict(period, rig.loop);
    }
    const MatrixXd p = rig.covariance();
    const VectorXd deviations = p.diagonal().cwiseSqrt();
    CHECK((deviations.array() < scales().array()).all());
    CHECK((p.array().abs() <= 1.001 * (deviations * deviations.transpose()).array()).all());
  }
}

TEMPLATE_TEST_CASE(
    "When true north first shows, a heading from the compass takes on the offset's error, once", "", double,
    float, Fixed32) {
  Rig<TestType> rig(1, Rank::none);
  DenseFilter expected = rig.filter();
  MatrixXd f = identity();
  f(at<state::Heading>, at<state::CompassOffset>) = 1;
  expected.propagate(f);
  rig.loop.arbiter.confirmHeading(Rank::gps, rig.loop);
  rig.loop.arbiter.confirmHeading(Rank::gps, rig.loop);
  CHECK(distance(rig.filter(), expected, expected.p) < 1e-4);
}

TEMPLATE_TEST_CASE("A reset gives its states their accuracy, and no correlation with any other", "", double,
                   float, Fixed32) {
  using N = detail::Rough<TestType>;
  Rig<TestType> rig(1, Rank::none);
  const auto isFresh = [&](int i, double deviation) {
    const DenseFilter now = rig.filter();
    rig.shuffleCovariance();
    rig.leaveCorrectionPending();
    return now.x(i) == 0 && now.p.col(i).isApprox(deviation * deviation * identity().col(i), 1e-4);
  };
  rig.leaveCorrectionPending();
  rig.loop.controller.headingWasReset(rig.loop, Angle<TestType>(1), N(0.3));
  CHECK(isFresh(at<state::Heading>, 0.3));
  rig.loop.controller.tiltWasReset(rig.loop, N(0.4));
  CHECK(isFresh(at<state::Tilt> + 1, 0.4));
  rig.loop.controller.biasWasReset(rig.loop, N(0.01));
  CHECK(isFresh(at<state::GyroBias> + 2, 0.01));
}

TEMPLATE_TEST_CASE("A reset of the heading turns the horizontal estimates, their covariance and their x", "",
                   double, float, Fixed32) {
  for (const double angle : {0.3, -2.0}) {
    Rig<TestType> rig(1);
    rig.leaveCorrectionPending();
    const World before = rig.estimate();
    DenseFilter expected = rig.filter();
    const MatrixXd prior = scales().cwiseAbs2().asDiagonal();
    rig.loop.controller.headingWasReset(rig.loop, Angle<TestType>(angle), detail::Rough<TestType>(0.3));
    DenseFilter after = rig.filter();

    MatrixXd f = identity();
    for (const int i : {at<state::Tilt>, at<state::Velocity>, at<state::Wind>, at<state::North>}) {
      f.block(i, i, 2, 2) = rotationBy({0, 0, angle}).topLeftCorner(2, 2);
    }
    for (const int i : {at<state::Heading>, at<state::FieldBend>, at<state::CompassOffset>}) {
      f(i, i) = after.p(i, i) = 0;  // they start afresh
    }
    expected.propagate(f);
    CHECK(distance({after.x, expected.p}, after, prior) < 1e-5);
    CHECK(distance({f * expected.x, after.p}, after, prior) < 1e-5);
    for (const int i : {at<state::Velocity>, at<state::Wind>, at<state::North>}) {
      CHECK((rig.estimate().values - f * before.values).segment(i, 2).norm() < 1e-4);
    }
  }
}
