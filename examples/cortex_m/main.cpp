// A bare-metal Cortex-M0 in fixed point. `make run` shows it in QEMU.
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

}  // namespace

void run() {
  dcm::LightFilter<T> filter;
  dcm::Clock<T> clock;
  for (uint32_t index = 0; index <= 400; ++index) {
    const Sample sample = readImu(index);
    filter.update(gyro(sample.rate), accelerometer(sample.specificForce), clock.step(sample.microseconds));
    if (index % 100 == 0) {
      print("roll ", inDegrees.counts(filter.euler().roll));
      print(", heading ", inDegrees.counts(filter.heading()));
      print("\n");
    }
  }
}
