// Faults that show in how the sensors agree with one another.
#include <cmath>
#include <dcm/sensors/units.hpp>

#include "checking.hpp"
#include "support/catch.hpp"

namespace dcm::test {
namespace {

using units::degree;

const Rows& handheld() {
  static const Rows rows = simulate(brief("handheld"));
  return rows;
}

Rows withoutMagnetometer(Simulation simulation) {
  simulation.magnetometer = sensors::absent();
  return simulate(simulation);
}

Simulation inTheSouth(Simulation simulation) {
  simulation.field.z = -simulation.field.z;
  return simulation;
}

TEST_CASE("a sound log of lively motion gets no finding") {
  const Diagnosis diagnosis = checked(handheld());
  CHECK(verdict(diagnosis) == "Nothing needs changing.");
  CHECK(diagnosis.findings.empty());
  CHECK(diagnosis.code.empty());
  CHECK_THAT(toText(diagnosis), containsText("the gyro's unit"));
}

TEST_CASE("no sound log raises an alarm, with nine axes or with six and no GPS") {
  const std::string name = GENERATE("rest", "walk", "turntable", "flight", "turn", "copter", "car");
  Simulation simulation = brief(name, 48);
  CAPTURE(name);
  CHECK_FALSE(checked(simulate(simulation)).hasFault());
  simulation.gps = sensors::absent();
  CHECK_FALSE(checked(withoutMagnetometer(simulation)).hasFault());
}

TEST_CASE("a log at rest says that it cannot tell the axes, but still shows degrees") {
  const Rows rows = simulate(brief("rest", 8));
  const Diagnosis diagnosis = checked(turned(rows, &Row::gyro, "y,x,z"));
  CHECK(diagnosis.options.empty());
  CHECK_THAT(said(diagnosis, Severity::undecided, Topic::axes), containsText("too little"));
  CHECK_THAT(said(diagnosis, Severity::undecided, Topic::gyroUnit), containsText("too little"));
  CHECK(checked(scaled(rows, &Row::gyro, 1 / degree)).options == "--gyro-unit deg/s");
}

TEST_CASE("the sensor whose axes differ is named, with the axes that put it right") {
  const Diagnosis diagnosis = checked(turned(handheld(), &Row::magnetometer, "y,x,-z"));
  CHECK(diagnosis.options == "--mag-axes y,x,-z");
  CHECK_THAT(said(diagnosis, Severity::fault, Topic::axes),
             containsText("x and y are swapped, and z is reversed"));
  CHECK(checked(turned(handheld(), &Row::gyro, "x,-y,z")).options == "--gyro-axes x,-y,z");
  CHECK(checked(turned(handheld(), &Row::gyro, "y,z,x")).options == "--gyro-axes z,x,y");
  CHECK(checked(turned(handheld(), &Row::accelerometer, "-y,x,-z")).options == "--acc-axes y,-x,-z");
}

TEST_CASE("with six axes the level start says which sensor is off") {
  const Rows rows = withoutMagnetometer(brief("handheld"));
  CHECK(checked(turned(rows, &Row::gyro, "z,-y,x")).options == "--gyro-axes z,-y,x");
  CHECK(checked(turned(rows, &Row::accelerometer, "z,-y,x")).options == "--acc-axes z,-y,x");
  CHECK_THAT(said(checked(scaled(rows, &Row::accelerometer, -1)), Severity::undecided, Topic::polarity),
             containsText("--acc-axes -x,-y,-z"));
}

TEST_CASE("a reversed accelerometer is told from the southern hemisphere and from z up") {
  CHECK(checked(scaled(handheld(), &Row::accelerometer, -1)).options == "--acc-axes -x,-y,-z");

  const Rows south = simulate(inTheSouth(brief("handheld")));
  CHECK_THAT(said(checked(south), Severity::undecided, Topic::polarity), containsText("--hemisphere"));
  CheckSetup setup;
  setup.hemisphere = Hemisphere::south;
  CHECK(checked(south, setup).findings.empty());
  CHECK(checked(scaled(south, &Row::magnetometer, -1), setup).options == "--mag-axes -x,-y,-z");

  Rows zUp = handheld();
  for (const Sensor sensor : {&Row::gyro, &Row::accelerometer, &Row::magnetometer}) {
    zUp = turned(zUp, sensor, "x,-y,-z");
  }
  const Diagnosis diagnosis = checked(zUp);
  CHECK_FALSE(diagnosis.hasFault());
  CHECK_THAT(said(diagnosis, Severity::remark, Topic::polarity), containsText("upside down"));
}

TEST_CASE("GPS settles both signs in either hemisphere") {
  const Rows rows = simulate(inTheSouth(brief("flight", 72)));
  CHECK(checked(rows).findings.empty());
  CHECK(checked(scaled(rows, &Row::accelerometer, -1)).options == "--acc-axes -x,-y,-z");
  CHECK(checked(scaled(rows, &Row::magnetometer, -1)).options == "--mag-axes -x,-y,-z");
}

TEST_CASE("GPS in another unit or order is blamed, and not the accelerometer") {
  const Rows rows = simulate(brief("flight", 72));
  const auto fault = [](const Rows& wrong) {
    const Diagnosis diagnosis = checked(wrong);
    CHECK(verdict(diagnosis) == "One thing needs changing.");
    return said(diagnosis, Severity::fault, Topic::gpsVelocity);
  };
  CHECK_THAT(fault(scaled(rows, &Row::gpsVelocity, 1 / units::knot)), containsText("in kn"));
  CHECK_THAT(fault(scaled(rows, &Row::gpsVelocity, 100)), containsText("in cm/s"));
  CHECK_THAT(fault(turned(rows, &Row::gpsVelocity, "y,x,-z")), containsText("east comes first"));
}

TEST_CASE("the gyro's unit is named where it has a name, and measured where not") {
  const auto optionsFor = [](double factor) {
    return checked(scaled(handheld(), &Row::gyro, factor)).options;
  };
  CHECK(optionsFor(1 / degree) == "--gyro-unit deg/s");
  CHECK(optionsFor(2) == "--gyro-scale 0.5");
  CHECK(optionsFor(131 / degree) == "--gyro-unit deg/s/131");
  CHECK(optionsFor(degree) == "--gyro-scale 57.29578");
  CHECK(optionsFor(1.04).empty());
  CHECK(std::stod(optionsFor(1.4).substr(std::string("--gyro-scale").size())) ==
        Approx(1 / 1.4).epsilon(0.015));
}

TEST_CASE("a named unit is preferred to a scale that is a few percent from it") {
  CHECK(checked(scaled(simulate(brief("handheld", 96)), &Row::gyro, 1.05 / degree)).options ==
        "--gyro-unit deg/s");
}

TEST_CASE("an accelerometer's offset is taken for no scale, and an odd sensitivity for no named unit") {
  const Rows rows = withoutMagnetometer(brief("handheld", 48));
  const Rows offset = changed(rows, &Row::accelerometer, [](const Triple& f) {
    return Triple{f[0], f[1], f[2] + 1.5};
  });
  CHECK(checked(scaled(scaled(offset, &Row::gyro, 1 / degree), &Row::accelerometer, 1 / units::g)).options ==
        "--gyro-unit deg/s --acc-unit g");
  CHECK_THAT(checked(scaled(rows, &Row::accelerometer, 353 / units::g)).options, containsText("g/35"));
}

TEST_CASE("a unit that the file states is doubted, but never overruled") {
  CheckSetup setup;
  setup.layout.gyro.isUnitStated = setup.layout.accelerometer.isUnitStated =
      setup.layout.magnetometer.isUnitStated = true;
  Rows rows = scaled(scaled(handheld(), &Row::gyro, 1 / degree), &Row::accelerometer, 1 / units::g);
  rows = scaled(rows, &Row::magnetometer, 1 / units::gauss);
  const Diagnosis diagnosis = checked(rows, setup);
  CHECK(diagnosis.options.empty());
  CHECK_THAT(said(diagnosis, Severity::fault, Topic::gyroUnit), containsText("would fit deg/s"));
  CHECK_THAT(said(diagnosis, Severity::fault, Topic::accelerometerUnit), containsText("would fit g"));
}

TEST_CASE("no unit is invented for a force without gravity") {
  Rows rows = simulate(brief(GENERATE("rest", "walk", "car"), 48));
  for (Row& row : rows) {
    const auto [w, x, y, z] = row.reference.value_or(std::array<double, 4>{});
    const Triple down = {2 * (x * z - w * y), 2 * (y * z + w * x), w * w - x * x - y * y + z * z};
    for (std::size_t axis = 0; row.accelerometer && axis < 3; ++axis) {
      (*row.accelerometer)[axis] += units::g * down[axis];
    }
  }
  const Diagnosis diagnosis = checked(rows);
  CHECK(diagnosis.options.empty());
  CHECK_THAT(said(diagnosis, Severity::fault, Topic::accelerometerUnit), containsText("no gravity"));
}

TEST_CASE("a multirotor that swings to and fro, so that its force follows its body, raises no alarm") {
  const double lean = GENERATE(15, 45) * degree;
  Rows rows = withoutMagnetometer(brief("rest", 48));
  for (Row& row : rows) {
    const double roll = lean * std::sin(1.2 * row.time);
    row.gyro = {1.2 * lean * std::cos(1.2 * row.time), 0.1 * std::sin(0.7 * row.time),
                0.05 * std::cos(0.5 * row.time)};
    row.accelerometer = {-0.5, -std::cos(1.2 * row.time) * 0.5, -units::g / std::cos(roll)};
  }
  const Diagnosis diagnosis = checked(rows);
  CHECK_FALSE(diagnosis.hasFault());
  CHECK_THAT(said(diagnosis, Severity::undecided, Topic::axes), containsText("follows the body"));
}

TEST_CASE("many faults at once are untangled") {
  Simulation simulation = brief("handheld", 36);
  simulation.gyro.bias = Vector3<double>(4, -3, 2) * degree;
  Rows rows = withTimeScaled(simulate(simulation), 1e6);
  rows = scaled(turned(rows, &Row::gyro, "x,y,-z"), &Row::gyro, 1 / degree);
  rows = scaled(rows, &Row::accelerometer, 16384 / units::g);
  rows = scaled(turned(rows, &Row::magnetometer, "z,x,y"), &Row::magnetometer, 1 / units::gauss);
  CHECK(checked(rows).options ==
        "--time-unit us --gyro-unit deg/s --acc-unit g/16384 --gyro-axes x,y,-z --mag-axes y,z,x --mag-unit "
        "gauss");
}

TEST_CASE("new options take account of those that were given") {
  CheckSetup setup;
  setup.layout.gyro.unit = degree;
  setup.layout.magnetometer.axes = parseAxes("y,x,-z");
  setup.magnetometerOffset = {10, 20, 30};
  const Rows rows = scaled(turned(handheld(), &Row::magnetometer, "y,x,-z"), &Row::gyro, degree);
  CHECK(checked(rows, setup).options == "--gyro-unit rad/s --mag-axes x,y,z --mag-offset 20,10,-30");
}

TEST_CASE("soft iron is a fault, and a passing disturbance only a remark") {
  Simulation simulation = brief("tumble", 76);
  simulation.magnetometer.bias = {};
  simulation.softIron = {{1.2, 0, 0}, {0, 0.85, 0}, {0, 0, 1}};
  CHECK_THAT(said(checked(simulate(simulation)), Severity::fault, Topic::magnetometerCalibration),
             containsText("soft iron"));

  simulation = brief("handheld", 48);
  simulation.magneticDisturbance = [](double t) {
    return Vector3<double>(0, 20, 25) * (t > 20 && t < 30 ? 1 : 0);
  };
  const Diagnosis diagnosis = checked(simulate(simulation));
  CHECK_FALSE(diagnosis.hasFault());
  CHECK_THAT(said(diagnosis, Severity::remark, Topic::magneticDisturbance), containsText("For 10 s of 48 s"));
}

TEST_CASE("a magnet that is fixed to the device for a while is a fault without an option") {
  Rows rows = simulate(brief("handheld", 72));
  for (Row& row : rows) {
    if (auto& field = row.magnetometer; field && row.time > 12 && row.time < 36) {
      (*field)[0] += 25;
    }
  }
  const Diagnosis diagnosis = checked(rows);
  CHECK_THAT(said(diagnosis, Severity::fault, Topic::magnetometerCalibration),
             containsText("From 12 s to 36 s"));
  CHECK(diagnosis.options.empty());
}

TEST_CASE("the GPS delay is measured, and is only a remark") {
  Simulation simulation = brief("flight", 72);
  const auto [rate, delay] = GENERATE(std::pair(10.0, 0.05), std::pair(5.0, 0.5), std::pair(1.0, 1.0));
  simulation.gps.rate = rate;
  simulation.gps.delay = delay;
  const Diagnosis diagnosis = checked(simulate(simulation));
  CHECK_FALSE(diagnosis.hasFault());
  REQUIRE_THAT(diagnosis.options, containsText("--gps-delay"));
  CHECK(std::stod(diagnosis.options.substr(std::string("--gps-delay").size())) == Approx(delay).margin(0.04));
}

}  // namespace
}  // namespace dcm::test
