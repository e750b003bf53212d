#include <dcm/desktop/calibration.hpp>
#include <dcm/sensors/units.hpp>

#include "replay/row_values.hpp"
#include "simulation/scenarios.hpp"
#include "support/catch.hpp"

namespace {

using namespace dcm::tools;
using dcm::detail::magnitude;
using dcm::units::degree;
using Extent = dcm::CalibrationFit::Extent;
using Vector = dcm::Vector3<double>;

Simulation uncalibrated(const Motion& motion, double duration) {
  Simulation simulation = scenario("tumble").simulation;
  simulation.motion = motion;
  simulation.duration = duration;
  simulation.rate = 50;
  return simulation;
}

Simulation tumble() { return uncalibrated(motions::tumbling(), 76); }

std::vector<Vector> fieldsOf(const Simulation& simulation) {
  std::vector<Vector> fields;
  for (const Row& row : simulate(simulation)) {
    if (row.magnetometer) {
      fields.push_back(vectorOf(*row.magnetometer));
    }
  }
  return fields;
}

std::vector<dcm::StillPose> posesOf(const Simulation& simulation) {
  dcm::StillPoseFinder finder;
  for (const Row& row : simulate(simulation)) {
    finder.addMagnetometer(vectorOf(row.magnetometer.value_or(Triple{})));
    finder.add(row.time, vectorOf(row.gyro.value_or(Triple{})),
               vectorOf(row.accelerometer.value_or(Triple{})));
  }
  return finder.finish();
}

TEST_CASE("hard and soft iron are undone, in any unit and however large the offset") {
  const double unit = GENERATE(1.0, 1e-6, 1e3);
  Simulation simulation = tumble();
  simulation.magnetometer.bias = {60, 75, -410};
  std::vector<Vector> fields = fieldsOf(simulation);
  for (Vector& field : fields) {
    field = field * unit;
  }

  const dcm::CalibrationFit fit = dcm::fitMagnetometer(fields);
  REQUIRE(fit.extent == Extent::offsetAndGain);
  CHECK(fit.declined.empty());
  CHECK(fit.coverage > 0.9);
  CHECK(fit.residual / unit == Approx(simulation.magnetometer.noise).epsilon(0.2));
  CHECK(magnitude(fit.correction.offset * (1 / unit) - simulation.magnetometer.bias) < 0.3);
  for (const Vector& axis : {Vector(1, 0, 0), Vector(0, 1, 0), Vector(0, 0, 1)}) {
    CHECK(magnitude(fit.correction.gain * (simulation.softIron * axis) - axis) < 0.01);
  }
}

TEST_CASE("spikes, failed readings and a passing magnet do not move the fit") {
  Simulation simulation = tumble();
  simulation.magneticDisturbance = [](double time) { return Vector(0, 0, time > 30 && time < 38 ? 30 : 0); };
  std::vector<Vector> fields = fieldsOf(simulation);
  Noise noise(1);
  for (std::size_t i = 0; i + 2 < fields.size(); i += 25) {
    fields[i] = noise.normalVector() * 500;
    fields[i + 1] = {};
    fields[i + 2].y = std::numeric_limits<double>::quiet_NaN();
  }

  const dcm::CalibrationFit fit = dcm::fitMagnetometer(fields);
  CHECK(fit.extent == Extent::offsetAndGain);
  CHECK(fit.outliers > fit.samples / 10);
  CHECK(magnitude(fit.correction.offset - simulation.magnetometer.bias) < 0.3);
}

TEST_CASE("a long rest does not outvote the turns") {
  const Motion turning = motions::tumbling();
  const Simulation simulation = uncalibrated([=](double time) { return turning(std::min(time, 74.5)); }, 600);
  const dcm::CalibrationFit fit = dcm::fitMagnetometer(fieldsOf(simulation));
  CHECK(fit.extent == Extent::offsetAndGain);
  CHECK(magnitude(fit.correction.offset - simulation.magnetometer.bias) < 0.3);
}

TEST_CASE("a magnetometer that did not turn about two axes is declined") {
  Simulation simulation = uncalibrated(GENERATE(motions::resting(), motions::spinning({0, 0, 1}, 0.5)), 30);
  simulation.magnetometer.noise = GENERATE(0.0, 0.1, 1.5);
  const dcm::CalibrationFit fit = dcm::fitMagnetometer(fieldsOf(simulation));
  CHECK_FALSE(fit);
  CHECK_THAT(fit.declined, containsText("Turn"));
  CHECK(magnitude(fit.correction.offset) == 0);
}

TEST_CASE("turns that cover a part of the sphere give the hard iron alone") {
  Simulation simulation = uncalibrated(motions::handheld(), 60);
  simulation.softIron = {};
  const dcm::CalibrationFit fit = dcm::fitMagnetometer(fieldsOf(simulation));
  CHECK(fit.extent == Extent::offset);
  CHECK(fit.coverage < 0.7);
  CHECK(magnitude(fit.correction.offset - simulation.magnetometer.bias) < 3 * fit.offsetUncertainty);
}

TEST_CASE("no samples give no fit") {
  CHECK_FALSE(dcm::fitMagnetometer({}));
  CHECK_FALSE(dcm::fitAccelerometer({}));
  CHECK_FALSE(dcm::fitGyroBias({}));
}

TEST_CASE("still poses give the accelerometer's offset and gains") {
  const Simulation simulation = uncalibrated(motions::tumbling(), GENERATE(23, 76));
  std::vector<dcm::StillPose> poses = posesOf(simulation);
  const bool withOutlier = poses.size() > 12;
  if (withOutlier) {
    poses[7].specificForce = poses[7].specificForce * 1.1;
  }

  const dcm::CalibrationFit fit = dcm::fitAccelerometer(poses);
  REQUIRE(fit.extent == Extent::offsetAndGain);
  CHECK(fit.outliers == (withOutlier ? 1U : 0U));
  CHECK(magnitude(fit.correction.offset - simulation.accelerometer.bias) < 0.02);
  const Vector gains = simulation.accelerometer.scaleError + Vector(1, 1, 1);
  CHECK(magnitude(fit.correction.gain * gains - Vector(1, 1, 1)) < 0.002);
}

TEST_CASE("an accelerometer is declined on too few sides, in one plane, or in the wrong unit") {
  CHECK_FALSE(dcm::fitAccelerometer(posesOf(uncalibrated(motions::tumbling(), 16))));

  std::vector<dcm::StillPose> poses(12);
  for (std::size_t i = 0; i < poses.size(); ++i) {
    poses[i].specificForce = eulerRotation(30 * degree * static_cast<double>(i), 0, 0) * Vector(0.1, 0, -9.8);
  }
  CHECK_FALSE(dcm::fitAccelerometer(poses));

  for (dcm::StillPose& pose : poses) {
    pose.specificForce = pose.specificForce * 0.1;
  }
  CHECK_THAT(dcm::fitAccelerometer(poses).declined, containsText("unit"));
}

TEST_CASE("the gyro's bias comes from rest, at any rate") {
  Simulation simulation = uncalibrated(motions::handheld(), 6);
  simulation.rate = GENERATE(10, 200, 8000);
  simulation.gyro.bias = Vector(5, -2, 1) * degree;
  const dcm::CalibrationFit fit = dcm::fitGyroBias(posesOf(simulation));
  REQUIRE(fit);
  CHECK(magnitude(fit.correction.offset - simulation.gyro.bias) < 0.05 * degree);
}

TEST_CASE("neither a turntable nor walking is taken for rest") {
  const Motion motion = GENERATE(motions::spinning({0, 0, 1}, 1.5 * degree), motions::walking());
  CHECK_FALSE(dcm::fitGyroBias(posesOf(uncalibrated(motion, 30))));
}

}  // namespace
