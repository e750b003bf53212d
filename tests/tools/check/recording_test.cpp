// Faults that show in the stamps, or in one sensor's own readings.
#include <cmath>
#include <dcm/sensors/units.hpp>

#include "checking.hpp"
#include "support/catch.hpp"

namespace dcm::test {
namespace {

using units::degree;

TEST_CASE("the unit of time is found at any rate that the filter takes") {
  Simulation simulation = brief("rest", 2);
  simulation.rate = GENERATE(10, 200, 3000);
  const Rows rows = simulate(simulation);
  CHECK(checked(rows).options.empty());
  CHECK(checked(withTimeScaled(rows, 1e3)).options == "--time-unit ms");
  CHECK(checked(withTimeScaled(rows, 1e9)).options == "--time-unit ns");
  CHECK_THAT(said(checked(withTimeScaled(rows, 0)), Severity::fault, Topic::timeUnit),
             containsText("not advance"));
}

TEST_CASE("stamps in whole seconds call for a rate") {
  Rows rows = simulate(brief("handheld"));
  for (Row& row : rows) {
    row.time = std::floor(row.time + 1e-9);
  }
  CHECK(checked(rows).options == "--rate 50");
}

TEST_CASE("a slow log keeps the unit of time that it states, and is named as too slow") {
  Rows rows;
  const Rows all = turned(scaled(simulate(brief("handheld")), &Row::accelerometer, 1 / units::g),
                          &Row::accelerometer, "x,-y,-z");
  for (std::size_t i = 0; i < all.size(); i += 25) {
    rows.push_back(all[i]);
  }
  const Diagnosis diagnosis = checked(rows, {}, true);
  CHECK(diagnosis.options == "--acc-unit g");
  CHECK_THAT(said(diagnosis, Severity::fault, Topic::timing),
             containsText("2 Hz") && containsText("too slow"));
  CHECK_THAT(said(diagnosis, Severity::undecided, Topic::polarity), containsText("--axes x,-y,-z"));
}

TEST_CASE("stamps that come in bursts call for a rate, unless samples are lost between them") {
  const std::size_t length = GENERATE(2, 7, 16);
  const auto inBursts = [&](Rows rows) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
      rows[i].time = rows[i - i % length].time + 2e-4 * static_cast<double>(i % length);
    }
    return rows;
  };
  const Rows sound = simulate(brief("handheld"));
  CHECK(checked(inBursts(sound)).options == "--rate 50");
  CHECK_THAT(said(checked(inBursts(simulate(brief("rest")))), Severity::undecided, Topic::timing),
             containsText("--rate 50"));

  Rows stalling;
  for (std::size_t i = 0; i < sound.size(); ++i) {
    if (i / length % 3 == 0) {
      stalling.push_back(sound[i]);
    }
  }
  CHECK_THAT(toText(checked(stalling)), !containsText("bursts"));
}

TEST_CASE("a gyro's limit is found after a calibration has smeared it") {
  const auto findingFor = [](double limit) {
    Simulation simulation = brief("handheld");
    simulation.rate = 200;
    simulation.gyro.range = limit;
    const Rows rows = changed(simulate(simulation), &Row::gyro, [](const Triple& w) {
      return Triple{w[0] + 0.01 * w[1], w[1] - 0.01 * w[2], w[2] + 0.01 * w[0]};
    });
    return said(checked(rows), Severity::fault, Topic::saturation);
  };
  CHECK_THAT(findingFor(65 * degree), containsText("--gyro-range 6"));
  CHECK(findingFor(2000 * degree).empty());
}

TEST_CASE("jitter, a gap, a repeated stamp and bad samples are remarks") {
  Simulation simulation = brief("handheld", 36);
  simulation.jitter = 0.5;
  Rows rows = simulate(simulation);
  rows[100].time = rows[99].time;
  rows[200].gyro = {NAN, 0, 0};
  rows[300].accelerometer = {INFINITY, 0, 0};
  rows[400].gyro = {3e4, 0, 0};
  rows.erase(rows.begin() + 700, rows.begin() + 950);

  const Diagnosis diagnosis = checked(rows);
  CHECK(verdict(diagnosis) == "Nothing needs changing.");
  CHECK_THAT(said(diagnosis, Severity::remark, Topic::timing),
             containsText("jitter") && containsText("1 repeat"));
  CHECK_THAT(said(diagnosis, Severity::remark, Topic::gaps), containsText("It lasts 4.89 s"));
  CHECK_THAT(said(diagnosis, Severity::remark, Topic::badSamples),
             containsText("gyro") && containsText("accelerometer"));
}

TEST_CASE("a saturated gyro needs its range stated; a saturated accelerometer is a remark") {
  Simulation simulation = brief("rest", 12);
  simulation.motion = motions::spinning({1, 0, 0}, {{4, 0}, {4.5, 400 * degree}, {5, 0}});
  simulation.gyro.range = 250 * degree;
  Rows rows = simulate(simulation);
  for (std::size_t i = 400; i < 500; i += 10) {
    rows[i].accelerometer = {0, 0, -2 * units::g};
  }
  const Diagnosis diagnosis = checked(rows);
  CHECK(diagnosis.options == "--gyro-range 250");
  CHECK_THAT(said(diagnosis, Severity::remark, Topic::saturation), containsText("saturates at 2 g"));

  CheckSetup setup;
  setup.gyroRange = 250 * degree;
  CHECK_FALSE(checked(rows, setup).hasFault());
}

TEST_CASE("a steady spin is neither saturated nor stuck, with noise or without") {
  Simulation simulation = brief("rest", 8);
  simulation.motion = motions::spinning({0, 0, 1}, 300 * degree);
  CHECK_FALSE(checked(simulate(simulation)).hasFault());
  simulation.gyro = simulation.accelerometer = simulation.magnetometer = {};
  CHECK_FALSE(checked(simulate(simulation)).hasFault());
}

TEST_CASE("a stuck sensor or axis is named, and misleads no other finding") {
  const Rows sound = simulate(brief("handheld", 36));
  const auto [sensor, name] =
      GENERATE(std::pair(&Row::gyro, "gyro"), std::pair(&Row::accelerometer, "accelerometer"),
               std::pair(&Row::magnetometer, "magnetometer"));
  Rows rows = sound;
  for (std::size_t i = 1000; i < rows.size(); ++i) {
    rows[i].*sensor = rows[999].*sensor;
  }
  const Diagnosis whole = checked(rows);
  CHECK(verdict(whole) == "One thing needs changing.");
  CHECK_THAT(said(whole, Severity::fault, Topic::stuckSensor), containsText(name + std::string(" is stuck")));

  const Diagnosis oneAxis = checked(changed(sound, sensor, [](Triple v) { return Triple{v[0], 0, v[2]}; }));
  CHECK(verdict(oneAxis) == "One thing needs changing.");
  CHECK_THAT(said(oneAxis, Severity::fault, Topic::stuckSensor), containsText("y axis is stuck"));
}

TEST_CASE("a sensor that gives only zeros, or is missing, is a fault") {
  Rows rows = simulate(brief("rest", 2));
  CHECK_THAT(said(checked(scaled(rows, &Row::magnetometer, 0)), Severity::fault, Topic::badSamples),
             containsText("magnetometer gives no readings"));
  for (Row& row : rows) {
    row.accelerometer.reset();
  }
  CHECK_THAT(said(checked(rows), Severity::fault, Topic::missingSensor), containsText("no accelerometer"));
}

TEST_CASE("a sensor whose every sample the filter drops is a fault") {
  const Rows rows = simulate(brief("flight", 4));
  CHECK_THAT(said(checked(scaled(rows, &Row::magnetometer, 1e9)), Severity::fault, Topic::badSamples),
             containsText("magnetometer"));
  CHECK_THAT(said(checked(scaled(rows, &Row::gpsVelocity, NAN)), Severity::fault, Topic::badSamples),
             containsText("GPS"));
}

TEST_CASE("a noiseless compass that does not turn is not stuck, however the force changes") {
  Simulation simulation = brief("rest", 40);
  simulation.magnetometer = {};
  Rows rows = simulate(simulation);
  for (Row& row : rows) {
    row.accelerometer.value()[2] += row.time > 20 ? 2 * std::sin(3 * row.time) : 0;
  }
  CHECK(said(checked(rows), Severity::fault, Topic::stuckSensor).empty());
}

TEST_CASE("a large bias is named, and a steady banked turn is none") {
  Simulation simulation = brief("rest", 12);
  simulation.gyro.bias = Vector3<double>(30, -15, 0) * degree;
  CHECK_THAT(said(checked(simulate(simulation)), Severity::fault, Topic::gyroBias),
             containsText("bias of 34"));
  CHECK(said(checked(simulate(brief("turn", 72))), Severity::fault, Topic::gyroBias).empty());
}

TEST_CASE("a vibrating flight is too slow at a rate that does for smooth motion") {
  Simulation simulation = brief("copter", 40);
  simulation.rate = 10;
  Rows rows = simulate(simulation);
  CHECK(said(checked(rows), Severity::fault, Topic::timing).empty());
  for (Row& row : rows) {
    row.gyro.value()[0] += 15 * degree * std::sin(530 * row.time);
  }
  CHECK_THAT(said(checked(rows), Severity::fault, Topic::timing), containsText("too slow to follow"));
}

TEST_CASE("arbitrary rows give a diagnosis in finite numbers") {
  Noise noise(GENERATE(range(1, 9)));
  const auto wild = [&](double usual) {
    const double choice = noise.uniform();
    return choice < 0.002   ? NAN
           : choice < 0.004 ? 1e300
           : choice < 0.02  ? std::pow(10, noise.uniform(-20, 20))
                            : usual;
  };
  Rows rows = simulate(brief("flight", noise.uniform(0.1, 16)));
  for (const Sensor sensor : {&Row::gyro, &Row::accelerometer, &Row::magnetometer, &Row::gpsVelocity}) {
    const double factor = std::pow(10, noise.uniform(-6, 6));
    rows = changed(rows, sensor, [&](Triple v) { return Triple{wild(v[0] * factor), v[1], v[2] * factor}; });
  }
  rows[rows.size() / 2].time = wild(-1e9);
  const std::string text = toText(checked(rows));
  CHECK_THAT(text, !containsText("nan") && !containsText("inf"));
}

}  // namespace
}  // namespace dcm::test
