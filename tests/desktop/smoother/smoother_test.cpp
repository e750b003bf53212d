#include <algorithm>
#include <cmath>
#include <dcm/desktop/smoother.hpp>
#include <limits>
#include <vector>

#include "replay/attitude_error.hpp"
#include "replay/feed.hpp"
#include "simulation/scenarios.hpp"
#include "support/catch.hpp"

namespace {

using namespace dcm;
using namespace dcm::tools;
using Rows = std::vector<Row>;
using Samples = std::vector<SmoothedSample>;

constexpr double degree = units::degree;
constexpr double notANumber = std::numeric_limits<double>::quiet_NaN();

/// A scenario at 50 Hz, which keeps the tests quick.
Simulation shortened(const char* name, double duration) {
  Simulation simulation = scenario(name).simulation;
  simulation.duration = duration;
  simulation.rate = 50;
  return simulation;
}

Smoother::Settings on(Vehicle vehicle) {
  Smoother::Settings settings;
  settings.vehicle = vehicle;
  settings.gpsDelay = sensors::gps().delay;
  return settings;
}

template <class Target>
void feedRow(const Rows& rows, std::size_t i, Target& target) {
  feed<Preset::standard, double>(rows[i], i == 0 ? 0 : rows[i].time - rows[i - 1].time, target);
}

Samples smoothed(const Rows& rows, const Smoother::Settings& settings = {}) {
  Smoother smoother(settings);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    feedRow(rows, i, smoother);
  }
  Samples samples = smoother.smooth();
  REQUIRE(samples.size() == rows.size());
  return samples;
}

AttitudeError errorAt(const Row& row, const Quaternion<double>& estimate) {
  return attitudeError(estimate, quaternionOf(row.reference.value_or(std::array<double, 4>{})));
}

/// Over every row, the first included. A NaN stays.
AttitudeError worstError(const Rows& rows, const Samples& samples) {
  AttitudeError worst;
  const auto keep = [](double& kept, double error) {
    kept = error > kept || std::isnan(error) ? error : kept;
  };
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const AttitudeError error = errorAt(rows[i], samples[i].quaternion);
    keep(worst.total, error.total);
    keep(worst.tilt, error.tilt);
    keep(worst.heading, error.heading);
  }
  return worst;
}

AttitudeError worstError(const Rows& rows, const Smoother::Settings& settings = {}) {
  return worstError(rows, smoothed(rows, settings));
}

bool isSound(const SmoothedSample& sample) {
  return std::abs(toEigen(sample.quaternion).norm() - 1) < 1e-6 && toEigen(sample.gyroBias).allFinite() &&
         sample.tiltUncertainty > 0 && sample.headingUncertainty > 0;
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

  Filter<double, GpsVelocity, Airspeed, WheelSpeed, ExternalHeading> online(on(vehicle));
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

TEST_CASE("a slow turn is not taken for bias, even where the two cancel") {
  Simulation simulation = shortened("rest", 60);
  simulation.motion = motions::spinning({0, 0, 1}, 1 * degree);
  simulation.gyro.bias = {0, 0, GENERATE(-1, 0, 2) * degree};
  CHECK(worstError(simulate(simulation)).total < 2);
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
  Smoother smoother(on(GENERATE(Vehicle::free, Vehicle::plane, Vehicle::car)));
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
