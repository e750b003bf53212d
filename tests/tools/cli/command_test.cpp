// The built command, run through a shell as its users run it.

#include <algorithm>
#include <sstream>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace dcm::test {
namespace {

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) {
    parts.push_back(part);
  }
  return parts;
}

/// The output of a line of shell that must succeed.
std::string outputOf(const Scratch& scratch, const std::string& line) {
  const CommandResult result = scratch.run(line);
  INFO(line << "\n" << result.errors);
  REQUIRE(result.status == 0);
  return result.output;
}

/// The number in the last row of a table, under a heading.
double lastOf(const std::string& table, const std::string& heading) {
  const std::vector<std::string> lines = split(table, '\n');
  const std::vector<std::string> headings = split(lines.at(0), ',');
  const auto column = std::find(headings.begin(), headings.end(), heading) - headings.begin();
  return std::stod(split(lines.back(), ',').at(column));
}

void checkRefused(const Scratch& scratch, const std::string& line, const std::string& message) {
  const CommandResult result = scratch.run(line);
  INFO(line);
  CHECK(result.status == 2);
  CHECK(result.output.empty());
  CHECK_THAT(result.errors, containsText(message));
}

TEST_CASE("the command has help and a version") {
  const Scratch scratch;
  CHECK_THAT(outputOf(scratch, "dcm --version"), containsText("dcm 0."));
  CHECK_THAT(outputOf(scratch, "dcm simulate --help"), containsText("turntable"));
  CHECK_THAT(outputOf(scratch, "dcm replay --help"), containsText("--gps-delay S"));
  checkRefused(scratch, "dcm", "replay");
  checkRefused(scratch, "dcm reply", "reply");
}

TEST_CASE("what one replay learns, another can be given, even through a pipe") {
  const Scratch scratch;
  outputOf(scratch, "dcm simulate tumble --rate 100 --output log.csv");
  const std::string table = outputOf(scratch, "dcm replay log.csv --filter full --save-calibration learned");
  CHECK(lastOf(table, "hard_iron_y") == Approx(-25).margin(3));
  CHECK(lastOf(outputOf(scratch, "cat learned | dcm score log.csv --calibration /dev/stdin"), "heading") <
        lastOf(outputOf(scratch, "dcm score log.csv --filter light"), "heading") / 3);
}

TEST_CASE("a wrong argument is refused by name") {
  const Scratch scratch;
  outputOf(scratch, "dcm simulate rest --duration 1 --output log.csv");
  const std::vector<std::pair<std::string, std::string>> cases{
      {"replay", "LOG is required"},
      {"replay absent.csv", "absent.csv"},
      {"replay log.csv --filter kalman", "--filter: 'kalman' is not one of default, light"},
      {"replay log.csv --scalar fixed16", "only with --filter premerlani"},
      {"replay log.csv --smooth --filter light", "--smooth"},
      {"replay log.csv --declination nan", "--declination: 'nan' is not a number"},
      {"replay log.csv --declination 1,5", "--declination: '1,5' is not a number"},
      {"replay log.csv --gps-delay 200", "--gps-delay is 200"},
      {"replay log.csv --mag-latency 12", "--mag-latency is 12"},
      {"replay log.csv --lever-arm 1,2", "three lengths"},
      {"replay log.csv --lever-arm 1,2,3 --filter starlino", "--lever-arm goes only with"},
      {"replay log.csv --gyro-noise 0.01 --filter light", "--gyro-noise"},
      {"replay log.csv --state log.csv", "damaged"},
      {"replay log.csv --output out.bag", "writes no .bag"},
      {"convert log.csv --output out.MCAP", "writes no .mcap"},
      {"replay log.csv log.csv", "--output FOLDER"},
      {"replay log.csv ./log.csv --output out", "both be written"},
      {"replay log.csv --output .", "would replace the input"},
      {"replay log.csv --save-calibration new --filter light", "--filter full"},
      {"replay log.csv --filter full --save-calibration new --output ./new", "the same place"},
      {"replay log.csv --filter full --save-calibration log.csv", "would replace the input"},
      {"replay log.csv --gyro-range 0", "--gyro-range is 0"},
      {"replay log.csv --calibration absent.txt", "absent.txt"},
      {"replay log.csv --output ./log.csv", "log.csv"},
      {"replay log.csv --output absent/out.csv", "absent/out.csv"},
      {"score log.csv --without mag,sonar", "'sonar' is not one of"},
      {"score log.csv --uncertainty --filter light", "--uncertainty"},
      {"simulate submarine", "not one of rest, handheld"},
      {"simulate rest --rate 0", "the rate"},
      {"simulate rest --duration -1", "the duration"},
      {"simulate rest --seed -1", "--seed"},
  };
  for (const auto& [arguments, message] : cases) {
    checkRefused(scratch, "dcm " + arguments, message);
  }
}

TEST_CASE("simulate gives the same log for the same seed, at the rate and length asked for") {
  const Scratch scratch;
  const std::string line = "dcm simulate walk --duration 2 --rate 50";
  const std::string log = outputOf(scratch, line);
  CHECK(split(log, '\n').size() == 1 + 100);
  CHECK(lastOf(log, "time") == 1.98);
  CHECK(outputOf(scratch, line) == log);
  CHECK(outputOf(scratch, line + " --seed 2") != log);
}

TEST_CASE("replay prints a row for each row, from that row and earlier ones alone") {
  const Scratch scratch;
  outputOf(scratch, "dcm simulate handheld --duration 8 --rate 100 --output log.csv");
  const std::string whole = outputOf(scratch, "dcm replay log.csv");
  CHECK(whole.rfind("time,qw,qx,qy,qz,roll,pitch,yaw,", 0) == 0);
  CHECK(split(whole, '\n').size() == 1 + 800);

  const std::string start = outputOf(scratch, "head -n 601 log.csv | dcm replay -");
  CHECK(split(start, '\n').size() == 1 + 600);
  CHECK((whole.rfind(start, 0) == 0));
  CHECK((outputOf(scratch, "cut -d, -f1-14 log.csv | dcm replay -") == whole));  // without the reference
  CHECK(outputOf(scratch, "dcm replay log.csv --output out.csv").empty());
  CHECK((scratch.read("out.csv") == whole));
  CHECK(split(outputOf(scratch, "dcm replay log.csv --smooth"), '\n').size() == 1 + 800);
}

TEST_CASE("replay answers a pipe that is still open") {
  const Scratch scratch;
  outputOf(scratch, "dcm simulate rest --duration 2 --output log.csv && mkfifo in out");
  // The timeout only ends a run that has failed.
  const std::string lines = outputOf(scratch,
                                     "timeout 60 dcm replay - <in >out &\n"
                                     "exec 3>in; cat log.csv >&3; head -n 401 out; exec 3>&-; wait");
  CHECK(split(lines, '\n').size() == 1 + 400);
}

TEST_CASE("replay's options reach the filter") {
  const Scratch scratch;
  outputOf(scratch, "dcm simulate rest --duration 3 --output rest.csv");
  const auto angle = [&](const std::string& name, const std::string& options) {
    return lastOf(outputOf(scratch, "dcm replay rest.csv " + options), name);
  };
  CHECK(angle("roll", "") == Approx(10).margin(0.5));
  CHECK(angle("yaw", "") == Approx(40).margin(1.5));
  CHECK(angle("yaw", "--declination -15") == Approx(25).margin(1.5));
  CHECK(angle("yaw", "--frame enu") == Approx(50).margin(1.5));
  CHECK(angle("pitch", "--frame nwu --filter premerlani --scalar fixed16") == Approx(5).margin(1));

  outputOf(scratch, "dcm simulate flight --duration 40 --rate 50 --output flight.csv");
  CHECK(lastOf(outputOf(scratch, "dcm replay flight.csv --vehicle plane"), "wind_n") ==
        Approx(-5.6).margin(1.5));
  const std::string clipped = outputOf(scratch, "dcm replay flight.csv --gyro-range 10 --acc-range 1.5");
  CHECK(clipped.find("gyroSaturated") != std::string::npos);
  CHECK(clipped.find("accelerometerSaturated") != std::string::npos);
}

TEST_CASE("several logs go to a folder, and one that fails does not stop the rest") {
  const Scratch scratch;
  outputOf(scratch,
           "dcm simulate rest --duration 2 >a.csv && dcm simulate car --duration 2 | gzip >b.csv.gz");
  const CommandResult result =
      scratch.run("dcm replay a.csv absent.csv b.csv.gz --output new/folder --vehicle copter");
  CHECK(result.status == 2);
  CHECK_THAT(result.errors, containsText("3 of 3") && containsText("1 of 3 logs failed"));
  CHECK(outputOf(scratch, "ls -A new/folder") == "a.csv\nb.csv\n");
  CHECK((scratch.read("new/folder/b.csv") == outputOf(scratch, "dcm replay b.csv.gz --vehicle copter")));
  CHECK(lastOf(outputOf(scratch, "dcm simulate car --duration 20 --rate 10"), "wheel_speed") > 1);
}

TEST_CASE("a calibration's latency yields to the option") {
  const Scratch scratch;
  scratch.write("d.cal", "dcm calibration 2\naccelerometer_latency 0.01\nmagnetometer_latency 0.03");
  const std::string table = outputOf(
      scratch,
      "dcm simulate rest --duration 1 | dcm replay - --filter full --calibration d.cal --acc-latency 0.02");
  CHECK(lastOf(table, "acc_latency") == Approx(0.02).margin(1e-4));
  CHECK(lastOf(table, "mag_latency") == Approx(0.03).margin(1e-4));
}

TEST_CASE("bad rows are flagged and kept") {
  const Scratch scratch;
  scratch.write("log.csv",
                "time,gyr_x,gyr_y,gyr_z,acc_x,acc_y,acc_z\n"
                "0.00,0,0,0,0,0,-9.8\n0.01,nan,0,0,0,0,-9.8\n0.02,0,0,0,0,0,0\n0.02,0,0,0,0,0,-9.8\n"
                "0.03,,,,,,\n0.01,0,0,0,0,0,-9.8\n0.04,0,0,0,0,0,-9.8\n");
  CHECK(outputOf(scratch, "dcm replay log.csv | cut -d, -f1,2,16 | sed 's/settling|*//'") ==
        "time,qw,status\n0,1.000000000,\n0.01,1.000000000,badGyro\n0.02,1.000000000,badAccelerometer\n"
        "0.02,1.000000000,badTimeStep\n0.03,1.000000000,\n0.01,1.000000000,badTimeStep\n0.04,1.000000000,\n");
}

TEST_CASE("a run that fails leaves the old output as it was") {
  const Scratch scratch;
  outputOf(scratch, "dcm simulate rest --duration 30 | gzip | head -c 90000 >cut.csv.gz");
  scratch.write("out.csv", "precious");
  checkRefused(scratch, "dcm replay cut.csv.gz --output out.csv", "cut.csv.gz");
  CHECK(outputOf(scratch, "cat out.csv; ls") == "preciouscut.csv.gz\nout.csv\n");
}

TEST_CASE("a calibration file or an offset corrects the rows before the filter") {
  const Scratch scratch;
  outputOf(scratch,
           "dcm simulate tumble --rate 50 --output log.csv && dcm calibrate log.csv --output fit.txt");
  CHECK(lastOf(outputOf(scratch, "dcm score log.csv --filter light"), "total") > 20);
  CHECK(lastOf(outputOf(scratch, "dcm score log.csv --mag-offset 18,-25,32"), "total") < 10);
  CHECK(lastOf(outputOf(scratch, "dcm score log.csv --calibration fit.txt"), "total") < 2);
}

TEST_CASE("score prints each log and the mean") {
  const Scratch scratch;
  outputOf(scratch,
           "dcm simulate rest --duration 3 >a.csv && dcm simulate walk --duration 3 | gzip >b.1.csv.gz");
  const std::string both = outputOf(scratch, "dcm score a.csv b.1.csv.gz");
  CHECK(outputOf(scratch, "dcm score a.csv b.1.csv.gz | cut -d, -f1") == "log\na\nb.1\nmean\n");
  const double a = lastOf(outputOf(scratch, "dcm score a.csv"), "total");
  const double b = lastOf(outputOf(scratch, "dcm score b.1.csv.gz"), "total");
  CHECK(lastOf(both, "total") == Approx((a + b) / 2).margin(0.001));

  CHECK(lastOf(outputOf(scratch, "dcm score a.csv --frame enu"), "total") == a);
  CHECK(lastOf(outputOf(scratch, "dcm score a.csv --without gps,mag"), "heading") == Approx(40).margin(2));
  CHECK(lastOf(outputOf(scratch, "dcm score a.csv --uncertainty"), "tilt_covered") > 0.8);
  CHECK(lastOf(outputOf(scratch, "dcm score a.csv --without gps,mag"), "drift") < 2);
  CHECK(lastOf(outputOf(scratch, "dcm score a.csv --worst"), "total") > a);
  checkRefused(scratch, "cut -d, -f1-14 a.csv | dcm score -", "nothing to score against");
}

TEST_CASE("every command takes what the options leave open from an index beside the log") {
  const Scratch scratch;
  outputOf(scratch,
           "mkdir set && dcm simulate flight --duration 20 --rate 50 >set/a.csv && cp set/a.csv set/b.csv");
  const auto scoreOf = [&](const std::string& arguments) {
    return lastOf(outputOf(scratch, "dcm score " + arguments), "total");
  };
  const double plain = scoreOf("set/a.csv");
  const double told = scoreOf("set/a.csv --vehicle plane --declination 12.5 --gps-delay 0.5");
  REQUIRE(told != plain);

  for (const char* index : {"log,declination,gps_delay,vehicle\nc,1,0,car\na,12.5,0.5,plane\n",
                            "\xEF\xBB\xBFLogs of May\r\nVehicle;Log;Note;GPS_delay;Declination\r\n\r\n"
                            "Plane;\"a.csv\";windy;0,5;12,5"}) {
    scratch.write("set/index.csv", index);
    CHECK(scoreOf("set/a.csv") == told);
    CHECK(scoreOf("set/b.csv") == plain);
  }
  for (const std::string ending : {".gz", ".zst", ".bz2", ".lz4"}) {
    outputOf(scratch, "cp set/a.csv set/a.csv" + ending);  // the content says whether it is compressed
    CHECK(scoreOf("set/a.csv" + ending) == told);
  }
  CHECK((outputOf(scratch, "dcm replay set/a.csv") ==
         outputOf(scratch, "dcm replay set/b.csv --vehicle plane --declination 12.5 --gps-delay 0.5")));
  CHECK_THAT(outputOf(scratch, "dcm convert set/a.csv | head"), containsText("vehicle: plane"));
  CHECK(scoreOf("set/a.csv --vehicle free --declination 0 --gps-delay 0.2") == plain);

  scratch.write("set/index.csv", "log,declination\na,east\n");
  checkRefused(scratch, "dcm score set/a.csv", "index.csv: line 2");
  scratch.write("set/index.csv", "log,vehicle\na,boat\n");
  checkRefused(scratch, "dcm score set/a.csv", "index.csv: line 2");
}

}  // namespace
}  // namespace dcm::test
