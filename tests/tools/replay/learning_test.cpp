// What a replay shows of resets and of learned values, and what it carries over to the next.

#include <Eigen/Geometry>
#include <cmath>
#include <dcm/sensors/units.hpp>

#include "calibrate/calibration_file.hpp"
#include "replay/attitude_error.hpp"
#include "replay/learned_calibration.hpp"
#include "replay/row_values.hpp"
#include "replaying.hpp"

namespace dcm::tools {
namespace {

using units::degree;

double distance(const Vector3<double>& a, const Vector3<double>& b) { return std::sqrt(dot(a - b, a - b)); }

double errorAt(std::size_t row, const std::vector<Estimate>& estimates, const std::vector<Row>& rows) {
  return attitudeError(estimates.at(row).attitude, quaternionOf(rows.at(row).reference.value())).total;
}

ReplayOptions full(const char* frame = "ned") {
  ReplayOptions options;
  options.filter = "full";
  options.frame = frame;
  return options;
}

TEST_CASE("each reset's turn is in one row, and is the jump that the attitude made there") {
  Row tilted;
  tilted.gyro = Triple{};
  tilted.accelerometer = {0, -4.9, -8.5};
  std::vector<Row> rows;
  for (int i = 0; i < 600; ++i) {
    tilted.time = 0.01 * i + (i < 300 ? 0 : 5);
    if (i == 300) {
      tilted.accelerometer = {4.9, 0, -8.5};
    }
    rows.push_back(tilted);
    for (const bool hasField : {true, false}) {
      rows.emplace_back().time = tilted.time;
      if (hasField) {
        rows.back().magnetometer = i < 300 ? Triple{0, 4.7, 48.1} : Triple{-22, 20, 38.1};
      }
    }
  }
  const auto attitudeOf = [](const Estimate& e) {
    return Eigen::Quaterniond(e.attitude.w, e.attitude.x, e.attitude.y, e.attitude.z);
  };
  for (const char* frame : {"ned", "enu", "nwu"}) {
    ReplayOptions options;
    options.frame = frame;
    const std::vector<Estimate> estimates = replayed(rows, options);
    double turned = 0;
    for (std::size_t i = 1; i < rows.size(); ++i) {
      CAPTURE(frame, i);
      const Vector3<double> v = estimates[i].reset.value_or(Vector3<double>());
      const Eigen::Vector3d turn(v.x, v.y, v.z);
      const Eigen::Quaterniond expected =
          Eigen::AngleAxisd(turn.norm(), turn.normalized()) * attitudeOf(estimates[i - 1]);
      REQUIRE(expected.angularDistance(attitudeOf(estimates[i])) < 1 * degree);
      REQUIRE((!estimates[i].reset || estimates[i].status.has(Flag::attitudeReset)));
      turned += turn.norm();
    }
    CHECK(turned > 180 * degree);
  }
}

TEST_CASE("the full filter shows what it learns in the frame's body axes, and a later run starts from it") {
  const Vector3<double> iron(30, -45, 20);
  const Vector3<double> gain(1.03, 0.97, 1.02);
  Simulation simulation = scenario("handheld").simulation;
  simulation.rate = 100;
  simulation.duration = 120;
  simulation.magnetometer.bias = iron;
  simulation.magnetometer.delay = 0.04;
  simulation.gyro.scaleError = gain - Vector3<double>(1, 1, 1);
  const std::vector<Row> rows = simulate(simulation);

  const Estimate last = replayed(rows, full("enu")).back();
  const LearnedValues learned = last.learned.value();
  CHECK(distance(learned.hardIron.value.value(), {iron.x, -iron.y, -iron.z}) < 3);
  CHECK(distance(learned.gyroGain.value.value(), gain) < 0.01);

  // The file is in the board's axes, whatever the options were.
  ReplayOptions turned = full("nwu");
  turned.trim = {10, -20, 90};
  turned.magnetometerOffset = {5, 5, 5};
  const Calibration ofTurned = learnedCalibration(turned, replayed(rows, turned).back()).calibration;
  CHECK(distance(ofTurned.magnetometer.value().offset, iron) < 3);
  const Matrix3<double> undone = ofTurned.gyro.value().gain;
  CHECK(distance({1 / undone.x.x, 1 / undone.y.y, 1 / undone.z.z}, gain) < 0.015);

  ReplayOptions smoothed;
  smoothed.smooth = true;
  smoothed.frame = "enu";
  const Calibration ofSmoothed = learnedCalibration(smoothed, replayed(rows, smoothed).back()).calibration;
  CHECK(distance(ofSmoothed.magnetometer.value().offset, iron) < 3);

  const Calibration saved = learnedCalibration(full("enu"), last).calibration;
  CHECK(distance(saved.gyro.value().offset, simulation.gyro.bias) < 0.15 * degree);
  CHECK(saved.magnetometerLatency.value() == Approx(0.04).margin(0.01));
  CHECK(!saved.compassOffset);
  for (const char* filter : {"default", "full"}) {
    CAPTURE(filter);
    ReplayOptions again;
    again.filter = filter;
    again.calibration = parseCalibration("saved", toText(saved));
    again.magnetometerLatency = saved.magnetometerLatency;
    const std::vector<Estimate> estimates = replayed(rows, again);
    CHECK(errorAt(200, estimates, rows) < 5);
    CHECK(!estimates[200].status.has(Flag::compassUncalibrated));
    CHECK(errorAt(rows.size() - 1, estimates, rows) < 3);
  }
}

TEST_CASE("what the motion does not show is not saved") {
  const Estimate last = replayed(rowsOf("rest", 10), full()).back();
  const LearnedCalibration result = learnedCalibration(full(), last);
  CHECK(result.learned == std::vector<std::string>{"gyro bias"});
  CHECK(!result.calibration.magnetometer);
  CHECK(!hasGain(result.calibration.gyro.value()));
}

TEST_CASE("a file's compass offset adds to the declination") {
  ReplayOptions options = full();
  const std::vector<Row> rows = rowsOf("rest", 3);
  const double yaw = replayed(rows, options).back().euler.yaw;
  options.declination = 170;
  options.calibration.compassOffset = 0.5;
  const Estimate last = replayed(rows, options).back();
  CHECK(std::remainder(last.euler.yaw - yaw - 170 * degree - 0.5, 360 * degree) == Approx(0).margin(0.01));
}

TEST_CASE("a lever arm is forward, right and down in every frame") {
  // The IMU swings to and fro on a level arm, whose pivot is 2 m behind it and 1 m to its right.
  const Vector3<double> arm(-2, 1, 0);
  std::vector<Row> rows(4000);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double t = rows[i].time = 0.01 * static_cast<double>(i);
    const double moving = std::fmax(t - 3, 0);
    const Vector3<double> rate(0, 0, 1 - std::cos(0.5 * moving));
    const Vector3<double> speedingUp(0, 0, 0.5 * std::sin(0.5 * moving));
    const Vector3<double> force = -cross(speedingUp, arm) - cross(rate, cross(rate, arm));
    rows[i].gyro = {0, 0, rate.z};
    rows[i].accelerometer = {force.x, force.y, -units::g};
  }
  const auto worstTilt = [&rows](const ReplayOptions& options) {
    double worst = 0;
    for (const Estimate& estimate : replayed(rows, options)) {
      worst = std::fmax(worst, std::hypot(estimate.euler.roll, estimate.euler.pitch));
    }
    return worst;
  };
  for (const char* filter : {"default", "light"}) {
    for (const char* frame : {"ned", "enu"}) {
      CAPTURE(filter, frame);
      ReplayOptions options;
      options.filter = filter;
      options.frame = frame;
      const double without = worstTilt(options);
      options.leverArm = {arm.x, arm.y, arm.z};
      CHECK(worstTilt(options) < without / 4);
    }
  }
}

}  // namespace
}  // namespace dcm::tools
