#include <algorithm>
#include <filesystem>

#include "checks.hpp"
#include "support/scratch.hpp"

using namespace dcm::test;
using namespace dcm::test::ros;

namespace {

constexpr Xyz up = {0, 0, 9.75};
const std::string imuType = "sensor_msgs/Imu";

Message at(U16 topic, double time, const std::vector<double>& values, const std::string& frame = "imu") {
  return {topic, time, stamped(Encoding::cdr, time, frame, values)};
}

/// Writes over the length of the last chunk's record, or over the size that it unpacks to.
std::string withChunkField(std::string file, std::size_t offset, U64 value) {
  constexpr std::size_t beforeCompression = 9 + 28;
  return file.replace(file.rfind(counted("zstd")) - beforeCompression + offset, sizeof value, pack(value));
}

/// A car at 10 m/s that turns right at 0.2 rad/s, level, for ten seconds.
template <class Velocity>
std::string circling(bool isZDown, const std::string& velocityTopic, Velocity velocity) {
  Recording recording = {{{"/imu", imuType}, {velocityTopic, "geometry_msgs/TwistStamped"}}, {}};
  for (int i = 0; i < 100; ++i) {
    const double time = 100 + i / 8.0;
    const double yaw = 1 + 0.2 * i / 8;
    const double half = (isZDown ? yaw : std::acos(0.0) - yaw) / 2;
    const double z = isZDown ? 1 : -1;
    recording.messages.push_back(
        at(0, time, imu({0, 0, 0.2 * z}, {0, 2 * z, -9.75 * z}, {0, 0, std::sin(half), std::cos(half)})));
    recording.messages.push_back(at(1, time, vector(velocity(10 * std::cos(yaw), 10 * std::sin(yaw)), 3)));
  }
  return mcap(recording);
}

Xyz eastNorthUp(double north, double east) { return {east, north, 0.5}; }
Xyz northEastDown(double north, double east) { return {north, east, -0.5}; }

}  // namespace

TEST_CASE("ROS: every serialization reads the same") {
  for (const Encoding encoding : {Encoding::bigEndianCdr, Encoding::cdr2}) {
    checkIsTheTurn(read(mcap(turn::asRos(50, encoding))), 50);
  }
  checkIsTheTurn(read(mcap(turn::asRos(50, Encoding::ros1), true, "ros1")), 50);

  Recording recording = turn::asRos(50, Encoding::cdr);
  for (Message& message : recording.messages) {
    message.data = compressed("zstd", message.data);
  }
  checkIsTheTurn(read(mcap(recording)), 50);
}

TEST_CASE("ROS: a bag that was never closed gives all that it has") {
  const Reading reading = read(bag(turn::asRos(150, Encoding::ros1, GENERATE("", "bz2", "lz4")), false));
  checkIsTheTurn(reading, 150);
  CHECK_THAT(reading.notes, containsText("cut short"));
}

TEST_CASE("ROS: a bag that was written topic by topic is merged") {
  Recording recording = turn::asRos(9000, Encoding::cdr);
  const bool isImuFirst = GENERATE(true, false);
  std::stable_sort(recording.messages.begin(), recording.messages.end(),
                   [isImuFirst](const Message& a, const Message& b) {
                     return isImuFirst ? a.topic < b.topic : a.topic > b.topic;
                   });
  Reading reading = read(mcap(recording));
  CHECK(std::count_if(reading.rows.begin(), reading.rows.end(),
                      [](const auto& row) { return row.magnetometer.has_value(); }) == 4500);
  reading.rows.resize(500);
  checkIsTheTurn(reading, 500);
}

TEST_CASE("ROS: the recorder's time stands in for stamps that are stuck or on another clock") {
  const bool isStuck = GENERATE(true, false);
  Recording recording = {{{"/imu", imuType}, {"/mag", "sensor_msgs/MagneticField"}}, {}};
  for (int i = 0; i < 10; ++i) {
    recording.messages.push_back(
        {1, 500.0 + i - 0.125, stamped(Encoding::cdr, 500.0 + i, "imu", vector({1e-6 * (i + 1), 0, 0}, 9))});
    recording.messages.push_back(
        {0, 500.0 + i, stamped(Encoding::cdr, isStuck ? 7 : i, "imu", imu({1, 2, 3}, up))});
  }
  const Reading reading = read(mcap(recording));
  CHECK(reading.rows.at(4).time == (isStuck ? 504 : 4));
  CHECK(isNear(reading.rows.at(4).magnetometer, {5, 0, 0}));
  CHECK((reading.notes.find("recorder's time is used") != std::string::npos) == isStuck);
}

TEST_CASE("ROS: one wild stamp holds up no other sample") {
  Recording recording = turn::asRos(300, Encoding::cdr);
  const U16 topic = GENERATE(U16(0), U16(1));
  const U32 seconds = GENERATE(0U, 2'000'000'000U);
  std::find_if(recording.messages.begin() + 100, recording.messages.end(), [topic](const Message& message) {
    return message.topic == topic;
  })->data.replace(4, 4, pack(seconds));
  const Reading reading = read(mcap(recording));
  CAPTURE(topic, seconds);
  int fields = 0;
  for (std::size_t i = 0; i < reading.rows.size(); i += 2) {
    fields += isNear(reading.rows[i].magnetometer, turn::fieldOf(static_cast<int>(i))) ? 1 : 0;
  }
  CHECK(fields >= 149);
}

TEST_CASE(
    "ROS: of several IMUs the first with gravity is taken, with its own neighbours, and the rest listed") {
  const std::string field = "sensor_msgs/MagneticField";
  const std::string log =
      mcap({{{"/linear", imuType},
             {"/right/mag", field},
             {"/left/imu", imuType},
             {"/left/mag", field},
             {"/right/imu", imuType}},
            {at(0, 1, imu({1, 0, 0}, {0.1, 0, 0}), "linear"), at(1, 1, vector({1e-6, 0, 0}, 9)),
             at(2, 1, imu({2, 0, 0}, up), "left"), at(3, 1, vector({2e-6, 0, 0}, 9)),
             at(4, 1, imu({3, 0, 0}, up, {0.6, 0, 0, 0.8}), "right")}});
  const Reading first = read(log);
  CHECK(textOf(first) == "1 | 2 0 0 | 0 0 -9.75 | 2 0 0\n");
  CHECK_FALSE(first.layout.hasReference);
  CHECK_THAT(first.notes, containsText("--imu picks /right/imu, /linear"));
  CHECK(textOf(read(log, picking("right/imu"))) == "1 | 3 0 0 | 0 0 -9.75 | 1 0 0\n");
  CHECK_THAT(refusal(log, picking("/none")), containsText("/left/imu"));
}

TEST_CASE("ROS: a gyro and an accelerometer on topics of their own make one IMU") {
  std::vector<double> gyro = imu({1, 2, 3}, {}, {0.6, 0, 0, 0.8});
  gyro[4] = gyro[28] = -1;  // the covariances of the orientation and the force
  const Reading reading = read(mcap({{{"/camera/accel/sample", imuType}, {"/camera/gyro/sample", imuType}},
                                     {at(0, 1, imu({}, up)), at(1, 1, gyro, "camera_gyro_optical_frame")}}));
  CHECK(textOf(reading) == "1 | 1 -2 -3 | 0 0 -9.75 |\n");
  CHECK_FALSE(reading.layout.hasReference);
  CHECK_THAT(reading.notes, containsText("--axes z,x,y"));
}

TEST_CASE("ROS: a GPSFix gives the velocity while it has a fix") {
  const auto fix = [](double time, std::int16_t status) {
    const std::string header = stamped(Encoding::ros1, time, "gps", {});
    const std::string satellites = pack(U32(2), U32(7), U32(9));
    return Message{1, time,
                   pack(header, header, U16(2), satellites, U16(2), satellites, satellites, satellites,
                        satellites, status, U16(1), U16(1), U16(1), Xyz{50, 8, 100}, Xyz{90, 2, 0.5}, Xyz{})};
  };
  const auto sample = [](double time) {
    return Message{0, time, stamped(Encoding::ros1, time, "imu", imu({1, 2, 3}, up))};
  };
  const Reading reading = read(bag({{{"/imu", imuType}, {"/extended", "gps_common/GPSFix"}},
                                    {fix(1, -1), sample(1), fix(2, 0), sample(2)}}));
  CHECK_FALSE(reading.rows.at(0).gpsVelocity);
  CHECK(isNear(reading.rows.at(1).gpsVelocity, {0, 2, -0.5}));
}

TEST_CASE("ROS: a bag without an IMU lists what it has, as plain text") {
  CHECK_THAT(refusal(mcap({{{"/scan\x1B[2J", "sensor_msgs/LaserScan"}}, {at(0, 1, {})}})),
             containsText("sensor_msgs/Imu") && containsText("/scan?[2J (sensor_msgs/LaserScan)"));
}

TEST_CASE("ROS: a size past its limit is refused, unless the user asks for what can be read") {
  const std::string whole = turn::as("mcap-zstd", 200);
  CHECK_THAT(refusal(withChunkField(whole, 1, U64(1) << 62)), containsText("past the limit of 256 MiB"));
  const std::string bomb = withChunkField(whole, 25, U64(1) << 32);
  CHECK_THAT(refusal(bomb), containsText("unpacked chunk") && containsText("--skip-bad-rows"));
  dcm::tools::ReadOptions options;
  options.skipBadRows = true;
  CHECK(read(bomb, options).rows.size() > 180);
  CHECK_THAT(refusal("#ROSBAG V2.0\n" + pack(U32(0xFFFFFFF0))), containsText("past the limit of 1 MiB"));
  CHECK_THAT(refusal(mcap(turn::asRos(5, Encoding::cdr, "brotli"))), containsText("'brotli'"));
}

TEST_CASE("ROS: a chunk is unpacked no further than it says, and a file no further than its limit") {
  const Reading reading = read(withChunkField(turn::as("mcap-zstd", 200), 25, 100));
  CHECK(reading.rows.size() < 200);
  CHECK_THAT(reading.notes, containsText("damaged"));

  const std::string chunk = pack(U64(0), U64(0), U64(200) << 20, U32(0), counted("zstd"), U64(0));
  const std::string record = pack(U8(6), U64(chunk.size()), chunk);
  CHECK_THAT(refusal("\x89MCAP0\r\n" + record + record), containsText("limit of 1000 times its size"));
}

TEST_CASE("ROS: a chunk that fails its CRC gives no sample") {
  std::string log = mcap(turn::asRos(200, Encoding::cdr));
  log[log.rfind(pack(9.75))] ^= 1;
  const Reading reading = read(log);
  CHECK(reading.rows.size() < 200);
  CHECK_THAT(reading.notes, containsText("damaged"));
}

TEST_CASE(
    "ROS 2: an SQLite bag is read whole, packed, cut short or from its write-ahead log, and left as it was") {
  const Scratch scratch;
  const Recording recording = turn::asRos(300, Encoding::cdr);
  writeSqlite(recording, scratch.path("a?#%.db3"));
  checkIsTheTurn(readFrom({}, scratch.path("a?#%.db3")), 300);
  const std::string bytes = scratch.read("a?#%.db3");
  checkIsTheTurn(read(compressed("zstd", bytes)), 300);

  const Reading cut = read(bytes.substr(0, bytes.size() / 2 + 100));
  CHECK(cut.rows.size() > 130);
  CHECK_THAT(cut.notes, containsText("cut short"));

  writeSqlite(recording, scratch.path("crash.db3"), true);
  std::filesystem::remove(scratch.path("crash.db3-shm"));
  const std::string before = scratch.run("cksum *").output;
  checkIsTheTurn(readFrom({}, scratch.path("crash.db3")), 300);
  CHECK(scratch.run("cksum *").output == before);

  CHECK_THAT(refusal(replaced(bytes, "topics", "things")), containsText("not a ROS 2 bag"));
}

TEST_CASE("ROS 2: a broken SQLite bag is read around the damage, and the way to the rest is named") {
  const Scratch scratch;
  writeSqlite(turn::asRos(6000, Encoding::cdr), scratch.path("a.db3"));
  std::string bytes = scratch.read("a.db3");
  constexpr std::size_t page = 4096;
  const Reading holed = read(bytes.replace(100 * page, page, page, '\0'));
  CHECK(holed.rows.size() > 5970);
  CHECK_THAT(holed.notes, containsText("damaged") && containsText(".recover"));
}

TEST_CASE("ROS 2: the files of a folder are read in their order, each once, and none can be written over") {
  const Scratch scratch;
  std::filesystem::create_directory(scratch.path("run"));
  const Recording whole = turn::asRos(240, Encoding::cdr);
  for (std::ptrdiff_t part = 0; part < 12; ++part) {
    const std::string name = "run/run_" + std::to_string(part) + ".mcap";
    const std::string bytes =
        mcap({whole.topics, {whole.messages.begin() + 32 * part, whole.messages.begin() + 32 * (part + 1)}});
    scratch.write(name + ".zstd", compressed("zstd", bytes));
    scratch.write(part == 3 ? name : "run/notes.txt", bytes);
  }
  checkIsTheTurn(readFrom({}, scratch.path("run")), 240);
  CHECK(scratch.run("dcm replay run --output run/run_7.mcap.zstd").status == 2);

  scratch.write("run/other.mcap", mcap(whole));
  CHECK_THAT(scratch.run("dcm replay run").errors, containsText("more than one bag"));
  std::filesystem::remove(scratch.path("run/other.mcap"));
  scratch.write("run/metadata.yaml", "rosbag2_bagfile_information:\n  version: 5\n");
  checkIsTheTurn(readFrom({}, scratch.path("run/metadata.yaml")), 240);
  CHECK(scratch.run("dcm replay run --output run/metadata.yaml").status == 2);
}

TEST_CASE("ROS: the values show whether z is up or down, for the IMU and for the velocity each") {
  const dcm::tools::Row row = read(circling(GENERATE(false, true), GENERATE("/vel", "/gnss/velocity"),
                                            GENERATE(&eastNorthUp, &northEastDown)))
                                  .rows.at(0);
  CHECK(textOf(row) == "100 | 0 0 0.2 | 0 2 -9.75 |");
  CHECK(isNear(row.gpsVelocity, {10 * std::cos(1), 10 * std::sin(1), -0.5}));
  CHECK(isNear(row.reference, {std::cos(0.5), 0, 0, std::sin(0.5)}));
}

TEST_CASE("ROS: without an orientation, z is down only where the frame's name and the force agree") {
  const auto rowIn = [](const std::string& frame, double force) {
    return textOf(read(mcap({{{"/imu", imuType}}, {at(0, 1, imu({1, 2, 3}, {0, 0, force}), frame)}})));
  };
  CHECK(rowIn("imu_link_ned", -9) == "1 | 1 2 3 | 0 0 -9 |\n");
  CHECK(rowIn("imu_link_ned", 9) == "1 | 1 -2 -3 | 0 0 -9 |\n");
  CHECK(rowIn("imu_link", -9) == "1 | 1 -2 -3 | 0 0 9 |\n");
}

TEST_CASE("ROS: a velocity in the body's axes is the forward speed, and one of unknown use must be named") {
  const Reading body = read(circling(false, "/gps/vel", [](double, double) { return Xyz{10, 0.1, 0}; }));
  CHECK((!body.layout.hasGps && !body.rows.at(0).gpsVelocity && body.rows.at(0).wheelSpeed == 10.0));
  CHECK(body.layout.settings.vehicle == "car");
  const std::string other = circling(false, "/ins/twist", eastNorthUp);
  CHECK_FALSE(read(other).layout.hasGps);
  CHECK_THAT(read(other).notes, containsText("--topic picks /ins/twist"));
  CHECK(read(other, picking("/ins/twist")).rows.at(0).gpsVelocity);
}

TEST_CASE("ROS: a bad sector costs its chunk, though that defined the topics or the sector took its header") {
  const std::string format = GENERATE("bag", "bag-bz2", "mcap-zstd");
  const std::string whole = turn::as(format, 500);
  const std::string mark = format == "mcap-zstd" ? counted("zstd") : "compression=";
  const std::size_t first = whole.find(mark);
  const std::size_t second = whole.find(mark, first + 1);
  for (const std::size_t start : {second - (format == "mcap-zstd" ? 37 : 8), second - 4, first + 60}) {
    if (format != "mcap-zstd" || start > first + 60) {  // The tests' MCAP has no summary.
      CAPTURE(format, start);
      const Reading reading = read(std::string(whole).replace(start, 128, 128, '\0'));
      CHECK(reading.rows.size() >= 385);
      CHECK(reading.rows.back().time == Approx(turn::timeOf(499)));
      CHECK_THAT(reading.notes, containsText("damaged"));
    }
  }
}

TEST_CASE("ROS 1: the parts of a split bag each have their own time in their names") {
  const Scratch folder;
  const Recording whole = turn::asRos(40, Encoding::ros1);
  const auto middle = whole.messages.begin() + 32;
  folder.write("run_2024-05-01-12-00-00_9.bag", bag({whole.topics, {whole.messages.begin(), middle}}));
  folder.write("run_2024-05-01-12-00-30_10.bag", bag({whole.topics, {middle, whole.messages.end()}}));
  checkIsTheTurn(readFrom({}, folder.path("")), 40);
  folder.write("run_2024-05-02-09-00-00_9.bag", bag(whole));
  CHECK_THROWS_WITH(readFrom({}, folder.path("")), containsText("more than one bag"));
}
