#include "replay/levelling.hpp"

#include <algorithm>
#include <cmath>
#include <dcm/sensors/units.hpp>
#include <vector>

#include "replay/score.hpp"
#include "support/catch.hpp"

namespace dcm::tools {
namespace {

using units::degree;

Triple onBoard(const Triple& inVehicle) {
  const Matrix3<double> board = toMatrix(EulerAngles<double>{3 * degree, -5 * degree, 40 * degree});
  const Vector3<double> v = board.transposed() * Vector3<double>(inVehicle[0], inVehicle[1], inVehicle[2]);
  return {v.x, v.y, v.z};
}

/// A vehicle that faces north, stands level for two seconds and then rolls at 0.3 rad/s, as that board sees
/// it.
std::vector<Row> standThenRoll() {
  std::vector<Row> rows(600);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    Row& row = rows[i];
    row.time = 100 + 0.01 * static_cast<double>(i);
    const double roll = 0.3 * std::max(row.time - 102, 0.0);
    row.gyro = onBoard({i > 200 ? 0.3 : 0, 0, 0});
    row.accelerometer = onBoard({0, -9.81 * std::sin(roll), -9.81 * std::cos(roll)});
    row.magnetometer = onBoard({20, 44 * std::sin(roll), 44 * std::cos(roll)});
    row.reference = {std::cos(roll / 2), std::sin(roll / 2), 0, 0};
  }
  return rows;
}

Errors errorsOf(const std::vector<Row>& rows, const ReplayOptions& options) {
  std::size_t next = 0;
  std::size_t answered = 0;
  Score score;
  const auto source = [&](Row& row) { return next < rows.size() && (row = rows[next++], true); };
  replay(options, source, [&](const Row& row, const Estimate& estimate) {
    CHECK(row.time == rows.at(answered++).time);
    score.add(row, estimate);
  });
  CHECK(answered == rows.size());
  return score.rms();
}

TEST_CASE("With a trim the replay gives the vehicle's attitude, and without one the board's") {
  ReplayOptions options;
  options.smooth = GENERATE(false, true);
  CHECK(errorsOf(standThenRoll(), options).tilt > 5);
  options.trim = {3, -5, 40};
  CHECK(errorsOf(standThenRoll(), options).total < 0.5);
}

TEST_CASE("A level start gives the trim's roll and pitch, past bad readings, and no row is lost") {
  std::vector<Row> rows = standThenRoll();
  rows[5].accelerometer = {NAN, 0, 0};
  rows[6].accelerometer = {1e6, 0, 0};
  rows[7].accelerometer.reset();
  std::string said;
  ReplayOptions options;
  options.trim = {20, 20, 40};
  options.level = 1.5;
  options.note = [&said](const std::string& note) { said = note; };
  CHECK(errorsOf(rows, options).total < 0.5);
  CHECK(said == "levelled with --trim 3.00,-5.00,40.00");

  rows.resize(50);  // shorter than the time that is asked for
  CHECK(errorsOf(rows, options).total < 0.5);
}

TEST_CASE("A start that is not still, not 1 g or without an accelerometer is refused") {
  std::vector<Row> rows = standThenRoll();
  ReplayOptions options;
  options.level = 4;
  CHECK_THROWS_WITH(errorsOf(rows, options), containsText("tilts or speeds up"));
  options.level = 2;
  for (std::size_t i = 50; i < 150; ++i) {  // a push that is the same in both halves of the time
    rows[i].accelerometer = onBoard({2, 0, -9.81});
  }
  CHECK_THROWS_WITH(errorsOf(rows, options), containsText("tilts or speeds up"));
  options.level = 0.01;
  rows[0].accelerometer = rows[1].accelerometer = {0, 0, -1};
  CHECK_THROWS_WITH(errorsOf(rows, options), containsText("does not read 1 g"));
  rows[0].accelerometer = rows[1].accelerometer = std::nullopt;
  CHECK_THROWS_WITH(errorsOf(rows, options), containsText("no reading"));
  options.trim = {0, 400, 0};
  CHECK_THROWS_WITH(errorsOf(rows, options), containsText("--trim"));
}

}  // namespace
}  // namespace dcm::tools
