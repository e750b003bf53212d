#include "calibrate/calibrator.hpp"

#include <dcm/desktop/calibration.hpp>

namespace dcm::tools {
namespace {

std::optional<Correction> correctionOf(const CalibrationFit& fit) {
  return fit ? std::optional(fit.correction) : std::nullopt;
}

}  // namespace

Calibration CalibrationFits::calibration() const {
  Calibration result;
  result.gyro = correctionOf(gyro);
  result.accelerometer = correctionOf(accelerometer);
  result.magnetometer = correctionOf(magnetometer);
  return result;
}

void Calibrator::add(const Row& row) {
  if (row.magnetometer) {
    poses_.addMagnetometer(vectorOf(*row.magnetometer));
    keepField(vectorOf(*row.magnetometer));
  }
  if (row.accelerometer) {
    force_ = row.accelerometer;
  }
  hasGyro_ = hasGyro_ || row.gyro;
  if (force_ && (hasGyro_ ? row.gyro : row.accelerometer)) {
    poses_.add(row.time, vectorOf(row.gyro.value_or(Triple{})), vectorOf(*force_));
  }
}

/// Whenever the store is full, every other reading goes, and from then on half as many are taken.
void Calibrator::keepField(const Vector3<double>& field) {
  constexpr std::size_t mostFields = 20000;
  if (fieldsSeen_++ % fieldStride_ != 0) {
    return;
  }
  fields_.push_back(field);
  if (fields_.size() == mostFields) {
    for (std::size_t i = 0; i < mostFields / 2; ++i) {
      fields_[i] = fields_[2 * i];
    }
    fields_.resize(mostFields / 2);
    fieldStride_ *= 2;
  }
}

CalibrationFits Calibrator::finish() {
  const std::vector<StillPose> poses = poses_.finish();
  const CalibrationFit absent = detail::declined("The log has none.");
  const CalibrationFit blind = detail::declined("Without an accelerometer, rest cannot be recognized.");
  return {!hasGyro_ ? absent
          : force_  ? fitGyroBias(poses)
                    : blind,
          force_ ? fitAccelerometer(poses) : absent, fields_.empty() ? absent : fitMagnetometer(fields_)};
}

}  // namespace dcm::tools
