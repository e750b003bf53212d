// What the smoother makes of a copter with no GPS.
#include <cmath>

#include "smoothing.hpp"

using namespace dcm;
using namespace dcm::tools;
using namespace dcm::tools::smoothing;

namespace {

void checkFits(Simulation simulation) {
  simulation.gyro.bias.z = 0;
  const Rows rows = simulate(simulation);
  const Samples samples = smoothed(rows, on(Vehicle::copter));
  CHECK(shareFlagged(samples, Flag::vehicleMismatch) == 0);
  CHECK(worstError(rows, samples).tilt < 2);
}

}  // namespace

TEST_CASE("a declared copter that stands is as sure of its tilt as a free body") {
  const Rows rows = simulate(sixAxes(motions::resting(eulerRotation(0.1, -0.1, 0)), 10));
  CHECK(smoothed(rows, on(Vehicle::copter)).front().tiltUncertainty <
        1.5 * smoothed(rows).front().tiltUncertainty);
}

TEST_CASE("a declared copter that is flown hard keeps its tilt and its heading") {
  Simulation simulation = copterWith(
      [](double time) {
        return Eigen::Vector3d(15 * std::sin(0.6 * time), 12 * std::sin(0.9 * time + 1), 0);
      },
      0.3, 0.5);
  simulation.duration = 100;
  simulation.gyro.bias.z = 0;
  const Rows rows = simulate(simulation);
  const Samples samples = smoothed(rows, on(Vehicle::copter));
  CHECK(worstError(rows, samples).tilt < 2);
  CHECK(drift(rows, samples) < 10);
}

TEST_CASE("an undeclared copter that circles invents no bias about its thrust") {
  const double lapRate = GENERATE(0.6, 1.2);
  const double yawRate = GENERATE(-0.4, 0.0, 0.4);
  CAPTURE(lapRate, yawRate);
  Simulation simulation = copterWith(
      [lapRate](double time) {
        return Eigen::Vector3d(3 * std::cos(lapRate * time), 3 * std::sin(lapRate * time), 0);
      },
      0.3, yawRate);
  simulation.gyro.bias.z = 0;
  const Rows rows = simulate(simulation);
  const Samples samples = smoothed(rows);
  CHECK(std::abs(samples[1000].gyroBias.z) < 0.2 * degree);
  CHECK(drift(rows, samples) < 10);
}

TEST_CASE("a copter that holds its heading in a wind fits its model") {
  const double wind = GENERATE(4, -7);
  CAPTURE(wind);
  checkFits(copterWith(
      [wind](double time) { return Eigen::Vector3d(4 * std::sin(1.3 * time) - wind, 3 * std::sin(time), 0); },
      0.25, 0));
}

TEST_CASE("so does one whose drag grows with its speed") {
  const Motion racing = [](double time) {
    const double speed = 14 * (1 - std::cos(0.2 * time));
    const double push = 2.8 * std::sin(0.2 * time) + (0.25 + 0.012 * speed) * speed;
    return Pose{eulerRotation(0, -std::atan2(push, units::g), 0), {speed, 0, 0}};
  };
  checkFits(sixAxes(racing, 100));
}

// With a wrong one, each step turns the whole solution about the vertical, and it never settles.
TEST_CASE("the drag has its derivative by the attitude") {
  namespace model = dcm::detail::smoothing;
  model::Interval interval;
  interval.duration = 0.1;
  interval.axes = Eigen::Matrix3d::Identity() * interval.duration;
  interval.bodyForce = Eigen::Vector3d(-2, 1, -12) * interval.duration;
  interval.path = interval.bodyForce * interval.duration / 2;
  model::Knot knot;
  knot.attitude = model::rotation({0.3, -0.4, 1});
  knot.state.segment<3>(model::part::velocity) = Eigen::Vector3d(4, -2, 1);
  const model::Conditions conditions;
  const auto dragAt = [&](const model::Knot& at) {
    return model::dragAlong({interval, at, at, conditions}, Eigen::Vector3d::UnitX());
  };
  const model::Constraint drag = dragAt(knot);
  constexpr double step = 1e-6;  // rad
  for (int axis = 0; axis < 3; ++axis) {
    model::Knot turned = knot;
    turned.attitude = model::rotation(Eigen::Vector3d::Unit(axis) * step) * knot.attitude;
    const model::Sensitivity::Term& term = drag.sensitivity.terms.begin()[axis];
    REQUIRE(term.state == model::part::attitude + axis);
    CHECK(std::abs((drag.residual - dragAt(turned).residual) / step - term.value) < 1e-4);
  }
}
