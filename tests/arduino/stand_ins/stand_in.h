// The few calls of Adafruit's and Arduino's sensor libraries that the sketches make, on the emulator's MPU.
#pragma once

#include <dcm.h>
#include <examples/drivers/mpu.h>

namespace stand_in {

/// The chip has its own axes, faces up, and has X forward.
constexpr dcm::Gyroscope<float> rateOf(mpu::gyroCounts);
constexpr dcm::Accelerometer<float> forceOf(mpu::accelerometerCounts);
constexpr dcm::Magnetometer<float> fieldOf(mpu::compassCounts,
                                           dcm::mounting<dcm::Axis::y, dcm::Axis::x, -dcm::Axis::z>());
static mpu::Imu chip;

inline bool begin() {
  uint8_t model = 0;
  bus::begin();
  if (!bus::Registers{0x68}.read(0x75, &model, 1)) {
    return false;
  }
  chip.connect();
  return true;
}

inline int give(const dcm::Vector3<float>& v, double unit, float& x, float& y, float& z) {
  x = v.x / unit;
  y = v.y / unit;
  z = v.z / unit;
  return 1;
}

}  // namespace stand_in
