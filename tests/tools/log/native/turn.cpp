#include "turn.hpp"

#include <fmt/format.h>

#include <cmath>
#include <stdexcept>

namespace dcm::test::turn {
namespace {

constexpr double degree = 3.14159265358979323846 / 180;

bool hasField(int row) { return row % 2 == 0; }
bool hasAttitude(int row) { return row % 5 == 0; }
bool hasFix(int row) { return row % 20 == 0; }

Xyz times(const Xyz& v, double factor) { return {v[0] * factor, v[1] * factor, v[2] * factor}; }
Xyz zUp(const Xyz& v) { return {v[0], -v[1], -v[2]}; }
U64 microsecondsOf(int row) { return U64(std::llround(timeOf(row) * 1e6)); }
double headingOf(int row) { return std::fmod(yawOf(row) / degree, 360); }
double course() { return std::atan2(velocity[1], velocity[0]) / degree; }

std::array<std::int16_t, 3> milligaussOf(int row) {
  const auto part = [row](std::size_t axis) { return std::int16_t(std::lround(10 * fieldOf(row)[axis])); };
  return {part(0), part(1), part(2)};
}

}  // namespace

double timeOf(int row) { return start + step * row; }
double yawOf(int row) { return 0.25 + rate * step * row; }
Xyz fieldOf(int row) { return {20 * std::cos(yawOf(row)), -20 * std::sin(yawOf(row)), 44}; }

std::string asUlog(int rows) {
  using namespace ulog;
  std::string file =
      ulog::start() + parameter("MAV_TYPE", 2) + parameter("EKF2_GPS_DELAY", 110.0F) +
      topic(0, "sensor_combined", "float[3] gyro_rad;float[3] accelerometer_m_s2;uint8_t[4] _padding0;") +
      topic(1, "vehicle_magnetometer", "float[3] magnetometer_ga;") +
      topic(2, "vehicle_attitude", "float[4] q;") +
      topic(3, "vehicle_gps_position", "float vel_n_m_s;float vel_e_m_s;float vel_d_m_s;uint8_t fix_type;") +
      topic(4, "actuator_outputs", "float[16] output;");
  for (int row = 0; row < rows; ++row) {
    const double time = timeOf(row);
    const double half = yawOf(row) / 2;
    file += data(0, time, floats({0, 0, rate}) + floats(force));
    file += hasField(row) ? data(1, time, floats(times(fieldOf(row), 0.01))) : "";
    file +=
        hasAttitude(row) ? data(2, time, pack(float(std::cos(half)), floats({0, 0, std::sin(half)}))) : "";
    file += hasFix(row) ? data(3, time, pack(floats(velocity), U8(3))) : "";
    file += data(4, time, std::string(64, '\0'));
  }
  return file;
}

std::string asDataFlash(int rows) {
  using namespace dataflash;
  std::string file = dataflash::start("ArduCopter V4.5.1 (0123abcd)") + parameter("GPS1_DELAY_MS", 110) +
                     format(10, 33, "IMU", "QBffffff", "TimeUS,I,GyrX,GyrY,GyrZ,AccX,AccY,AccZ") +
                     format(11, 16, "MAG", "QBhhhB", "TimeUS,I,MagX,MagY,MagZ,Health") +
                     format(12, 14, "ATT", "QccC", "TimeUS,Roll,Pitch,Yaw") +
                     format(13, 22, "GPS", "QBBfff", "TimeUS,I,Status,Spd,GCrs,VZ");
  for (int row = 0; row < rows; ++row) {
    const U64 time = microsecondsOf(row);
    file += message(10, pack(time, U8(0), floats({0, 0, rate}), floats(force)));
    file += message(10, pack(time, U8(1), floats({0, 0, 2 * rate}), floats(force)));
    file += hasField(row) ? message(11, pack(time, U8(0), milligaussOf(row), U8(1))) : "";
    file += hasAttitude(row) ? message(12, pack(time, U32(0), U16(std::lround(100 * headingOf(row))))) : "";
    file += hasFix(row) ? message(13, pack(time, U8(0), U8(3), floats({5, course(), velocity[2]}))) : "";
  }
  return file;
}

std::string asDataFlashText(int rows) {
  std::string file =
      "FMT, 128, 89, FMT, BBnNZ, Type,Length,Name,Format,Columns\n"
      "FMT, 1, 23, PARM, Nf, Name,Value\n"
      "FMT, 2, 67, MSG, Z, Message\n"
      "FMT, 10, 36, IMU, QBffffff, TimeUS,I,GyrX,GyrY,GyrZ,AccX,AccY,AccZ\n"
      "FMT, 11, 19, MAG, QBhhhB, TimeUS,I,MagX,MagY,MagZ,Health\n"
      "FMT, 12, 17, ATT, QccC, TimeUS,Roll,Pitch,Yaw\n"
      "FMT, 13, 25, GPS, QBBfff, TimeUS,I,Status,Spd,GCrs,VZ\n"
      "MSG, ArduCopter V4.5.1 (0123abcd)\n"
      "PARM, GPS1_DELAY_MS, 110\n";
  for (int row = 0; row < rows; ++row) {
    const U64 time = microsecondsOf(row);
    const auto [x, y, z] = milligaussOf(row);
    for (int imu = 0; imu < 2; ++imu) {
      file += fmt::format("IMU, {0}, {1}, {4:.7f}, {4:.7f}, {2:.7f}, {4:.7f}, {4:.7f}, {3:.6f}\n", time, imu,
                          rate * (imu + 1), force[2], 0.0);
    }
    file += hasField(row) ? fmt::format("MAG, {}, 0, {}, {}, {}, 1\n", time, x, y, z) : "";
    file += hasAttitude(row) ? fmt::format("ATT, {}, 0.00, 0.00, {:.2f}\n", time, headingOf(row)) : "";
    file += hasFix(row) ? fmt::format("GPS, {}, 0, 3, 5, {:.4f}, {}\n", time, course(), velocity[2]) : "";
  }
  return file;
}

ros::Recording asRos(int rows, ros::Encoding encoding, const std::string& compression) {
  ros::Recording recording = {{{"/imu/data", "sensor_msgs/Imu"},
                               {"/imu/mag", "sensor_msgs/MagneticField"},
                               {"/gps/fix_velocity", "geometry_msgs/TwistStamped"},
                               {"/cmd_vel", "geometry_msgs/TwistStamped"}},
                              {},
                              compression};
  for (int row = 0; row < rows; ++row) {
    const auto add = [&](U16 topic, const std::vector<double>& values) {
      const double latency = 0.003 * (topic + 1);
      recording.messages.push_back(
          {topic, timeOf(row) + latency, ros::stamped(encoding, timeOf(row), "imu_link", values)});
    };
    const double half = (90 * degree - yawOf(row)) / 2;  // from east, anticlockwise
    add(0, ros::imu(zUp({0, 0, rate}), zUp(force), {0, 0, std::sin(half), std::cos(half)}));
    if (hasField(row)) {
      add(1, ros::vector(zUp(times(fieldOf(row), 1e-6)), 9));
    }
    if (hasFix(row)) {
      add(2, ros::vector({velocity[1], velocity[0], -velocity[2]}, 3));
      add(3, ros::vector({9, 9, 9}, 3));
    }
  }
  return recording;
}

std::string as(const std::string& format, int rows) {
  if (format == "ulog") {
    return asUlog(rows);
  }
  if (format == "zip") {
    return zipped({{"turn.ulg", asUlog(rows)}});
  }
  if (format == "dataflash" || format == "dataflash-text") {
    return format == "dataflash" ? asDataFlash(rows) : asDataFlashText(rows);
  }
  const std::size_t dash = format.find('-');
  const std::string container = format.substr(0, dash);
  const std::string compression = dash == std::string::npos ? "" : format.substr(dash + 1);
  if (container == "bag") {
    return ros::bag(asRos(rows, ros::Encoding::ros1, compression));
  }
  if (container == "mcap") {
    return ros::mcap(asRos(rows, ros::Encoding::cdr, compression), !compression.empty());
  }
  throw std::invalid_argument("there is no format " + format);
}

}  // namespace dcm::test::turn
