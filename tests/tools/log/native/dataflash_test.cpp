#include "checks.hpp"

using namespace dcm::test;
using namespace dcm::test::dataflash;

namespace {

constexpr float degree = 0.017453293F;
const std::string imuFormat = format(10, 28, "IMU", "Iffffff", "TimeMS,GyrX,GyrY,GyrZ,AccX,AccY,AccZ");

std::string imuAt(U32 milliseconds, U8 type = 10) {
  return message(type, pack(milliseconds, floats({double(type), 2, 3}), floats(turn::force)));
}

}  // namespace

TEST_CASE("DataFlash: old logs have milliseconds, a name for each IMU, and the GPS's time in T") {
  const std::string log =
      start("ArduCopter V3.2") + imuFormat +
      format(11, 28, "IMU2", "Iffffff", "TimeMS,GyrX,GyrY,GyrZ,AccX,AccY,AccZ") +
      format(12, 21, "GPS", "BIEefI", "Status,TimeMS,Spd,GCrs,VZ,T") + imuAt(1000) + imuAt(1000, 11) +
      message(12, pack(U8(3), U32(82300400), U32(250), U32(9000), 0.5F, U32(1010))) + imuAt(1020) +
      message(12, pack(U8(1), U32(82300600), U32(250), U32(9000), 0.5F, U32(1030))) + imuAt(1040);
  const Reading reading = read(log);
  REQUIRE(reading.rows.size() == 3);
  CHECK(reading.rows[1].time == 1.02);
  CHECK(isNear(reading.rows[1].gpsVelocity, {0, 2.5, 0.5}));
  CHECK_FALSE(reading.rows[2].gpsVelocity);
  CHECK_THAT(reading.notes, containsText("ArduCopter V3.2") && containsText("--imu picks IMU2"));
  CHECK(isNear(read(log, picking("IMU2")).rows.at(0).gyro, {11, 2, 3}));
  CHECK(isNear(read(turn::asDataFlash(1), picking("1")).rows.at(0).gyro, {0, 0, 2 * turn::rate}));
}

TEST_CASE("DataFlash: messages from before they had a time are spaced as that firmware did, and it says so") {
  const Reading reading = read(
      "\r\n4\r\n\r\nArduCopter V3.0.1\r\nFree RAM: 1044\r\nAPM 2\r\n"
      "FMT, 131, 27, IMU, ffffff, GyrX,GyrY,GyrZ,AccX,AccY,AccZ\r\n"
      "IMU, 1, 2, 3, 0, 0, -9.8\r\nIMU, 1, 2, 3, 0, 0, -9.8\r\n");
  CHECK(reading.rows.at(1).time == 0.02);
  CHECK_THAT(reading.notes, containsText("50 Hz") && containsText("ArduCopter V3.0.1"));
}

TEST_CASE("DataFlash: the raw gyro and accelerometer serve where the IMU is not logged") {
  const Reading reading =
      read(start("ArduCopter V4.3.0") + format(10, 29, "GYR", "QBQfff", "TimeUS,I,SampleUS,GyrX,GyrY,GyrZ") +
           format(11, 29, "ACC", "QBQfff", "TimeUS,I,SampleUS,AccX,AccY,AccZ") +
           message(11, pack(U64(2000), U8(1), U64(1000), floats({9, 9, 9}))) +
           message(11, pack(U64(2000), U8(0), U64(1000), floats(turn::force))) +
           message(10, pack(U64(2000), U8(0), U64(1000), floats({1, 2, 3}))));
  CHECK(textOf(reading) == "0.001 | 1 2 3 | 0 0 -9.75 |\n");
}

TEST_CASE("DataFlash: a plane's airspeed is read while it is healthy, and a rover's is not") {
  const std::string body = imuFormat + format(11, 10, "ARSP", "IBfB", "TimeMS,I,Airspeed,H") + imuAt(1000) +
                           message(11, pack(U32(1000), U8(0), 17.5F, U8(1))) + imuAt(1020) +
                           message(11, pack(U32(1020), U8(0), 0.5F, U8(0)));
  const Reading reading = read(start("ArduPlane V4.5.0") + body);
  CHECK(reading.rows.at(0).airspeed == 17.5);
  CHECK_FALSE(reading.rows.at(1).airspeed);
  CHECK_FALSE(read(start("ArduRover V4.5.0") + body).rows.at(0).airspeed);
}

TEST_CASE(
    "DataFlash: a tailsitter's reference is the filter's quaternion, which is never pitched for the view") {
  const std::string log =
      start("ArduPlane V4.5.0") + imuFormat + format(11, 10, "ATT", "IccC", "TimeMS,Roll,Pitch,Yaw") +
      format(12, 21, "XKQ", "IBffff", "TimeMS,C,Q1,Q2,Q3,Q4") + imuAt(1000) +
      message(11, pack(U32(1000), U32(0), U16(0))) +
      message(12, pack(U32(1000), U8(0), 0.8F, floats({0, 0.6, 0}))) + parameter("Q_ENABLE", 1);
  CHECK(isNear(read(log).rows.at(0).reference, {1, 0, 0, 0}));
  CHECK(isNear(read(log + parameter("Q_TAILSIT_ENABLE", 1)).rows.at(0).reference, {0.8, 0, 0.6, 0}));
}

TEST_CASE("DataFlash: the pitot is the one that the autopilot uses, for as long as it does") {
  const auto pitot = [](U32 time, U8 instance, U8 isUsed) {
    return message(11, pack(time, instance, 10.0F + float(instance), isUsed, U8(1)));
  };
  const std::string head =
      start("ArduPlane V4.5.0") + imuFormat + format(11, 11, "ARSP", "IBfBB", "TimeMS,I,Airspeed,U,Pri");
  const std::string unused = head + imuAt(1000) + pitot(1000, 0, 0);
  const Reading reading =
      read(unused + pitot(1000, 1, 1) + imuAt(1020) + pitot(1020, 1, 1) + imuAt(1040) + pitot(1040, 1, 0));
  CHECK(reading.rows.at(1).airspeed == 11.0);
  CHECK_FALSE(reading.rows.at(2).airspeed);
  CHECK(reading.layout.leftOut.empty());

  CHECK_FALSE(read(unused).layout.hasAirspeed);
  CHECK_THAT(read(unused).layout.leftOut.at(0), containsText("ARSP[0]") && containsText("--topic"));
  CHECK(read(unused, picking("ARSP[0]")).rows.at(0).airspeed == 10.0);
}

TEST_CASE("DataFlash: a log without the IMU names the parameter that logs it") {
  CHECK_THAT(refusal(start("ArduPlane V4.2.3") + imuFormat + parameter("LOG_BITMASK", 1029)),
             containsText("IMU was not logged") && containsText("LOG_BITMASK, which is 1029"));
}

TEST_CASE("DataFlash: the trim, logged however late, turns the airframe's attitude to the IMU's") {
  const Reading reading =
      read(start("ArduCopter V3.2") + imuFormat + format(12, 10, "ATT", "IccC", "TimeMS,Roll,Pitch,Yaw") +
           message(12, pack(U32(1000), U16(300), U16(0), U16(0))) + imuAt(1000) +
           parameter("AHRS_TRIM_X", 2 * degree));
  CHECK(isNear(reading.rows.at(0).reference, {std::cos(2.5 * degree), std::sin(2.5 * degree), 0, 0}));
}

TEST_CASE(
    "DataFlash: a compass that the autopilot does not use comes last, and an unhealthy sample is none") {
  const auto field = [](U32 time, U8 instance, U8 health) {
    return message(11, pack(time, instance, U16(100 * (instance + 1)), U16(0), U16(0), health));
  };
  const std::string log = start("ArduCopter V4.0.0") + imuFormat +
                          format(11, 12, "MAG", "IBhhhB", "TimeMS,I,MagX,MagY,MagZ,Health") +
                          parameter("COMPASS_USE", 0) + imuAt(1000) + field(1000, 0, 1) + field(1000, 1, 1) +
                          imuAt(1020) + field(1020, 1, 0);
  CHECK(isNear(read(log).rows.at(0).magnetometer, {20, 0, 0}));
  CHECK_FALSE(read(log).rows.at(1).magnetometer);
  CHECK(isNear(read(log, picking("MAG[0]")).rows.at(0).magnetometer, {10, 0, 0}));
}

TEST_CASE("DataFlash: the firmware and its parameters give the vehicle, the declination and the GPS delay") {
  const auto settingsOf = [](const std::string& firmware, const std::string& more = "") {
    return read(start(firmware) + imuFormat + imuAt(1000) + more).layout.settings;
  };
  CHECK(settingsOf("ArduCopter V4.2.3").vehicle == "copter");
  CHECK(settingsOf("ArduCopter V4.2.3", parameter("H_RSC_MODE", 2)).vehicle == "free");
  CHECK(settingsOf("ArduPlane V4.2.3").vehicle == "plane");
  CHECK(settingsOf("ArduPlane V4.2.3", parameter("Q_ENABLE", 1)).vehicle == "free");
  CHECK(settingsOf("ArduRover V4.4.0", parameter("FRAME_CLASS", 1)).vehicle == "car");
  CHECK(settingsOf("ArduRover V4.4.0", parameter("FRAME_CLASS", 2)).vehicle == "free");
  CHECK(settingsOf("", parameter("COMPASS_DEC", -15 * degree)).declination == -15);
  CHECK_FALSE(settingsOf("", parameter("COMPASS_DEC", NAN)).declination);
  CHECK(settingsOf("", parameter("GPS_DELAY_MS", 250)).gpsDelay == 0.25);
  CHECK_FALSE(settingsOf("", parameter("GPS_DELAY_MS", 0)).gpsDelay);
  CHECK(settingsOf("u-blox 1 HW: 00080000 SW: 2.01", parameter("GPS_DELAY_MS", 0)).gpsDelay == 0.12);
}

TEST_CASE("DataFlash: a lost beginning, a torn message and a wrong definition are never read as samples") {
  const Reading reading = read("lost bytes" + start("") + imuFormat + imuAt(1000) +
                               imuAt(1020).substr(0, 12) + imuAt(1040) + imuAt(1060));
  REQUIRE(reading.rows.size() == 3);
  CHECK(reading.rows[1].time == 1.04);
  CHECK_THAT(reading.notes, containsText("damaged"));
  CHECK_THAT(refusal(start("") + format(10, 4, "IMU", "Iffffff", "TimeMS,GyrX,GyrY,GyrZ,AccX,AccY,AccZ") +
                     message(10, "1234")),
             containsText("does not match its length"));
}

TEST_CASE("DataFlash text reads the same however it was saved") {
  const std::string log = turn::asDataFlashText(40);
  std::string utf16 = "\xFF\xFE";
  for (const char letter : log) {
    utf16 += pack(letter, '\0');
  }
  for (const std::string& saved :
       {replaced(log, "\n", "\r\n"), replaced(log, "\n", "\r"), replaced(log, "\n", "\n\n"),
        "\xEF\xBB\xBF" + log, replaced(log, ", ", ","), replaced(log, ".", ","), utf16}) {
    checkIsTheTurn(read(saved), 40);
  }
  const Reading damaged = read(log + "IMU, 1, 0, x, 0, 0, 0, 0, 0\nIMU, 1, 0, 0\n");
  CHECK(damaged.rows.size() == 40);
  CHECK_THAT(damaged.notes, containsText("is damaged, and is skipped (and 1 more like it)"));
}
