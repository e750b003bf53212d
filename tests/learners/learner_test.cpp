// What FullFilter learns as it runs, and what it leaves alone.
#include <dcm/dcm.hpp>

#include "estimator/harness/spread.hpp"
#include "support/catch.hpp"

namespace dcm::test {
namespace {

using Full = FullFilter<float, GpsVelocity, LeverArm>;
using FixedFull = FullFilter<Fixed32, GpsVelocity, LeverArm>;
using LightWithIron = LightFilter<Fixed32, HardIron>;

template <class Estimator>
void run(Estimator& filter, const Recording& recording, double from = 0, double to = forever) {
  filter.settings().vehicle = recording.setup.vehicle;
  for (std::size_t i = recording.indexAt(from), end = recording.indexAt(to); i < end; ++i) {
    const Sample& sample = recording.samples[i];
    filter.update(sample.rate, sample.force, TimeStep<typename Estimator::Scalar>(sample.dt));
    if (sample.field) {
      filter.updateMagnetometer(*sample.field);
    }
    if constexpr (!std::is_same_v<Estimator, LightWithIron>) {
      if (sample.gps) {
        filter.updateGpsVelocity(*sample.gps);
      }
    }
  }
}

template <class Estimator>
double errorAtEnd(const Estimator& filter, const Recording& recording, Part part) {
  return angleBetween(filter.quaternion(), recording.samples.back().truth, part);
}

Recording withIron(const Recording& clean, const Vector& iron, double from = 0) {
  return clean.changed(from, forever, [&](Sample& sample) {
    sample.field = sample.field ? std::optional(*sample.field + iron) : std::nullopt;
  });
}

// 1.5 µT is 4° of heading at the worst.
constexpr double ironLimit = 1.5;

TEMPLATE_TEST_CASE("Hard iron is learned from ordinary motion, and the status says when", "", Full, FixedFull,
                   LightWithIron) {
  const Recording clean = record(nineAxes(motions::handheld(), 90));
  for (const Vector& iron :
       {Vector(8, -9, 4), Vector(-60, 20, 90), Vector(60, 70, -410), Vector(-15, 10, -42)}) {
    INFO(iron.x << ' ' << iron.y << ' ' << iron.z);
    const Recording recording = withIron(clean, iron);
    TestType filter;
    run(filter, recording, 0, 3);
    CHECK(filter.status().has(Flag::compassUncalibrated));
    run(filter, recording, 3);
    CHECK_FALSE(filter.status().has(Flag::compassUncalibrated));
    const auto learned = filter.hardIron();
    CHECK(norm(Vector(learned.value) - iron) < ironLimit);
    CHECK(norm(Vector(learned.value) - iron) < 3 * norm(learned.uncertainty));
    CHECK(errorAtEnd(filter, recording, heading) < 4);
  }
}

TEMPLATE_TEST_CASE("Hard iron is learned again when it changes", "", Full, FixedFull, LightWithIron) {
  const Vector first(20, -30, 10);
  const Vector change(-12, 15, 8);
  const Recording recording =
      withIron(withIron(record(nineAxes(motions::handheld(), 150)), first), change, 60);
  TestType filter;
  run(filter, recording);
  CHECK(norm(Vector(filter.hardIron().value) - first - change) < ironLimit);
  CHECK(errorAtEnd(filter, recording, heading) < 4);
}

TEMPLATE_TEST_CASE("Turns about the vertical give the horizontal hard iron", "", Full, FixedFull,
                   LightWithIron) {
  const Vector iron(25, -40, 30);
  const Motion rover = motions::spinning({0, 0, 1}, tools::Schedule{{5, 0}, {7, 0.4}, {25, 0.4}, {29, -0.3}});
  const Recording recording = withIron(record(nineAxes(rover, 90)), iron);
  TestType filter;
  run(filter, recording);
  const Vector left = Vector(filter.hardIron().value) - iron;
  CHECK(std::hypot(left.x, left.y) < ironLimit);
  CHECK(errorAtEnd(filter, recording, heading) < 4);
  CHECK_FALSE(filter.status().has(Flag::compassUncalibrated));
}

TEMPLATE_TEST_CASE("A passing magnet is not learned", "", Full, FixedFull, LightWithIron) {
  Simulation simulation = nineAxes(motions::handheld(), 80);
  simulation.magneticDisturbance = [near = tools::Schedule{{40, 0}, {44, 1}, {48, 0.4}, {52, 1}, {56, 0}}](
                                       double t) { return Vector(30, -45, 25) * near(t); };
  const Recording recording = record(simulation);
  TestType filter;
  for (int second = 0; second < 80; ++second) {
    run(filter, recording, second, second + 1);
    REQUIRE(norm(filter.hardIron().value) < ironLimit);
  }
}

TEMPLATE_TEST_CASE("The gyro's gains and both latencies are learned", "", Full, FixedFull) {
  Simulation simulation = nineAxes(motions::handheld(), 300);
  simulation.gyro.scaleError = {0.05, -0.03, 0.02};
  simulation.accelerometer.delay = 0.012;
  simulation.magnetometer.delay = 0.05;
  const Recording recording = record(simulation);
  TestType filter;
  run(filter, recording);
  // Each leaves a third of a degree in a quarter turn, or at 1 rad/s.
  CHECK(norm(Vector(filter.gyroGain().value) - Vector(1.05, 0.97, 1.02)) < 0.006);
  CHECK(real(filter.accelerometerLatency().value) == Approx(0.012).margin(0.006));
  CHECK(real(filter.magnetometerLatency().value) == Approx(0.05).margin(0.006));
  CHECK(errorAtEnd(filter, recording, total) < 2);
}

TEMPLATE_TEST_CASE("GPS shows the compass's offset from true north", "", Full, FixedFull) {
  for (const double offset : {12, -20}) {
    Simulation simulation = onVehicle(motions::hovering(), 180);
    simulation.field = eulerRotation(0, 0, offset * degree) * simulation.field;
    const Recording recording = record(simulation);
    TestType filter;
    run(filter, recording);
    CHECK(real(filter.compassOffset().value) / degree == Approx(offset).margin(3));
    CHECK(errorAtEnd(filter, recording, heading) < 3);
  }
}

TEMPLATE_TEST_CASE("A lever arm keeps the tilt right in a fast turn about a far centre", "", Full,
                   FixedFull) {
  const Vector arm(-1.5, 0.5, 0);
  const tools::Schedule rate{{10, 0}, {13, 1.2}, {20, -1.2}, {27, 1.2}, {30, 0}};
  const Recording recording = record(nineAxes(
      [&](double t) {
        const Matrix3<double> attitude = eulerRotation(0, 0, rate.integral(t));
        return tools::Pose{attitude, attitude * cross(arm, Vector(0, 0, rate(t)))};
      },
      28));
  TestType filter;
  filter.settings().leverArm = arm;
  for (int second = 0; second < 28; ++second) {
    run(filter, recording, second, second + 1);
    const Sample& last = recording.samples[recording.indexAt(second + 1) - 1];
    REQUIRE(angleBetween(filter.quaternion(), last.truth, tilt) < 0.7);
  }
}

TEMPLATE_TEST_CASE("What was set is read back, is saved, and is refused if it makes no sense", "", Full,
                   FixedFull) {
  using T = typename TestType::Scalar;
  TestType filter;
  const double gainDoubt = real(filter.gyroGain().uncertainty.x);
  CHECK(filter.setHardIron({10, -20, 30}));
  CHECK(filter.setGyroGain({1.02, 0.97, 1}));
  CHECK(filter.setAccelerometerLatency(Latency<T>(0.01)));
  CHECK(filter.setMagnetometerLatency(Latency<T>(0.04)));
  CHECK(filter.setCompassOffset(Angle<T>(0.2)));
  CHECK_FALSE(filter.setHardIron({notANumber, 0, 0}));
  CHECK_FALSE(filter.setGyroGain({0, 1, 1}));
  CHECK_FALSE(filter.setMagnetometerLatency(Latency<T>(0.4)));
  CHECK_FALSE(filter.setCompassOffset(Angle<T>(notANumber)));

  Bytes bytes(TestType::savedCapacity);
  TestType restored;
  REQUIRE(restored.restore(bytes.data(), filter.save(bytes.data(), bytes.size())) == Restore::done);
  CHECK(norm(Vector(restored.hardIron().value) - Vector(10, -20, 30)) < 1e-3);
  CHECK(norm(Vector(restored.gyroGain().value) - Vector(1.02, 0.97, 1)) < 1e-5);
  CHECK(real(restored.gyroGain().uncertainty.x) < gainDoubt);
  CHECK(real(restored.accelerometerLatency().value) == Approx(0.01).margin(1e-6));
  CHECK(real(restored.magnetometerLatency().value) == Approx(0.04).margin(1e-6));
  CHECK(real(restored.compassOffset().value) == Approx(0.2).margin(1e-6));
}

/// Plays a minute that ends as it began, again and again, with new noise for the first few laps.
template <class Estimator>
void checkStaysPut(const Simulation& lap, Vehicle vehicle, int minutes) {
  std::vector<Recording> laps;
  for (Simulation each = lap; laps.size() < 6; ++each.seed) {
    laps.push_back(record(each, vehicle));
  }
  Estimator filter;
  const Estimator fresh;
  for (int minute = 0; minute < minutes; ++minute) {
    run(filter, laps[static_cast<std::size_t>(minute) % laps.size()], 0, 60);
  }
  CHECK(norm(filter.hardIron().value) < 0.5);
  CHECK(norm(Vector(filter.gyroGain().value) - Vector(1, 1, 1)) < 0.002);
  CHECK(real(filter.accelerometerLatency().value) ==
        Approx(real(fresh.accelerometerLatency().value)).margin(0.002));
  CHECK(real(filter.magnetometerLatency().value) ==
        Approx(real(fresh.magnetometerLatency().value)).margin(0.002));
  CHECK(std::abs(real(filter.compassOffset().value)) < 2 * degree);
}

Simulation rocking() {
  Simulation simulation = nineAxes(
      [](double t) {
        return tools::Pose{
            eulerRotation(0.04 * std::sin(2 * pi * t / 6), 0.02 * std::sin(2 * pi * t / 4), 1)};
      },
      60);
  simulation.rate = 25;
  return simulation;
}

TEMPLATE_TEST_CASE("Where the motion cannot show a value, it stays put", "", Full, FixedFull) {
  SECTION("an hour at rest") {
    checkStaysPut<TestType>(nineAxes(motions::resting(askew()), 60), Vehicle::free, 60);
  }
  SECTION("an hour of straight driving") {
    const Motion straight = [](double) {
      const Matrix3<double> attitude = eulerRotation(0, 0, 2);
      return tools::Pose{attitude, attitude * Vector(25, 0, 0)};
    };
    checkStaysPut<TestType>(onVehicle(straight, 60), Vehicle::car, 60);
  }
  SECTION("an hour of small rocking") { checkStaysPut<TestType>(rocking(), Vehicle::free, 60); }
}

TEMPLATE_TEST_CASE("A day of small rocking moves no value", "[.day]", Full, FixedFull) {
  checkStaysPut<TestType>(rocking(), Vehicle::free, 24 * 60);
}

TEST_CASE("Hard iron is learned beside a PI controller too") {
  PremerlaniFilter<double, FirstOrderIntegrator, HardIron> filter;
  for (int i = 0; i < 6000; ++i) {
    const double heading = i * 0.01;
    filter.update({0, 0, 1}, {0, 0, -9.8}, 0.01);
    filter.updateMagnetometer({15 + 20 * std::cos(heading), -20 * std::sin(heading), 40});
  }
  CHECK(std::abs(filter.hardIron().value.x - 15) < 1);
}

}  // namespace
}  // namespace dcm::test
