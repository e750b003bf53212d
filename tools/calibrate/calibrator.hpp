#pragma once

#include <dcm/desktop/calibration_fit.hpp>
#include <dcm/desktop/calibration_poses.hpp>
#include <vector>

#include "calibrate/calibration.hpp"

namespace dcm::tools {

struct CalibrationFits {
  CalibrationFit gyro;
  CalibrationFit accelerometer;
  CalibrationFit magnetometer;

  /// The corrections that could be determined.
  Calibration calibration() const;
  bool any() const { return gyro || accelerometer || magnetometer; }
};

/// Gathers from a log's rows what the fits need. Its memory does not grow with the rows.
class Calibrator {
 public:
  void add(const Row& row);

  /// Call once, after the last row.
  CalibrationFits finish();

 private:
  void keepField(const Vector3<double>& field);

  StillPoseFinder poses_;
  std::optional<Triple> force_;  ///< the latest, for logs whose sensors have rows of their own
  bool hasGyro_ = false;
  std::vector<Vector3<double>> fields_;
  std::size_t fieldsSeen_ = 0;
  std::size_t fieldStride_ = 1;
};

}  // namespace dcm::tools
