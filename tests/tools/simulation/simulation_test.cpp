#include <algorithm>
#include <cmath>
#include <vector>

#include "replay/attitude_error.hpp"
#include "replay/row_values.hpp"
#include "simulation/scenarios.hpp"
#include "support/catch.hpp"

namespace dcm::tools {
namespace {

using units::degree;

double length(const Vector3<double>& v) { return std::sqrt(dot(v, v)); }

Simulation perfect(const Motion& motion, double duration, double rate = 200) {
  Simulation simulation;
  simulation.motion = motion;
  simulation.duration = duration;
  simulation.rate = rate;
  simulation.gyro = simulation.accelerometer = simulation.magnetometer = {};
  return simulation;
}

template <class Member>
auto countOf(const std::vector<Row>& rows, Member Row::*member) {
  return std::count_if(rows.begin(), rows.end(), [&](const Row& row) { return (row.*member).has_value(); });
}

TEST_CASE("a schedule eases between its keys, repeats, and knows its integral") {
  const Schedule schedule = Schedule{{1, 2}, {3, 6}, {4, -1}, {7, 6}}.repeatedFrom(3);
  CHECK(schedule(-5) == 2);
  CHECK(schedule(2) == Approx(4));
  CHECK(schedule(4 + 5 * 4) == Approx(-1));

  double sum = 0;
  for (int i = 0; i < 20'000; ++i) {
    sum += schedule(-2 + (i + 0.5) * 1e-3) * 1e-3;
  }
  CHECK(schedule.integral(18) - schedule.integral(-2) == Approx(sum).epsilon(1e-6));
  CHECK_THROWS_WITH(Schedule({{1, 0}, {1, 2}}), containsText("must rise"));
}

TEST_CASE("perfect sensors, level and facing east, read gravity upward and north to the left") {
  const Row row = simulate(perfect(motions::resting(eulerRotation(0, 0, 90 * degree)), 0.1)).back();
  CHECK(length(vectorOf(*row.gyro)) < 1e-12);
  CHECK(length(vectorOf(*row.accelerometer) - Vector3<double>(0, 0, -9.80665)) < 1e-9);
  CHECK(length(vectorOf(*row.magnetometer) - Vector3<double>(0, -20, 44)) < 1e-9);
  CHECK(attitudeError(quaternionOf(*row.reference), {1, 0, 0, 1}).total < 1e-9);
}

TEST_CASE("a gyro sample is the mean over the interval that ends at its stamp") {
  const Motion speedingUp = [](double t) { return Pose{eulerRotation(t * t, 0, 0)}; };
  Simulation simulation = perfect(speedingUp, 20, 10);
  simulation.jitter = 0.5;
  const std::vector<Row> rows = simulate(simulation);
  double shortest = 1;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    REQUIRE(rows[i].gyro->front() == Approx(rows[i].time + rows[i - 1].time));
    shortest = std::min(shortest, rows[i].time - rows[i - 1].time);
  }
  CHECK(shortest == Approx(0.0525).margin(0.0025));
}

TEST_CASE("in every scenario perfect sensors integrate to the true attitude and velocity") {
  for (const Scenario& each : scenarios()) {
    const Motion& motion = each.simulation.motion;
    const std::vector<Row> rows = simulate(perfect(motion, 110, 100));
    Matrix3<double> attitude = motion(0).attitude;
    Vector3<double> velocity = motion(0).velocity;
    double worstAttitude = 0;
    double worstVelocity = 0;
    for (std::size_t i = 1; i < rows.size(); ++i) {
      attitude = composed(attitude, rotationAbout(vectorOf(*rows[i].gyro) * 0.01));
      for (const Row& end : {rows[i - 1], rows[i]}) {
        const Vector3<double> force = toMatrix(quaternionOf(*end.reference)) * vectorOf(*end.accelerometer);
        velocity += (force + Vector3<double>(0, 0, units::g)) * 0.005;
      }
      const Pose truth = motion(rows[i].time);
      worstAttitude = std::max(worstAttitude, length(turnBetween(attitude, truth.attitude)));
      worstVelocity = std::max(worstVelocity, length(velocity - truth.velocity));
    }
    INFO(each.name);
    CHECK(worstAttitude < 0.03 * degree);
    CHECK(worstVelocity < 0.02);
  }
}

TEST_CASE("bias, scale error, range and noise density act as stated at every rate") {
  const double rate = GENERATE(10.0, 8000.0);
  Simulation simulation = perfect(motions::spinning({0.6, 0.8, 0}, 5), 4000 / rate, rate);
  simulation.gyro.bias = {0.1, 0, 0};
  simulation.gyro.scaleError = {0.05, 0, 0};
  simulation.gyro.range = 3.6;
  simulation.gyro.noiseDensity = 1e-4;
  double sum = 0;
  double squares = 0;
  double highest = 0;
  for (const Row& row : simulate(simulation)) {
    const auto [x, y, z] = *row.gyro;
    sum += x;
    highest = std::max(highest, y);
    squares += z * z;
  }
  CHECK(sum / 4000 == Approx(3 * 1.05 + 0.1).margin(1e-3));
  CHECK(highest == 3.6);
  CHECK(std::sqrt(squares / 4000) == Approx(1e-4 * std::sqrt(rate)).epsilon(0.04));
}

TEST_CASE("each sensor keeps its own rate, and GPS comes late") {
  Simulation simulation = perfect([](double t) { return Pose{{}, {t, 0, 0}, {-3, 0, 0}}; }, 10);
  simulation.magnetometer.rate = 30;
  simulation.gps = simulation.airspeed = {};
  simulation.gps.rate = 5;
  simulation.gps.delay = 0.25;
  const std::vector<Row> rows = simulate(simulation);
  CHECK(countOf(rows, &Row::gyro) == 2000);
  CHECK(countOf(rows, &Row::magnetometer) == 300);
  CHECK(countOf(rows, &Row::gpsVelocity) == 50);
  CHECK(countOf(rows, &Row::wheelSpeed) == 0);
  CHECK(rows[400].gpsVelocity.value()[0] == Approx(2 - 0.25));
  CHECK(rows[400].airspeed.value() == Approx(2 + 3));
}

TEST_CASE("the magnetometer reads the disturbance through the soft iron, plus the hard iron") {
  Simulation simulation = perfect(motions::resting(), 2);
  simulation.magneticDisturbance = [](double t) { return Vector3<double>(t > 1 ? 10 : 0, 0, 0); };
  simulation.softIron.x.x = 2;
  simulation.magnetometer.bias.x = 5;
  const std::vector<Row> rows = simulate(simulation);
  CHECK(rows.front().magnetometer->front() == Approx(2 * 20 + 5));
  CHECK(rows.back().magnetometer->front() == Approx(2 * 30 + 5));
}

TEST_CASE("a seed fixes each sensor's noise, whatever the other sensors do") {
  Simulation simulation;
  simulation.duration = 1;
  const Triple first = *simulate(simulation).back().gyro;
  simulation.magnetometer = sensors::absent();
  CHECK(*simulate(simulation).back().gyro == first);
  simulation.seed = 2;
  CHECK(*simulate(simulation).back().gyro != first);

  // Seed 0 starts SplitMix64 at state 0, whose first output is published.
  CHECK(Noise(0).uniform() == static_cast<double>(0xE220A8397B1DCDAFU >> 11U) * 0x1p-53);
}

TEST_CASE("the scenarios do what their summaries say") {
  const auto motionOf = [](const char* name) { return scenario(name).simulation.motion; };
  const auto forwardSpeed = [](const Pose& pose) { return (pose.attitude.transposed() * pose.velocity).x; };
  CHECK(toEuler(motionOf("turn")(80).attitude).roll == Approx(45 * degree).margin(3.5 * degree));
  CHECK(std::abs(specificForce(motionOf("turn"), 80).y) < 1.5);
  CHECK(specificForce(motionOf("flight"), 5.39).x == Approx(2 * units::g).epsilon(0.1));
  CHECK(specificForce(motionOf("car"), 8.75).x == Approx(0.3 * units::g).epsilon(0.15));
  CHECK(forwardSpeed(motionOf("car")(88)) == Approx(-3));
  CHECK(length(motionOf("walk")(0).velocity) > 1);
  CHECK(meanRate(motionOf("turntable"), 50, 51).z == Approx(1.5 * degree));
  CHECK_THROWS_WITH(scenario("submarine"), containsText("no scenario 'submarine'"));
}

}  // namespace
}  // namespace dcm::tools
