#include "checks.hpp"

using namespace dcm::test;
using namespace dcm::test::ulog;

namespace {

const std::string imuFields = "float[3] gyro_rad;float[3] accelerometer_m_s2;";
const std::string imuTopic = topic(0, "sensor_combined", imuFields);

std::string imuAt(double time) { return data(0, time, floats({1, 2, 3}) + floats(turn::force)); }

}  // namespace

TEST_CASE("ULog: the magnetometer inside an early sensor_combined counts once for each sample") {
  const auto at = [](double time, std::int32_t age, double x) {
    return data(0, time, pack(floats({1, 2, 3}), floats(turn::force), age, floats({x, 0, 0.5})));
  };
  const Reading reading =
      read(pack("ULog\x01\x12\x35", U8(0), U64(0)) +
           topic(0, "sensor_combined",
                 imuFields + "int32_t magnetometer_timestamp_relative;float[3] magnetometer_ga;") +
           at(1, 0x7FFFFFFF, 0.5) + at(1.004, -1000, 0.25) + at(1.008, -5000, 0.25) + at(1.012, -100, 0.25));
  REQUIRE(reading.rows.size() == 4);
  CHECK_FALSE(reading.rows[0].magnetometer);
  CHECK(isNear(reading.rows[1].magnetometer, {25, 0, 50}));
  CHECK_FALSE(reading.rows[2].magnetometer);
  CHECK(reading.rows[3].magnetometer);
}

TEST_CASE("ULog: appended data is read, wherever the log before it broke off") {
  const std::size_t kept = GENERATE(0U, 2U, 20U);
  const std::string body = imuTopic + imuAt(1) + imuAt(1.01) + imuAt(1.02).substr(0, kept);
  const Reading reading =
      read(start(1, start().size() + body.size()) + body + message('M', "a crash dump") + imuAt(1.03));
  REQUIRE(reading.rows.size() == 3);
  CHECK(reading.rows[2].time == 1.03);
  CHECK((reading.notes.find("cut short") != std::string::npos) == (kept > 0));
}

TEST_CASE("ULog: unknown messages are passed over, and unknown incompatible flags refused") {
  CHECK(read(start() + imuTopic + message('Z', "news") + data(9, 1, "x") + imuAt(1)).rows.size() == 1);
  CHECK_THAT(refusal(start(2) + imuTopic + imuAt(1)), containsText("incompatible"));
}

TEST_CASE("ULog: a message that was torn is not read as a sample") {
  const Reading reading =
      read(start() + imuTopic + imuAt(1) + imuAt(1.01).substr(0, 15) + imuAt(1.02) + imuAt(1.03));
  REQUIRE(reading.rows.size() == 3);
  CHECK(reading.rows[1].time == 1.02);
  CHECK_THAT(reading.notes, containsText("damaged"));
}

TEST_CASE("ULog: nested formats are laid out with their padding, and a GPS without a fix gives nothing") {
  const auto fix = [](double time, U8 type) {
    return data(1, time, pack(std::string(8, '\7'), floats({3, 4, -1}), type, U8(0)));
  };
  const Reading reading = read(start() + imuTopic +
                               message('F',
                                       "sensor_gnss:pair[2] pairs;float vel_north;float vel_east;float "
                                       "vel_down;uint8_t fix_type;uint8_t _padding0;") +
                               message('F', "pair:uint8_t a;uint8_t[3] _padding0;") +
                               topic(1, "vehicle_gnss", "sensor_gnss receiver;") + imuAt(1) + fix(1, 1) +
                               imuAt(1.01) + imuAt(1.02) + fix(1.005, 3));
  CHECK_FALSE(reading.rows.at(0).gpsVelocity);
  CHECK(isNear(reading.rows.at(1).gpsVelocity, {3, 4, -1}));
}

TEST_CASE("ULog: a definition that is circular, too deep or too large is refused") {
  const auto withField = [](const std::string& formats, const std::string& field) {
    return refusal(start() + formats + topic(0, "sensor_combined", field + imuFields) + imuAt(1));
  };
  CHECK_THAT(withField(message('F', "a:b x;") + message('F', "b:a x;"), "a x;"),
             containsText("nested in itself"));
  std::string chain = message('F', "t0:float x;");
  for (int level = 1; level <= 40; ++level) {
    const std::string inner = "t" + std::to_string(level - 1);
    chain += message('F', pack("t", std::to_string(level), ":", inner, " x;", inner, " y;"));
  }
  CHECK_THAT(withField(chain, "t40 x;"), containsText("limit of 16 levels"));
  CHECK_THAT(withField(chain, "t15 x;"), containsText("limit of 65535 bytes"));
  CHECK_THAT(withField("", "float[99999999999999999999] x;"), containsText("limit of 65535 bytes"));
  CHECK(read(start() + chain + topic(1, "other", "t40 x;") + imuTopic + data(1, 1, "") + imuAt(1))
            .rows.size() == 1);
}

TEST_CASE("ULog: another IMU is picked by its name or number, and its increments become rates") {
  const std::string log =
      start() + imuTopic +
      topic(
          1, "vehicle_imu",
          "float[3] delta_angle;float[3] delta_velocity;uint16_t delta_angle_dt;uint16_t delta_velocity_dt;",
          1) +
      imuAt(1) + data(1, 1, pack(floats({0.004, 0, 0}), floats({0, 0, -0.05}), U16(4000), U16(5000)));
  CHECK_THAT(read(log).notes, containsText("--imu picks vehicle_imu[1]"));
  for (const char* name : {"1", "vehicle_imu[1]"}) {
    const dcm::tools::Row row = read(log, picking(name)).rows.at(0);
    CHECK(isNear(row.gyro, {1, 0, 0}));
    CHECK(isNear(row.accelerometer, {0, 0, -10}));
  }
  CHECK_THAT(refusal(log, picking("2")), containsText("It has sensor_combined, vehicle_imu[1]"));
  CHECK_THAT(refusal(start() + imuTopic), containsText("SDLOG_PROFILE"));
}

TEST_CASE("ULog: an airspeed that PX4 made from the ground speed is no sample") {
  const Reading reading =
      read(start() + imuTopic +
           topic(1, "airspeed_validated", "float true_airspeed_m_s;int8_t selected_airspeed_index;") +
           imuAt(1) + data(1, 1, pack(17.0F, U8(1))) + imuAt(1.01) + data(1, 1.01, pack(20.0F, U8(0))));
  CHECK(reading.rows.at(0).airspeed == 17.0);
  CHECK_FALSE(reading.rows.at(1).airspeed);
}

TEST_CASE("ULog: the attitude is moved on to its row, the short way round, and a stale one is left out") {
  const auto yawed = [](double time, double yaw, double sign) {
    return data(1, time, pack(float(sign * std::cos(yaw / 2)), floats({0, 0, sign * std::sin(yaw / 2)})));
  };
  const Reading reading =
      read(start() + imuTopic + topic(1, "vehicle_attitude", "float[4] q;") + yawed(0.2, 1, 1) + imuAt(1) +
           yawed(1.005, 0, 1) + imuAt(1.03) + yawed(1.105, 0.1, -1) + imuAt(1.06));
  CHECK_FALSE(reading.rows.at(0).reference);
  CHECK(isNear(reading.rows.at(1).reference, {std::cos(0.0125), 0, 0, std::sin(0.0125)}));
  CHECK_FALSE(reading.rows.at(2).reference);
}

TEST_CASE("ULog: the parameters give the vehicle, the declination and the GPS delay") {
  const auto settingsOf = [](const std::string& parameters) {
    return read(start() + parameters + imuTopic + imuAt(1)).layout.settings;
  };
  CHECK(settingsOf(parameter("MAV_TYPE", 1)).vehicle == "plane");
  CHECK(settingsOf(parameter("MAV_TYPE", 10)).vehicle == "car");
  CHECK(settingsOf(parameter("MAV_TYPE", 10) + parameter("CA_AIRFRAME", 13)).vehicle == "free");
  CHECK(settingsOf(parameter("MAV_TYPE", 13)).vehicle == "copter");
  CHECK(settingsOf(parameter("MAV_TYPE", 22)).vehicle == "free");
  CHECK(settingsOf("").vehicle.empty());
  CHECK(settingsOf(parameter("EKF2_MAG_DECL", 0.0F) + parameter("ATT_MAG_DECL", -7.5F)).declination == -7.5);
  CHECK(settingsOf(parameter("SENS_GPS0_DELAY", 150)).gpsDelay == 0.15);
  CHECK_FALSE(settingsOf(parameter("EKF2_GPS_DELAY", 9000.0F)).gpsDelay);
}

TEST_CASE("ULog: the hard iron that an early estimator kept is taken off") {
  CHECK(isNear(read(turn::asUlog(1) + parameter("EKF2_MAGBIAS_Z", 0.25F)).rows.at(0).magnetometer,
               {turn::fieldOf(0)[0], turn::fieldOf(0)[1], 19}, 1e-4));
}

TEST_CASE("ULog: a sensor that gives no row a sample is named, with the cause") {
  const std::string head =
      start() + imuTopic + topic(1, "vehicle_magnetometer", "float[3] magnetometer_ga;") +
      topic(2, "sensor_gps", "float vel_n_m_s;float vel_e_m_s;float vel_d_m_s;uint8_t fix_type;") +
      imuAt(100);
  CHECK(read(head).layout.leftOut.empty());
  const std::pair<std::string, const char*> cases[] = {
      {data(1, 100, floats({})), "zero throughout"},
      {data(1, 5, floats({1, 2, 3})), "falls among the IMU's"},
      {data(2, 100, pack(floats({1, 2, 3}), U8(1))), "never has a fix"}};
  for (const auto& [sample, cause] : cases) {
    const Reading reading = read(head + sample);
    CHECK_THAT(reading.layout.leftOut.at(0), containsText(cause));
    CHECK_THAT(reading.notes, containsText(cause));
  }
}
