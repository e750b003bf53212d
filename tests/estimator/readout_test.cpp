// What a filter tells, in each frame, and what a user can set.
#include "estimator/harness/spread.hpp"
#include "support/catch.hpp"

namespace dcm::test {
namespace {

using tools::composed;

const Matrix3<double> bodyUpward{{1, 0, 0}, {0, -1, 0}, {0, 0, -1}};

/// How a frame's axes lie to north-east-down and forward-right-down.
struct Axes {
  const char* name;
  Frame frame;
  Matrix3<double> earth;
  Matrix3<double> body;

  Matrix3<double> of(const Matrix3<double>& attitude) const {
    return composed(composed(earth, attitude), body);
  }
};

const std::array<Axes, 3> frames{{{"ned", Frame::ned, {}, {}},
                                  {"enu", Frame::enu, {{0, 1, 0}, {1, 0, 0}, {0, 0, -1}}, bodyUpward},
                                  {"nwu", Frame::nwu, bodyUpward, bodyUpward}}};

Recording inAxes(const Axes& axes, const Recording& ned) {
  Recording recording = ned.changed(0, forever, [&](Sample& sample) {
    sample.rate = axes.body * sample.rate;
    sample.force = axes.body * sample.force;
    sample.field = sample.field ? std::optional(axes.body * *sample.field) : std::nullopt;
    sample.truth = toQuaternion(axes.of(toMatrix(sample.truth)));
  });
  recording.setup.frame = axes.frame;
  return recording;
}

/// Calls `check(filter, axes, margin)` with a new filter of every preset and scalar, in every frame.
template <class Check>
void inEveryFrame(Check check) {
  for (const Kind& kind : everyPreset()) {
    for (const Axes& axes : frames) {
      INFO(kind.name << " in " << axes.name);
      Setup setup;
      setup.frame = axes.frame;
      check(*kind.make(setup), axes, std::max(4 * kind.precision, 1e-7));
    }
  }
}

double distance(const Matrix3<double>& a, const Matrix3<double>& b) {
  return norm(a.x - b.x) + norm(a.y - b.y) + norm(a.z - b.z);
}

double turnBetween(double a, double b) { return std::abs(std::remainder(a - b, 2 * pi)); }

const std::array<EulerAngles<double>, 4> poses{
    {{0.4, -0.3, 2.0}, {-2.5, 0.9, -0.7}, {0, 0, 0}, {1.7, -1.2, -3.0}}};

TEST_CASE("Before any sample a filter is level, faces north and says that it is settling") {
  inEveryFrame([](AnyFilter& filter, const Axes& axes, double margin) {
    const Outputs now = filter.outputs();
    CHECK(distance(now.matrix, axes.of({})) < margin);
    CHECK(now.heading == 0);
    CHECK_FALSE(now.isUpsideDown);
    CHECK(now.status.bits() == 1U << static_cast<unsigned>(Flag::settling));
  });
}

TEST_CASE("Every form of the attitude is the one that was set") {
  inEveryFrame([](AnyFilter& filter, const Axes& axes, double margin) {
    for (const EulerAngles<double>& pose : poses) {
      const Matrix3<double> expected = axes.of(toMatrix(pose));
      REQUIRE(filter.setAttitude(toQuaternion(expected)));
      const Outputs now = filter.outputs();
      CHECK(distance(now.matrix, expected) < margin);
      CHECK(distance(toMatrix(now.quaternion), expected) < margin);
      CHECK(distance(toMatrix(now.euler), expected) < 3 * margin);
      CHECK(now.heading >= 0);
      CHECK(turnBetween(now.heading, pose.yaw) < margin);

      const Vector v(30, -40, 120);
      CHECK(norm(filter.toEarth(v) - expected * v) < 130 * margin);
      CHECK(norm(filter.toBody(v) - expected.transposed() * v) < 130 * margin);
    }
  });
}

TEST_CASE("The paper's five queries mean the same in every frame") {
  inEveryFrame([](AnyFilter& filter, const Axes& axes, double margin) {
    for (const EulerAngles<double>& pose : poses) {
      filter.setAttitude(toQuaternion(axes.of(toMatrix(pose))));
      const Vector rate = toMatrix(pose).transposed() * Vector(0.2, -0.1, 0.5);
      const Vector bias(0.01, 0.02, -0.03);
      filter.setGyroBias(bias);
      filter.updateGyro(axes.body * rate + bias, 1e-8);

      const Outputs now = filter.outputs();
      const double level = std::cos(pose.pitch);
      CHECK(now.pitchSine == Approx(std::sin(pose.pitch)).margin(margin));
      CHECK(now.bankSine == Approx(std::sin(pose.roll) * level).margin(margin));
      CHECK(now.isUpsideDown == (std::abs(pose.roll) > pi / 2));
      CHECK(now.turnRate == Approx(0.5).margin(margin));

      const Vector2<double> error = filter.courseError(std::cos(1), std::sin(1));
      CHECK(error.x == Approx(std::sin(1 - pose.yaw) * level).margin(margin));
      CHECK(error.y == Approx(std::cos(1 - pose.yaw) * level).margin(margin));
    }
  });
}

TEST_CASE("Gravity and linear acceleration split the accelerometer's reading, in either axes") {
  inEveryFrame([](AnyFilter& filter, const Axes& axes, double margin) {
    const Matrix3<double> toBody = composed(axes.body, askew().transposed());
    const Vector push(1, -2, 3);
    const Vector down(0, 0, 9.80665);
    filter.setAttitude(toQuaternion(axes.of(askew())));
    filter.updateAccelerometer(toBody * (push - down));
    const Outputs now = filter.outputs();
    CHECK(norm(now.gravity - toBody * down) < 30 * margin);
    CHECK(norm(now.linearAcceleration - toBody * push) < 30 * margin);
    CHECK(norm(filter.toEarth(now.gravity) - axes.earth * down) < 30 * margin);
    CHECK(norm(filter.toEarth(now.linearAcceleration) - axes.earth * push) < 30 * margin);
  });
}

TEST_CASE("The three frames give one attitude, heading and wind") {
  motions::Flight flight = circling(16, 30 * degree, 1);
  flight.wind = {3, -4, 0};
  Simulation simulation = onVehicle(motions::flying(flight), 45);
  simulation.airspeed = sensors::airspeed();
  Recording plane = record(simulation, Vehicle::plane);
  plane.setup.declination = 0.05;
  const Recording hand = record(nineAxes(motions::handheld(), 20));

  for (const auto& [name, ned] : {Named<Recording>{"plane", plane},
                                  {"plane without a compass", plane.withoutMagnetometer()},
                                  {"hand", hand},
                                  {"hand without a compass", hand.withoutMagnetometer()}}) {
    for (const Kind& kind : everyPreset()) {
      const Outputs expected = Trace(kind, ned).last();
      const double margin = std::max(2e-3, 50 * kind.precision);
      for (const Axes& axes : {frames[1], frames[2]}) {
        INFO(name << ", " << kind.name << " in " << axes.name);
        const Outputs now = Trace(kind, inAxes(axes, ned)).last();
        CHECK(distance(now.matrix, axes.of(expected.matrix)) < margin);
        CHECK(turnBetween(now.heading, expected.heading) < margin);
        CHECK(norm(now.gyroBias - axes.body * expected.gyroBias) < margin / 10);
        CHECK(std::hypot(now.wind.x - expected.wind.x, now.wind.y - expected.wind.y) < 0.05);
      }
    }
  }
}

TEST_CASE("Setting the heading turns the estimate about the vertical alone") {
  inEveryFrame([](AnyFilter& filter, const Axes& axes, double margin) {
    filter.setAttitude(toQuaternion(axes.of(eulerRotation(0.4, -0.3, 2))));
    for (const double wanted : {0.0, pi, 6.2, -1.0, 3.0, 2 * pi}) {
      REQUIRE(filter.setHeading(wanted));
      INFO("heading " << wanted);
      CHECK(distance(filter.outputs().matrix, axes.of(eulerRotation(0.4, -0.3, wanted))) <
            std::max(10 * margin, 1e-3));
    }
  });
}

TEST_CASE("With six axes a heading that was set stays, even if it was set before the first sample") {
  const Recording ned =
      record(flawless(motions::resting(eulerRotation(0.5, 0.6, 0)), 10)).withoutMagnetometer();
  inEveryFrame([&](AnyFilter& filter, const Axes& axes, double /*margin*/) {
    const Recording recording = inAxes(axes, ned);
    filter.setHeading(2);
    CHECK(Trace(filter, recording).last().heading == Approx(2).margin(0.5 * degree));
    filter.setHeading(0);
    CHECK(turnBetween(Trace(filter, recording).last().heading, 0) < 0.5 * degree);
  });
}

TEST_CASE("A setter refuses what makes no sense, and changes nothing") {
  for (const Kind& kind : everyPreset()) {
    INFO(kind.name);
    const auto filter = kind.make();
    filter->setAttitude(toQuaternion(askew()));
    const Bytes before = filter->save();
    for (const double bad : {notANumber, forever, -forever, 1e9, -50.0}) {
      INFO(bad);
      CHECK_FALSE(filter->setAttitude({bad, 0, 0, 0}));
      CHECK_FALSE(filter->setAttitude({1, 0, bad, 0}));
      CHECK_FALSE(filter->setHeading(bad));
      CHECK_FALSE(filter->setGyroBias({0, 0, bad}));
    }
    CHECK_FALSE(filter->setAttitude({0, 0, 0, 0}));
    CHECK(filter->save() == before);
  }
}

TEST_CASE("A gyro bias that is set is taken off from the first sample") {
  Simulation simulation = flawless(motions::joinedAt(3, motions::handheld()), 5);
  simulation.gyro.bias = {0.05, -0.08, 0.06};
  const Recording biased = record(simulation).withoutMagnetometer();
  const Recording unbiased = record(flawless(simulation.motion, 5)).withoutMagnetometer();
  for (const Kind& kind : everyPreset()) {
    INFO(kind.name);
    const auto filter = kind.make();
    REQUIRE(filter->setGyroBias(simulation.gyro.bias));
    CHECK(norm(filter->outputs().gyroBias - simulation.gyro.bias) < 1e-6);
    const auto twin = kind.make();
    twin->setGyroBias({});
    CHECK(Trace(*filter, biased).worstAgainst(Trace(*twin, unbiased), total, 0) < 0.3);
  }
}

TEST_CASE("Reset forgets all but the settings") {
  Recording recording = inAxes(frames[1], record(onVehicle(motions::hovering(), 12)));
  recording.setup.declination = 0.3;
  for (const Kind& kind : everyPreset()) {
    INFO(kind.name);
    const auto filter = kind.make(recording.setup);
    const Trace first(*filter, recording);
    filter->reset();
    CHECK(filter->save() == kind.make(recording.setup)->save());
    CHECK(Trace(*filter, recording).last().numbers() == first.last().numbers());
  }
}

TEST_CASE("Declination turns the heading to true north, and can change while the filter runs") {
  for (const double declination : {0.25, -0.4}) {
    Simulation simulation = flawless(motions::resting(askew()), 150);
    simulation.rate = 25;
    simulation.field = eulerRotation(0, 0, declination) * simulation.field;
    const Recording recording = record(simulation);
    Setup setup;
    setup.declination = declination;
    for (const Kind& kind : everyPreset()) {
      INFO(kind.name << ", " << declination << " rad");
      CHECK(Trace(*kind.make(setup), recording).worst(total, 1) < 0.3);

      const auto filter = kind.make();
      CHECK(Trace(*filter, recording).at(heading, 149) == Approx(std::abs(declination) / degree).margin(0.3));
      filter->configure(setup);
      CHECK(Trace(*filter, recording).at(total, 149) < 1);
    }
  }
}

}  // namespace
}  // namespace dcm::test
