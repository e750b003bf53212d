#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <string>

#include "smoothing.hpp"

namespace {

using namespace dcm;
using namespace dcm::tools;
using namespace dcm::tools::smoothing;

constexpr double notANumber = std::numeric_limits<double>::quiet_NaN();

bool isSound(const SmoothedSample& sample) {
  return std::abs(toEigen(sample.quaternion).norm() - 1) < 1e-6 && toEigen(sample.gyroBias).allFinite() &&
         sample.tiltUncertainty > 0 && sample.headingUncertainty > 0;
}

/// The rows before `from` and from `until` on, for a fault whose own moment cannot be right.
AttitudeError worstErrorOutside(double from, double until, const Rows& rows) {
  const Samples samples = smoothed(rows);
  Rows keptRows;
  Samples keptSamples;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].time < from || rows[i].time >= until) {
      keptRows.push_back(rows[i]);
      keptSamples.push_back(samples[i]);
    }
  }
  return worstError(keptRows, keptSamples);
}

/// The rows of an IMU from which `arm` leads to the point that has the motion, and any GPS antenna.
Rows simulateOnArm(const Vector3<double>& arm, Simulation simulation) {
  const Rows atAntenna = simulate(simulation);
  simulation.motion = [arm, motion = simulation.motion](double time) {
    constexpr double instant = 1e-3;  // s
    Pose pose = motion(time);
    pose.velocity -= pose.attitude * cross(meanRate(motion, time - instant, time + instant), arm);
    return pose;
  };
  Rows rows = simulate(simulation);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i].gpsVelocity = atAntenna[i].gpsVelocity;
  }
  return rows;
}

/// What is stated should cost no more than the 0.5° of tilt and 1° of heading that a sensor's alignment does.
void checkAsGood(const AttitudeError& stated, const AttitudeError& ideal) {
  CHECK(stated.tilt < ideal.tilt + 0.5);
  CHECK(stated.heading < ideal.heading + 1);
}

}  // namespace

TEST_CASE("the smoother beats the online filter, and stays within its stated uncertainty") {
  const auto [name, vehicle] = GENERATE(table<const char*, Vehicle>({{"handheld", Vehicle::free},
                                                                     {"walk", Vehicle::free},
                                                                     {"copter", Vehicle::free},
                                                                     {"flight", Vehicle::plane},
                                                                     {"car", Vehicle::car}}));
  CAPTURE(name);
  const Rows rows = simulate(shortened(name, 50));
  const Samples samples = smoothed(rows, on(vehicle));

  Filter<double, GpsVelocity, Airspeed, WheelSpeed, ExternalHeading, LeverArm> online(on(vehicle));
  double onlineSquares = 0;
  double smoothedSquares = 0;
  int understated = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    feedRow(rows, i, online);
    const AttitudeError error = errorAt(rows[i], samples[i].quaternion);
    onlineSquares += std::pow(errorAt(rows[i], online.quaternion()).total, 2);
    smoothedSquares += std::pow(error.total, 2);
    understated += error.tilt * degree > 2 * samples[i].tiltUncertainty ||
                   error.heading * degree > 2 * samples[i].headingUncertainty;
  }
  CHECK(smoothedSquares < onlineSquares);
  CHECK(understated == 0);
  CHECK(worstError(rows, samples).total < 2);
  CHECK(samples.front().headingUncertainty < 4 * degree);
}

TEST_CASE("a large gyro bias is known from the first sample of a log that starts in motion") {
  Simulation simulation = shortened("walk", 40);
  simulation.gyro.bias = {};
  const Samples unbiased = smoothed(simulate(simulation));
  simulation.gyro.bias = Vector3<double>(3, -2, 4) * degree;
  const Rows rows = simulate(simulation);
  const Samples samples = smoothed(rows);
  CHECK(attitudeError(samples.front().quaternion, unbiased.front().quaternion).total < 0.2);
  CHECK(worstError(rows, samples).total < worstError(rows, unbiased).total + 0.2);
  CHECK(toEigen(samples.front().gyroBias - simulation.gyro.bias).norm() < 0.2 * degree);
}

TEST_CASE("with six axes the tilt is right, rest holds the heading, and north is stated as unknown") {
  Simulation simulation = shortened("rest", 60);
  simulation.magnetometer = sensors::absent();
  simulation.gyro.bias = {0, 0, 2 * degree};
  const Rows rows = simulate(simulation);
  const Samples samples = smoothed(rows);
  CHECK(worstError(rows, samples).tilt < 0.5);
  CHECK(attitudeError(samples.front().quaternion, samples.back().quaternion).heading < 0.3);
  CHECK(samples[1000].status.has(Flag::atRest));
  CHECK(samples[1000].headingUncertainty == Approx(180 * degree));
}

TEST_CASE("a magnet is flagged and ignored, at the start as in the middle") {
  const double from = GENERATE(0, 20);
  Simulation simulation = shortened(GENERATE("rest", "handheld"), 60);
  simulation.magneticDisturbance = [from](double time) {
    return time >= from && time < from + 20 ? Vector3<double>(10, 25, 15) : Vector3<double>();
  };
  const Rows rows = simulate(simulation);
  const Samples samples = smoothed(rows);
  CHECK(worstError(rows, samples).tilt < 1);
  CHECK(worstError(rows, samples).heading < 3);
  CHECK(samples[static_cast<std::size_t>(from + 10) * 50].status.has(Flag::magneticDisturbance));
  CHECK_FALSE(samples.back().status.has(Flag::magneticDisturbance));
}

TEST_CASE("GPS alone gives the heading, back to before the vehicle moved") {
  const auto [name, vehicle] = GENERATE(table<const char*, Vehicle>(
      {{"copter", Vehicle::free}, {"flight", Vehicle::plane}, {"car", Vehicle::car}}));
  CAPTURE(name);
  Simulation simulation = shortened(name, 50);
  simulation.magnetometer = simulation.airspeed = simulation.wheelSpeed = sensors::absent();
  CHECK(worstError(simulate(simulation), on(vehicle)).total < 3);
}

TEST_CASE("a plane finds the wind, and rides out a wild fix and the loss of GPS") {
  Simulation simulation = shortened("flight", 80);
  if (GENERATE(false, true)) {
    simulation.airspeed = sensors::absent();
  }
  Rows rows = simulate(simulation);
  for (Row& row : rows) {
    if (row.time > 35 && row.time < 65) {
      row.gpsVelocity.reset();
    }
  }
  rows[1003].gpsVelocity = Triple{50, -40, 0};
  const Samples samples = smoothed(rows, on(Vehicle::plane));
  CHECK(worstError(rows, samples).total < 2);
  const Vector3<double> wind = simulation.motion(20).wind;
  CHECK(std::hypot(samples[1000].wind.x - wind.x, samples[1000].wind.y - wind.y) < 1);
}

TEST_CASE("airspeed alone keeps the tilt through a long turn") {
  Simulation simulation = shortened("turn", 60);
  simulation.gps = sensors::absent();
  CHECK(worstError(simulate(simulation), on(Vehicle::plane)).tilt < 3);
}

TEST_CASE("the declination, or an external heading, sets north") {
  Simulation simulation = shortened("walk", 20);
  Smoother::Settings settings;
  SECTION("declination") {
    settings.declination = 30 * degree;
    simulation.field = {20 * std::cos(settings.declination), 20 * std::sin(settings.declination), 44};
    CHECK(worstError(simulate(simulation), settings).heading < 2);
  }
  SECTION("a heading that comes late") {
    simulation.magnetometer = sensors::absent();
    Rows rows = simulate(simulation);
    for (std::size_t i = 250; i < rows.size(); i += 25) {
      rows[i].heading = toEuler(simulation.motion(rows[i].time).attitude).yaw;
    }
    CHECK(worstError(rows, settings).heading < 2);
  }
}

TEST_CASE("every frame gives the same attitude in its own axes") {
  const Rows rows = simulate(shortened("flight", 20));
  Smoother::Settings settings = on(Vehicle::plane);
  const Matrix3<double> ned = toMatrix(smoothed(rows, settings).back().quaternion);
  settings.frame = GENERATE(Frame::enu, Frame::nwu);
  const Matrix3<double> other = toMatrix(smoothed(rows, settings).back().quaternion);
  const Vector3<double> north = settings.frame == Frame::enu ? other.y : other.x;
  CHECK(toEigen(north - Vector3<double>(ned.x.x, -ned.x.y, -ned.x.z)).norm() < 1e-3);
  CHECK(toEigen(other.z - Vector3<double>(-ned.z.x, ned.z.y, ned.z.z)).norm() < 1e-3);
}

TEST_CASE("both sides of a gap are right") {
  const double length = GENERATE(0.4, 5.0, 1e5);
  Rows rows = simulate(shortened("handheld", 45));
  const auto lost = static_cast<std::ptrdiff_t>(std::min(length, 5.0) * 50);
  rows.erase(rows.begin() + 1000, rows.begin() + 1000 + lost);
  for (std::size_t i = 1000; i < rows.size(); ++i) {
    rows[i].time += std::max(length - 5, 0.0);
  }
  const Samples samples = smoothed(rows);
  CHECK(samples[1000].status.has(Flag::gap));
  CHECK(worstError(rows, samples).total < 3);
}

TEST_CASE("a flip beyond the gyro's range spoils only the flip") {
  Simulation simulation = shortened("rest", 20);
  simulation.motion = motions::spinning({1, 0, 0}, {{10, 0}, {10.1, 12}, {10.4, 12}, {10.5, 0}});
  Smoother::Settings settings;
  settings.gyroRange = simulation.gyro.range = 250 * degree;
  const Rows rows = simulate(simulation);
  const Samples samples = smoothed(rows, settings);
  CHECK(samples[512].status.has(Flag::gyroSaturated));
  CHECK(errorAt(rows[490], samples[490].quaternion).total < 2);
  CHECK(errorAt(rows[535], samples[535].quaternion).total < 2);
}

TEST_CASE("a turn that the gyro made up spoils only its own moment") {
  const auto [name, turn] = GENERATE(table<const char*, Vector3<double>>(
      {{"rest", {20, 0, 0}}, {"rest", {0, 0, 60}}, {"handheld", {-60, 90, 40}}, {"walk", {0, 25, -25}}}));
  CAPTURE(name, turn.x, turn.y, turn.z);
  Rows rows = simulate(shortened(name, 50));
  const double usualTilt =
      worstErrorOutside(22, 28.5, rows).tilt;  // a walker's curves tilt the apparent vertical
  add(&Row::gyro, turn * degree * 2.0, 25, 25.5, rows);
  const AttitudeError worst = worstErrorOutside(22, 28.5, rows);
  CHECK(worst.tilt < usualTilt + 2);
  CHECK(worst.heading < 5);
}

TEST_CASE("a step of the gyro's bias does no harm on either side") {
  const char* name = GENERATE("rest", "handheld");
  CAPTURE(name);
  Rows rows = simulate(shortened(name, 60));
  add(&Row::gyro, Vector3<double>(1, -0.5, 1) * degree, 30, 60, rows);
  CHECK(worstError(rows).tilt < 1);
  CHECK(worstError(rows).heading < 8);
}

TEST_CASE("a gyro whose gains are some per cent off is found out") {
  Simulation simulation = shortened("tumble", 50);
  simulation.gyro = sensors::gyro();
  simulation.accelerometer = sensors::accelerometer();
  simulation.magnetometer = sensors::magnetometer();
  simulation.softIron = {};
  simulation.gyro.scaleError = {0.03, -0.03, 0.02};
  CHECK(worstError(simulate(simulation)).total < 2);
}

TEST_CASE("a gyro that clips again and again below its stated range is not believed meanwhile") {
  Simulation simulation = shortened("rest", 30);
  simulation.rate = 100;
  simulation.motion = [](double time) {
    // Up in a third of a second, and slowly down.
    const double phase = time - 2 * std::floor(time / 2);
    const double share = phase < 0.3 ? phase / 0.3 : (2 - phase) / 1.7;
    return Pose{eulerRotation(std::pow(std::sin(90 * degree * share), 2), 0, 0)};
  };
  simulation.gyro.range = 250 * degree;
  const Rows rows = simulate(simulation);
  const Samples samples = smoothed(rows);
  for (std::size_t i = 150; i < rows.size(); i += 200) {
    CHECK(errorAt(rows[i], samples[i].quaternion).tilt < 2);
  }
}

TEST_CASE("GPS shows an accelerometer's latency that was never stated") {
  Simulation simulation = dashingCopter();
  simulation.motion = [dashing = simulation.motion](double time) {
    return Pose{eulerRotation(2 * time, 0, 0.3 * time), dashing(time).velocity};
  };
  simulation.gps = sensors::gps();
  const AttitudeError prompt = worstError(simulate(simulation), on(Vehicle::free));
  simulation.accelerometer.delay = 0.02;
  checkAsGood(worstError(simulate(simulation), on(Vehicle::free)), prompt);
}

TEST_CASE("a GPS delay that is stated wrongly is found") {
  Simulation simulation = shortened("flight", 60);
  simulation.gps.delay = GENERATE(0.0, 0.5, 0.9);
  CAPTURE(simulation.gps.delay);
  CHECK(worstError(simulate(simulation), on(Vehicle::plane)).tilt < 1);
}

TEST_CASE("a slow GPS in steep turns is not taken for a jump of the attitude") {
  Simulation simulation = shortened("flight", 60);
  simulation.gps.rate = 1;
  Rows rows = simulate(simulation);
  add(&Row::gpsVelocity, {4, -1, 0}, 40, 41, rows);
  CHECK(worstError(rows, on(Vehicle::free)).tilt < 2);
}

TEST_CASE("a lone wild sample is flagged and left out, and a sudden turn is not") {
  Simulation simulation =
      sixAxes(motions::spinning({1, 0, 0}, {{20, 0}, {20.001, 4}, {20.3, 4}, {20.301, 0}}), 30);
  Rows rows = simulate(simulation);
  rows[500].gyro = Triple{12, -25, 30};
  rows[500].accelerometer = Triple{90, -120, 40};
  const Samples samples = smoothed(rows);
  CHECK(worstError(rows, samples).tilt < 1);
  CHECK(drift(rows, samples) < 1);
  CHECK(samples[500].status.has(Flag::badGyro));
  CHECK_FALSE(samples[1001].status.has(Flag::badGyro));
}

TEST_CASE("the heading is stated as wide until turns have shown the hard iron, or it is given") {
  Simulation simulation = shortened("rest", 10);
  simulation.magnetometer.bias = {15, -20, 5};
  const Rows rows = simulate(simulation);
  const SmoothedSample unshown = smoothed(rows).back();
  CHECK(unshown.status.has(Flag::compassUncalibrated));
  CHECK(errorAt(rows.back(), unshown.quaternion).heading * degree < 2 * unshown.headingUncertainty);

  Smoother smoother;
  CHECK_FALSE(smoother.setHardIron({0, notANumber, 0}));
  CHECK(smoother.setHardIron(simulation.magnetometer.bias));
  for (std::size_t i = 0; i < rows.size(); ++i) {
    feedRow(rows, i, smoother);
  }
  const SmoothedSample given = smoother.smooth().back();
  CHECK_FALSE(given.status.has(Flag::compassUncalibrated));
  CHECK(errorAt(rows.back(), given.quaternion).heading < 2);
  CHECK(given.headingUncertainty < 5 * degree);
  CHECK_FALSE(smoothed(simulate(shortened("handheld", 30))).front().status.has(Flag::compassUncalibrated));
}

TEST_CASE("smoothing can be given up, and begun again") {
  Smoother smoother;
  smoother.update({0, 0, 0}, {0, 0, -9.81}, 0.01);
  CHECK_THROWS_AS(smoother.smooth([](const SmoothedSample&) {}, [] { throw std::runtime_error("stop"); }),
                  std::runtime_error);
  CHECK(isSound(smoother.smooth().at(0)));
}

TEST_CASE("six axes that are turned over show a large bias with no rest") {
  Simulation simulation = sixAxes(motions::joinedAt(5, motions::handheld()), 50);
  simulation.gyro.bias = Vector3<double>(1, -2, 4) * degree;
  const Samples samples = smoothed(simulate(simulation));
  CHECK(toEigen(samples[1000].gyroBias - simulation.gyro.bias).norm() < 0.3 * degree);
}

TEST_CASE("hard iron is learned from ordinary motion, in any unit, and again when it changes") {
  const auto [before, after, unit] =
      GENERATE(table<Vector3<double>, Vector3<double>, double>({{{6, -8, 3}, {6, -8, 3}, 1},
                                                                {{300, -250, 180}, {300, -250, 180}, 1e-6},
                                                                {{0, 0, 0}, {5, 10, -4}, 1},
                                                                {{40, 0, -60}, {20, 25, -60}, 100}}));
  CAPTURE(after.x);
  Simulation simulation = shortened("handheld", 60);
  simulation.field = simulation.field * unit;
  simulation.magnetometer.noise *= unit;
  simulation.magnetometer.bias = before * unit;
  Rows rows = simulate(simulation);
  add(&Row::magnetometer, (after - before) * unit, 30, 60, rows);
  const Samples samples = smoothed(rows);
  CHECK(worstError(rows, samples).total < 3);
  CHECK(toEigen(samples[1000].hardIron - before * unit).norm() < unit);
  CHECK(toEigen(samples[2000].hardIron - after * unit).norm() < unit);
}

TEST_CASE("a magnet that is put on the device after a rest leaves that rest's field alone") {
  Simulation simulation = shortened("handheld", 70);
  simulation.motion = motions::joinedAt(-25, simulation.motion);
  Rows rows = simulate(simulation);
  add(&Row::magnetometer, {-3, 0, GENERATE(-27, 15)}, 22, 70, rows);
  const Samples samples = smoothed(rows);
  CHECK(toEigen(samples[500].hardIron).norm() < 1);
  CHECK_FALSE(samples[500].status.has(Flag::magneticDisturbance));
  CHECK(toEigen(samples[2500].hardIron).norm() > 10);
}

TEST_CASE("where steel swings the field to and fro, the stated heading allows for it") {
  Simulation simulation = shortened("handheld", 40);
  simulation.magneticDisturbance = [field = simulation.field](double time) {
    return eulerRotation(0, 0, 25 * degree * std::sin(0.4 * time) + 8 * degree) * field - field;
  };
  const Rows rows = simulate(simulation);
  const Samples samples = smoothed(rows);
  CHECK(errorAt(rows[1000], samples[1000].quaternion).heading <
        2 * samples[1000].headingUncertainty / degree);
}

TEST_CASE("where the field at the start has north and the rest has not, the heading is hedged") {
  Simulation simulation = shortened("handheld", 90);
  simulation.motion = motions::joinedAt(-25, simulation.motion);
  constexpr double bend = 3;  // degrees
  simulation.magneticDisturbance = [field = simulation.field](double time) {
    return eulerRotation(0, 0, time > 30 ? bend * degree : 0) * field - field;
  };
  const Rows rows = simulate(simulation);
  const std::size_t moving = rows.size() / 2;
  CHECK(errorAt(rows[moving], smoothed(rows)[moving].quaternion).heading < bend * 2 / 3);
}

TEST_CASE("turns about the vertical alone show the horizontal part of the hard iron") {
  Simulation simulation = shortened("rest", 50);
  simulation.motion = motions::spinning(
      {0, 0, 1}, {{10, 0}, {12, 0.2}, {20, 0.2}, {22, 0}, {30, 0}, {32, -0.3}, {42, -0.3}, {44, 0}});
  simulation.magnetometer.bias = Vector3<double>(8, -6, 5) * GENERATE(1.0, 6.0);
  CHECK(worstError(simulate(simulation)).heading < 3);
}

TEST_CASE("a magnetometer that shows no hard iron is left as it is") {
  Simulation simulation = shortened("rest", 60);
  simulation.gyro.bias = Vector3<double>(2, -1, 5) * degree;
  SECTION("at rest") {}
  SECTION("rocking a little") {
    simulation.motion = [](double time) { return Pose{eulerRotation(0.05 * std::sin(2 * time), 0, 1)}; };
  }
  SECTION("past a magnet") {
    simulation.motion = motions::handheld();
    simulation.magneticDisturbance = [](double time) {
      return Vector3<double>(10, 25, 15) * std::exp(-std::pow((time - 30) / 5, 2));
    };
  }
  const Samples samples = smoothed(simulate(simulation));
  CHECK(std::all_of(samples.begin(), samples.end(),
                    [](const SmoothedSample& sample) { return toEigen(sample.hardIron).isZero(); }));
}

TEST_CASE("a sensor that freezes is flagged and outvoted") {
  Simulation simulation = shortened("rest", 40);
  simulation.motion = [](double time) {
    return Pose{eulerRotation(0.5 * std::sin(time), 0.2, std::sin(time / 3))};
  };
  Rows rows = simulate(simulation);
  const bool isGyro = GENERATE(false, true);
  for (std::size_t i = 750; i < 1500; ++i) {
    if (isGyro) {
      rows[i].gyro = Triple{};
    } else {
      rows[i].magnetometer = Triple{15, 20, 41};
    }
  }
  const Samples samples = smoothed(rows);
  const Flag flag = isGyro ? Flag::badGyro : Flag::magneticDisturbance;
  CHECK(samples[1000].status.has(flag));
  CHECK_FALSE(samples[1800].status.has(flag));
  CHECK(errorAt(rows[500], samples[500].quaternion).total < 2);
  CHECK(errorAt(rows[1800], samples[1800].quaternion).total < 2);
  for (std::size_t i = 760; i < 1500; i += 50) {
    const AttitudeError error = errorAt(rows[i], samples[i].quaternion);
    CHECK(error.tilt * degree < 2 * samples[i].tiltUncertainty);
    CHECK(error.heading * degree < 2 * samples[i].headingUncertainty);
  }
}

TEST_CASE("one stray fix or heading moves nothing") {
  Rows rows = simulate(sixAxes(motions::resting(), 30));
  SECTION("a fix") { rows[700].gpsVelocity = Triple{12, 5, 0}; }
  SECTION("a heading") {
    for (std::size_t i = 0; i < rows.size(); i += 50) {
      rows[i].heading = i == 700 ? 90 * degree : 0;
    }
  }
  CHECK(worstError(rows).total < 1);
}

TEST_CASE("the tilt holds while vibration clips the accelerometer") {
  Simulation simulation = sixAxes(motions::resting(), 40);
  simulation.rate = 200;
  Rows rows = simulate(simulation);
  for (Row& row : rows) {
    const double shake = std::sin(431 * row.time);
    const Triple force = row.accelerometer.value_or(Triple{});
    row.accelerometer =
        Triple{force[0] + 30 * shake, force[1], std::clamp(force[2] + 170 * shake, -157.0, 157.0)};
  }
  add(&Row::gyro, {0.3 * degree, 0, 0}, 20, 40, rows);
  CHECK(worstError(rows).tilt < 4);
}

TEST_CASE("the gyro carries the attitude through a rocket's burn and coast") {
  Simulation simulation = shortened("rest", 30);
  simulation.motion = [](double time) {
    const double burnt = std::clamp(time - 10, 0.0, 2.0);
    const double coasted = std::max(time - 12, 0.0);
    return Pose{eulerRotation(0, 1.4 - 0.12 * coasted, 0), {12 * burnt, 0, -80 * burnt + 9 * coasted}};
  };
  CHECK(worstError(simulate(simulation)).total < 5);
}

TEST_CASE("a stated latency counts in a steady spin, where no fit could find it") {
  const double latency = GENERATE(-0.05, 0.0, 0.12);
  CAPTURE(latency);
  Simulation simulation = shortened("rest", 15);
  Smoother::Settings settings;
  SECTION("the accelerometer's") {
    simulation = sixAxes(motions::spinning({1, 0, 0}, 3), 15);
    settings.accelerometerLatency = simulation.accelerometer.delay = latency;
    CHECK(worstError(simulate(simulation), settings).tilt < 0.5);
  }
  SECTION("the magnetometer's") {
    simulation.motion = motions::spinning({0, 0, 1}, 6);
    settings.magnetometerLatency = simulation.magnetometer.delay = latency;
    CHECK(worstError(simulate(simulation), settings).heading < 1.5);
  }
}

TEST_CASE("late sensors are as good as prompt ones once their latencies are stated") {
  const auto [name, vehicle] = GENERATE(table<const char*, Vehicle>(
      {{"handheld", Vehicle::free}, {"copter", Vehicle::free}, {"flight", Vehicle::plane}}));
  CAPTURE(name);
  auto worstWith = [simulation = shortened(name, 30), settings = on(vehicle)](double latency) mutable {
    settings.accelerometerLatency = simulation.accelerometer.delay = latency;
    settings.magnetometerLatency = simulation.magnetometer.delay = latency;
    return worstError(simulate(simulation), settings);
  };
  checkAsGood(worstWith(0.12), worstWith(0));
}

TEST_CASE("a latency beyond 0.12 s counts as that, and one that is no number spoils no rotation") {
  const Rows rows = simulate(shortened("handheld", 6));
  const auto lastWith = [&rows](double latency) {
    Smoother::Settings settings;
    settings.accelerometerLatency = settings.magnetometerLatency = latency;
    return smoothed(rows, settings).back();
  };
  CHECK(attitudeError(lastWith(1e30).quaternion, lastWith(0.12).quaternion).total < 0.001);
  CHECK(isSound(lastWith(notANumber)));
}

TEST_CASE("an IMU on a stated lever arm is as good as one at the antenna or the centre of rotation") {
  Simulation simulation = shortened("rest", 30);
  Smoother::Settings settings = on(Vehicle::free);
  Vector3<double> arm(-3, 0.5, -1);
  SECTION("on a turntable, with a large gyro bias") {
    simulation.motion = motions::spinning({0, 0, 1}, 0.8);
    simulation.gyro.bias = Vector3<double>(3, -2, 4) * degree;
  }
  SECTION("on a turntable, with GPS and a late accelerometer") {
    simulation.motion = motions::spinning({0, 0, 1}, {{5, 0}, {8, 1.5}, {15, 1.5}, {20, -1}});
    simulation.gps = sensors::gps();
    settings.accelerometerLatency = simulation.accelerometer.delay = 0.05;
  }
  SECTION("under the mast of a boat that rolls") {
    simulation.motion = [](double time) {
      return Pose{eulerRotation(0.3 * std::sin(time), 0.1 * std::sin(1.7 * time), 0.05 * time), {3, 1, 0}};
    };
    simulation.gps = sensors::gps();
    arm = {2, 0, -12};
  }
  SECTION("in a car with no compass") {
    simulation = shortened("car", 50);
    simulation.magnetometer = sensors::absent();
    settings.vehicle = Vehicle::car;
  }
  CAPTURE(arm.z, settings.vehicle, settings.accelerometerLatency);
  const Rows rows = simulateOnArm(arm, simulation);
  checkAsGood(worstError(rows, smoothed(rows, settings, arm)), worstError(simulate(simulation), settings));
}

TEST_CASE("circling an antenna that stands still shows no heading") {
  // Without a rest, the bias about the vertical is unknown, and with it the force of the circling.
  const bool rests = GENERATE(false, true);
  Simulation simulation = sixAxes(motions::spinning({0, 0, 1}, {{3, rests ? 0 : 0.8}, {6, 0.8}}), 30);
  simulation.gps = sensors::gps();
  const Vector3<double> arm(-3, 0, 0);
  const Rows rows = simulateOnArm(arm, simulation);
  const Samples samples = smoothed(rows, on(Vehicle::free), arm);
  CHECK(worstError(rows, samples).tilt < (rests ? 0.5 : 2 * samples[750].tiltUncertainty / degree));
  CHECK(samples[750].headingUncertainty > 20 * degree);
}

TEST_CASE("a lever arm and latencies hold on both sides of a gap") {
  Simulation simulation = shortened("rest", 30);
  simulation.motion = motions::spinning({0, 0, 1}, {{14, 1}, {16, -1}});
  Smoother::Settings settings;
  settings.accelerometerLatency = simulation.accelerometer.delay = 0.1;
  settings.magnetometerLatency = simulation.magnetometer.delay = 0.1;
  const Vector3<double> arm(2, 0, 0);
  Rows rows = simulateOnArm(arm, simulation);
  rows.erase(rows.begin() + 650, rows.begin() + 850);
  const AttitudeError worst = worstError(rows, smoothed(rows, settings, arm));
  CHECK(worst.tilt < 1);
  CHECK(worst.heading < 3);
}

TEST_CASE("a lever arm that makes no sense counts as none") {
  const Rows rows = simulate(shortened("handheld", 10));
  const Samples samples = smoothed(rows, {}, {0, GENERATE(+notANumber, -1e6), 0});
  CHECK(attitudeError(samples.back().quaternion, smoothed(rows).back().quaternion).total < 0.01);
}

TEST_CASE("bad samples and repeated stamps are flagged and do no harm") {
  const double bad = GENERATE(+notANumber, std::numeric_limits<double>::infinity(), -1e30);
  Rows rows = simulate(shortened("flight", 30));
  rows[0].gyro = rows[0].accelerometer = rows[0].magnetometer = Triple{bad, bad, bad};
  rows[600].gyro = rows[700].accelerometer = rows[800].magnetometer = rows[900].gpsVelocity =
      Triple{0, bad, 0};
  rows[1000].airspeed = rows[1100].heading = bad;
  const Row repeated = rows[1200];
  rows.insert(rows.begin() + 1200, repeated);

  const Samples samples = smoothed(rows, on(Vehicle::plane));
  CHECK(worstError(rows, samples).total < 2);
  CHECK(samples[600].status.has(Flag::badGyro));
  CHECK(samples[700].status.has(Flag::badAccelerometer));
  CHECK(samples[800].status.has(Flag::badMagnetometer));
  CHECK(samples[900].status.has(Flag::badGps));
  CHECK(samples[1201].status.has(Flag::badTimeStep));
}

TEST_CASE("a log of no samples, of one, or of a gyro alone gives what it can") {
  Smoother smoother;
  CHECK(smoother.smooth().empty());
  SECTION("one sample") {
    smoother.update({0, 0, 0}, {0, -9.81, 0}, GENERATE(0.0, 0.01, 3.0));
    CHECK(toEuler(toMatrix(smoother.smooth().at(0).quaternion)).roll == Approx(90 * degree).margin(0.01));
  }
  SECTION("a gyro alone") {
    for (int i = 0; i <= 100; ++i) {
      smoother.updateGyro({0, 0, 1}, 0.01);
    }
    const Samples samples = smoother.smooth();
    CHECK(attitudeError(samples.front().quaternion, samples.back().quaternion).total * degree ==
          Approx(1).margin(0.01));
    CHECK(samples.back().tiltUncertainty == Approx(180 * degree));
  }
}

TEST_CASE("arbitrary input still gives a rotation for every sample") {
  tools::Noise noise(GENERATE(1U, 2U, 3U));
  const auto any = [&noise] {
    return noise.normal() > 2 ? notANumber : noise.normal() * std::exp(3 * noise.normal());
  };
  Smoother smoother(on(GENERATE(Vehicle::free, Vehicle::plane, Vehicle::car, Vehicle::copter)));
  for (int i = 0; i < 300; ++i) {
    smoother.update({any(), any(), any()}, {any(), any(), any()}, any() / 50);
    smoother.updateMagnetometer({any(), any(), any()});
    smoother.updateGpsCourse(any(), any());
    smoother.updateAirspeed(any());
    smoother.updateWheelSpeed(any());
    smoother.updateHeading(any(), any());
  }
  const Samples samples = smoother.smooth();
  CHECK(std::count_if(samples.begin(), samples.end(), isSound) == 300);
}
