// Attitude from any sensors with an Adafruit Unified Sensor library, at 115200 baud. It prints their readings
// as they come, for the live page, which finds their axes and errors. Paste what the page gives in below.
//
// As it stands it is for an LSM6DSOX with an LIS3MDL on I²C, with Adafruit's libraries of those names. For
// other chips, change the two includes, the two objects and startChips(). An Uno has no room for a filter
// beside these libraries, so there it only prints the readings.
#include <Adafruit_LIS3MDL.h>
#include <Adafruit_LSM6DSOX.h>
#include <dcm.h>
#include <examples/drivers/log_lines.h>

Adafruit_LSM6DSOX imu;
Adafruit_LIS3MDL compass;

// ======== Paste the live page's C++ over this. It is for chips that face up, with X forward. ========
constexpr auto faceUp = dcm::mounting<dcm::Axis::x, -dcm::Axis::y, -dcm::Axis::z>();
constexpr dcm::Gyroscope<float> gyro(dcm::units::radianPerSecond, faceUp);
constexpr dcm::Accelerometer<float> accelerometer(dcm::units::metrePerSecondSquared, faceUp);
constexpr dcm::Magnetometer<float> magnetometer(dcm::units::microtesla, faceUp);

void prepare(dcm::Filter<float, dcm::HardIron>& /*filter*/) {}
// ======== End of what to paste over ========

constexpr uint32_t samplePeriod = 10000;  // µs

#if defined(FLASHEND) && FLASHEND < 0x10000
dcm::LightFilter<float> filter;  // learns no hard iron, and needs no prepare()
constexpr bool hasRoomForFilter = FLASHEND >= 0x8000;
#else
dcm::Filter<float, dcm::HardIron> filter;
constexpr bool hasRoomForFilter = true;
#endif
dcm::Clock<float> sampleClock;
Adafruit_Sensor* gyroChip = nullptr;
Adafruit_Sensor* accelerometerChip = nullptr;
Adafruit_Sensor* magnetometerChip = nullptr;  // stays so without one

void startChips() {
  while (!imu.begin_I2C()) {
    Serial.println(F("The IMU does not answer. Check the wiring."));
    delay(1000);
  }
  imu.setGyroRange(LSM6DS_GYRO_RANGE_2000_DPS);
  imu.setAccelRange(LSM6DS_ACCEL_RANGE_16_G);
  gyroChip = imu.getGyroSensor();
  accelerometerChip = imu.getAccelerometerSensor();
  if (compass.begin_I2C()) {
    magnetometerChip = &compass;
  } else {
    Serial.println(F("The compass does not answer. Going on with six axes."));
  }
  Wire.setClock(400000);
}

// Acceleration, rate and field all begin with an event's first three numbers.
bool readChip(Adafruit_Sensor* chip, dcm::Vector3<float>& reading) {
  sensors_event_t event;
  if (chip == nullptr || !chip->getEvent(&event)) {
    return false;
  }
  reading = {event.data[0], event.data[1], event.data[2]};
  return true;
}

void setup() {
  Serial.begin(115200);
#if !defined(FLASHEND) || FLASHEND >= 0x10000
  prepare(filter);
#endif
  startChips();
  lines::printHeader();
}

void loop() {
  static lines::Sample sample = {};
  if (micros() - sample.time < samplePeriod) {
    return;
  }
  sample.time = micros();
  if (!readChip(gyroChip, sample.rate) || !readChip(accelerometerChip, sample.specificForce)) {
    return;
  }
  sample.hasField = readChip(magnetometerChip, sample.field);
  lines::printSample(sample);
  if (!hasRoomForFilter) {
    return;
  }

  filter.update(gyro(sample.rate), accelerometer(sample.specificForce), sampleClock.step(sample.time));
  if (sample.hasField) {
    filter.updateMagnetometer(magnetometer(sample.field));
  }
  lines::printAttitude(filter);
}
