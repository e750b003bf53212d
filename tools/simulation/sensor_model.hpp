#pragma once

#include <dcm/geometry/vector.hpp>
#include <limits>

namespace dcm::tools {

/// How a simulated sensor differs from a perfect one, in the sensor's unit. As constructed it is perfect, and
/// has a sample in every row. One that measures a single number uses x.
struct SensorModel {
  static constexpr double unlimited = std::numeric_limits<double>::infinity();

  double rate = unlimited;  ///< Hz, and never above the log's; 0 for a sensor that is not there
  double delay = 0;         ///< s from the moment measured to the row that has it
  double noise = 0;         ///< standard deviation of each sample
  double noiseDensity = 0;  ///< per √Hz: white noise that grows with the rate
  Vector3<double> bias;
  double biasWalk = 0;         ///< per √s
  Vector3<double> scaleError;  ///< 0.01 reads 1 % high
  double range = unlimited;    ///< each axis is clipped to ±range
};

/// Sensors of the kind found on a hobby flight controller.
namespace sensors {

SensorModel absent();
SensorModel gyro();           ///< ±2000°/s, 0.01°/s/√Hz, a bias near 0.5°/s, 0.2 % of scale
SensorModel accelerometer();  ///< ±16 g, 0.3 mg/√Hz, a bias near 3 mg, 0.2 % of scale
SensorModel magnetometer();   ///< 50 Hz, 0.4 µT, calibrated to 0.2 µT
SensorModel gps();            ///< 5 Hz, 0.2 s late, 0.08 m/s
SensorModel airspeed();       ///< 20 Hz, 0.3 m/s, 2 % of scale
SensorModel wheelSpeed();     ///< 20 Hz, 0.03 m/s, 1 % of scale

}  // namespace sensors
}  // namespace dcm::tools
