// The options of `dcm replay --smooth`, which are also the keywords of `dcm.estimate(smooth=True)`.
#include <algorithm>
#include <cmath>
#include <dcm/eigen.hpp>
#include <dcm/sensors/units.hpp>
#include <stdexcept>
#include <string>
#include <vector>

#include "calibrate/calibration_file.hpp"
#include "replay/replay.hpp"
#include "replay/score.hpp"
#include "simulation/scenarios.hpp"
#include "support/catch.hpp"

namespace dcm::tools {
namespace {

using Rows = std::vector<Row>;
using units::degree;

Simulation recordingOf(const Motion& motion, double duration) {
  Simulation simulation;
  simulation.motion = motion;
  simulation.duration = duration;
  simulation.rate = 50;
  return simulation;
}

void replaySmoothed(const Rows& rows, ReplayOptions options, const EstimateSink& sink) {
  options.smooth = true;
  auto next = rows.begin();
  const auto source = [&](Row& row) {
    if (next == rows.end()) {
      return false;
    }
    row = *next++;
    return true;
  };
  replay(options, source, sink);
}

std::vector<Estimate> estimatesOf(const Rows& rows, const ReplayOptions& options) {
  std::vector<Estimate> all;
  replaySmoothed(rows, options, [&all](const Row& /*row*/, const Estimate& one) { all.push_back(one); });
  return all;
}

Errors worstErrors(const Rows& rows, const ReplayOptions& options) {
  Score score;
  replaySmoothed(rows, options, [&score](const Row& row, const Estimate& one) { score.add(row, one); });
  return score.worst();
}

TEST_CASE("smoothing takes the latencies from the options") {
  Simulation simulation = recordingOf(motions::spinning({1, 0, 0}, 2), 15);
  simulation.accelerometer.delay = 0.04;
  simulation.magnetometer.delay = 0.08;
  ReplayOptions options;
  options.accelerometerLatency = 0.04;
  options.magnetometerLatency = 0.08;
  const Errors worst = worstErrors(simulate(simulation), options);
  CHECK(worst.tilt < 0.5);
  CHECK(worst.heading < 2);
}

TEST_CASE("smoothing takes the lever arm as forward, right and down in every frame") {
  const Vector3<double> arm(-2, 1.5, 1);
  const auto onTurntable = [arm](double time) {
    const Matrix3<double> attitude = eulerRotation(0, 0, time);
    return Pose{attitude, attitude * cross(arm, Vector3<double>(0, 0, 1))};
  };
  ReplayOptions options;
  options.leverArm = Triple{arm.x, arm.y, arm.z};
  options.frame = GENERATE("ned", "enu", "nwu");
  const std::vector<Estimate> estimates = estimatesOf(simulate(recordingOf(onTurntable, 15)), options);
  CHECK(std::all_of(estimates.begin(), estimates.end(), [](const Estimate& one) {
    return std::hypot(one.euler.roll, one.euler.pitch) < 0.5 * degree;
  }));
}

TEST_CASE("every option changes what smoothing gives") {
  Simulation simulation = scenario("flight").simulation;
  simulation.duration = 12;
  simulation.rate = 50;
  Rows rows = simulate(simulation);
  ReplayOptions options;
  SECTION("frame") { options.frame = "enu"; }
  SECTION("vehicle, which adds little to GPS") {
    options.vehicle = "plane";
    simulation.gps = simulation.airspeed = sensors::absent();
    rows = simulate(simulation);
  }
  SECTION("declination") { options.declination = 10; }
  SECTION("GPS delay") { options.gpsDelay = 0.6; }
  SECTION("gyro range") { options.gyroRange = 10; }
  SECTION("accelerometer range") { options.accelerometerRange = 1; }
  SECTION("accelerometer latency") { options.accelerometerLatency = 0.1; }
  SECTION("magnetometer latency") { options.magnetometerLatency = 0.1; }
  SECTION("lever arm") { options.leverArm = Triple{3, 0, -1}; }
  SECTION("magnetometer offset") { options.magnetometerOffset = Triple{0, 5, 0}; }
  SECTION("trim") { options.trim = Triple{3, 0, 0}; }
  SECTION("a file's correction") {
    options.calibration = parseCalibration("file", "dcm calibration 1\naccelerometer_offset 1 0 0\n");
  }
  SECTION("a file's compass offset") {
    options.calibration = parseCalibration("file", "dcm calibration 2\ncompass_offset 0.2\n");
  }
  CHECK(
      attitudeError(estimatesOf(rows, options).back().attitude, estimatesOf(rows, {}).back().attitude).total >
      0.01);
}

TEST_CASE("smoothing refuses a preset or a scalar") {
  ReplayOptions options;
  SECTION("a preset") { options.filter = "full"; }
  SECTION("a scalar") { options.scalar = "float"; }
  CHECK_THROWS_AS(estimatesOf({}, options), std::invalid_argument);
}

}  // namespace
}  // namespace dcm::tools
