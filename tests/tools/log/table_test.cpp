#include <zlib.h>

#include "log/limits.hpp"
#include "log/table/columns.hpp"
#include "log/units.hpp"
#include "reading.hpp"
#include "support/catch.hpp"

using namespace dcm::tools;
using namespace dcm::test;

namespace {

const std::string header = "time,gyr_x,gyr_y,gyr_z,acc_x,acc_y,acc_z,mag_x,mag_y,mag_z\n";
const std::string first = "0,0.1,0.2,0.3,0.4,0.5,-9.8,20,1,44\n";
const std::string second = "0.01,-0.1,0.25,0.3,0.4,0.5,-9.7,,,\n";
const std::string clean = header + first + second;
const std::string cleanRows =
    "0 | 0.1 0.2 0.3 | 0.4 0.5 -9.8 | 20 1 44\n0.01 | -0.1 0.25 0.3 | 0.4 0.5 -9.7 |\n";

std::string gzipped(std::string text) {
  z_stream stream = {};
  deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(text.data());
  stream.avail_in = static_cast<uInt>(text.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  deflate(&stream, Z_FINISH);
  deflateEnd(&stream);
  return packed.substr(0, stream.total_out);
}

std::string inUtf16(const std::string& latin1, bool bigEndian) {
  std::string text;
  for (const char c : latin1) {
    text += bigEndian ? std::string{'\0', c} : std::string{c, '\0'};
  }
  return text;
}

std::string repeated(const std::string& text, std::size_t count) {
  std::string result;
  for (std::size_t i = 0; i < count; ++i) {
    result += text;
  }
  return result;
}

ReadOptions withColumns(const std::string& list) {
  ReadOptions options;
  options.columns = parseColumns(list);
  return options;
}

std::string withStamps(const std::string& title, const std::vector<std::string>& stamps) {
  std::string log = title + ";gx;gy;gz\n";
  for (const std::string& stamp : stamps) {
    log += stamp + ";1;2;3\n";
  }
  return log;
}

}  // namespace

TEST_CASE("version 1 of the format is read, and a later one is refused") {
  const std::string log = fixture("version-1.csv");
  const Reading reading = read(log);
  REQUIRE(reading.rows.size() == 2);
  const Row& full = reading.rows[0];
  CHECK(textOf(full) == "0 | 0.1 0.2 0.3 | 0.4 0.5 -9.8 | 20 1 44");
  CHECK((full.gpsVelocity == Triple{10, 11, -1} && full.airspeed == 15.0 && full.wheelSpeed == 14.0));
  CHECK((full.heading == 1.5 && full.reference == std::array<double, 4>{0.5, 0.5, -0.5, 0.5} &&
         full.line == 3));
  const Row& sparse = reading.rows[1];
  CHECK(
      !(sparse.magnetometer || sparse.gpsVelocity || sparse.airspeed || sparse.heading || sparse.reference));
  CHECK(reading.skipped == 0);
  CHECK_THAT(refusal(replaced(log, "log 1", "log 2")), containsText("line 1: the log is in version 2"));
}

TEST_CASE("an ordinary file gives the rows of a clean one") {
  const std::string semicolons = replaced(clean, ",", ";");
  const std::string rows = first + second;
  const std::string quoted = "\"" + replaced(replaced(clean, ",", "\",\""), "\n", "\"\n\"") + "\"";
  const std::vector<std::string> logs = {
      clean,
      semicolons,
      replaced(semicolons, ".", ","),
      replaced(semicolons, "0.4", "0,4"),
      replaced(replaced(clean, ",", "\t"), ".", ","),
      replaced(clean, ",", " "),
      replaced(clean, ",", " | "),
      replaced(clean, ",", " , "),
      quoted,
      replaced(quoted, ".", ","),
      replaced(clean, "\n", "\r\n"),
      replaced(clean, "\n", "\r"),
      replaced(clean, "\n", "\n\n \n"),
      replaced(clean, "\n", ",\n"),
      replaced(clean, "-", "\xE2\x88\x92"),
      replaced(clean, "0.2,", "+2E-1,"),
      replaced(clean, ",,,", ",NA,n/a,null"),
      replaced(replaced(clean, "gyr_", "GYRO "), "acc_", "imu.Accel"),
      clean.substr(0, clean.size() - 1),
      clean + ",,,,,,,,,\n" + std::string(100, '\0'),
      "\xEF\xBB\xBF" + clean,
      "\xFF\xFE" + inUtf16(clean, false),
      "\xFE\xFF" + inUtf16(clean, true),
      gzipped(clean),
      gzipped(header + first) + gzipped(second) + std::string(9, '\0'),
      gzipped("\xFF\xFE" + inUtf16(clean, false)),
      "{\"device\": 7}\n" + clean,
      "A title,,,\n\nsep=,\n# 1 2 3\n" + clean,
      "```csv\n" + clean + "```\n",
      "# " + clean,
      header + "s,rad/s,rad/s,rad/s,m/s^2,m/s^2,m/s^2,uT,uT,uT\n" + rows,
      header + "-,-,,-,-,-,-,-,-,-\n" + rows,
      "time,gyro,,,acc,,,mag,,\n,x,y,z,x,y,z,x,y,z\n" + rows,
      "Clock,IMU,,,,,,Compass,,\n" + clean,
      "remark," + header + "\"a, b\"," + first + "it's 5\" long," + second,
      "time,,,,,,,,,\n" + clean.substr(4),
      header + first + header + second,
  };
  for (const std::string& log : logs) {
    INFO(log);
    CHECK(textOf(read(log)) == cleanRows);
  }
}

TEST_CASE("lines are cut alike across the reader's buffers") {
  const std::string log = replaced(header + repeated(first + second, 4000), "\n", "\r\n");
  for (const std::string& bytes : {log, gzipped(log), "\xFE\xFF" + inUtf16(log, true)}) {
    const Reading reading = read(bytes);
    CHECK(reading.rows.back().line == 8001);
    CHECK((textOf(reading) == repeated(cleanRows, 4000)));
  }
}

TEST_CASE("units come from the header, wherever it has them") {
  const std::string row = "1500,90,-180,45,0,0.5,-1,0.2,0,0.4\n";
  for (const std::string& titles : {
           std::string(
               "time (ms),gx (deg/s),gy (deg/s),gz (deg/s),ax [g],ay [g],az [g],mx (G),my (G),mz (G)\n"),
           std::string("time_ms,gx_dps,gy_dps,gz_dps,ax_g,ay_g,az_g,mag_x_gauss,mag_y_gauss,mag_z_gauss\n"),
           header + "ms,\xB0/s,\xB0/s,\xB0/s,g,g,g,gauss,gauss,gauss\n",
           "ms,°/s,°/s,°/s,g,g,g,gauss,gauss,gauss\n" + header,
           "Clock (ms),Gyro (dps),,,Accel (g),,,Mag (gauss),,\n" + header,
       }) {
    INFO(titles);
    CHECK(textOf(read(titles + row)) == "1.5 | 1.5708 -3.14159 0.785398 | 0 4.90332 -9.80665 | 20 0 40\n");
  }
  CHECK(textOf(read("Time (ms)  Gyro X (deg/s)  Gyro Y (deg/s)  Gyro Z (deg/s)\n  20  0  0  180\n")) ==
        "0.02 | 0 0 3.14159 | |\n");
}

TEST_CASE("bad values and bad stamps are passed on for the filter to flag") {
  const Reading reading =
      read(header + first + first + "-5,nan,inf,1e999,1e30,0,0,0,0,0\n" + ",1,2,3,4,5,,,,\n");
  REQUIRE(reading.rows.size() == 4);
  CHECK(textOf(reading.rows[2]) == "-5 | nan inf inf | 1e+30 0 0 | 0 0 0");
  CHECK(textOf(reading.rows[3]) == "nan | 1 2 3 | |");
  CHECK_THAT(reading.notes, containsText("an empty cell in 1 row (line 5)"));
}

TEST_CASE("time is read in each unit, and as a date") {
  const auto step = [](const std::string& title, const std::vector<std::string>& stamps) {
    const std::vector<Row> rows = read(withStamps(title, stamps)).rows;
    return rows.back().time - rows.front().time;
  };
  const auto hundredth = Approx(0.01).epsilon(1e-4);
  CHECK(step("t [µs]", {"5", "10005"}) == hundredth);
  CHECK(step("t", {"7.00", "7.01"}) == hundredth);
  CHECK(step("t", {"7000", "7010"}) == hundredth);
  CHECK(step("t", {"7000", "17000"}) == hundredth);
  CHECK(step("timestamp", {"1700000000000000000", "1700000000010000000"}) == hundredth);
  CHECK(step("micros", {"4294967000", "9704"}) == hundredth);
  CHECK(step("micros", {"2147483000", "-2147474296"}) == hundredth);
  CHECK(step("micros", {"4294950000", "0", "4294960000"}) == hundredth);
  CHECK(step("time (s)", {"4294.967000", "0.009704"}) == hundredth);
  CHECK(step("time (s)", {"100", "0"}) == -100);
  CHECK(step("date", {"2023-12-31T23:59:59.995Z", "2024-01-01T00:00:00.005Z"}) == hundredth);
  CHECK(step("date", {"2024-10-27 02:59:59.995 +0200", "2024-10-27 02:00:00.005+01:00"}) == hundredth);
  CHECK(step("date", {"01/02/2024 11:59:59.995 PM", "02/02/2024 12:00:00.005 AM"}) == hundredth);
  CHECK(step("date", {"1 May 2024 10:00:59.995", "1 May 2024 10:01:00.005"}) == hundredth);
  CHECK(step("date", {"31.12.2023 23:59:59,995", "01.01.2024 00:00:00,005"}) == hundredth);
  CHECK(step("time", {"12:30:05:995", "12:30:06:5"}) == hundredth);
  CHECK(step("time", {"59:59.99", "00:00.0"}) == hundredth);
  CHECK(textOf(read("time gx gy gz\n2024-01-01 10:00:00.00 1 2 3\n2024-01-01 10:00:00.01 1 2 3\n")
                   .rows.back()) == "0.01 | 1 2 3 | |");
  CHECK(step("date", {"2024/02/28 10:00:00", "2024/03/01 10:00:00"}) == 2 * 86400);
}

TEST_CASE("options name the columns, the units, the axes and the rate") {
  ReadOptions options = withColumns("-,acc_x,acc_y,acc_z,gyr_x,gyr_y,gyr_z");
  options.rate = 50;
  options.gyro.unit = parseUnit(Dimension::rate, "rad/s/100");
  options.gyroScale = 2;
  options.accelerometer.unit = parseUnit(Dimension::acceleration, "0.5*m/s2");
  options.axes = parseAxes("y,x,-z");
  options.accelerometer.axes = parseAxes("-x,-y,-z");
  CHECK(textOf(read("Ready\n" + repeated("a/g:\t2\t4\t6\t100\t200\t300\n", 2), options)) ==
        "0 | 4 2 -6 | -1 -2 -3 |\n0.02 | 4 2 -6 | -1 -2 -3 |\n");

  const std::string log = "clock (ms),p (deg/s),q (deg/s),r (deg/s)\n10,0,0,180\n";
  for (const char* list : {"time,gyr_x,gyr_y,gyr_z", "time=clock,gyr_x=P,gyr_y=q,gyr_z=r (deg/s)"}) {
    CHECK(textOf(read(log, withColumns(list))) == "0.01 | 0 0 3.14159 | |\n");
  }
  CHECK_THAT(refusal(log, withColumns("time,gyr_x,gyr_y,gyr_z,-,-")),
             containsText("4 cells, but --columns names 6"));
  CHECK_THAT(refusal(clean, withColumns("time=clock")), containsText("'clock', which is not in the header"));
  CHECK_THROWS_WITH(parseColumns("time,gyro"), containsText("'gyro' is not the name of a column"));
  CHECK_THROWS_WITH(parseColumns("time,gyr_x=p"), containsText("either"));
}

TEST_CASE("axes and units can be written as they are read") {
  CHECK(toText(parseAxes("+Y, x,-z").then(parseAxes("z,-x,y"))) == "-z,-y,x");
  CHECK((parseAxes("y,x,z").isMirrored() && parseAxes("-x,-y,-z").isMirrored()));
  CHECK(!(parseAxes("y,x,-z").isMirrored() || parseAxes("y,z,x").isMirrored()));
  for (const char* text : {"x,y", "x,x,z", "x,y,w", "x,y,z,x", ""}) {
    CHECK_THROWS_AS(parseAxes(text), std::invalid_argument);
  }
  for (const char* text : {"deg/s", "deg/s/131", "deg/s/16.4", "rad/s/0.25"}) {
    CHECK(unitText(Dimension::rate, parseUnit(Dimension::rate, text)) == text);
  }
  for (const char* text : {"g", "deg/s/0", "-1*deg/s", "", "7"}) {
    CHECK_THROWS_WITH(parseUnit(Dimension::rate, text), containsText("rad/s, deg/s"));
  }
}

TEST_CASE("what is unreadable or ambiguous is refused with its line and its cause") {
  const std::string packed = gzipped(clean);
  const std::pair<std::string, const char*> cases[] = {
      {"", "log: the file is empty"},
      {header, "line 1: no row of numbers follows"},
      {"Dear reader,\nhello\n", "line 1: this is not a sensor log"},
      {first + second, "line 1: no header above this row names a sensor's columns. Name all 10"},
      {replaced(clean, "0.25", "abc"), "line 3: 'abc' in column 'gyr_y' is not a number"},
      {replaced(clean, "0.25", "\33[2J"), "'?[2J' in column"},
      {header + "#VALUE!" + first.substr(1) + second, "line 2: '#VALUE!'"},
      {header + first + "1,2,3\n" + second, "line 3: the row has 3 cells where 10"},
      {replaced(clean, ".", ","), "decimal commas need semicolons"},
      {replaced(replaced(clean, ",", ";"), "0.25", "1,234"),
       "line 3: '1,234' in column 'gyr_y' has another decimal"},
      {replaced(replaced(clean, ",", ";"), "44", "1,234"), "may have a thousands separator"},
      {replaced(clean, "gyr_z", "other"), "line 1: the gyro has 'gyr_x' but no column for gyr_z"},
      {replaced(clean, "gyr_", "other_"), "no columns are the gyro's"},
      {replaced(clean, "mag_", "gyro_"), "could both be gyr_x: choose with --columns"},
      {replaced(clean, "time", "other"), "give --rate HZ"},
      {replaced(clean, "gyr_x", "gyr_x (LSB)"), "'lsb', is not known: give it, as in --gyro-unit"},
      {replaced(clean, "acc_x,acc_y", "acc_x (g),acc_y (mg)"), "different units"},
      {replaced(clean, "acc_", "Linear Acceleration "), "gravity taken out"},
      {clean + replaced(header, "x,gyr_y", "y,gyr_x") + first,
       "line 4: this header differs from that of line 1"},
      {withStamps("t", {"0", "200", "400"}), "5 Hz in ms or 5000 Hz in us: give --time-unit"},
      {withStamps("time", {"10:00:00", "10:00:00", "10:00:00", "10:00:01"}), "give --rate HZ"},
      {packed.substr(0, packed.size() - 9), "the compressed data is cut short"},
      {packed.substr(0, packed.size() - 8) + "12345678", "the compressed data is damaged"},
      {inUtf16(clean, false), "UTF-16 without a byte-order mark"},
      {"[\n {\"time\": 0, \"gyr_x\": 1},\n", "this is JSON"},
      {std::string("\xBC\2\0\1\0", 5), "cfusdlog.py"},
      {"MD\xFC\3", "Axivity"},
      {clean + std::string(limits::lineBytes + 1, '1'), "line 4: the line is longer than the limit"},
      {repeated("a,", limits::columns) + "\n", "line 1: there are more columns than the limit"},
      {repeated("text\n", limits::linesBeforeData) + clean, "in the first 2000 lines"},
      {clean + repeated("text\n", limits::skippedInARow + 1), "none of the 2000 lines before"},
  };
  for (const auto& [log, cause] : cases) {
    CHECK_THAT(refusal(log), containsText(cause));
  }
}

TEST_CASE("skipped rows are counted") {
  const Reading cut = read(clean + "0.02,0.1,0.");
  CHECK((textOf(cut) == cleanRows && cut.skipped == 1));
  CHECK_THAT(cut.notes, containsText("skipped 1 row (line 4) cut short"));

  ReadOptions options;
  options.skipBadRows = true;
  const Reading lenient = read(header + first + replaced(first, "0.2", "x") + "1,2\n" + second, options);
  CHECK((textOf(lenient) == cleanRows && lenient.skipped == 2));
  CHECK_THAT(lenient.notes, containsText("skipped 2 bad rows (first at line 3): 'x' in column 'gyr_y'"));
}

TEST_CASE("the reader says what it assumed") {
  std::string log = "time,gyr_x,gyr_y,gyr_z,acc_x,acc_y,acc_z,volts\n";
  for (int i = 0; i < 10; ++i) {
    log += std::to_string(10 * i) + ",0,0,0,0,0,-1,3.3\n";
  }
  const std::string notes = read(log).notes;
  CHECK_THAT(notes, containsText("gyr_x, gyr_y, gyr_z: rad/s") && containsText("not used      volts"));
  CHECK_THAT(read(replaced(log, "gyr_", "g")).notes,
             containsText("ms (judged by the steps") && containsText("unit not stated (--gyro-unit)"));
}
