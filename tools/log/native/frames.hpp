// A ROS message does not say which way its axes point, and drivers differ. The values do.
#pragma once

#include "log/native/decoder.hpp"

namespace dcm::tools::native {

/// Adds to the AxisEvidence of each stream.
class AxisWitness {
 public:
  void add(const Sample& sample);

 private:
  const Stream* imu_ = nullptr;
  double time_ = 0;
  double heading_ = 0;  ///< rad anticlockwise, by the gyro of the first IMU alone
};

/// Whether an IMU is forward-right-down, with its attitude against north-east-down.
bool hasZDown(const Stream& imu);

enum class VelocityAxes { eastNorthUp, northEastDown, body };

VelocityAxes axesOf(const Stream& velocity, const Stream& imu);

}  // namespace dcm::tools::native
