// Headers and folders that are read by their parts.

#include <cmath>
#include <functional>

#include "log/limits.hpp"
#include "log/table/titles.hpp"
#include "reading.hpp"
#include "support/catch.hpp"
#include "support/scratch.hpp"

namespace dcm::test {
namespace {

using namespace tools;

std::string summary(const Reading& reading) {
  return reading.layout.format + ": " + textOf(reading.rows.back());
}

std::string lines(int count, const std::function<std::string(int)>& line) {
  std::string text;
  for (int i = 0; i < count; ++i) {
    text += line(i) + "\n";
  }
  return text;
}

/// Rows that start with a stamp and go on alike.
std::string stamped(int count, double step, const std::string& rest) {
  return lines(count, [&](int i) { return std::to_string(i * step) + rest; });
}

std::string meaningIn(const char* title) {
  const std::optional<Meaning> meaning = meaningOf(title);
  return meaning ? factsOf(meaning->quantity).titles[meaning->axis] + (" " + meaning->unit) : "nothing";
}

ReadOptions atRate(double rate) {
  ReadOptions options;
  options.rate = rate;
  return options;
}

const std::string ownHeader = "time,gyr_x,gyr_y,gyr_z,acc_x,acc_y,acc_z\n";

TEST_CASE("a title is read by its parts") {
  const std::pair<const char*, const char*> cases[] = {
      {"Wrist_96B3_Accel_LN_Y_CAL (m/(s^2))", "acc_y m/(s^2)"},
      {"lsm6_g_z[mDeg]", "gyr_z mdeg"},
      {"mpu6050_ax", "acc_x "},
      {"gyroADC[1] (deg/s)", "gyr_y deg/s"},
      {"imu2GyroXFiltered", "gyr_x "},
      {"gyro2_z_dps", "gyr_z dps"},
      {"xmag", "mag_x "},
      {"Y-Axis Accelerometer (g)", "acc_y g"},
      {"AcZ", "acc_z "},
      {"gy", "gyr_y "},
      {"Drehrate Z (°/s)", "gyr_z deg/s"},
      {"Gravity X (m/s2)", "gravity_x m/s2"},
      {"TimeUS", "time us"},
      {"Node_Timestamp_Unix (ms)", "time ms"},
  };
  for (const auto& [title, meaning] : cases) {
    CHECK(meaningIn(title) == meaning);
  }
  for (const char* title : {"gyro_bias_x", "AccAngleX", "acc_x_std", "FreeAcc_X", "angular_acceleration_x",
                            "AngleX(deg)", "magnitude_x", "vel_b_x", "plate_mx", "time_step", "acc_x_y"}) {
    INFO(title);
    CHECK(meaningIn(title) == "nothing");
  }
}

TEST_CASE("of a sensor that is logged twice, the calibrated wide range is taken") {
  std::string header = "Unit_Timestamp_CAL";
  std::string units = "ms";
  for (const char* name : {"Gyro_?_UNCAL", "Gyro_?_CAL", "Accel_LN_?_CAL", "Accel_WR_?_CAL"}) {
    for (const char* axis : {"X", "Y", "Z"}) {
      header += "\tUnit_" + replaced(name, "?", axis);
      units += name[0] == 'A' ? "\tm/(s^2)" : name[7] == 'U' ? "\tno_units" : "\tdeg/s";
    }
  }
  CHECK(summary(read("\"sep=\t\"\n" + header + "\t\n" + units +
                     "\t\n20\t7\t7\t7\t0\t0\t180\t7\t7\t7\t1\t2\t-9\t\n")) ==
        "table: 0.02 | 0 0 3.14159 | 1 2 -9 |");
}

TEST_CASE("the time is the first clock that advances, or else the rate that the file states") {
  const auto lastTime = [](const std::string& log) { return read(log).rows.back().time; };
  CHECK(lastTime("Timestamp,Milliseconds,gx,gy,gz\n" + lines(9, [](int i) {
                   return "2024-05-01 10:00:00," + std::to_string(10 * i) + ",1,2,3";
                 })) == 0.08);
  const std::string rows = "gx,gy,gz\n1,2,3\n1,2,3\n";
  for (const char* statement :
       {"// Sample rate: 12.5Hz", "OutputRate:,12.5 Hz", "# Sampling frequency (Hz) = 12,5"}) {
    CHECK(lastTime(statement + ("\n" + rows)) == 0.08);
  }
  for (const char* statement : {"Baud rate: 9600", "Filter frequency: 20 Hz", "Rate: 10 Hz\nRate: 20 Hz"}) {
    CHECK_THAT(refusal(statement + ("\n" + rows)), containsText("give --rate HZ"));
  }
  const std::string counted = "Counter,gx,gy,gz\n65534,1,2,3\n65535,1,2,3\n0,1,2,3\n1,1,2,3\n4,1,2,3\n";
  CHECK(lastTime("Update rate: 100 Hz\n" + counted) == 0.06);
  CHECK_THAT(refusal(counted), containsText("give --rate HZ"));
  CHECK(lastTime("timestamp,gx,gy,gz\n1700000000,1,2,3\n1700000001,1,2,3\n") == 1700000001);
}

TEST_CASE("Xsens's two exports are told apart, and neither passes for the project's format") {
  const std::string header = "PacketCounter,SampleTimeFine,Acc_X,Acc_Y,Acc_Z,Gyr_X,Gyr_Y,Gyr_Z\n";
  const std::string values = ",1,2,9,0,0,90\n";
  const std::string manager = "// Start Time: Unknown\n// Update Rate: 40.0Hz\n";
  CHECK(summary(read(header + "1,0" + values + "2,100" + values)) == "Xsens: 0.01 | 0 0 -90 | 1 -2 -9 |");
  CHECK(summary(read(manager + header + "1," + values + "2," + values)) ==
        "Xsens: 0.025 | 0 0 -90 | 1 -2 -9 |");
  const std::string dot = header + "1,0" + values + "2,10000" + values;
  for (const Reading& reading :
       {read(dot), read("DeviceTag:,Left\nOutputRate:,100Hz\n\n" + dot), read(dot, atRate(100))}) {
    CHECK(summary(reading) == "Movella DOT: 0.01 | 0 0 -1.5708 | 1 -2 -9 |");
  }
  CHECK(read("Acc_X,Acc_Y,Acc_Z,Gyr_X,Gyr_Y,Gyr_Z\n1,2,9,0,0,1\n", atRate(100)).layout.format == "table");
}

TEST_CASE("a device's own attitude is the reference only where its frame is stated") {
  const std::string table =
      "Counter\tGyr_X\tGyr_Y\tGyr_Z\tQuat_q0\tQuat_q1\tQuat_q2\tQuat_q3\n1\t0\t0\t0\t0.8\t0.6\t0\t0\n";
  const auto readIn = [&](const std::string& frame) {
    return read("// MT Manager\n" + frame + table, atRate(100));
  };
  CHECK_FALSE(readIn("").layout.hasReference);
  const Reading north = readIn("// Coordinate system: NWU\n");
  CHECK(north.layout.referenceName == "the device's own estimate");
  CHECK(north.rows[0].reference == std::array<double, 4>{0.8, 0.6, 0, 0});
  // The same roll, after a quarter turn to the east.
  const std::array<double, 4> east =
      readIn("// Coordinate system: ENU\n").rows[0].reference.value_or(std::array<double, 4>{});
  const std::array<double, 4> expected = {0.8, 0.6, 0.6, 0.8};
  for (std::size_t i = 0; i < east.size(); ++i) {
    CHECK(east[i] == Approx(expected[i] * std::sqrt(0.5)));
  }
}

TEST_CASE("WitMotion and the Bosch XDK have z up, and two devices in one file are refused") {
  const std::string wit =
      "StartTime: 2024-05-01 10:00:00.000\t\t\t\t\t\t\t\t\t\t\t\n"
      "address\tTime(s)\tax(g)\tay(g)\taz(g)\twx(deg/s)\twy(deg/s)\twz(deg/s)\tAngleX(deg)\thx\thy\thz\n"
      "0x50\t 10:00:00.000\t0\t0\t1\t0\t0\t180\t0\t0\t0\t0\n";
  CHECK(summary(read(wit)) == "WitMotion: 0 | 0 0 -3.14159 | 0 0 -9.80665 |");
  CHECK_THAT(refusal(wit + "0x51\t 10:00:00.010\t0\t0\t1\t0\t0\t0\t0\t0\t0\t0\n"),
             containsText("'0x50' and '0x51'"));
  CHECK(textOf(read(wit + "0x51\t 10:00:00.000\t0\t0\t2\t0\t0\t0\t0\t0\t0\t0\n", picking("0x51"))) ==
        "0 | 0 0 0 | 0 0 -19.6133 |\n");
  CHECK_THAT(read(wit).layout.leftOut.at(0), containsText("magnetometer") && containsText("zero throughout"));
  CHECK(
      summary(read("time,AccX(g),AccY(g),AccZ(g),AsX(°/s),AsY(°/s),AsZ(°/s),AngleX(°),HX(uT),HY(uT),HZ(uT)\n"
                   "2024-5-1 10:0:0:5,0,0,1,0,0,180,0,1,2,3\n")) ==
      "WitMotion: 0 | 0 0 -3.14159 | 0 0 -9.80665 | 1 -2 -3");
  CHECK(summary(read("timestamp[ms];bma280_x[mg];bma280_y[mg];bma280_z[mg];bmg160_x[mDeg];bmg160_y[mDeg];"
                     "bmg160_z[mDeg];\n4;0;0;1000;0;0;180000;\n")) ==
        "Bosch XDK: 0.004 | 0 0 -3.14159 | 0 0 -9.80665 |");
}

TEST_CASE("a blackbox's counts for 1 g and its gyro's resolution come from the file") {
  const auto log = [](const std::string& force) {
    return "loopIteration, time (us), gyroADC[0], gyroADC[1], gyroADC[2], accSmooth[0], accSmooth[1], "
           "accSmooth[2], "
           "stateFlags (flags)\n0, 1000, 180, 0, 0, 0, 0, " +
           force + ", SMALL_ANGLE\n";
  };
  CHECK(summary(read(log("512"))) == "blackbox: 0.001 | 3.14159 0 0 | 0 0 -512 |");
  CHECK(read(log("512")).layout.accelerometer.isUnitAssumed);
  const Reading stated = read("\"acc_1G\",2048\n\"blackbox_high_resolution\",1\n" + log("1024"));
  CHECK(summary(stated) == "blackbox: 0.001 | 0.314159 0 0 | 0 0 -4.90332 |");
  CHECK_FALSE(stated.layout.accelerometer.isUnitAssumed);
}

TEST_CASE("VectorNav's sentences are read where their checksum holds") {
  // The checksums are an exclusive or, and the CRC-16 of XMODEM.
  const std::string log =
      "0.3*11\n$VNMAR,0.2,0,0.4,0,0,-9.8,1,2,3*6E\n$VNERR,03*72\n$VNMAR,0.2,0,0.4,0,0,-9.8,7,2,3*6E\n"
      "$VNMAR,0.2,0,0.4,0,0,-9.8,4,5,6,T17*519D\n";
  CHECK(textOf(read(log, atRate(10))) ==
        "0 | 1 2 3 | 0 0 -9.8 | 20 0 40\n0.2 | 4 5 6 | 0 0 -9.8 | 20 0 40\n");
  CHECK_THAT(refusal(log), containsText("give --rate HZ"));
  CHECK_THAT(refusal("$VNYPR,1,2,3*00\n"), containsText("set the sensor's output to VNYMR"));
}

TEST_CASE("what rostopic echo prints is read, or named with the command that gives a table") {
  const auto message = [](int i) {
    return "header: \n  seq: 1\n  stamp: \n    secs: 5\n    nsecs: " + std::to_string(10'000'000 * i) +
           "\n  frame_id: \"imu\"\norientation: \n  x: 0.0\n  y: 0.0\n  z: 0.0\n  w: "
           "1.0\norientation_covariance: [0.0, 0.0, 0.0, 0.0]\n"
           "angular_velocity: \n  x: 1\n  y: 2\n  z: 3\nlinear_acceleration: \n  x: 4\n  y: 5\n  z: 9\n---";
  };
  CHECK(summary(read(lines(3, message))) == "ROS: 5.02 | 1 -2 -3 | 4 -5 -9 |");
  CHECK_THAT(
      refusal("orientation_covariance: [0.0, 0.0, 0.0, 0.0, 0.0]\nangular_velocity: \n  x: 0.1\n---\n"),
      containsText("rostopic echo -p"));
}

TEST_CASE("SensorLog's calibrated field yields to the raw one if it stays zero") {
  const std::string header =
      "time(s),gyroRotationX,gyroRotationY,gyroRotationZ,magnetometerX,magnetometerY,magnetometerZ,"
      "motionMagneticFieldX,motionMagneticFieldY,motionMagneticFieldZ\n0,0,0,0,400,500,600,0,0,0\n";
  CHECK(textOf(read(header)) == "0 | 0 0 0 | | 500 400 -600\n");
  CHECK(textOf(read(header + "1,0,0,0,400,500,600,4,5,6\n")) == "0 | 0 0 0 | |\n1 | 0 0 0 | | 5 4 -6\n");
}

TEST_CASE("a folder's sensors are found by their files' names") {
  const Scratch folder;
  const auto readFolder = [&] { return readFrom({}, folder.path("")); };
  SECTION("with dates, which count from the gyro's first") {
    const std::string day = "2024-05-01T10:00:00.";
    folder.write("B-run_Gyroscope_25Hz.csv", "time,x-axis (deg/s),y-axis (deg/s),z-axis (deg/s)\n" + day +
                                                 "00,0,0,0\n" + day + "04,0,0,0\n");
    folder.write("B-run_Accelerometer_12Hz.csv",
                 "time,x-axis (g),y-axis (g),z-axis (g)\n" + day + "04,0,0,-1\n");
    folder.write("B-run_Magnetometer.txt", "time,x (G),y (G),z (G)\n" + day + "00,0.2,0,0.4\n");
    CHECK(textOf(readFolder()) == "0 | 0 0 0 | | 20 0 40\n0.04 | 0 0 0 | 0 0 -9.80665 |\n");
    CHECK(readFolder().layout.format == "table");
  }
  SECTION("with two sensors in one file") {
    folder.write(
        "Inertial.csv",
        "Timestamp (us),Gyroscope X (deg/s),Gyroscope Y (deg/s),Gyroscope Z (deg/s),Accelerometer X (g),"
        "Accelerometer Y (g),Accelerometer Z (g)\n20000,0,0,0,0,0,1\n");
    folder.write("HighGAccelerometer.csv", "Timestamp (us),X Axis (g),Y Axis (g),Z Axis (g)\n10000,0,0,7\n");
    folder.write("Magnetometer.csv",
                 "Timestamp (us),X Axis (a.u.),Y Axis (a.u.),Z Axis (a.u.)\n10000,1,2,3\n");
    CHECK(summary(readFolder()) == "x-io: 0.02 | 0 0 0 | 0 0 -9.80665 | 1 -2 -3");
  }
  SECTION("but not without gravity, nor from another recording") {
    folder.write("gyro.csv", "time (s),x,y,z\n" + stamped(200, 0.01, ",0,0,0"));
    folder.write("Linear Acceleration.csv", "time (s),x,y,z\n0,0,0,0\n");
    CHECK_THROWS_WITH(readFolder(), containsText("with gravity in it"));
    folder.write("acc.csv", "time (s),x,y,z\n500,0,0,-9.8\n");
    CHECK_THROWS_WITH(readFolder(), containsText("another clock or recording"));
  }
}

TEST_CASE("without its metadata, Sensor Logger's sign comes from the phone's own attitude or from the user") {
  const Scratch folder;
  const std::string start = "time,seconds_elapsed,z,y,x\n1700000000000000000,0.5,";
  const std::string upright = "Sensor Logger: 0.5 | 0 0 0 | 9.80665 0 0 |";
  folder.write("Gyroscope.csv", start + "0,0,0\n");
  folder.write("Accelerometer.csv", start + "0,0,0\n");
  CHECK_THROWS_WITH(readFrom({}, folder.path("")),
                    containsText("gravity taken out") && containsText("Gravity.csv"));
  folder.write("AccelerometerUncalibrated.csv", start + "0,-1,0\n");
  CHECK_THROWS_WITH(readFrom({}, folder.path("")), containsText("--acc-axes -y,-x,z"));
  ReadOptions told;
  told.accelerometer.axes = parseAxes("-y,-x,z");
  CHECK(readFrom(told, folder.path("")).layout.accelerometer.isUnitAssumed);
  told.accelerometer.unit = standardGravity;
  CHECK(summary(readFrom(told, folder.path(""))) == upright);

  folder.write("Orientation.csv",
               "time,seconds_elapsed,qz,qy,qx,qw\n1700000000000000000,0.5,0,0,0.7071,0.7071\n");
  for (const char* gravity : {"0,9.80665,0\n", "0,-9.80665,0\n"}) {
    folder.write("Gravity.csv", start + gravity);
    CHECK(summary(readFrom({}, folder.path(""))) == upright);
  }
}

TEST_CASE("gravity in columns of its own is added to an acceleration that lacks it, and to no other") {
  const std::string watch =
      "time "
      "(s),rotationRateX,rotationRateY,rotationRateZ,gravityX,gravityY,gravityZ,accelerationX,accelerationY,"
      "accelerationZ\n";
  for (const std::string& header : {watch, replaced(watch, "acceleration", "userAcceleration.")}) {
    CHECK(summary(read(header + "0,1,2,3,0,0,-1,0.5,0,0\n")) ==
          "Core Motion: 0 | 2 1 -3 | 0 -4.90332 -9.80665 |");
  }
  const std::string android =
      "time (s),gx,gy,gz,gravity_x,gravity_y,gravity_z,acc_x,acc_y,acc_z\n0,1,2,3,0,0,9.5,";
  CHECK(textOf(read(replaced(android, "acc_", "linear_acc_") + "1,0,0.25\n")) == "0 | 1 2 3 | 1 0 9.75 |\n");
  CHECK(textOf(read(android + "1,0,9.75\n")) == "0 | 1 2 3 | 1 0 9.75 |\n");
  CHECK(textOf(read(android + "0,0,1\n")) == "0 | 1 2 3 | 0 0 1 |\n");
  CHECK_THAT(refusal("time,gx,gy,gz,userAccelerationX,userAccelerationY,userAccelerationZ\n0,1,2,3,0,0,0\n"),
             containsText("gravity taken out"));
}

TEST_CASE("a column that does not advance is no time, and one that does is named") {
  const auto logWith = [](int step) {
    return "f,gx,gy,gz,t\n" + lines(40, [step](int i) {
             return std::to_string(step * i) + ",1,2,3,27." + std::to_string(i % 3);
           });
  };
  CHECK_THAT(refusal(logWith(23)),
             containsText("advances by about 23") && containsText("--columns time='f'"));
  CHECK_THAT(refusal(logWith(1)), containsText("no column is the time"));
  CHECK(read(replaced(logWith(23), "f,", "T,")).rows.back().time == 0.897);
  ReadOptions told;
  told.columns = {"time=f"};
  CHECK(read(logWith(23), told).rows.back().time == 0.897);
}

TEST_CASE("Gyroflow's scales apply") {
  const Reading reading = read(
      "GYROFLOW IMU "
      "LOG\nversion,1.3\ntscale,1e-4\ngscale,0.5\nascale,0.25\nmscale,0.01\nt,gx,gy,gz,ax,ay,az,mx,my,mz\n20,"
      "2,4,6,0,0,-4,20,0,40\n");
  CHECK(summary(reading) == "Gyroflow: 0.002 | 1 2 3 | 0 0 -9.80665 | 20 0 40");
  CHECK_FALSE(reading.layout.gyro.isUnitAssumed);
}

TEST_CASE("a gyro's axes may be roll, pitch and yaw, and a summary may follow the rows") {
  for (const std::string names : {"GyroR GyroP GyroY", "roll_rate pitch_rate yaw_rate"}) {
    CHECK(textOf(read("% AccX AccY AccZ " + names + "\n4 5 6 1 2 3\n\n% Means : 4 5 6 1 2 3\n",
                      atRate(10))) == "0 | 1 2 3 | 4 5 6 |\n");
  }
}

TEST_CASE("of devices side by side, the user picks one") {
  const std::string row =
      "1700000000000000,0,0,1,0,0,2,0,0,3,0,0,4\n1700000000010000,0,0,1,0,0,2,0,0,3,0,0,4\n";
  const std::string stacked =
      "Format=7,11,,,Left Foot,,,12,,,Right "
      "Foot,,\nTime,Accelerometer,,,Gyroscope,,,Accelerometer,,,Gyroscope,,\n,X,Y,Z,X,Y,Z,X,Y,Z,X,Y,Z\n";
  const std::string one = ",?_acc_x,?_acc_y,?_acc_z,?_gyro_x,?_gyro_y,?_gyro_z";
  for (const std::string& header :
       {stacked, "timestamp" + replaced(one, "?", "Left") + replaced(one, "?", "Right") + "\n"}) {
    CHECK_THAT(refusal(header + row),
               containsText("2 devices") && containsText("ight") && containsText("--imu"));
    CHECK_THAT(refusal(header + row, picking("chest")), containsText("2 devices"));
    CHECK(textOf(read(header + row, picking("left")).rows.at(0)) == "1.7e+09 | 0 0 2 | 0 0 1 |");
    CHECK(textOf(read(header + row, picking("1")).rows.at(0)) == "1.7e+09 | 0 0 4 | 0 0 3 |");
  }
}

TEST_CASE("labelled values are read however a sketch prints them, from wherever the capture starts") {
  const std::string sample = GENERATE(
      "Acceleration X: 4.00, Y: 5.00, Z: 6.00 m/s^2\nRotation X: 1.00, Y: 2.00, Z: 3.00 rad/s\nTemperature: "
      "25.0 degC\n\n",
      "2024-04-27-12-15-19::: IMU Acceleration: [ 4.  5.  6.], IMU Angular Velocity: [1. 2. 3. ] \n",
      "Acceleration (m/s^2): (4.0, 5.0, 6.0)\nGyro (rad/s): (1.0, 2.0, 3.0)\n",
      "\nAccelerometer:\n X = 4\n Y = 5\n Z = 6\n\nGyroscope:\n X = 1\n Y = 2\n Z = 3\n",
      "AcX = 4 | AcY = 5 | AcZ = 6 | Tmp = 25.1 | GyX = 1 | GyY = 2 | GyZ = 3\n", "a: 4 5 6 g: 1 2 3\n",
      "acc[0]:4,acc[1]:5,acc[2]:6,gyro[0]:1,gyro[1]:2,gyro[2]:3,mx:,my:,mz:\n");
  const std::string log = sample + sample + sample + sample;
  CHECK(read(log, atRate(10)).rows.size() == 4);
  CHECK_THAT(refusal(log), containsText("give --rate HZ"));
  for (std::size_t start = 0; start < sample.size(); ++start) {
    CAPTURE(sample, start);
    const Reading reading = read(log.substr(start), atRate(10));
    CHECK(reading.rows.size() >= 3);
    CHECK(textOf(reading.rows.at(0)) == "0 | 1 2 3 | 4 5 6 |");
  }
}

TEST_CASE("a labelled value may have an exponent or a unit written on to it, or be no number") {
  const std::string line = "gx:1e-2,gy:nan,gz:-inf,ax:1g,ay:0g,az:+.5g\n";
  CHECK(textOf(read(line + line, atRate(1)).rows.at(0)) == "0 | 0.01 nan -inf | 9.80665 0 4.90332 |");
}

TEST_CASE("a lost line costs its own sample, and mixes no two") {
  const auto sample = [](const std::string& n) { return "Accel: " + n + " 0 9\nGyro: " + n + " 0 0\n"; };
  CHECK(textOf(read(sample("1") + sample("2") + "Accel: 3 0 9\n" + sample("4") +
                        "Gyro: 5 0 0\nAccel: 6 0 9\nBattery: 3.7\nGyro: 6 0 0\n",
                    atRate(1))) ==
        "0 | 1 0 0 | 1 0 9 |\n1 | 2 0 0 | 2 0 9 |\n3 | 4 0 0 | 4 0 9 |\n4 | 6 0 0 | 6 0 9 |\n");
}

TEST_CASE("MotionCal's lines and the Logger's are joined at any byte") {
  const std::string raw = "Raw:0,0,-8192,0,0,2880,200,0,400\r\n";
  const std::string uni = "Uni:0.00,0.00,-9.80665,0.0000,0.0000,3.14159,20.00,0.00,40.00\r\n";
  for (const std::string& sample :
       {raw, uni, replaced(raw, "200", "7") + uni + "Cal1:0,0,0,0,0,0,0,0,0,50\r\n"}) {
    for (std::size_t start = 0; start < sample.size(); ++start) {
      const Reading reading = read(lines(3, [&](int) { return sample; }).substr(start), atRate(100));
      CHECK(reading.rows.size() + reading.skipped >= 2);
      CHECK(reading.rows.size() <= 3);
      CHECK_THAT(summary(reading),
                 containsText("MotionCal") && containsText("| 0 0 3.14159 | 0 0 -9.80665 | 20 0 40"));
    }
  }
  const std::string log =
      "1230000,0.1000,0.2000,0.3000,0.40,0.50,-9.80,20.0,1.0,44.0\r\n1240000,0.1000,0.2000,0.3000,0.40,0.50,-"
      "9.80,,,\r\n"
      "1250000,0.1000,0.2000,0.3000,0.40,0.50,-9.80,,,\r\n# no "
      "compass\r\n1260000,0.10\xFF,0.2\r\n1270000,0.1000,0.2000,0.3000,0.40,0.50,-9.80,,,\r\n";
  CHECK(textOf(read(log).rows.at(0)) == "1.23 | 0.1 0.2 0.3 | 0.4 0.5 -9.8 | 20 1 44");
  for (std::size_t start = 1; start <= log.find('\n') + 1; ++start) {
    const Reading reading = read(log.substr(start));
    CHECK(reading.rows.size() == 3);
    CHECK(textOf(reading.rows.at(0)) == "1.24 | 0.1 0.2 0.3 | 0.4 0.5 -9.8 |");
  }
  CHECK_THAT(refusal(replaced(log, "000,0.40", ",0.40")), containsText("--columns"));
}

TEST_CASE("a column that may group thousands is named") {
  const auto notesOn = [](const std::string& rows) { return read(ownHeader + rows).notes; };
  CHECK_THAT(notesOn("0,793,0,0,0,0,0\n1,10.375,0,0,0,0,0\n"), containsText("thousands separators"));
  CHECK_THAT(notesOn("0,793,0,0,0,0,0\n1,10.37,0,0,0,0,0\n"), !containsText("thousands separators"));
}

TEST_CASE("empty gyro columns, a clock that stands still and endless blank lines are refused") {
  const std::string noGyro = "0,,,,0,0,-9.8\n";
  CHECK_THROWS_WITH(LogReader("log", ownHeader + noGyro, {}), containsText("the gyro's columns are empty"));
  const std::string late =
      ownHeader + stamped(limits::linesAhead + 1, 0.01, noGyro.substr(1, noGyro.size() - 2));
  CHECK_THAT(refusal(late), containsText("the gyro's columns are empty"));
  CHECK(read(late + "1000,1,2,3,,,\n").rows.size() == limits::linesAhead + 2);

  const std::string header = "time,gyr_x,gyr_y,gyr_z\n";
  CHECK_THAT(refusal(header + lines(limits::rowsWithOneStamp + 1, [](int) { return "5,1,2,3"; })),
             containsText("one time stamp"));
  CHECK_THAT(refusal(header + "0,1,2,3\n" + std::string(limits::blankLinesInARow + 1, '\r')),
             containsText("blank lines"));
}

}  // namespace
}  // namespace dcm::test
