// Prints a log of an MPU-9250 or MPU-6050 at 115200 baud, for the live page. Or save it as it is, for `dcm
// check` and `dcm calibrate`: let the device rest for a few seconds, then turn it every way for a minute.
//
// Wiring on an Uno: SDA to A4, SCL to A5, GND and AD0 to GND, VCC to 3.3V, or to 5V on a breakout with a
// regulator. The chip faces up, with its X arrow forward.
#include <dcm.h>
#include <examples/drivers/log_lines.h>
#include <examples/drivers/mpu.h>

constexpr dcm::Gyroscope<float> gyro(mpu::gyroCounts, mpu::faceUp);
constexpr dcm::Accelerometer<float> accelerometer(mpu::accelerometerCounts, mpu::faceUp);
constexpr dcm::Magnetometer<float> magnetometer(mpu::compassCounts, mpu::compassFaceUp);

mpu::Imu imu;
mpu::Compass compass;

void setup() {
  Serial.begin(115200);
  while (!Serial) {  // a board with native USB would lose the header
  }
  imu.connect();
  compass.connect();
  lines::printHeader();
}

void loop() {
  if (!imu.due()) {
    return;
  }
  if (!imu.read()) {
    imu.connect();
    compass.connect();
    return;
  }
  const bool hasField = compass.read();
  lines::printSample(
      {imu.time, gyro(imu.rate), accelerometer(imu.specificForce), magnetometer(compass.field), hasField});
}
