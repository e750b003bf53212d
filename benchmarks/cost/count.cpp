// Runs the subject over a workload, which follows one byte: 1 to call update, or 2 to call integrate and
// correct. It writes the cost of an empty call and of a loop of known length; then for each sample that of
// the update or of integrate, of quaternion() and, at every sixteenth, of euler(); then the deepest stack,
// the final quaternion in Q30, and a digest of the attitudes along the way.
#include "boards/board.hpp"
#include "sample.hpp"
#include "subject.hpp"

namespace {

void nothing(const void* /*input*/) {}
void readQuaternion(const void* /*input*/) { cost::attitude(); }
void readAngles(const void* /*input*/) { cost::angles(); }

template <class Int, int FractionBits>
int32_t toQ30(dcm::Fixed<Int, FractionBits> part) {
  return part.raw() * (int32_t{1} << (30 - FractionBits));
}

template <class Real>
int32_t toQ30(Real part) {
  return static_cast<int32_t>(part * Real(int32_t{1} << 30));
}

/// The digest is compared in fixed point alone.
template <class Int, int FractionBits>
int32_t bitsOf(dcm::Fixed<Int, FractionBits> part) {
  return part.raw();
}

template <class Real>
int32_t bitsOf(Real /*part*/) {
  return 0;
}

dcm::Vector3<float> toVector(const float (&parts)[3]) { return {parts[0], parts[1], parts[2]}; }

}  // namespace

int main() {
  board::measure(nothing, nullptr);
  board::measure(board::knownLoop, nullptr);

  uint8_t calls = 1;
  board::read(&calls, sizeof calls);
  cost::start();
  uint32_t digest = 0;
  cost::Sample sample;
  for (unsigned index = 0; board::read(&sample, sizeof sample); ++index) {
    const cost::Input input = {toVector(sample.rate),        toVector(sample.specificForce),
                               toVector(sample.field),       sample.dt,
                               toVector(sample.gpsVelocity), sample.hasFix != 0};
    if (calls == 1) {
      board::measure(cost::step, &input);
    } else {
      board::measure(cost::fastStep, &input);
      cost::finishStep(input);
    }
    board::measure(readQuaternion, nullptr);
    if (index % 16 == 0) {
      board::measure(readAngles, nullptr);
      const auto q = cost::attitude();
      const auto angles = cost::angles();
      digest = digest * 31 + static_cast<uint32_t>(bitsOf(q.w) ^ bitsOf(q.x) ^ bitsOf(q.y) ^ bitsOf(q.z));
      digest += static_cast<uint32_t>(bitsOf(angles.roll) ^ bitsOf(angles.pitch) ^ bitsOf(angles.yaw));
    }
  }

  board::write(board::deepestStack());
  const auto q = cost::attitude();
  const int32_t results[] = {toQ30(q.w), toQ30(q.x), toQ30(q.y), toQ30(q.z), static_cast<int32_t>(digest)};
  for (const int32_t result : results) {
    board::write(result);
  }
  board::stop();
}
