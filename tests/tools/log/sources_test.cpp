#include <unistd.h>

#include "reading.hpp"
#include "support/catch.hpp"
#include "support/scratch.hpp"

using namespace dcm::tools;
using namespace dcm::test;

namespace {

/// The format's name, and its last row.
std::string summary(const Reading& reading) {
  return reading.layout.format + ": " + textOf(reading.rows.back());
}

std::string summary(const std::string& log) { return summary(read(log)); }

std::string summary(const Scratch& folder) { return summary(readFrom({}, folder.path(""))); }

}  // namespace

TEST_CASE("devices and robots are turned to forward-right-down") {
  CHECK(summary("Time (s),Gyroscope X (deg/s),Gyroscope Y (deg/s),Gyroscope Z (deg/s),Accelerometer X (g),"
                "Accelerometer Y (g),Accelerometer Z (g),Magnetometer X (uT),Magnetometer Y "
                "(uT),Magnetometer Z (uT)\n"
                "0.5,180,90,45,0,0.5,1,15,2,-41\n") ==
        "x-io: 0.5 | 3.14159 -1.5708 -0.785398 | 0 -4.90332 -9.80665 | 15 -2 41");

  CHECK(summary("%time,field.header.seq,field.header.stamp,field.header.frame_id,field.orientation.x,"
                "field.angular_velocity.x,field.angular_velocity.y,field.angular_velocity.z,"
                "field.angular_velocity_covariance0,field.linear_acceleration.x,field.linear_acceleration.y,"
                "field.linear_acceleration.z,field.linear_acceleration_covariance0\n"
                "9000000000,1,5000000000,imu,0,1,2,3,0,4,5,9,0\n"
                "9000000001,2,5010000000,imu,0,1,2,3,0,4,5,9,0\n") == "ROS: 5.01 | 1 -2 -3 | 4 -5 -9 |");

  const std::string covariance = ",0,0,0,0,0,0,0,0,0";
  CHECK(summary("5,250000000,imu_link,0,0,0,1" + covariance + ",1,2,3" + covariance + ",4,5,9" + covariance +
                "\n") == "ROS: 5.25 | 1 -2 -3 | 4 -5 -9 |");

  CHECK(
      summary("#timestamp [ns],w_RS_S_x [rad s^-1],w_RS_S_y [rad s^-1],w_RS_S_z [rad s^-1],a_RS_S_x [m s^-2],"
              "a_RS_S_y [m s^-2],a_RS_S_z [m s^-2]\n"
              "1500000000,1,2,3,9,0,-3\n") == "EuRoC: 1.5 | 1 2 3 | 9 0 -3 |");
}

TEST_CASE("a phone is turned so that its top is forward, with an iPhone's acceleration reversed") {
  CHECK(summary("loggingTime(txt),accelerometerTimestamp_sinceReboot(s),accelerometerAccelerationX(G),"
                "accelerometerAccelerationY(G),accelerometerAccelerationZ(G),gyroTimestamp_sinceReboot(s),"
                "gyroRotationX(rad/s),gyroRotationY(rad/s),gyroRotationZ(rad/"
                "s),magnetometerX(µT),magnetometerY(µT),"
                "magnetometerZ(µT),motionUserAccelerationX(G)\n"
                "2024-05-01 10:00:00.000 +0200,70.1,0.5,0,-1,70.2,1,2,3,4,5,6,0\n") ==
        "SensorLog: 70.2 | 2 1 -3 | 0 -4.90332 -9.80665 | 5 4 -6");

  CHECK(summary("time,gFx,gFy,gFz,ax,ay,az,wx,wy,wz,Bx,By,Bz\n"
                "0.01,0.5,0,1,7,7,7,1,2,3,4,5,6\n"
                "0.02,0.5,0,1,7,7,7,1,2,3,4,5,6\n") ==
        "Physics Toolbox: 0.02 | 2 1 -3 | 0 4.90332 -9.80665 | 5 4 -6");

  CHECK(
      summary(
          "ACCELEROMETER X (m/s²);ACCELEROMETER Y (m/s²);ACCELEROMETER Z (m/s²);LINEAR ACCELERATION X (m/s²);"
          "GYROSCOPE X (rad/s);GYROSCOPE Y (rad/s);GYROSCOPE Z (rad/s);MAGNETIC FIELD X (μT);"
          "MAGNETIC FIELD Y (μT);MAGNETIC FIELD Z (μT);Time since start in ms ;YYYY-MO-DD HH-MI-SS_SSS\n"
          "7;8;9;0;1;2;3;4;5;6;250;2024-05-01 10:00:00:250\n") ==
      "AndroSensor: 0.25 | 2 1 -3 | 8 7 -9 | 5 4 -6");
}

TEST_CASE("a folder's files are merged by time") {
  const Scratch folder;
  SECTION("ulog2csv") {
    const std::string combined =
        "timestamp,gyro_rad[0],gyro_rad[1],gyro_rad[2],gyro_integral_dt,accelerometer_timestamp_relative,"
        "accelerometer_m_s2[0],accelerometer_m_s2[1],accelerometer_m_s2[2]\n"
        "1000000,1,2,3,4000,0,4,5,-9\n1004000,1,2,3,4000,0,4,5,-9\n1008000,1,2,3,4000,0,4,5,-9\n";
    CHECK(summary(combined) == "PX4: 1.008 | 1 2 3 | 4 5 -9 |");
    folder.write("flight_sensor_combined_0.csv", combined);
    folder.write("flight_vehicle_magnetometer_0.csv",
                 "timestamp,timestamp_sample,magnetometer_ga[0],magnetometer_ga[1],magnetometer_ga[2]\n"
                 "1001000,1000900,0.2,0,0.4\n1009000,1008900,0.3,0,0.4\n");
    CHECK(textOf(readFrom({}, folder.path(""))) ==
          "1 | 1 2 3 | 4 5 -9 |\n1.004 | 1 2 3 | 4 5 -9 | 20 0 40\n1.008 | 1 2 3 | 4 5 -9 |\n");
    folder.write("other_sensor_combined_0.csv", combined);
    CHECK_THROWS_WITH(summary(folder), containsText("more than one recording"));
  }
  SECTION("phyphox") {
    CHECK_THROWS_WITH(summary(folder), containsText("is named for a gyro"));
    folder.write("Gyroscope.csv",
                 "\"Time (s)\",\"X (rad/s)\",\"Y (rad/s)\",\"Z (rad/s)\"\n2.0E-2,1E0,2E0,3E0\n");
    folder.write(
        "Accelerometer.csv",
        "Time (s),Acceleration x (m/s^2),Acceleration y (m/s^2),Acceleration z (m/s^2)\n0.019,4,5,9\n");
    CHECK(summary(folder) == "phyphox: 0.02 | 2 1 -3 | 5 4 -9 |");
  }
  SECTION("Sensor Logger") {
    const std::string start = "time,seconds_elapsed,z,y,x\n1700000000000000000,0.5,";
    folder.write("Gyroscope.csv", start + "3,2,1\n");
    folder.write("Accelerometer.csv", start + "-1,0,2\n");
    folder.write("Metadata.csv", "version,platform,standardisation\n3,ios,false\n");
    CHECK_THROWS_WITH(summary(folder), containsText("Gravity.csv"));
    folder.write("Gravity.csv", start + "-9,0,0\n");
    CHECK(summary(folder) == "Sensor Logger: 0.5 | 2 1 -3 | 0 -2 -10 |");
    folder.write("Metadata.csv", "version,platform,standardisation\n3,android,false\n");
    folder.write("TotalAcceleration.csv", start + "9,5,4\n");
    CHECK(summary(folder) == "Sensor Logger: 0.5 | 2 1 -3 | 5 4 -9 |");
  }
}

TEST_CASE("a serial capture loses its chatter, its garbled lines and its cut end") {
  const std::string values = " | 0.1 0.2 0.3 | 0.4 0.5 -9.8 |\n";
  const Reading monitor = read(fixture("serial-monitor.txt"));
  CHECK(textOf(monitor) == "4294.96" + values + "4294.97" + values + "4295" + values);
  CHECK(monitor.skipped == 7);

  const Reading plotter = read(fixture("serial-plotter.txt"));
  CHECK(textOf(plotter) == "0.1" + values + "0.11" + values);
  CHECK(plotter.skipped == 3);

  CHECK(textOf(read("[10:00:00.000] gx gy gz\n[10:00:00.100] 1 2 3\n[10:00:00.150] 1 2 3\n")) ==
        "0 | 1 2 3 | |\n0.05 | 1 2 3 | |\n");
}

TEST_CASE("a spreadsheet with a header over three rows is read") {
  const Reading reading = read(fixture("spreadsheet.csv"));
  CHECK(summary(reading) == "table: 0.01 | 1.5708 -3.14159 0.785398 | 0 4.90332 -9.80665 |");
  CHECK(reading.rows.back().line == 8);
}

TEST_CASE("a row from a pipe is given before the next is written") {
  int ends[2] = {};
  REQUIRE(::pipe(ends) == 0);
  const std::string text = "time,gyr_x,gyr_y,gyr_z\r\n0,1,2,3\r";
  REQUIRE(::write(ends[1], text.data(), text.size()) > 0);
  ReadOptions options;
  bool hasRow = false;
  options.beforeWaiting = [&] {
    if (hasRow) {
      ::close(ends[1]);
    }
  };
  LogReader reader("/dev/fd/" + std::to_string(ends[0]), options);
  Row row;
  hasRow = reader.next(row);
  CHECK((hasRow && !reader.fractionRead()));
  CHECK(!reader.next(row));
  ::close(ends[0]);
}
