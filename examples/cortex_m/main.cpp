// A bare-metal Cortex-M0 in fixed point, with the fast step in a timer's interrupt and the slow one in the
// main loop. `make run` shows it in QEMU.
#include <dcm/dcm.hpp>

#include "board.hpp"

namespace {

using T = dcm::Fixed32;
using dcm::Axis;

constexpr auto faceUp = dcm::mounting<Axis::x, -Axis::y, -Axis::z>();
constexpr dcm::Gyroscope<T> gyro(dcm::digitalCounts(16, 2000 * dcm::units::degreePerSecond), faceUp);
constexpr dcm::Accelerometer<T> accelerometer(dcm::digitalCounts(16, 8 * dcm::units::g), faceUp);
constexpr dcm::Scale<dcm::Angle<T>> inDegrees(dcm::units::degree);

struct Sample {
  uint32_t microseconds;
  dcm::Vector3<int16_t> rate;
  dcm::Vector3<int16_t> specificForce;
};

// Stands in for your driver: a chip banked 30° to the right on a turntable that goes right at 45°/s.
Sample readImu(uint32_t index) { return {index * 10000, {0, -369, -638}, {0, 2048, 3547}}; }

constexpr uint32_t cyclesPerSample = 160000;  // 100 Hz at 16 MHz

dcm::LightFilter<T> filter;
dcm::Clock<T> clock;

// What the interrupt tells the main loop.
volatile uint32_t samples;
volatile bool isDue;
volatile bool hasReport;
volatile int32_t roll;
volatile int32_t heading;

void onTimer() {
  const uint32_t index = samples;
  const Sample sample = readImu(index);
  if (filter.integrate(gyro(sample.rate), accelerometer(sample.specificForce),
                       clock.step(sample.microseconds))) {
    isDue = true;
  }
  // A control law would go here: the attitude is that of this very sample.
  if (index % 100 == 0) {
    roll = inDegrees.counts(filter.euler().roll);
    heading = inDegrees.counts(filter.heading());
    hasReport = true;
  }
  samples = index + 1;
}

}  // namespace

void run() {
  startTimer(cyclesPerSample, onTimer);
  while (samples < 450) {
    waitForInterrupt();
    if (isDue) {
      isDue = false;
      filter.correct();  // with no lock: the timer may interrupt it
    }
    if (hasReport) {
      hasReport = false;
      print("roll ", roll);
      print(", heading ", heading);
      print("\n");
    }
  }
  stopTimer();
}
