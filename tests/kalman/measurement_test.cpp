// Every H beside the finite difference of what its sensor would truly read.
#include <complex>

#include "rig.hpp"
#include "support/catch.hpp"

using namespace dcm;
using namespace dcm::test;

namespace {

template <class T>
using Models = detail::MeasurementModels<typename Rig<T>::Loop>;

using Sensor = std::function<double(const World& truth)>;

/// Each derivative is good to a hundredth of itself, or of 1.
void checkRow(const MatrixXd& h, const World& estimate, const Sensor& sensor) {
  const MatrixXd truly =
      jacobianOf([&](const VectorXd& error) { return dense(sensor(estimate.plus(error))); }, stateCount);
  CAPTURE(h, truly);
  CHECK(((h - truly).array().abs() < 0.01 * (1 + truly.array().abs())).all());
}

/// From the vehicle's forward, right and down axes to the sensor's.
Matrix3d mountingOf(const World& world, Frame frame) {
  const double flip = frame == Frame::ned ? 1 : -1;
  return Vector3d(1, flip, flip).asDiagonal() * rotationBy(-world[state::Mounting()]);
}

Vector3d windOf(const World& world, Vehicle vehicle) {
  const VectorXd wind = world[state::Wind()];
  return vehicle == Vehicle::car ? Vector3d(0, 0, 0) : Vector3d(wind(0), wind(1), 0);
}

/// A vehicle that is sure of its travel, which is given in its own axes. H is for a small error of mounting.
template <class T>
struct Travelling : Rig<T> {
  Travelling(unsigned seed, Rank velocity, Vehicle vehicle, const Vector3d& travel)
      : Rig<T>(seed, velocity, vehicle), frame(seed % 2 == 0 ? Frame::ned : Frame::enu) {
    this->loop.settings.frame = frame;
    this->set(state::Mounting(), this->random.within(0.0005, 3));
    const World world = this->estimate();
    this->setVelocity(world.attitude * mountingOf(world, frame) * travel + windOf(world, vehicle));
    this->setCovariance(0 * identity());
  }

  Vector3d travel(const World& world) const {
    return (world.attitude * mountingOf(world, frame)).transpose() *
           (world.velocity() - windOf(world, this->loop.now.vehicle));
  }

  Frame frame;
};

}  // namespace

TEMPLATE_TEST_CASE("The compass's H knows dip, bend, latency and offset", "", double, float, Fixed32) {
  using T = TestType;
  for (unsigned seed = 0; seed < cases; ++seed) {
    CAPTURE(seed);
    const bool seesOffset = seed % 2 == 0;
    Rig<T> rig(seed, seesOffset ? Rank::gps : Rank::none);
    auto& loop = rig.loop;
    loop.now.heading = seesOffset ? Rank::gps : Rank::compass;
    const World estimate = rig.estimate();
    const double dip = rig.random.between(-1.2, 1.2);
    const double declination = rig.random.between(-0.5, 0.5);
    const double innovation = rig.random.between(-0.1, 0.1);
    const Vector3d rate = 1.5 * detail::tuning::briskTurn * rig.random.within(1, 3).normalized();
    loop.settings.declination = Angle<T>(declination);

    const auto attitudeThen = [&](const World& world) -> Matrix3d {
      const double latency = real(loop.settings.magnetometerLatency) + world[state::MagnetometerLatency()](0);
      return world.attitude * rotationBy(-latency * rate);
    };
    // Until true north is known, the compass defines it.
    const auto sample = [&](const World& truth, double west) -> Vector3d {
      const double offset = (seesOffset ? truth : estimate)[state::CompassOffset()](0);
      return attitudeThen(truth).transpose() *
             rotationBy({0, 0, declination + offset - truth[state::FieldBend()](0) - west}) *
             Vector3d(5000 * std::cos(dip), 0, 5000 * std::sin(dip));
    };
    ++loop.magnetometer.calibration;  // so that it learns the field from the first sample
    for (const double west : {0.0, innovation}) {
      loop.magnetometer.receive(as<Vector3<Field<T>>>(sample(estimate, west)));
      loop.magnetometer.read(loop.moment, as<Vector3<Rate<T>>>(rate), detail::fieldLatency<T>(loop));
      rig.template the<GuardedCompass>().testify(rig.period(0.1, rate), loop.now, loop);
      rig.template the<GuardedCompass>().correct(rig.period(0.1, rate), loop);
    }

    Measurement<typename Rig<T>::Loop> z;
    Models<T>::compass(z, loop.controller.heard);
    CHECK(real(z.innovation) == Approx(innovation).margin(1e-3));
    checkRow(rig.rowOf(z), estimate, [&](const World& truth) {
      const Vector3d seen = attitudeThen(estimate) * sample(truth, innovation);
      return -std::atan2(seen.y(), seen.x());
    });
  }
}

TEMPLATE_TEST_CASE("A late ground velocity's H knows north and the delay", "", double, float, Fixed32) {
  using T = TestType;
  using N = detail::Rough<T>;
  for (unsigned seed = 0; seed < cases; ++seed) {
    CAPTURE(seed);
    Rig<T> rig(seed, seed % 2 == 0 ? Rank::gps : Rank::reportedVelocity);
    rig.set(state::North(), Eigen::Vector2d(1, 0));
    const World estimate = rig.estimate();
    const double age = rig.random.between(0, 1.5);
    const VectorXd since = rig.random.within(5 * age, 2);
    const VectorXd acceleration = rig.random.within(5, 2);
    detail::VelocityFix<T> fix = {};
    test::assign(fix.since, since);
    test::assign(fix.acceleration, acceleration);
    test::assign(fix.byNorth, estimate[state::Velocity()] - since);
    fix.age = N(age);
    fix.seesHeading = true;

    for (int axis = 0; axis < 2; ++axis) {
      Measurement<typename Rig<T>::Loop> z;
      Models<T>::groundVelocity(z, axis, fix, rig.loop);
      checkRow(rig.rowOf(z), estimate, [&](const World& truth) {
        // What the accelerometer has felt since the fix, in the estimate's axes, was truly felt in other
        // ones.
        const Vector3d gained =
            truth.attitude * estimate.attitude.transpose() * Vector3d(since(0), since(1), -oneG * age);
        const double later = (truth.values - estimate.values)(at<state::GpsDelay>);
        const VectorXd then = (truth.velocity() - gained).head(2) - acceleration * later;
        const VectorXd north = truth[state::North()];
        const auto read = std::complex<double>(then(0), then(1)) / std::complex<double>(north(0), north(1));
        return axis == 0 ? read.real() : read.imag();
      });
    }

    Measurement<typename Rig<T>::Loop> z;
    Models<T>::sinkRate(z, N(), N(1), rig.loop);
    checkRow(rig.rowOf(z), estimate, [](const World& truth) { return truth.velocity().z(); });
  }
}

TEMPLATE_TEST_CASE("A speed along a vehicle's axis has its H, with wind for a plane alone", "", double, float,
                   Fixed32) {
  using T = TestType;
  using N = detail::Rough<T>;
  for (unsigned seed = 0; seed < cases; ++seed) {
    const bool flies = seed % 4 < 2;
    Travelling<T> rig(seed, flies ? Rank::gps : Rank::vehicle, flies ? Vehicle::plane : Vehicle::car,
                      {15, 0, 0});
    rig.set(state::Axle(), dense(2));
    for (int axis = 0; axis < 3; ++axis) {
      CAPTURE(seed, axis);
      Measurement<typename Rig<T>::Loop> z;
      const double turn = axis == 1 && !flies ? 0.25 : 0;
      Models<T>::bodySpeed(z, {axis, N(1), N(1), N(turn)}, rig.loop);
      CHECK(real(z.innovation) == Approx((axis == 0 ? -14 : 1) + turn * 2).margin(1e-3));
      checkRow(rig.rowOf(z), rig.estimate(),
               [&](const World& truth) { return rig.travel(truth)(axis) - turn * truth[state::Axle()](0); });
    }
  }
}

TEMPLATE_TEST_CASE("An acceleration along the nose has its H", "", double, float, Fixed32) {
  using T = TestType;
  using N = detail::Rough<T>;
  for (unsigned seed = 0; seed < cases; ++seed) {
    CAPTURE(seed);
    Travelling<T> rig(seed, Rank::vehicle, Vehicle::car, {15, 0, 0});
    const World estimate = rig.estimate();
    const Eigen::Vector2d nose = (estimate.attitude * mountingOf(estimate, rig.frame)).col(0).head(2);
    Period<T> period;
    test::assign(period.acceleration, Eigen::Vector2d(0.5, -0.25));
    Measurement<typename Rig<T>::Loop> z;
    Models<T>::surge(z, period, N(0.5F), N(1), rig.loop);
    CHECK(real(z.innovation) == Approx(-0.5 * nose.dot(Eigen::Vector2d(0.5, -0.25)) / oneG).margin(1e-3));
    checkRow(rig.rowOf(z), estimate, [&](const World& truth) {
      return 0.5 * nose.dot((truth.attitude * estimate.attitude.transpose() * Vector3d(0, 0, -1)).head(2));
    });
  }
}

TEMPLATE_TEST_CASE("A rotor's drag has its H", "", double, float, Fixed32) {
  using T = TestType;
  for (unsigned seed = 0; seed < cases; ++seed) {
    Travelling<T> rig(seed, Rank::gps, Vehicle::copter, {5, -3, -8});
    const World estimate = rig.estimate();
    const auto drag = [](const World& world) { return detail::tuning::drag + world[state::Drag()](0); };
    const Vector3d force = mountingOf(estimate, rig.frame) *
                           (Vector3d(0.003, 0.003, -9) - drag(estimate) * rig.travel(estimate));
    detail::DragReading<T> reading{{}, detail::Rough<T>(1), detail::Rough<T>(1)};
    test::assign(reading.force, force);
    for (int axis = 0; axis < 2; ++axis) {
      CAPTURE(seed, axis);
      Measurement<typename Rig<T>::Loop> z;
      Models<T>::rotorDrag(z, axis, reading, rig.loop);
      CHECK(real(z.innovation) == Approx(-0.003).margin(3e-4));
      checkRow(rig.rowOf(z), estimate, [&](const World& truth) {
        const Vector3d felt =
            force + estimate[state::AccelerometerBias()] - truth[state::AccelerometerBias()];
        return (mountingOf(truth, rig.frame).transpose() * felt + drag(truth) * rig.travel(truth))(axis);
      });
    }
  }
}
