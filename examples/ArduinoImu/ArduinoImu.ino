// Attitude from the IMU on one of Arduino's own boards, at 115200 baud. It prints the readings in the
// library's axes, for the live page, which finds those and the errors. Paste what the page gives in below.
//
// There is nothing to wire. Install the library that is included for your board.
#ifndef NANO_33_BLE_REVISION
#define NANO_33_BLE_REVISION 2  // or 1, for the first Nano 33 BLE and BLE Sense
#endif

#if defined(ARDUINO_SAMD_NANO_33_IOT) || defined(ARDUINO_AVR_UNO_WIFI_REV2)
#include <Arduino_LSM6DS3.h>
#elif defined(ARDUINO_NANO_RP2040_CONNECT)
#include <Arduino_LSM6DSOX.h>
#elif NANO_33_BLE_REVISION == 1
#include <Arduino_LSM9DS1.h>
#define HAS_MAGNETOMETER
#else
#include <Arduino_BMI270_BMM150.h>
#define HAS_MAGNETOMETER
#define HAS_BOSCH_GYRO
#endif
#include <dcm.h>
#include <examples/drivers/log_lines.h>

// ======== Paste the live page's C++ over this. Until then the axes are a guess, and wrong for most. ========
constexpr auto faceUp = dcm::mounting<dcm::Axis::x, -dcm::Axis::y, -dcm::Axis::z>();
constexpr dcm::Gyroscope<float> gyro(dcm::units::radianPerSecond, faceUp);
constexpr dcm::Accelerometer<float> accelerometer(dcm::units::metrePerSecondSquared, faceUp);
constexpr dcm::Magnetometer<float> magnetometer(dcm::units::microtesla, faceUp);

void prepare(dcm::Filter<float, dcm::HardIron>& /*filter*/) {}
// ======== End of what to paste over ========

#ifdef HAS_BOSCH_GYRO
constexpr float gyroUnit = dcm::units::degreePerSecond;
#else
// ST's gyros count in steps of 0.07°/s, which the libraries take for 2000/32768.
constexpr float gyroUnit = 0.07 * 32768 / 2000 * dcm::units::degreePerSecond;
#endif
constexpr float accelerometerUnit = dcm::units::g;

#if defined(FLASHEND) && FLASHEND < 0x10000
dcm::LightFilter<float> filter;  // learns no hard iron, and needs no prepare()
#else
dcm::Filter<float, dcm::HardIron> filter;
#endif
dcm::Clock<float> sampleClock;

bool readChips(lines::Sample& sample) {
  dcm::Vector3<float> rate;
  dcm::Vector3<float> force;
  sample.time = micros();
  if (!IMU.readGyroscope(rate.x, rate.y, rate.z) || !IMU.readAcceleration(force.x, force.y, force.z)) {
    return false;
  }
  sample.rate = rate * gyroUnit;
  sample.specificForce = force * accelerometerUnit;
#ifdef HAS_MAGNETOMETER
  sample.hasField =
      IMU.magneticFieldAvailable() && IMU.readMagneticField(sample.field.x, sample.field.y, sample.field.z);
#endif
  return true;
}

void setup() {
  Serial.begin(115200);
  filter.settings().accelerometerRange = 4 * dcm::units::g;
#if !defined(FLASHEND) || FLASHEND >= 0x10000
  prepare(filter);
#endif
  while (!IMU.begin()) {
    Serial.println(F("The IMU does not answer. Is the right library included for this board and revision?"));
    delay(1000);
  }
  lines::printHeader();
}

void loop() {
  lines::Sample sample = {};
  if (!IMU.gyroscopeAvailable() || !readChips(sample)) {
    return;
  }
  lines::printSample(sample);

  filter.update(gyro(sample.rate), accelerometer(sample.specificForce), sampleClock.step(sample.time));
  if (sample.hasField) {
    filter.updateMagnetometer(magnetometer(sample.field));
  }
  lines::printAttitude(filter);
}
