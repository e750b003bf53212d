#include <random>

#include "checks.hpp"
#include "support/scratch.hpp"

using namespace dcm::test;

namespace {

const std::vector<std::string> plainFormats = {"ulog", "dataflash", "dataflash-text", "bag", "mcap"};
const std::vector<std::string> packedFormats = {"bag-bz2", "bag-lz4", "mcap-lz4", "mcap-zstd"};

}  // namespace

TEST_CASE("every native format gives the same rows, in SI units and forward-right-down") {
  const std::string format = GENERATE(from_range(plainFormats), from_range(packedFormats));
  CAPTURE(format);
  const Reading reading = read(turn::as(format, 300));
  checkIsTheTurn(reading, 300);
  CHECK(reading.layout.magnetometer.present);
  CHECK(reading.layout.hasGps);
  CHECK_FALSE(reading.layout.hasAirspeed);
  CHECK_THAT(reading.layout.referenceName, containsText("own"));
  CHECK_THAT(reading.notes, !containsText("cut short") && !containsText("damaged"));
}

TEST_CASE("a log that was compressed whole reads the same, and so does a table") {
  const std::string format = GENERATE(from_range(plainFormats));
  const std::string method = GENERATE("gzip", "zstd", "lz4", "bz2", "xz");
  CAPTURE(format, method);
  checkIsTheTurn(read(compressed(method, turn::as(format, 60))), 60);
  CHECK(read(compressed(method, "time,gyr_x,gyr_y,gyr_z\n0,1,2,3\n")).rows.size() == 1);
}

TEST_CASE("a folder's files may be compressed, and a zip archive is read as its folder or its one file") {
  const std::string gyro = "Time (s),X (rad/s),Y (rad/s),Z (rad/s)\n0.02,1,2,3\n";
  const std::string force = "Time (s),X (m/s^2),Y (m/s^2),Z (m/s^2)\n0.019,4,5,9\n";
  const std::string row = "0.02 | 2 1 -3 | 5 4 -9 |\n";
  for (const auto& [method, extension] : {std::pair("zstd", ".zst"), {"bz2", ".bz2"}, {"lz4", ".lz4"}}) {
    const Scratch folder;
    folder.write(std::string("Gyroscope.csv") + extension, compressed(method, gyro));
    folder.write(std::string("Accelerometer.csv") + extension, compressed(method, force));
    CHECK(textOf(readFrom({}, folder.path(""))) == row);
  }
  const std::string zip = zipped(
      {{"run/Accelerometer.csv", force}, {"__MACOSX/run/._Gyroscope.csv", "x"}, {"run/Gyroscope.csv", gyro}});
  CHECK(textOf(read(zip)) == row);
  CHECK_THAT(refusal(zip.substr(0, 60)), containsText("cut short"));
  checkIsTheTurn(read(zipped({{"flight.ulg", turn::asUlog(60)}})), 60);
  CHECK_THAT(refusal(zipped({{"[Content_Types].xml", "<x/>"}, {"xl/workbook.xml", "<x/>"}})),
             containsText("workbook"));
}

TEST_CASE("the copy of a pipe or of a compressed database never has a name while it is read") {
  const Scratch scratch;
  scratch.write("log.ulg", turn::asUlog(3000));
  ros::writeSqlite(turn::asRos(3000, ros::Encoding::cdr), scratch.path("log.db3"));
  scratch.write("log.db3.zst", compressed("zstd", scratch.read("log.db3")));
  for (const std::string command : {"cat log.ulg | dcm replay -", "dcm replay log.db3.zst"}) {
    CHECK(scratch.run("mkdir -p copies; export TMPDIR=copies; " + command + " | head -c 4; ls -A copies")
              .output == "time");
  }
  CHECK_THAT(scratch.run("cat log.ulg | TMPDIR=none dcm replay -").errors, containsText("TMPDIR"));
}

TEST_CASE("a log that is cut short anywhere gives its whole samples, and says so") {
  const std::string format = GENERATE(from_range(plainFormats));
  const std::string whole = turn::as(format, 200);
  std::size_t before = 0;
  int silentCuts = 0;
  int cuts = 0;
  for (std::size_t size = whole.size() / 8; size < whole.size(); size += whole.size() / 41, ++cuts) {
    CAPTURE(format, size);
    const Reading reading = read(whole.substr(0, size));
    const int lastRow = static_cast<int>(reading.rows.size()) - 1;
    const int firstWrong = firstRowOffTheTurn(reading);
    CHECK((firstWrong == -1 || firstWrong == lastRow));  // The last may lack what was logged after it.
    CHECK(reading.rows.size() > before);
    before = reading.rows.size();
    silentCuts += reading.notes.find("cut short") == std::string::npos ? 1 : 0;
  }
  CHECK(before >= 194);
  // Only a cut between two messages, in a format with no mark at its end, cannot be seen.
  CHECK(silentCuts <= (format == "bag" || format == "mcap" ? 0 : cuts / 4));
}

TEST_CASE("compressed data that is cut short gives what can be unpacked") {
  const std::string packed = GENERATE(compressed("gzip", turn::asUlog(3000)), turn::as("mcap-zstd", 3000),
                                      turn::as("bag-lz4", 3000));
  const Reading reading = read(packed.substr(0, packed.size() / 2));
  CHECK(reading.rows.size() > 1200);
  CHECK_THAT(reading.notes, containsText("cut short"));
}

TEST_CASE("a cut compressed log gives as much through a pipe as from its file") {
  const Scratch scratch;
  const std::string packed = compressed("gzip", turn::asUlog(3000));
  scratch.write("cut", packed.substr(0, packed.size() / 2));
  const CommandResult piped = scratch.run("cat cut | dcm convert -");
  CHECK_THAT(piped.errors, containsText("compressed data is cut short"));
  CHECK((piped.status == 0 && piped.output == scratch.run("dcm convert cut").output));
}

TEST_CASE("the zeros that a card leaves after a crash cost no sample") {
  const std::string format = GENERATE(from_range(plainFormats));
  CAPTURE(format);
  checkIsTheTurn(read(turn::as(format, 50) + std::string(4096, '\0')), 50);
}

TEST_CASE("a stretch of noise costs the samples near it, and is reported") {
  const std::string format = GENERATE(from_range(plainFormats), "mcap-zstd", "bag-bz2");
  const unsigned seed = GENERATE(1U, 2U, 3U);
  CAPTURE(format, seed);
  std::string log = turn::as(format, 1000);
  std::mt19937 random(seed);
  const std::size_t length = format.find('-') == std::string::npos || format == "dataflash-text" ? 600 : 8;
  for (std::size_t i = 0; i < length; ++i) {
    log[log.size() * 45 / 100 + i] = static_cast<char>(random());
  }
  dcm::tools::ReadOptions options;
  options.skipBadRows = true;
  const Reading reading = read(log, options);
  CHECK(reading.rows.size() >= 900);
  CHECK(reading.rows.size() < 1000);
  CHECK(reading.rows.back().time == Approx(turn::timeOf(999)));
  CHECK_THAT(reading.notes, containsText("damaged"));
}

TEST_CASE("the options for units, axes and rate apply, and those for tables are refused") {
  dcm::tools::ReadOptions options;
  options.rate = 50;
  options.gyro.unit = 2;
  options.axes = dcm::tools::parseAxes("y,-x,z");  // Forward is what the autopilot calls right.
  const dcm::tools::Row row = read(turn::asUlog(10), options).rows.at(5);
  CHECK(row.time == Approx(0.1));
  CHECK(isNear(row.gyro, {0, 0, 2 * turn::rate}));
  const double half = (turn::yawOf(5) + std::acos(0.0)) / 2;
  CHECK(isNear(row.reference, {std::cos(half), 0, 0, std::sin(half)}));

  options.timeUnit = 1e-6;
  CHECK_THAT(refusal(turn::asUlog(10), options), containsText("are for tables"));
  CHECK_THAT(refusal("time,gyr_x,gyr_y,gyr_z\n0,1,2,3\n", picking("1")), containsText("--columns"));
}

TEST_CASE("telemetry and blackbox files are named, with what to do") {
  const std::string stamp = pack(U8(0), U8(5), "\x72\xED\x02\xB6\xD3\x68");
  const std::string version1 = stamp + "\xFE\x09" + std::string(15, '\1');
  const std::string version2 = stamp + pack("\xFD\x09", U8(0), std::string(18, '\1'));
  for (const std::string& packets :
       {version1, version1 + version2, pack("boot\n", version2, version2, version1, version2)}) {
    CHECK_THAT(refusal(packets), containsText("MAVLink telemetry") && containsText(".ulg"));
  }
  CHECK_THAT(
      refusal("\xFF\xFFH Product:Blackbox flight data recorder by Nicholas Sherlock\nH Data version:2\n"),
      containsText("Betaflight blackbox") && containsText("blackbox_decode"));
  CHECK_THAT(refusal("ULogEnc\1" + std::string(40, 'x')), containsText("encrypted"));
}

TEST_CASE("dcm convert keeps all that a replay needs, and score and report name the reference") {
  const Scratch scratch;
  scratch.write("log", turn::asUlog(300) + ulog::parameter("EKF2_MAG_DECL", 12.5F));
  REQUIRE(scratch.run("dcm convert log --output log.csv").status == 0);
  CHECK_THAT(scratch.read("log.csv"), containsText("# dcm log 1\n"));

  const CommandResult native = scratch.run("dcm replay log");
  CHECK_THAT(native.errors, containsText("--vehicle copter --declination 12.5 --gps-delay 0.11"));
  CHECK(scratch.run("dcm replay log.csv").output == native.output);
  CHECK(scratch.run("cat log | dcm replay -").output == native.output);
  CHECK(scratch.run("dcm replay log --declination 12.5").output == native.output);
  CHECK(scratch.run("dcm replay log --declination 0").output != native.output);

  for (const std::string name : {"log", "log.csv"}) {
    CHECK_THAT(scratch.run("dcm score " + name).errors, containsText("the reference is PX4's own estimate"));
  }
  const std::string score = scratch.run("dcm score log --declination 0 --without gps").output;
  CHECK(std::stod(score.substr(score.find("mean,") + 5)) < 1);
  CHECK_THAT(scratch.run("dcm report log --output -").output, containsText("\"referenceName\":\"PX4"));
  CHECK(scratch.run("dcm convert log --output ./log").status == 2);
}

TEST_CASE("a setting in a converted log must be one that its option allows") {
  const std::string table = "time,gyr_x,gyr_y,gyr_z\n0,1,2,3\n";
  CHECK(read("# dcm log 1\r\n# dcm vehicle: car,,,\r\n" + table).layout.settings.vehicle == "car");
  CHECK(read("# vehicle: tractor\n# dcm colour: red\n" + table).layout.settings.vehicle.empty());
  CHECK(read("# dcm axes: y,x,-z\n" + table).layout.statements.at("axes") == "y,x,-z");
  CHECK_THAT(refusal("# dcm gps_delay: 200\n" + table), containsText("gps_delay: 200"));
}
