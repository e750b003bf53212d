// Prints a log of an MPU-9250 or MPU-6050 at 115200 baud. Save it as it is, for `dcm check` and `dcm
// calibrate`. Let the device rest for a few seconds, then turn it every way for a minute.
//
// Wiring on an Uno: SDA to A4, SCL to A5, GND and AD0 to GND, VCC to 3.3V, or to 5V on a breakout with a
// regulator. The chip faces up, with its X arrow forward.
#include <dcm.h>
#include <examples/drivers/mpu.h>

constexpr dcm::Gyroscope<float> gyro(mpu::gyroCounts, mpu::faceUp);
constexpr dcm::Accelerometer<float> accelerometer(mpu::accelerometerCounts, mpu::faceUp);
constexpr dcm::Magnetometer<float> magnetometer(mpu::compassCounts, mpu::compassFaceUp);

mpu::Imu imu;
mpu::Compass compass;

void printCells(const dcm::Vector3<float>& v, int decimals) {
  const float cells[] = {v.x, v.y, v.z};
  for (const float cell : cells) {
    Serial.print(',');
    Serial.print(cell, decimals);
  }
}

void setup() {
  Serial.begin(115200);
  while (!Serial) {  // a board with native USB would lose the header
  }
  imu.connect();
  compass.connect();
  Serial.println(F("time_us,gyr_x,gyr_y,gyr_z,acc_x,acc_y,acc_z,mag_x,mag_y,mag_z"));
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
  Serial.print(imu.time);
  printCells(gyro(imu.rate), 4);                    // rad/s
  printCells(accelerometer(imu.specificForce), 2);  // m/s²
  if (compass.read()) {
    printCells(magnetometer(compass.field), 1);  // µT
  } else {
    Serial.print(F(",,,"));
  }
  Serial.println();
}
