#include "calibrate/calibration_file.hpp"

#include "support/catch.hpp"

namespace {

using namespace dcm::tools;

Row corrected(const Calibration& calibration) {
  Row row;
  row.gyro = {0.01, -0.02, 0.03};
  row.accelerometer = {2.25, 3.5, -4.875};
  row.magnetometer = {26, -21, 48};
  calibration.apply(row);
  return row;
}

void checkIsVersion1(const Calibration& calibration) {
  const Row row = corrected(calibration);
  CHECK(row.gyro == Triple{0, 0, 0});
  CHECK(row.accelerometer == Triple{1, 5, -10});
  CHECK(row.magnetometer == Triple{10, 8, 17});
}

std::string replaced(const std::string& text, char old, const std::string& with) {
  std::string result;
  for (const char c : text) {
    result += c == old ? with : std::string(1, c);
  }
  return result;
}

TEST_CASE("a version 1 file opens, and so does what is written from it") {
  const Calibration calibration = loadCalibration(VERSION_1);
  checkIsVersion1(calibration);
  checkIsVersion1(parseCalibration("copy", toText(calibration)));
  CHECK_THAT(toText(calibration), containsText("dcm calibration 3\n"));
}

TEST_CASE("a version 2 file opens, and so does what is written from it") {
  const Calibration loaded = loadCalibration(VERSION_2);
  for (const Calibration& calibration : {loaded, parseCalibration("copy", toText(loaded))}) {
    checkIsVersion1(calibration);
    CHECK(calibration.accelerometerLatency == 0.004);
    CHECK(calibration.magnetometerLatency == -0.02);
    CHECK(calibration.compassOffset == 0.125);
  }
}

TEST_CASE("a version 3 file opens, and so does what is written from it") {
  const Calibration loaded = loadCalibration(VERSION_3);
  for (const Calibration& calibration : {loaded, parseCalibration("copy", toText(loaded))}) {
    checkIsVersion1(calibration);
    CHECK(calibration.compassOffset == 0.125);
    CHECK(calibration.units[gyroIndex].value() == Approx(radiansPerDegree / 131));
    CHECK(calibration.axes[magnetometerIndex] == parseAxes("y,-x,z"));
    CHECK(calibration.format == "table");
  }
}

TEST_CASE("in other axes, mirrored ones too, a correction does the same to the same columns") {
  const Calibration stored = loadCalibration(VERSION_3);
  const Axes other = parseAxes(GENERATE("x,y,z", "z,-x,y", "y,x,z"));
  Calibration turned = stored;
  turned.turnTo(magnetometerIndex, other);
  const Axes first = stored.axes[magnetometerIndex].value();
  Row before;
  Row after;
  before.magnetometer = first({26, -21, 48});
  after.magnetometer = other({26, -21, 48});
  stored.apply(before);
  turned.apply(after);
  CHECK(after.magnetometer == changeOfAxes(first, other)(before.magnetometer.value()));
}

TEST_CASE("a later calibration keeps all that it lacks of an earlier one, of any version") {
  Calibration later = parseCalibration("later", "dcm calibration 3\nmagnetometer_offset 18 -25 32");
  later.keep(loadCalibration(GENERATE(VERSION_2, VERSION_3)));
  checkIsVersion1(later);
  CHECK(later.magnetometerLatency == -0.02);
}

TEST_CASE("a file that an editor has saved in its own way reads the same") {
  const std::string text = toText(loadCalibration(VERSION_1));
  std::string wide = "\xFF\xFE";
  for (const char c : replaced(text, '\n', "\r\n")) {
    wide += {c, '\0'};
  }
  for (const std::string& variant :
       {"\xEF\xBB\xBF" + text, wide, replaced(text, '\n', "\r"), replaced(text, ' ', "\t "),
        replaced(text, 'g', "G"), "\n# mine\n" + text}) {
    checkIsVersion1(parseCalibration("variant", variant));
  }
}

TEST_CASE("a file that cannot be right is refused, with the line and the cause") {
  const auto parsed = [](const std::string& text) { return parseCalibration("my.cal", text); };
  const std::string heading = "dcm calibration 1\r\n";
  CHECK_THROWS_WITH(parsed("time,gyr_x\n"), containsText("my.cal: line 1: this is not a calibration file"));
  CHECK_THROWS_WITH(parsed("dcm calibration 4\n"), containsText("version '4'"));
  CHECK_THROWS_WITH(parsed(heading + "compass_offset 1"), containsText("dcm calibration 2"));
  CHECK_THROWS_WITH(parsed("dcm calibration 2\ncompass_offset 1 2"), containsText("takes 1 number"));
  CHECK_THROWS_WITH(parsed("dcm calibration 2\nmagnetometer_latency 12"), containsText("-0.12 to 0.12 s"));
  CHECK_THROWS_WITH(parsed("dcm calibration 3\ngyro_axes x,x,z"), containsText("line 2"));
  CHECK_THROWS_WITH(parsed(""), containsText("holds no calibration"));
  CHECK_THROWS_WITH(parsed(heading), containsText("holds no calibration"));
  CHECK_THROWS_WITH(parsed(heading + "gyro_offset 1 2"), containsText("line 2: gyro_offset takes 3 numbers"));
  CHECK_THROWS_WITH(parsed(heading + "gyro_offset 1,5 2 3"), containsText("'1,5' is not a number"));
  CHECK_THROWS_WITH(parsed(heading + "gyro_offset nan 2 3"), containsText("is not a number"));
  CHECK_THROWS_WITH(parsed(heading + "gyro_ofset 1 2 3"), containsText("'gyro_ofset' is not"));
  CHECK_THROWS_WITH(parsed(heading + "gyro_offset 1 2 3\ngyro_offset 1 2 3"), containsText("line 3"));
  CHECK_THROWS_WITH(parsed(heading + "gyro_gain 1 0 0 1 0 0 0 0 1"), containsText("no inverse"));
  CHECK_THROWS_WITH(parsed(heading + std::string(70000, '#')), containsText("at most"));
  CHECK_THROWS_WITH(loadCalibration("no-such.cal"), containsText("no-such.cal"));
}

TEST_CASE("a failed reading is not corrected into a good one") {
  Row row;
  row.accelerometer = row.magnetometer = Triple{};
  loadCalibration(VERSION_1).apply(row);
  CHECK(row.accelerometer == Triple{});
  CHECK(row.magnetometer == Triple{});
  CHECK_FALSE(row.gyro);
}

TEST_CASE("a further offset comes off the corrected field") {
  Calibration calibration = loadCalibration(VERSION_1);
  calibration.addMagnetometerOffset({10, -2, 7});
  const Triple field = corrected(calibration).magnetometer.value_or(Triple{});
  CHECK(field[0] == Approx(0).margin(1e-12));
  CHECK(field[1] == Approx(10));
  CHECK(field[2] == Approx(10));
}

}  // namespace
