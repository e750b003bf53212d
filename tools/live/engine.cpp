// The library, as the live page calls it. Lists of numbers come in through `reserve`, and a function that
// returns a pointer gives a list back. page/engine.js is the other side.
#include <dcm/desktop/calibration.hpp>

#include <dcm/dcm.hpp>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "moves.hpp"

namespace {

using Vector = dcm::Vector3<double>;

/// Time step, rate, force and field.
constexpr std::size_t rowSize = 10;

struct Device {
  dcm::Gyroscope<float> gyro;
  dcm::Accelerometer<float> accelerometer;
  dcm::Magnetometer<float> magnetometer;
  dcm::Filter<float, dcm::HardIron> filter;
};

std::vector<double> given;
std::vector<double> answer;
std::string reason;
std::optional<Device> device;
std::vector<dcm::live::Move> moves;

Vector vectorAt(std::size_t i) { return {given[i], given[i + 1], given[i + 2]}; }
Eigen::Vector3d columnAt(std::size_t i) { return Eigen::Vector3d(&given[i]); }
Eigen::Matrix3d matrixAt(std::size_t i) { return Eigen::Matrix3d(&given[i]).transpose(); }

/// From a unit, an offset and three rows, which hold the axes too.
template <class Sensor>
Sensor sensorAt(std::size_t i) {
  return Sensor(given[i], dcm::Mounting(),
                {vectorAt(i + 1), vectorAt(i + 4), vectorAt(i + 7), vectorAt(i + 10)});
}

/// From rows, whose time step is the pose's duration.
std::vector<dcm::StillPose> givenPoses() {
  std::vector<dcm::StillPose> poses;
  for (std::size_t i = 0; i < given.size(); i += rowSize) {
    poses.push_back({0, given[i], vectorAt(i + 1), vectorAt(i + 4)});
  }
  return poses;
}

const double* reply(std::initializer_list<double> numbers, std::initializer_list<Vector> vectors = {}) {
  answer = numbers;
  for (const Vector& v : vectors) {
    answer.insert(answer.end(), {v.x, v.y, v.z});
  }
  return answer.data();
}

const double* replyWith(const dcm::CalibrationFit& fit) {
  reason = fit.declined;
  const auto& [offset, gain] = fit.correction;
  const double wild = static_cast<double>(fit.outliers) / static_cast<double>(fit.samples);
  return reply({fit ? 1.0 : 0.0, fit.strength, fit.residual, fit.offsetUncertainty, wild},
               {offset, gain.x, gain.y, gain.z});
}

}  // namespace

#define EXPORTED(name) __attribute__((export_name(#name))) name

double* EXPORTED(reserve)(std::size_t count) {
  given.resize(count);
  return given.data();
}

void EXPORTED(restart)(bool isIronKnown) {
  constexpr std::size_t sensorSize = 13;
  device.emplace(Device{sensorAt<dcm::Gyroscope<float>>(0),
                        sensorAt<dcm::Accelerometer<float>>(sensorSize),
                        sensorAt<dcm::Magnetometer<float>>(2 * sensorSize),
                        {}});
  if (isIronKnown) {
    device->filter.setHardIron({0, 0, 0});
  }
}

void EXPORTED(update)(float step, float gx, float gy, float gz, float ax, float ay, float az) {
  device->filter.update(device->gyro(gx, gy, gz), device->accelerometer(ax, ay, az), step);
}

void EXPORTED(updateMagnetometer)(float x, float y, float z) {
  device->filter.updateMagnetometer(device->magnetometer(x, y, z));
}

const double* EXPORTED(estimate)() {
  const auto& filter = device->filter;
  const auto q = filter.quaternion();
  const auto angles = filter.euler();
  return reply({q.w, q.x, q.y, q.z, angles.roll, angles.pitch, filter.heading(), filter.tiltUncertainty(),
                filter.headingUncertainty(), static_cast<double>(filter.status().bits())});
}

const char* EXPORTED(flagName)(std::uint8_t bit) { return dcm::name(static_cast<dcm::Flag>(bit)); }

/// The last still pose in the rows, or one of no duration.
const double* EXPORTED(lastStillPose)() {
  dcm::StillPoseFinder finder;
  double time = 0;
  for (std::size_t i = 0; i < given.size(); i += rowSize) {
    time += given[i];
    finder.add(time, vectorAt(i + 1), vectorAt(i + 4));
    finder.addMagnetometer(vectorAt(i + 7));
  }
  const std::vector<dcm::StillPose> poses = finder.finish();
  const dcm::StillPose pose = poses.empty() ? dcm::StillPose() : poses.back();
  return reply({pose.duration, time - pose.start - pose.duration, pose.fieldMoved ? 1.0 : 0.0},
               {pose.rate, pose.specificForce});
}

const double* EXPORTED(fitGyroBias)() { return replyWith(dcm::fitGyroBias(givenPoses())); }
const double* EXPORTED(fitAccelerometer)() { return replyWith(dcm::fitAccelerometer(givenPoses())); }

const double* EXPORTED(fitMagnetometer)() {
  std::vector<Vector> fields;
  for (std::size_t i = 0; i < given.size(); i += 3) {
    fields.push_back(vectorAt(i));
  }
  return replyWith(dcm::fitMagnetometer(fields));
}

/// Of the last fit.
const char* EXPORTED(declined)() { return reason.c_str(); }

void EXPORTED(clearMoves)() { moves.clear(); }

void EXPORTED(addMove)() {
  dcm::live::Move& move = moves.emplace_back();
  for (std::size_t i = 0; i < given.size(); i += rowSize) {
    move.push_back({given[i], columnAt(i + 1), columnAt(i + 4), columnAt(i + 7)});
  }
}

const double* EXPORTED(matchGyro)() {
  const dcm::live::GyroMatch match = dcm::live::matchGyro(moves, matrixAt(0));
  return reply({match.unit, match.misfit, match.lastTurn});
}

const double* EXPORTED(matchField)() {
  const auto [misfit, offset, strength, dip] = dcm::live::matchField(moves, matrixAt(0), matrixAt(9));
  return reply({misfit, strength, dip, offset.x(), offset.y(), offset.z()});
}
