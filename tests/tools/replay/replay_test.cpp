#include "replay/replay.hpp"

#include <algorithm>
#include <cmath>
#include <dcm/dcm.hpp>
#include <limits>
#include <vector>

#include "replay/csv_formats.hpp"
#include "replay/row_values.hpp"
#include "replay/score.hpp"
#include "replaying.hpp"
#include "simulation/scenarios.hpp"
#include "support/catch.hpp"

namespace dcm::tools {
namespace {

using units::degree;

constexpr double notANumber = std::numeric_limits<double>::quiet_NaN();

/// Every preset in every scalar.
std::vector<ReplayOptions> everyFilter() {
  std::vector<ReplayOptions> all;
  for (const std::string filter : {"default", "light", "premerlani", "starlino"}) {
    for (const std::string scalar : {"double", "float", "fixed32", "fixed16"}) {
      if (scalar != "fixed16" || filter == "premerlani") {
        all.emplace_back().filter = filter;
        all.back().scalar = scalar;
      }
    }
  }
  return all;
}

std::vector<ReplayOptions> everyFilterAndTheSmoother() {
  std::vector<ReplayOptions> all = everyFilter();
  all.emplace_back().smooth = true;
  return all;
}

double apart(const Estimate& a, const Estimate& b) { return attitudeError(a.attitude, b.attitude).total; }

TEST_CASE("every filter follows a handheld motion, and tells only what it knows") {
  const std::vector<Row> rows = rowsOf("handheld", 20);
  for (const ReplayOptions& options : everyFilterAndTheSmoother()) {
    CAPTURE(options.filter, options.scalar, options.smooth);
    const std::vector<Estimate> estimates = replayed(rows, options);
    const Estimate& last = estimates.back();
    const bool isPublished = options.filter == "premerlani" || options.filter == "starlino";
    CHECK(attitudeError(last.attitude, quaternionOf(*rows.back().reference)).total < (isPublished ? 8 : 2));
    CHECK(attitudeError(toQuaternion(toMatrix(last.euler)), last.attitude).total < 0.05);
    CHECK(last.time == rows.back().time);
    CHECK(last.tiltUncertainty.has_value() == (options.filter == "default"));
    CHECK(!last.wind);
    CHECK(!estimates.front().status.has(Flag::badTimeStep));
  }
}

TEST_CASE("one wild time stamp is flagged and does no lasting harm") {
  std::vector<Row> clean = rowsOf("handheld", 12);
  for (Row& row : clean) {
    row.magnetometer.reset();  // so that nothing mends the heading
  }
  constexpr std::size_t at = 800;
  for (const ReplayOptions& options : everyFilterAndTheSmoother()) {
    const Estimate expected = replayed(clean, options).back();
    for (const double shift : {1e300, 1e9, 5.0, 0.2, -0.01, -0.2, -1e9, notANumber}) {
      CAPTURE(options.filter, options.scalar, options.smooth, shift);
      std::vector<Row> rows = clean;
      rows[at].time = shift == -0.01 ? rows[at - 1].time : rows[at].time + shift;
      const std::vector<Estimate> estimates = replayed(rows, options);
      CHECK(estimates[shift > 0 ? at + 1 : at].status.has(Flag::badTimeStep));
      CHECK(!estimates[at + 2].status.has(Flag::badTimeStep));
      CHECK(apart(estimates.back(), expected) < 0.2);
    }
  }
}

TEST_CASE("a clock that restarts costs one row, and a real gap is reported") {
  std::vector<Row> rows = rowsOf("rest", 6);
  for (std::size_t i = 200; i < rows.size(); ++i) {
    rows[i].time += i < 400 ? -100 : -95;
  }
  for (const ReplayOptions& options : everyFilterAndTheSmoother()) {
    CAPTURE(options.filter, options.scalar, options.smooth);
    const std::vector<Estimate> estimates = replayed(rows, options);
    const auto countOf = [&](Flag flag) {
      return std::count_if(estimates.begin(), estimates.end(),
                           [=](const Estimate& e) { return e.status.has(flag); });
    };
    CHECK(estimates[200].status.has(Flag::badTimeStep));
    CHECK(countOf(Flag::badTimeStep) == 1);
    CHECK(estimates[400].status.has(Flag::gap));
    CHECK(countOf(Flag::gap) == 1);
  }
}

TEST_CASE("a row of NaN is flagged, an empty one is not, and both get an estimate") {
  std::vector<Row> clean = rowsOf("handheld", 10);
  clean.front() = clean.back() = Row();
  std::vector<Row> rows = clean;
  rows[600].gyro = rows[600].accelerometer = rows[600].magnetometer = Triple{notANumber, 0, 0};
  rows[700].gyro = rows[700].accelerometer = rows[700].magnetometer = std::nullopt;
  for (const ReplayOptions& options : everyFilterAndTheSmoother()) {
    CAPTURE(options.filter, options.scalar, options.smooth);
    const std::vector<Estimate> estimates = replayed(rows, options);
    const Status status = estimates[600].status;
    CHECK((status.has(Flag::badGyro) && status.has(Flag::badAccelerometer) &&
           status.has(Flag::badMagnetometer)));
    CHECK(estimates[700].status.bits() == estimates[699].status.bits());
    CHECK(estimates[700].time == rows[700].time);
    CHECK(apart(estimates[998], replayed(clean, options)[998]) < 0.3);
    CHECK(replayed({Row(), Row()}, options).back().attitude.w == Approx(1).margin(1e-3));
  }
}

TEST_CASE("the frames give one attitude in three conventions") {
  const std::vector<Row> rows = rowsOf("flight", 20);
  for (ReplayOptions options : everyFilterAndTheSmoother()) {
    CAPTURE(options.filter, options.scalar, options.smooth);
    options.vehicle = "plane";
    const EulerAngles<double> ned = replayed(rows, options).back().euler;
    for (const auto& [frame, yawOfNorth] : {std::pair("nwu", 0.0), std::pair("enu", 90 * degree)}) {
      options.frame = frame;
      const Quaternion<double> expected =
          toQuaternion(eulerRotation(ned.roll, -ned.pitch, yawOfNorth - ned.yaw));
      CHECK(attitudeError(replayed(rows, options).back().attitude, expected).total < 0.2);
    }
  }
}

TEST_CASE("a fixed-point replay has the bits of a chip that counts microseconds") {
  Simulation simulation = scenario("handheld").simulation;
  simulation.duration = 8;
  simulation.jitter = 0.3;
  const std::vector<Row> rows = simulate(simulation);
  LightFilter<Fixed32> chip;
  Clock<Fixed32> clock;
  for (const Row& row : rows) {
    const auto micros =
        static_cast<std::uint32_t>(std::lround(row.time * 1e6)) - 4'000'000U;  // wraps halfway
    chip.update(vectorOf(*row.gyro), vectorOf(*row.accelerometer), clock.step(micros));
    if (row.magnetometer) {
      chip.updateMagnetometer(vectorOf(*row.magnetometer));
    }
  }
  ReplayOptions options;
  options.filter = "light";
  options.scalar = "fixed32";
  const Quaternion<double> q = replayed(rows, options).back().attitude;
  Quaternion<double> expected = chip.quaternion();
  Quaternion<double> sign = q;
  keepSign(expected, sign);
  CHECK(std::array{q.w, q.x, q.y, q.z} == std::array{expected.w, expected.x, expected.y, expected.z});
}

TEST_CASE("the quaternion keeps its sign through whole turns") {
  Simulation simulation = scenario("rest").simulation;
  simulation.motion = motions::spinning({0, 0, 1}, 200 * degree);
  simulation.duration = 4;
  simulation.rate = 50;
  for (const ReplayOptions& options : everyFilterAndTheSmoother()) {
    Quaternion<double> last;
    double least = 1;
    for (const Estimate& estimate : replayed(simulate(simulation), options)) {
      const Quaternion<double>& q = estimate.attitude;
      REQUIRE(q.w * last.w + q.x * last.x + q.y * last.y + q.z * last.z >= 0);
      least = std::min(least, (last = q).w);
    }
    CHECK(least < -0.9);
  }
}

TEST_CASE("a chip's saved state and noise setting make the replay go on as the chip did") {
  const std::vector<Row> rows = rowsOf("handheld", 10);
  Filter<float> chip;
  chip.settings().gyroNoise = 0.01F;
  ReplayOptions options;
  options.scalar = "float";
  options.gyroNoise = 0.01;
  std::vector<Row> later;  // whose first row only starts the clock
  for (std::size_t i = 1; i < rows.size(); ++i) {
    chip.update(vectorOf(*rows[i].gyro), vectorOf(*rows[i].accelerometer),
                static_cast<float>(rows[i].time - rows[i - 1].time));
    if (i == 600) {
      std::vector<std::uint8_t>& state = options.state.emplace(decltype(chip)::savedCapacity);
      state.resize(chip.save(state.data(), state.size()));
      later.clear();
    }
    later.push_back(rows[i]);
    later.back().magnetometer.reset();
  }
  CHECK(attitudeError(replayed(later, options).back().attitude, chip.quaternion()).total < 1e-4);
  options.filter = "light";
  options.gyroNoise.reset();
  CHECK_THROWS_WITH(replayed(later, options), containsText("another filter"));
}

TEST_CASE("a sensor that the filter never uses is named") {
  std::vector<Row> rows = rowsOf("flight", 3);
  for (Row& row : rows) {
    row.magnetometer = Triple{1e11, 0, 0};
  }
  std::string said;
  ReplayOptions options;
  options.note = [&said](const std::string& note) { said += note + "\n"; };
  replayed(rows, options);
  CHECK(said == "the filter left out every sample of the magnetometer, as badMagnetometer\n");
  options.filter = "starlino";
  replayed(rows, options);
  CHECK_THAT(said, containsText("takes no GPS"));
}

TEST_CASE("a vehicle that does not fit is named") {
  std::string said;
  ReplayOptions options;
  options.note = [&said](const std::string& note) { said += note; };
  options.vehicle = "car";
  replayed(rowsOf("car", 40), options);
  CHECK(said.empty());
  replayed(rowsOf("handheld", 40), options);
  CHECK_THAT(said, containsText("does not fit the vehicle"));
}

TEST_CASE("a score leaves out the rows before the heading is known, unless it never is") {
  Score score;
  Row row;
  row.reference = {{1, 0, 0, 0}};
  Estimate estimate;
  estimate.attitude = toQuaternion(eulerRotation(0, 0, 90 * degree));
  estimate.headingUncertainty = 180 * degree;
  score.add(row, estimate);
  CHECK((score.rows() == 1 && score.rowsBeforeHeading() == 0));
  estimate.attitude = {};
  estimate.headingUncertainty = 5 * degree;
  score.add(row, estimate);
  CHECK((score.rows() == 1 && score.rowsBeforeHeading() == 1));
  CHECK(score.worst().heading == 0);
}

TEST_CASE("in a car the airspeed column is wheel speed") {
  std::vector<Row> rows = rowsOf("car", 15);
  for (Row& row : rows) {
    row.gpsVelocity.reset();
  }
  ReplayOptions options;
  options.vehicle = "car";
  const Estimate expected = replayed(rows, options).back();
  for (Row& row : rows) {
    std::swap(row.airspeed, row.wheelSpeed);
  }
  CHECK(apart(replayed(rows, options).back(), expected) < 1e-9);
}

TEST_CASE("an error splits into tilt and heading, whatever the quaternions' signs and lengths") {
  const Matrix3<double> truth = eulerRotation(1, -0.5, 2);
  const Quaternion<double> q = toQuaternion(truth);
  const Quaternion<double> estimate = toQuaternion(composed(eulerRotation(3 * degree, 0, 4 * degree), truth));
  const AttitudeError error = attitudeError(estimate, {-2 * q.w, -2 * q.x, -2 * q.y, -2 * q.z});
  CHECK(error.tilt == Approx(3));
  CHECK(error.heading == Approx(4));
  CHECK(error.total == Approx(5).margin(0.001));
}

TEST_CASE("a score is the RMS over the rows that have a usable reference") {
  Score score;
  const auto add = [&](double yaw, const std::optional<std::array<double, 4>>& reference) {
    Row row;
    row.reference = reference;
    Estimate estimate;
    estimate.attitude = toQuaternion(eulerRotation(0, 0, yaw * degree));
    estimate.headingUncertainty = 2 * degree;
    score.add(row, estimate);
  };
  add(1, {{1, 0, 0, 0}});
  add(-7, {{1, 0, 0, 0}});
  add(90, std::nullopt);
  add(90, {{0, 0, 0, 0}});
  add(90, {{notANumber, 0, 0, 0}});
  CHECK(score.rows() == 2);
  CHECK(score.rms().heading == Approx(5));
  CHECK(score.rms().tilt == Approx(0).margin(1e-9));
  CHECK(score.headingHonesty().value().meanStated == Approx(2));
  CHECK(score.headingHonesty().value().covered == 0.5);
  CHECK(!score.tiltHonesty());
  CHECK(score.worst().heading == Approx(7));
}

TEST_CASE("drift counts whole turns of the heading error from wherever it began") {
  const double sense = GENERATE(1, -1);
  Score score;
  Row row;
  row.reference = {{1, 0, 0, 0}};
  for (const double turned : {0, 100, 200, 300, 400, 300}) {
    Estimate estimate;
    estimate.attitude = toQuaternion(eulerRotation(0.3, 0, (150 + sense * turned) * degree));
    score.add(row, estimate);
  }
  CHECK(score.worst().drift == Approx(400));
  CHECK(score.rms().drift == Approx(100 * std::sqrt((1 + 4 + 9 + 16 + 9) / 6.0)));
}

TEST_CASE("a CSV line rounds numbers, keeps stamps and quotes text") {
  CsvLine line;
  for (const double value : {0.0, -0.0004, -0.0006, 9.9996, 123456.789, -1e20, notANumber}) {
    line.number<3>(value);
  }
  line.number<3>(std::nullopt);
  CHECK(line.finish() == "0.000,0.000,-0.001,10.000,123456.789,-1e+20,nan,\n");
  for (const double time : {0.1 + 0.2, 1700000000.123456, 100000.0, 0.0, -0.00005}) {
    line.time(time);
  }
  line.text("a \"b\", c");
  CHECK(line.finish() == "0.3,1700000000.123456,100000,0,-0.00005,\"a \"\"b\"\", c\"\n");
}

TEST_CASE("an estimate is printed in degrees, with its status in words") {
  Estimate estimate;
  estimate.time = 1.5;
  estimate.euler = {10 * degree, -20 * degree, 30 * degree};
  estimate.gyroBias = {degree, 0, 0};
  estimate.tiltUncertainty = 0.5 * degree;
  estimate.wind = Vector2<double>(3, -4);
  estimate.reset = Vector3<double>(0, 0, 90 * degree);
  estimate.status.set(Flag::gap);
  estimate.status.set(Flag::badHeading);
  CsvLine line;
  CHECK(formatEstimate(estimate, line) ==
        "1.5,1.000000000,0.000000000,0.000000000,0.000000000,10.0000,-20.0000,30.0000,0.5000,,"
        "1.0000,0.0000,0.0000,3.000,-4.000,gap|badHeading,0.0000,0.0000,90.0000\n");

  estimate.learned.emplace().compassOffset = {degree, notANumber};
  CHECK_THAT(estimateHeader(estimate), containsText("reset_z,compass_offset,compass_offset_uncertainty\n"));
  CHECK_THAT(std::string(formatEstimate(estimate, line)), containsText("90.0000,1.0000,\n"));
}

}  // namespace
}  // namespace dcm::tools
