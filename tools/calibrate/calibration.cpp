#include "calibrate/calibration.hpp"

#include <Eigen/LU>

#include "simulation/rotations.hpp"

namespace dcm::tools {

void Calibration::apply(Row& row) const {
  for (std::size_t sensor = 0; sensor < sensorCount; ++sensor) {
    const std::optional<Correction>& correction = ofSensor(*this, sensor);
    std::optional<Triple>& sample = ofSensor(row, sensor);
    if (correction && sample && (sensor == gyroIndex || *sample != Triple{})) {
      sample = tripleOf(correction->gain * (vectorOf(*sample) - correction->offset));
    }
  }
}

void Calibration::addMagnetometerOffset(const Triple& offset) {
  magnetometer = withOffset(magnetometer.value_or(Correction()), vectorOf(offset));
}

void Calibration::turnTo(std::size_t sensor, const Axes& to) {
  const Matrix3<double> turn = matrixOf(changeOfAxes(axes[sensor].value_or(to), to));
  if (std::optional<Correction>& correction = ofSensor(*this, sensor)) {
    correction->offset = turn * correction->offset;
    correction->gain = turnedGain(correction->gain, turn);
  }
  axes[sensor] = to;
}

void Calibration::keep(Calibration earlier) {
  // A sensor that is not in the later log follows the others to their new axes.
  Axes change;
  for (std::size_t sensor = sensorCount; sensor-- > 0;) {
    const std::optional<Axes>&before = earlier.axes[sensor], &now = axes[sensor];
    change = before && now ? changeOfAxes(*before, *now) : change;
  }
  for (std::size_t sensor = 0; sensor < sensorCount; ++sensor) {
    if (const std::optional<Axes> before = earlier.axes[sensor]) {
      earlier.turnTo(sensor, axes[sensor].value_or(before->then(change)));
    }
    std::optional<Correction>& own = ofSensor(*this, sensor);
    const std::optional<Correction>& kept = ofSensor(earlier, sensor);
    if (own && kept && !hasGain(*own)) {
      own->gain = kept->gain;
    } else if (!own && (kept || !axes[sensor])) {
      own = kept;
      units[sensor] = earlier.units[sensor];
      axes[sensor] = earlier.axes[sensor];
    }
  }
  for (const auto value :
       {&Calibration::accelerometerLatency, &Calibration::magnetometerLatency, &Calibration::compassOffset}) {
    this->*value = this->*value ? this->*value : earlier.*value;
  }
}

Correction withOffset(Correction correction, const Vector3<double>& offset) {
  const auto& [x, y, z] = correction.gain;
  const Eigen::Matrix3d gain{{x.x, x.y, x.z}, {y.x, y.y, y.z}, {z.x, z.y, z.z}};
  const Eigen::Vector3d before = gain.inverse().lazyProduct(Eigen::Vector3d(offset.x, offset.y, offset.z));
  correction.offset += Vector3<double>(before.x(), before.y(), before.z());
  return correction;
}

Matrix3<double> turnedGain(const Matrix3<double>& gain, const Matrix3<double>& turn) {
  return composed(turn, composed(gain, turn.transposed()));
}

bool hasGain(const Correction& correction) {
  const auto& [x, y, z] = correction.gain;
  return tripleOf(x) != Triple{1, 0, 0} || tripleOf(y) != Triple{0, 1, 0} || tripleOf(z) != Triple{0, 0, 1};
}

}  // namespace dcm::tools
