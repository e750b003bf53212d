// What the smoother makes of motion with no GPS: rest, a free body, and the vehicles' models.
#include <algorithm>
#include <cmath>
#include <string>

#include "smoothing.hpp"

namespace {

using namespace dcm;
using namespace dcm::tools;
using namespace dcm::tools::smoothing;

/// Six axes in a car or a plane that is under way throughout.
Simulation travelling(Vehicle vehicle) {
  if (vehicle == Vehicle::car) {
    return sixAxes(motions::driving({{0, 8}, {15, 16}, {25, 7}, {45, 14}},
                                    {{5, 0}, {7, 0.2}, {20, 0.2}, {23, -0.3}, {30, -0.3}, {33, 0.1}}),
                   50);
  }
  return sixAxes(motions::joinedAt(15, scenario("flight").simulation.motion), 60);
}

}  // namespace

TEST_CASE("a slow turn is not taken for bias, even where the two cancel") {
  Simulation simulation = shortened("rest", 60);
  simulation.motion = motions::spinning({0, 0, 1}, 1 * degree);
  simulation.gyro.bias = {0, 0, GENERATE(-1, 0, 2) * degree};
  CHECK(worstError(simulate(simulation)).total < 2);
}

TEST_CASE("a slow pan after a short rest, or a tilt that sets in gently, is not taken for rest") {
  const bool pans = GENERATE(false, true);
  CAPTURE(pans);
  Simulation simulation = shortened("rest", 100);
  simulation.motion = pans ? motions::spinning({0, 0, 1}, {{5, 0}, {8, 0.5 * degree}})
                           : motions::spinning({0, 1, 0}, {{50, 0}, {80, 0.6 * degree}});
  const AttitudeError worst = worstError(simulate(simulation));
  CHECK(worst.tilt < 1);
  CHECK(worst.heading < 3);
}

TEST_CASE("the centripetal force of a walker's laps is not taken for tilt") {
  const double side = GENERATE(-1, 1);
  Simulation simulation = sixAxes(
      [side](double time) {
        const double heading = side * (0.5 * time + 0.5 * std::sin(time));  // straight between the bends
        const double step = 11 * time;
        const Vector3<double> velocity(1.2 + 0.1 * std::sin(step), 0, 0.2 * std::cos(step));
        return Pose{eulerRotation(0.1 * std::sin(step / 2), 0.3, heading),
                    eulerRotation(0, 0, heading) * velocity};
      },
      60);
  simulation.magnetometer = sensors::magnetometer();
  CHECK(worstError(simulate(simulation)).tilt < 3);
}

TEST_CASE("what comes to rest after fast laps keeps no pace, and lies level") {
  Simulation simulation = sixAxes(
      [](double time) {
        const Schedule speed{{10, 0}, {14, 12}, {96, 12}, {100, 0}};
        const double lapped = std::clamp(time, 10.0, 100.0);
        const double heading = -0.7 * lapped + 0.6 * std::sin(lapped);
        const double lean = speed(time) / 25;
        return Pose{eulerRotation(-lean, -lean / 2, heading),
                    eulerRotation(0, 0, heading) * Vector3<double>(speed(time), 0, 0)};
      },
      120);
  const Rows rows = simulate(simulation);
  const SmoothedSample last = smoothed(rows).back();
  CHECK(errorAt(rows.back(), last.quaternion).tilt < 0.5);
  CHECK(last.tiltUncertainty < 2 * degree);
}

TEST_CASE("with a speed sensor, bends tell the accelerometer's offset from a tilt") {
  Simulation simulation = travelling(Vehicle::car);
  simulation.wheelSpeed = sensors::wheelSpeed();
  simulation.accelerometer.bias = {0.3, -0.3, 0};
  CHECK(worstError(simulate(simulation), on(Vehicle::car)).tilt < 1);
}

TEST_CASE("six axes tell a steady pan from a bias") {
  const auto [bias, pan, from, until] = GENERATE(table<double, double, double, double>(
      {{0.3, 3, 10, 40}, {0.3, -1, 10, 60}, {-0.5, 6, -5, 15}, {2, -3, 10, 40}, {18, 10, 20, 30}}));
  CAPTURE(bias, pan, from, until);
  Simulation simulation =
      sixAxes(motions::spinning({0, 0, 1},
                                {{from, 0}, {from + 1, pan * degree}, {until, pan * degree}, {until + 1, 0}}),
              50);
  simulation.gyro.bias = Vector3<double>(-bias / 2, 0.2, bias) * degree;
  const Rows rows = simulate(simulation);
  const Samples samples = smoothed(rows);
  CHECK(worstError(rows, samples).tilt < 0.5);
  CHECK(drift(rows, samples) < 3);
}

TEST_CASE("six axes do not take a slow pan that trembles for rest") {
  Simulation simulation = sixAxes(
      [](double time) {
        const double tremor = time > 10 ? 0.03 * degree * std::sin(17 * time) : 0;
        return Pose{eulerRotation(tremor, 0, std::max(time - 10, 0.0) * -1.2 * degree)};
      },
      60);
  simulation.gyro.bias = Vector3<double>(1, -1, 1.4) * degree;
  simulation.gyro.noise /= 10;
  const Rows rows = simulate(simulation);
  CHECK(drift(rows, smoothed(rows)) < 3);
}

TEST_CASE("six axes in a vehicle that never stops keep their tilt, and learn no vertical bias") {
  const auto [name, vehicle, tilt] = GENERATE(table<const char*, Vehicle, double>(
      {{"car", Vehicle::car, 2}, {"car", Vehicle::free, 6}, {"copter", Vehicle::free, 6}}));
  CAPTURE(name, tilt);
  Simulation simulation = name == std::string("car")
                              ? travelling(Vehicle::car)
                              : sixAxes(motions::joinedAt(10, motions::hovering()), 50);
  simulation.gyro.bias.z = 0;
  const Rows rows = simulate(simulation);
  const Samples samples = smoothed(rows, on(vehicle));
  CHECK(worstError(rows, samples).tilt < tilt);
  CHECK(drift(rows, samples) < 3);
}

TEST_CASE("a vehicle's model holds the tilt with no GPS, however the sensor is mounted") {
  const Vehicle vehicle = GENERATE(Vehicle::car, Vehicle::plane, Vehicle::copter);
  const double askew = GENERATE(0, 15) * degree;
  CAPTURE(vehicle, askew);
  Simulation simulation = vehicle == Vehicle::copter ? dashingCopter() : travelling(vehicle);
  simulation.motion = [askew, straight = simulation.motion](double time) {
    Pose pose = straight(time);
    pose.attitude =
        fromEigen(Eigen::Matrix3d(toEigen(pose.attitude) * toEigen(eulerRotation(askew / 2, -askew, askew))));
    return pose;
  };
  if (GENERATE(false, true)) {
    simulation.magnetometer = sensors::magnetometer();
  }
  const Rows rows = simulate(simulation);
  const Samples samples = smoothed(rows, on(vehicle));
  CHECK_FALSE(samples[1000].status.has(Flag::vehicleMismatch));
  const double tilt = worstError(rows, samples).tilt;
  CHECK(tilt < 2);
  CHECK(tilt < worstError(rows).tilt);
}

TEST_CASE("a sensor at the front of a bus does as well as one on its rear axle") {
  Simulation simulation = travelling(Vehicle::car);
  const double onAxle = worstError(simulate(simulation), on(Vehicle::car)).tilt;
  simulation.motion = motions::offsetBy({6, 0, 0}, simulation.motion);
  const Rows rows = simulate(simulation);
  const Samples samples = smoothed(rows, on(Vehicle::car));
  CHECK(worstError(rows, samples).tilt < onAxle + 0.2);
  CHECK_FALSE(samples[1000].status.has(Flag::vehicleMismatch));
}

TEST_CASE("a wrong vehicle is no worse than none") {
  const auto [simulation, declared] =
      GENERATE(table<Simulation, Vehicle>({{dashingCopter(), Vehicle::car},
                                           {dashingCopter(), Vehicle::plane},
                                           {travelling(Vehicle::car), Vehicle::copter},
                                           {shortened("handheld", 30), Vehicle::car}}));
  CAPTURE(declared);
  const Rows rows = simulate(simulation);
  CHECK(worstError(rows, on(declared)).tilt < worstError(rows).tilt + 0.5);
}

TEST_CASE("a vehicle's model that does not fit is flagged") {
  CHECK(smoothed(simulate(dashingCopter()), on(Vehicle::car))[1000].status.has(Flag::vehicleMismatch));
}

TEST_CASE("a skid is flagged, and turns neither the heading nor the tilt") {
  const double lasts = GENERATE(6, 20);
  CAPTURE(lasts);
  const Schedule slip{{60, 0}, {61.5, 0.5}, {60 + lasts, 0.5}, {61.5 + lasts, 0}};
  const Motion gripping = [](double time) {
    const double heading = 1.2 * std::sin(0.2 * time);
    const Vector3<double> velocity(13 + 3 * std::sin(0.13 * time), 0, 0);
    return Pose{eulerRotation(0, 0, heading), eulerRotation(0, 0, heading) * velocity};
  };
  Simulation simulation = sixAxes(
      [&](double time) { return motions::mountedAt(eulerRotation(0, 0, slip(time)), gripping)(time); }, 140);
  simulation.gyro.bias.z = 0;
  const Rows rows = simulate(simulation);
  const Samples samples = smoothed(rows, on(Vehicle::car));
  CHECK(worstError(rows, samples).tilt < 1);
  CHECK(drift(rows, samples) < 3);
  CHECK(samples[samples.size() * 64 / 140].status.has(Flag::vehicleMismatch));
  CHECK_FALSE(samples[samples.size() / 10].status.has(Flag::vehicleMismatch));
}

TEST_CASE("a receiver's first fixes, which are wrong, do not turn a car that stands") {
  Simulation simulation =
      sixAxes(motions::driving({{10, 0}, {18, 12}}, {{22, 0}, {24, 0.3}, {28, 0.3}, {30, 0}}, -1.2), 50);
  simulation.gps = sensors::gps();
  Rows rows = simulate(simulation);
  for (Row& row : rows) {
    if (row.gpsVelocity && row.time < 4) {
      row.gpsVelocity = {8, -8, 0};
    }
  }
  const AttitudeError worst = worstError(rows, on(Vehicle::car));
  CHECK(worst.tilt < 2);
  CHECK(worst.heading < 3);
}

TEST_CASE("what is waved about is no car") {
  const Rows rows = simulate(sixAxes(motions::handheld(), 40));
  CHECK(smoothed(rows, on(Vehicle::car))[rows.size() / 2].status.has(Flag::vehicleMismatch));
}

TEST_CASE("a wheel speed in the wrong unit is left out, and the model is kept") {
  Simulation simulation = travelling(Vehicle::car);
  simulation.wheelSpeed = sensors::wheelSpeed();
  Rows rows = simulate(simulation);
  for (Row& row : rows) {
    row.wheelSpeed = row.wheelSpeed ? std::optional(*row.wheelSpeed * 3.6) : std::nullopt;
  }
  const Samples samples = smoothed(rows, on(Vehicle::car));
  CHECK(samples[1000].status.has(Flag::vehicleMismatch));
  CHECK(worstError(rows, samples).tilt < 2);
}

TEST_CASE("with GPS, a sensor that is turned in a moving car keeps its heading") {
  const double turn = GENERATE(15.0, 40.0) * degree;
  CAPTURE(turn);
  Simulation simulation = travelling(Vehicle::car);
  simulation.gps = sensors::gps();
  simulation.motion = [yaw = tools::Schedule{{25, 0}, {26, turn}},
                       straight = simulation.motion](double time) {
    return motions::mountedAt(eulerRotation(0, 0, yaw(time)), straight)(time);
  };
  CHECK(worstError(simulate(simulation), on(Vehicle::car)).heading < 2);
}

TEST_CASE("beside GPS, a wheel speed that has no sign does no harm in reverse") {
  Simulation simulation = sixAxes(motions::driving({{5, 0}, {10, 10}, {20, 10}, {25, 0}, {28, 0}, {31, -3}},
                                                   {{12, 0}, {14, 0.3}, {18, 0}}),
                                  45);
  simulation.gps = sensors::gps();
  simulation.wheelSpeed = sensors::wheelSpeed();
  Rows rows = simulate(simulation);
  for (Row& row : rows) {
    row.wheelSpeed = row.wheelSpeed ? std::optional(std::abs(*row.wheelSpeed)) : std::nullopt;
  }
  CHECK(worstError(rows, on(Vehicle::car)).total < 2);
}

TEST_CASE("a turn that a car's gyro made up is not taken for a wrong vehicle") {
  Rows rows = simulate(travelling(Vehicle::car));
  add(&Row::gyro, Vector3<double>(60, -40, 0) * degree, 12, 12.5, rows);
  const Samples samples = smoothed(rows, on(Vehicle::car));
  CHECK(errorAt(rows[250], samples[250].quaternion).tilt < 2);
  CHECK(errorAt(rows[1400], samples[1400].quaternion).tilt < 2);
}

TEST_CASE("vibration is taken for noise, with GPS and without") {
  const Vehicle vehicle = GENERATE(Vehicle::car, Vehicle::copter);
  const bool hasGps = GENERATE(false, true);
  CAPTURE(vehicle, hasGps);
  Simulation simulation = vehicle == Vehicle::copter ? dashingCopter() : travelling(vehicle);
  simulation.accelerometer.noise = 3;  // m/s² in each sample
  simulation.gps = hasGps ? sensors::gps() : sensors::absent();
  const Rows rows = simulate(simulation);
  const Samples samples = smoothed(rows, on(vehicle));
  CHECK(shareFlagged(samples, Flag::vehicleMismatch) == 0);
  CHECK(worstError(rows, samples).tilt < (hasGps ? 2 : 3));
}

TEST_CASE("a rest that only the filter finds still gives the bias about the vertical") {
  Simulation simulation =
      sixAxes(motions::driving({{1.6, 0}, {6, 12}}, {{10, 0}, {12, 0.2}, {20, -0.1}}), 50);
  simulation.gyro.bias.z = 2 * degree;
  const Rows rows = simulate(simulation);
  CHECK(drift(rows, smoothed(rows)) < 10);
}
