// Levels a model plane's wings with the control queries of Premerlani and Bizard. GPS keeps the horizon true
// in turns. This is for the bench: it has no radio input, so a pilot cannot take over.
//
// It is for an Uno; a Leonardo's pin 0 is Serial1. Keep the plane still for a second after power-up.
//
// Wiring:
//   MPU-6050: SDA to A4, SCL to A5, GND and AD0 to GND, VCC to 5V on a breakout with a regulator. The chip
//             faces up, with its X arrow to the nose.
//   GPS:      its TX to pin 0 (unplug it to upload), sending NMEA at 9600 baud. Messages go out at that rate.
//   Servo:    signal to pin 9, with a supply of its own and a common ground. A longer pulse rolls right.
#include <dcm.h>
#include <examples/drivers/mpu.h>
#include <examples/drivers/small_chip.h>

#include "nmea.h"

using T = float;
constexpr dcm::Gyroscope<T> gyro(mpu::gyroCounts, mpu::faceUp);
constexpr dcm::Accelerometer<T> accelerometer(mpu::accelerometerCounts, mpu::faceUp);
constexpr dcm::Scale<dcm::Angle<T>> course(dcm::units::degree / 100);
constexpr dcm::Scale<dcm::Speed<T>> groundSpeed(dcm::units::knot / 100);

constexpr float bankGain = 1;    // aileron for each unit of the sine of bank
constexpr float turnGain = 0.3;  // aileron for each rad/s of turn
constexpr float gpsDelay = 0.2;  // s; `dcm check` measures yours
constexpr uint8_t servoPin = 9;
constexpr int servoCentre = 1500;      // µs
constexpr int servoThrow = 500;        // µs
constexpr uint32_t servoPeriod = 20;   // ms
constexpr uint32_t linePeriod = 500;   // ms
constexpr uint32_t gpsTimeout = 3000;  // ms

mpu::Imu imu;
RmcReader gps;
#ifdef SMALL_CHIP
dcm::PremerlaniFilter<T> filter;
#else
dcm::Filter<T, dcm::GpsVelocity> filter;
#endif
dcm::Clock<T> sampleClock;
uint32_t fixAt = 0;

// From −1, roll left, to 1. Upside down, the sine of bank shrinks again, so roll out at full throw.
float aileron() {
  if (filter.isUpsideDown()) {
    return filter.bankSine() > 0 ? -1 : 1;
  }
  const float command = -bankGain * filter.bankSine() - turnGain * filter.turnRate();
  return constrain(command, -1, 1);
}

void pulseServo(float deflection) {
  const int width = servoCentre + servoThrow * deflection;
  digitalWrite(servoPin, HIGH);
  delayMicroseconds(width);
  digitalWrite(servoPin, LOW);
}

void readGps() {
  while (Serial.available()) {
    if (gps.read(Serial.read())) {
      fixAt = millis();
      filter.updateGpsCourse(course(gps.centidegrees), groundSpeed(gps.centiknots));
    }
  }
}

void report() {
  if (millis() - fixAt > gpsTimeout) {
    Serial.println(F("The GPS does not answer on pin 0, or has no fix yet."));
  }
  Serial.print(F("bankSine:"));
  Serial.println(filter.bankSine());
}

void setup() {
  Serial.begin(9600);
  pinMode(servoPin, OUTPUT);
  filter.settings().vehicle = dcm::Vehicle::plane;
  filter.settings().gpsDelay = gpsDelay;
  filter.settings().gyroRange = mpu::gyroRange;
  filter.settings().accelerometerRange = mpu::accelerometerRange;
  imu.connect();
}

void loop() {
  readGps();
  if (!imu.due()) {
    return;
  }
  if (!imu.read()) {
    pulseServo(0);
    imu.connect();
    return;
  }
  const auto rate = gyro(imu.rate);
  const auto dt = sampleClock.step(imu.time);
#ifdef SMALL_CHIP
  measureBiasOnce(filter, rate, dt);
#endif
  filter.update(rate, accelerometer(imu.specificForce), dt);

  static uint32_t pulsedAt = 0;
  static uint32_t reportedAt = 0;
  if (millis() - pulsedAt >= servoPeriod) {
    pulsedAt = millis();
    pulseServo(aileron());
  }
  if (millis() - reportedAt >= linePeriod) {
    reportedAt = millis();
    report();
  }
}
