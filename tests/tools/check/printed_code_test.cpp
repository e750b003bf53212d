// The two commands as a user meets them: what they print goes into dcm score, and into a compiler.
#include <dcm/sensors/units.hpp>

#include "checking.hpp"
#include "replay/csv_formats.hpp"
#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace dcm::test {
namespace {

std::string logOf(const Rows& rows) {
  std::string text(logHeader);
  CsvLine line;
  for (const Row& row : rows) {
    text += formatRow(row, line);
  }
  return text;
}

/// A program that passes a log through the printed lines. Every row must have every sensor.
std::string programAround(const std::string& report, const std::string& seconds) {
  const std::size_t start = report.find("constexpr");
  return R"(#include <dcm/dcm.hpp>
    #include <stdio.h>
    int main() {
      dcm::Filter<float, dcm::GpsVelocity> filter;
      )" +
         report.substr(start, report.find("\n\n", start) - start) + R"(
      char rest[200];
      fputs(fgets(rest, sizeof rest, stdin), stdout);
      double t, v[9];
      while (scanf("%lf,%lf,%lf,%lf,%lf,%lf,%lf,%lf,%lf,%lf%199s", &t, v, v + 1, v + 2, v + 3, v + 4, v + 5,
                   v + 6, v + 7, v + 8, rest) == 11) {
        const dcm::Vector3<float> all[] = {gyro(v[0], v[1], v[2]), accelerometer(v[3], v[4], v[5]),
                                           magnetometer(v[6], v[7], v[8])};
        printf("%.5f", )" +
         seconds + R"();
        for (const auto& one : all) printf(",%.9g,%.9g,%.9g", one.x, one.y, one.z);
        puts(rest);
      }
    })";
}

double totalError(const Scratch& scratch, const std::string& arguments) {
  const CommandResult result = scratch.run("dcm score " + arguments);
  REQUIRE(result.status == 0);
  return std::stod(result.output.substr(result.output.find("mean,") + 5));
}

double totalErrorWithCode(const Scratch& scratch, const std::string& report, const std::string& seconds) {
  scratch.write("fix.cpp", programAround(report, seconds));
  const CommandResult result = scratch.run("'" COMPILER "' -std=c++11 -I '" INCLUDE_FOLDER
                                           "' fix.cpp -o fix && ./fix < raw.csv > fixed.csv");
  INFO(result.errors);
  REQUIRE(result.status == 0);
  return totalError(scratch, "fixed.csv");
}

TEST_CASE("the options and the C++ of dcm check both restore the attitude") {
  Simulation simulation = brief("handheld", 48);
  const Scratch scratch;
  scratch.write("sound.csv", logOf(simulate(simulation)));
  simulation.magnetometer.bias += Vector3<double>(60, -75, 210);
  Rows rows = withTimeScaled(simulate(simulation), 1000);
  rows = scaled(turned(rows, &Row::gyro, "-z,x,y"), &Row::gyro, 16.4 / units::degree);
  rows = scaled(rows, &Row::accelerometer, 1 / units::g);
  rows = scaled(turned(rows, &Row::magnetometer, "y,z,x"), &Row::magnetometer, 1000);
  scratch.write("raw.csv", logOf(rows));

  const CommandResult check = scratch.run("dcm check raw.csv");
  INFO(check.output);
  CHECK(check.status == 1);
  const std::string withOptions = "raw.csv $(dcm check raw.csv --options)";
  const double error = totalError(scratch, withOptions);
  CHECK(error < totalError(scratch, "sound.csv") + 1);
  CHECK(totalErrorWithCode(scratch, check.output, "timeStep(t)") == Approx(error).margin(0.01));

  const CommandResult again = scratch.run("dcm check " + withOptions);
  CHECK(again.status == 0);
  CHECK_THAT(again.output, containsText("Nothing needs changing."));
}

TEST_CASE("the file and the C++ of dcm calibrate do the same, on the log's own units and axes") {
  const Scratch scratch;
  const Rows rows = simulate(brief("tumble", 76));
  scratch.write("raw.csv", logOf(scaled(turned(rows, &Row::magnetometer, "y,x,-z"), &Row::gyro, 2)));
  const std::string log = "raw.csv --mag-axes y,x,-z --gyro-scale 0.5";

  const CommandResult calibrate = scratch.run("dcm calibrate --output my.cal " + log);
  CHECK(calibrate.status == 0);
  CHECK_THAT(calibrate.output, containsText("coverage") && containsText("residual"));
  const double error = totalError(scratch, log + " --calibration my.cal");
  CHECK(error < 1);
  CHECK(totalError(scratch, log) > 10);
  CHECK(totalErrorWithCode(scratch, calibrate.output, "t") == Approx(error).margin(0.01));
}

TEST_CASE("dcm calibrate leaves the old file alone when it can fit nothing") {
  const Scratch scratch;
  scratch.write("my.cal", "old");
  scratch.write("walk.csv", logOf(simulate(brief("walk", 5))));
  const CommandResult result = scratch.run("dcm calibrate walk.csv --output my.cal");
  CHECK(result.status == 1);
  CHECK_THAT(result.output, containsText("never lay still"));
  CHECK(scratch.read("my.cal") == "old");
  CHECK(scratch.run("dcm calibrate walk.csv --output walk.csv").status == 2);
}

TEST_CASE("an unreadable log gives exit status 2") {
  const Scratch scratch;
  scratch.write("poem.txt", "Roses are red\n");
  for (const char* line :
       {"dcm check poem.txt", "dcm check absent.csv --options", "dcm calibrate poem.txt"}) {
    const CommandResult result = scratch.run(line);
    CHECK(result.status == 2);
    CHECK(result.output.empty());
  }
}

}  // namespace
}  // namespace dcm::test
