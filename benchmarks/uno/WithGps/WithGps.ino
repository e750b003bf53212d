// PremerlaniFilter with GPS beside an MPU-6050's driver, an NMEA reader, Wire and Serial. Once a second it
// prints the bytes of stack that it has used so far, interrupts included, and those of RAM that it has never
// touched.
#include <dcm.h>
#include <examples/WingLeveler/nmea.h>
#include <examples/drivers/mpu.h>

using T = SCALAR;
constexpr dcm::Gyroscope<T> gyro(mpu::gyroCounts, mpu::faceUp);
constexpr dcm::Accelerometer<T> accelerometer(mpu::accelerometerCounts, mpu::faceUp);
constexpr dcm::Scale<dcm::Angle<T>> course(dcm::units::degree / 100);
constexpr dcm::Scale<dcm::Speed<T>> groundSpeed(dcm::units::knot / 100);

extern uint8_t staticEnd[] asm("__heap_start");
constexpr uint8_t paint = 0xA5;

mpu::Imu imu;
RmcReader gps;
dcm::PremerlaniFilter<T> filter;
dcm::Clock<T> sampleClock;
volatile bool upsideDown;
uint8_t samples = 0;

void report() {
  const uint8_t* touched = staticEnd;
  while (*touched == paint) {
    ++touched;
  }
  Serial.print(static_cast<unsigned>(reinterpret_cast<uint8_t*>(RAMEND + 1) - touched));
  Serial.write(',');
  Serial.println(static_cast<unsigned>(touched - staticEnd));
}

void setup() {
  for (volatile uint8_t* byte = staticEnd; byte < reinterpret_cast<uint8_t*>(SP); ++byte) {
    *byte = paint;
  }
  Serial.begin(9600);
  filter.settings().vehicle = dcm::Vehicle::plane;
  imu.connect();
}

void loop() {
  while (Serial.available()) {
    if (gps.read(Serial.read())) {
      filter.updateGpsCourse(course(gps.centidegrees), groundSpeed(gps.centiknots));
    }
  }
  if (imu.due()) {
    if (!imu.read()) {
      imu.connect();
      return;
    }
    filter.update(gyro(imu.rate), accelerometer(imu.specificForce), sampleClock.step(imu.time));
    upsideDown = filter.isUpsideDown();
    if (++samples == 100) {
      samples = 0;
      report();
    }
  }
}
