#pragma once

#include <dcm/geometry/euler.hpp>
#include <dcm/geometry/quaternion.hpp>
#include <dcm/status.hpp>
#include <optional>

namespace dcm::tools {

/// What a filter has learned of its sensors, beyond the calibration that the rows came with.
struct LearnedValues {
  /// Each part is empty, in every row, if the filter does not give it. NaN is not known yet.
  template <class Value>
  struct Entry {
    std::optional<Value> value;
    std::optional<Value> uncertainty;
  };

  Entry<Vector3<double>> hardIron;  ///< µT
  Entry<Vector3<double>> gyroGain;  ///< What each axis reads for a true rate of 1.
  Entry<double> accelerometerLatency;
  Entry<double> magnetometerLatency;
  Entry<double> compassOffset;
};

/// What a filter says after a row, in SI units and the frame of the options.
struct Estimate {
  double time = 0;
  Quaternion<double> attitude;
  EulerAngles<double> euler{};
  Vector3<double> gyroBias;
  std::optional<double> tiltUncertainty;
  std::optional<double> headingUncertainty;
  std::optional<Vector2<double>> wind;  ///< North and east; for a plane only.
  Status status;
  std::optional<Vector3<double>>
      reset;  ///< The rotation vector, in the earth's axes, of a reset in this row.
  std::optional<LearnedValues> learned;
};

}  // namespace dcm::tools
