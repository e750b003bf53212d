// What the command makes of a log with no options, and of a calibration in other units and axes.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <dcm/sensors/units.hpp>

#include "../check/checking.hpp"
#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace dcm::test {
namespace {

constexpr const char* plainTitles = "t,gx,gy,gz,ax,ay,az,mx,my,mz,ref_qw,ref_qx,ref_qy,ref_qz\n";
constexpr const char* ownTitles =
    "time,gyr_x,gyr_y,gyr_z,acc_x,acc_y,acc_z,mag_x,mag_y,mag_z,ref_qw,ref_qx,ref_qy,ref_qz\n";

std::string tableOf(const Rows& rows, std::string text = plainTitles) {
  const auto cells = [](const auto& values) { return fmt::format("{:.9g}", fmt::join(values.value(), ",")); };
  for (const Row& row : rows) {
    text += fmt::format("{},{},{},{},{}\n", row.time, cells(row.gyro), cells(row.accelerometer),
                        row.magnetometer ? cells(row.magnetometer) : ",,", cells(row.reference));
  }
  return text;
}

Rows inUnits(const Rows& rows, double gyro, double force, double field = 1) {
  return scaled(scaled(scaled(rows, &Row::gyro, 1 / gyro), &Row::accelerometer, 1 / force),
                &Row::magnetometer, 1 / field);
}

Rows inHobbyUnits(const Rows& rows) { return inUnits(rows, units::degree, units::g); }

Rows withZUp(Rows rows) {
  for (const Sensor sensor : {&Row::gyro, &Row::accelerometer, &Row::magnetometer}) {
    rows = turned(rows, sensor, "x,-y,-z");
  }
  return rows;
}

std::string mustRun(const Scratch& scratch, const std::string& line) {
  const CommandResult result = scratch.run(line);
  INFO(line << "\n" << result.errors);
  REQUIRE(result.status == 0);
  return result.output;
}

double errorOf(const Scratch& scratch, const std::string& arguments) {
  const std::string table = mustRun(scratch, "dcm score " + arguments);
  return std::stod(table.substr(table.find("mean,") + 5));
}

std::string refusalOf(const Scratch& scratch, const std::string& line) {
  const CommandResult result = scratch.run(line);
  INFO(line);
  CHECK(result.status == 2);
  CHECK(result.output.empty());
  return result.errors;
}

TEST_CASE("a table in any named units comes out as in SI, from every command") {
  const Scratch scratch;
  const Rows rows = simulate(brief("handheld"));
  scratch.write("si.csv", tableOf(rows, ownTitles));
  const double expected = errorOf(scratch, "si.csv");
  const auto [gyro, force, field, found] = GENERATE(table<double, double, double, const char*>(
      {{1, 1, 1, "--gyro-unit rad/s --acc-unit m/s2"},
       {units::degree, units::g, units::gauss, "--gyro-unit deg/s --acc-unit g --mag-unit gauss"},
       {units::degree / 131, units::g / 16384, 1, "--gyro-unit deg/s/131 --acc-unit g/16384"},
       {units::degree / 1000, units::milliG, units::nanotesla,
        "--gyro-unit mdps --acc-unit mg --mag-unit nT"}}));
  scratch.write("log.csv", tableOf(inUnits(rows, gyro, force, field)));
  CHECK_THAT(scratch.run("dcm replay log.csv").errors, containsText(std::string("from the data: ") + found));
  CHECK(errorOf(scratch, "log.csv") == Approx(expected).margin(0.002));
  CHECK(errorOf(scratch, "- <log.csv") == Approx(expected).margin(0.002));
  mustRun(scratch, "dcm convert log.csv --output converted.csv");
  CHECK(errorOf(scratch, "converted.csv") == Approx(expected).margin(0.002));
  CHECK(scratch.run("dcm check log.csv").status == 0);
}

TEST_CASE("at rest the gyro's noise shows its unit") {
  const Scratch scratch;
  const Rows rows = simulate(brief("rest", 3));
  scratch.write("degrees.csv", tableOf(inHobbyUnits(rows)));
  scratch.write("radians.csv", tableOf(rows));
  scratch.write("counts.csv", tableOf(inUnits(rows, units::degree / 16.4, units::g / 2048)));
  CHECK_THAT(scratch.run("dcm replay degrees.csv").errors, containsText("from the data: --gyro-unit deg/s"));
  CHECK_THAT(scratch.run("dcm replay radians.csv").errors, containsText("from the data: --gyro-unit rad/s"));
  CHECK_THAT(refusalOf(scratch, "dcm replay counts.csv"), containsText("Give --gyro-unit"));
}

TEST_CASE("a hand's slow turns in rad/s are not taken for noise in deg/s") {
  const Scratch scratch;
  Rows rows = simulate(brief("rest", 10));
  for (Row& row : rows) {
    row.gyro.value()[2] += 0.1 * std::sin(4 * row.time);
    row.accelerometer.value()[0] += 0.1 * std::sin(0.7 * row.time);
  }
  scratch.write("log.csv", tableOf(rows));
  CHECK_THAT(refusalOf(scratch, "dcm replay log.csv"), containsText("Give --gyro-unit"));
}

TEST_CASE("a unit that the data do not show is asked for, and none is invented") {
  const Scratch scratch;
  Simulation gentle = brief("rest", 20);
  gentle.accelerometer.noiseDensity *= 40;
  scratch.write("gentle.csv", tableOf(simulate(gentle)));
  CHECK_THAT(refusalOf(scratch, "dcm convert gentle.csv"),
             containsText("too gently") && containsText("--gyro-unit"));
  mustRun(scratch, "dcm replay gentle.csv --gyro-unit rad/s");
  mustRun(scratch, "dcm check gentle.csv");

  const Rows rows = simulate(brief("handheld"));
  scratch.write("odd.csv", tableOf(inUnits(rows, 1, units::g / 353)));
  CHECK_THAT(refusalOf(scratch, "dcm replay odd.csv"), containsText("--acc-unit g/35"));
  scratch.write("doubled.csv", tableOf(inUnits(rows, 0.5, 1)));
  CHECK_THAT(refusalOf(scratch, "dcm replay doubled.csv"), containsText("--gyro-scale 0.5"));
  scratch.write("linear.csv",
                tableOf(changed(simulate(brief("rest", 8)), &Row::accelerometer, [](const Triple& f) {
                  return Triple{f[0] + 0.85, f[1] + 1.7, f[2] + 9.62};
                })));
  CHECK_THAT(refusalOf(scratch, "dcm replay linear.csv"), containsText("no gravity"));
}

TEST_CASE("what the file or the user states stands, with a warning") {
  const Scratch scratch;
  const Rows rows = inHobbyUnits(simulate(brief("handheld")));
  scratch.write("own.csv", tableOf(rows, ownTitles));
  scratch.write("plain.csv", tableOf(rows));
  for (const std::string arguments : {"own.csv", "plain.csv --gyro-unit rad/s --acc-unit m/s2"}) {
    CHECK(errorOf(scratch, arguments) > 20);
    CHECK_THAT(scratch.run("dcm replay " + arguments).errors,
               containsText("give --gyro-unit") && containsText("give --acc-unit"));
  }
}

TEST_CASE("a table's magnetometer is put on the axes of the other two, and an absurd field is rescaled") {
  const Scratch scratch;
  const Rows rows = simulate(brief("handheld"));
  scratch.write("turned.csv", tableOf(turned(rows, &Row::magnetometer, "y,x,-z")));
  CHECK(errorOf(scratch, "turned.csv") < 2);
  CHECK(scratch.run("dcm check turned.csv").status == 1);
  scratch.write("huge.csv",
                tableOf(scaled(rows, &Row::magnetometer, 1e4),
                        "t,gx,gy,gz,ax,ay,az,mx (T),my (T),mz (T),ref_qw,ref_qx,ref_qy,ref_qz\n"));
  CHECK(errorOf(scratch, "huge.csv") < 2);
}

TEST_CASE("a pipe that stays open is answered, though its units have to be measured") {
  const Scratch scratch;
  scratch.write("log.csv", tableOf(inHobbyUnits(simulate(brief("rest", 3)))));
  // The timeout only ends a run that has failed.
  CHECK(mustRun(scratch,
                "mkfifo in out; timeout 60 dcm replay - <in >out &\n"
                "exec 3>in; cat log.csv >&3; head -n 151 out | wc -l; exec 3>&-; wait") == "151\n");
}

TEST_CASE("a calibration follows the sensor's columns to other axes, and through dcm convert") {
  const Scratch scratch;
  const char* const titles = GENERATE(plainTitles, ownTitles);
  const std::string units = titles == ownTitles ? " --gyro-unit deg/s --acc-unit g --mag-unit gauss" : "";
  scratch.write(
      "up.csv",
      tableOf(withZUp(inUnits(simulate(brief("tumble", 76)), units::degree, units::g, units::gauss)),
              titles));
  mustRun(scratch, "dcm calibrate up.csv --output bare.cal" + units);
  mustRun(scratch, "dcm calibrate up.csv --output turned.cal --axes x,-y,-z" + units);
  mustRun(scratch, "dcm convert up.csv --output down.csv --axes x,-y,-z" + units);
  for (const char* arguments :
       {"up.csv --axes x,-y,-z --calibration bare.cal", "up.csv --axes x,-y,-z --calibration turned.cal",
        "up.csv --calibration turned.cal", "down.csv --calibration bare.cal",
        "down.csv --calibration turned.cal"}) {
    CAPTURE(arguments);
    CHECK(errorOf(scratch, arguments) < 1);
  }
  if (titles == plainTitles) {
    mustRun(scratch, "grep -v '^#' down.csv >unmarked.csv");
    CHECK_THAT(refusalOf(scratch, "dcm replay unmarked.csv --calibration turned.cal"),
               containsText("--turned x,-y,-z"));
    CHECK(errorOf(scratch, "unmarked.csv --calibration turned.cal --turned x,-y,-z") < 1);
  }
}

TEST_CASE("a second calibration adds to the first, and a file of another kind is left alone") {
  const Scratch scratch;
  scratch.write("tumble.csv", tableOf(withZUp(simulate(brief("tumble", 76))), ownTitles));
  scratch.write("rest.csv", tableOf(withZUp(simulate(brief("rest", 5))), ownTitles));
  mustRun(scratch, "dcm calibrate tumble.csv --output d.cal && cp d.cal first.cal");
  mustRun(scratch, "dcm calibrate rest.csv --output d.cal --axes x,-y,-z --without mag 2>told.txt");
  CHECK(scratch.read("d.cal") != scratch.read("first.cal"));
  CHECK(errorOf(scratch, "tumble.csv --calibration d.cal") < 1);
  // What it replaced is printed in the file's new axes, so that it can be put back. What it only turned is
  // not.
  mustRun(scratch, "grep magnetometer_offset first.cal && ! grep magnetometer_offset told.txt");
  mustRun(scratch, "grep -v gyro_offset d.cal >back.cal && grep gyro_offset told.txt >>back.cal");
  const auto replayed = [&](const std::string& file) {
    return errorOf(scratch, "tumble.csv --axes x,-y,-z --calibration " + file);
  };
  CHECK(replayed("back.cal") == Approx(replayed("first.cal")).margin(0.002));
  mustRun(scratch, "cp first.cal same.cal && dcm calibrate rest.csv --output same.cal 2>told.txt");
  mustRun(scratch, "grep gyro_offset first.cal | grep -Fxf - told.txt");

  scratch.write("notes.txt", "precious");
  CHECK_THAT(refusalOf(scratch, "dcm calibrate rest.csv --output notes.txt"), containsText("left as it is"));
  CHECK(scratch.read("notes.txt") == "precious");
}

}  // namespace
}  // namespace dcm::test
