#pragma once

#include <stdint.h>

namespace dcm {
namespace test {

/// Every pair of the values at which carries and signs change, then seeded pairs of every size.
class Operands {
 public:
  explicit Operands(uint32_t seededPairs) : last_(edges * edges + seededPairs) {}

  bool next(int32_t& a, int32_t& b) {
    const bool atEdges = index_ < edges * edges;
    a = atEdges ? edge(index_ / edges) : seeded();
    b = atEdges ? edge(index_ % edges) : seeded();
    return index_++ < last_;
  }

 private:
  static constexpr uint32_t edges = 49;

  /// Both halves run through the same seven values.
  static int32_t edge(uint32_t index) {
    const uint32_t halves[] = {0, 1, 0x00FF, 0x7FFF, 0x8000, 0xFF80, 0xFFFF};
    return static_cast<int32_t>(halves[index / 7] << 16 | halves[index % 7]);
  }

  /// Marsaglia's xorshift.
  uint32_t random() {
    state_ ^= state_ << 13;
    state_ ^= state_ >> 17;
    return state_ ^= state_ << 5;
  }

  int32_t seeded() {
    const auto value = static_cast<int32_t>(random());
    const uint32_t bits = random() & 63;
    return bits < 32 ? value >> bits : value;
  }

  uint32_t last_;
  uint32_t index_ = 0;
  uint32_t state_ = 1;
};

}  // namespace test
}  // namespace dcm
