// Attitude and compass heading from an MPU-9250, at 115200 baud. Wave it about until `calibrated` is 1: it
// learns the compass's hard iron, and keeps it in the first nine bytes of EEPROM for the next start.
// An Uno has no room to learn. Let it lie still for a second; it takes the iron given below, and what is
// stored.
//
// Wiring on an Uno: SDA to A4, SCL to A5, GND and AD0 to GND, VCC to 3.3V. The chip is not 5 V tolerant: use
// a breakout with level shifting. It faces up, with its X arrow forward.
#include <dcm.h>
#include <examples/drivers/iron_store.h>
#include <examples/drivers/mpu.h>
#include <examples/drivers/small_chip.h>

// For soft iron and the accelerometer, run the Logger sketch on the finished device, with the live page or
// `dcm calibrate`. Put the numbers of the Corrections that either prints here.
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
#ifdef SMALL_CHIP
dcm::PremerlaniFilter<T> filter;
dcm::Vector3<dcm::Field<T>> storedOffset;
#else
dcm::Filter<T, dcm::HardIron> filter;
#endif
store::HardIron<> storedIron;
dcm::Clock<T> sampleClock;
bool hasField = false;
bool isIronKnown = iron.offset.x != 0 || iron.offset.y != 0 || iron.offset.z != 0;

void report() {
  constexpr dcm::Scale<dcm::Angle<T>> inDegrees(dcm::units::degree);
  const auto angles = filter.euler();
  Serial.print(F("roll:"));
  Serial.print(inDegrees.counts(angles.roll));
  Serial.print(F(",pitch:"));
  Serial.print(inDegrees.counts(angles.pitch));
  Serial.print(F(",heading:"));
  Serial.print(inDegrees.counts(filter.heading()) % 360);
  Serial.print(F(",calibrated:"));
  Serial.print(hasField && isIronKnown);
  Serial.print(F(",disturbed:"));
  Serial.println(filter.status().has(dcm::Flag::magneticDisturbance));
}

void setup() {
  Serial.begin(115200);
  filter.settings().gyroRange = mpu::gyroRange;
  filter.settings().accelerometerRange = mpu::accelerometerRange;
  filter.settings().declination = declination;
  if (!store::hasEeprom) {
    Serial.println(F("This board has no EEPROM, so the hard iron is learned afresh at each start."));
  }
#ifdef SMALL_CHIP
  isIronKnown = storedIron.read(storedOffset) || isIronKnown;
#else
  if (!storedIron.load(filter) && isIronKnown) {
    filter.setHardIron({0, 0, 0});
  }
#endif
  imu.connect();
  compass.connect();
}

void loop() {
  if (!imu.due()) {
    return;
  }
  if (!imu.read()) {
    hasField = false;
    imu.connect();
    compass.connect();
    return;
  }
  const auto rate = gyro(imu.rate);
  const auto dt = sampleClock.step(imu.time);
#ifdef SMALL_CHIP
  measureBiasOnce(filter, rate, dt);
#endif
  filter.update(rate, accelerometer(imu.specificForce), dt);
  if (compass.read()) {
    hasField = true;
#ifdef SMALL_CHIP
    filter.updateMagnetometer(magnetometer(compass.field) - storedOffset);
#else
    filter.updateMagnetometer(magnetometer(compass.field));
    isIronKnown = !filter.status().has(dcm::Flag::compassUncalibrated);
    storedIron.keep(filter);
#endif
  }

  static uint32_t reportedAt = 0;
  if (millis() - reportedAt >= linePeriod) {
    reportedAt = millis();
    report();
  }
}
