// Roll, pitch and heading from an MPU-6050 on an Uno or Leonardo, with no floating point.
// Let it lie still for a second, and open the Serial Monitor or Plotter at 115200 baud. Heading starts at
// zero, as there is no compass.
//
// Wiring: SDA and SCL to the pins so marked (A4 and A5 on an Uno), GND and AD0 to GND, VCC to 5V on a
// breakout with a regulator (GY-521), else 3.3V. The chip faces up, with its X arrow forward.
#include <dcm.h>
#include <examples/drivers/bus.h>
#include <examples/drivers/small_chip.h>

using T = dcm::Fixed32;
using dcm::Axis;

constexpr double gyroRange = 2000 * dcm::units::degreePerSecond;
constexpr double accelerometerRange = 8 * dcm::units::g;
constexpr auto faceUp = dcm::mounting<Axis::x, -Axis::y, -Axis::z>();  // as forward, right and down
constexpr dcm::Gyroscope<T> gyro(dcm::digitalCounts(16, gyroRange), faceUp);
constexpr dcm::Accelerometer<T> accelerometer(dcm::digitalCounts(16, accelerometerRange), faceUp);

constexpr bus::Registers chip{0x68};
constexpr uint32_t samplePeriod = 10000;  // µs
constexpr uint8_t samplesPerLine = 10;

#if defined(SMALL_CHIP) && defined(USBCON)
dcm::PremerlaniFilter<T> filter;  // a Leonardo's USB leaves 6 KB less
#elif defined(SMALL_CHIP)
// LightFilter without its compass and its rest detection.
dcm::Estimator<T, dcm::SeriesIntegrator, dcm::TaylorRenormalizer, dcm::CascadeController,
               dcm::BoundedVelocity>
    filter;
#else
dcm::Filter<T> filter;
#endif
dcm::Clock<T> sampleClock;

// The chip keeps what an earlier sketch set, for as long as it has power.
bool resetChip() {
  const bool accepted = chip.write(0x6B, 0x80);  // PWR_MGMT_1
  delay(100);
  return accepted;
}

void startChip() {
  while (!resetChip() || !(chip.write(0x6B, 0x01) &&   // PWR_MGMT_1: awake, on the gyro's clock
                           chip.write(0x1A, 0x03) &&   // CONFIG: 42 Hz low-pass
                           chip.write(0x1B, 0x18) &&   // GYRO_CONFIG: ±2000°/s
                           chip.write(0x1C, 0x10))) {  // ACCEL_CONFIG: ±8 g
    Serial.println(F("The MPU-6050 does not answer at 0x68. Check the wiring."));
    delay(200);
  }
  delay(100);  // the gyro starts up
}

// Acceleration x, y, z, temperature, then rate x, y, z. A chip that has lost power wakes up reading zeros.
bool readSample(int16_t* counts) {
  uint8_t bytes[14];
  if (!chip.read(0x3B, bytes, sizeof bytes)) {  // from ACCEL_XOUT_H
    return false;
  }
  bool awake = false;
  for (int i = 0; i < 7; ++i) {
    counts[i] = uint16_t{bytes[2 * i]} << 8 | bytes[2 * i + 1];
    awake |= counts[i] != 0;
  }
  return awake;
}

void printDegrees(const __FlashStringHelper* label, dcm::Angle<T> angle) {
  constexpr dcm::Scale<dcm::Angle<T>> tenthsOfDegree(dcm::units::degree / 10);
  const int tenths = tenthsOfDegree.counts(angle);
  Serial.print(label);
  Serial.print(tenths < 0 ? "-" : "");
  Serial.print(abs(tenths) / 10);
  Serial.print('.');
  Serial.print(abs(tenths) % 10);
}

void setup() {
  Serial.begin(115200);
  bus::begin();
  filter.settings().gyroRange = gyroRange;
  filter.settings().accelerometerRange = accelerometerRange;
  filter.settings().accelerometerLatency = 0;  // the low-pass delays both sensors alike
  startChip();
}

void loop() {
  static uint32_t sampledAt = 0;
  static uint8_t samples = 0;
  if (micros() - sampledAt < samplePeriod) {
    return;
  }
  sampledAt = micros();

  int16_t c[7];
  if (!readSample(c)) {
    startChip();
    return;
  }
  const auto rate = gyro(c[4], c[5], c[6]);
  const auto dt = sampleClock.step(sampledAt);
#ifdef SMALL_CHIP
  measureBiasOnce(filter, rate, dt);
#endif
  filter.update(rate, accelerometer(c[0], c[1], c[2]), dt);

  if (++samples == samplesPerLine) {
    samples = 0;
    const auto angles = filter.euler();
    printDegrees(F("roll:"), angles.roll);
    printDegrees(F(",pitch:"), angles.pitch);
    printDegrees(F(",heading:"), filter.heading());
    Serial.println();
  }
}
