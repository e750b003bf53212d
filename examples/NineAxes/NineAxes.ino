// Attitude and compass heading from a calibrated MPU-9250, at 115200 baud.
//
// Wiring on an Uno: SDA to A4, SCL to A5, GND and AD0 to GND, VCC to 3.3V. The chip is not 5 V tolerant: use
// a breakout with level shifting. It faces up, with its X arrow forward.
#include <dcm.h>
#include <examples/drivers/mpu.h>

// To calibrate, record the Logger sketch while you turn the finished device every way, resting it on each
// side. Run `dcm calibrate log.csv --output device.cal` and put the numbers that it prints here.
constexpr dcm::Correction accelerometerErrors({0, 0, 0}, {1, 1, 1});         // offset in m/s², gains
constexpr dcm::Correction iron({0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1});  // hard in µT, soft
constexpr float declination = 0 * dcm::units::degree;                        // east of true north

using T = dcm::Fixed32;  // or float, on a chip with an FPU
constexpr dcm::Gyroscope<T> gyro(mpu::gyroCounts, mpu::faceUp);
constexpr dcm::Accelerometer<T> accelerometer(mpu::accelerometerCounts, mpu::faceUp, accelerometerErrors);
constexpr dcm::Magnetometer<T> magnetometer(mpu::compassCounts, mpu::compassFaceUp, iron);

constexpr uint32_t linePeriod = 100;  // ms

mpu::Imu imu;
mpu::Compass compass;
dcm::Filter<T> filter;
dcm::Clock<T> sampleClock;

void report() {
  constexpr dcm::Scale<dcm::Angle<T>> inDegrees(dcm::units::degree);
  const auto angles = filter.euler();
  Serial.print(F("roll:"));
  Serial.print(inDegrees.counts(angles.roll));
  Serial.print(F(",pitch:"));
  Serial.print(inDegrees.counts(angles.pitch));
  Serial.print(F(",heading:"));
  Serial.print(inDegrees.counts(filter.heading()) % 360);
  Serial.print(F(",disturbed:"));
  Serial.println(filter.status().has(dcm::Flag::magneticDisturbance));
}

void setup() {
  Serial.begin(115200);
  filter.settings().gyroRange = mpu::gyroRange;
  filter.settings().accelerometerRange = mpu::accelerometerRange;
  filter.settings().declination = declination;
  imu.connect();
  compass.connect();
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
  filter.update(gyro(imu.rate), accelerometer(imu.specificForce), sampleClock.step(imu.time));
  if (compass.read()) {
    filter.updateMagnetometer(magnetometer(compass.field));
  }

  static uint32_t reportedAt = 0;
  if (millis() - reportedAt >= linePeriod) {
    reportedAt = millis();
    report();
  }
}
