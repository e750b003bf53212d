#pragma once

#include <cmath>
#include <cstdint>
#include <dcm/geometry/vector.hpp>

namespace dcm::tools {

/// Seeded random numbers that are the same everywhere, as the standard library's distributions are not.
class Noise {
 public:
  /// Each stream of a seed is independent of the others.
  explicit Noise(std::uint64_t seed, std::uint64_t stream = 0) : state_(mixed(mixed(seed) + stream)) {}

  /// Evenly spread between `low` and `high`.
  double uniform(double low = 0, double high = 1) {
    state_ += 0x9E3779B97F4A7C15U;
    return low + (high - low) * static_cast<double>(mixed(state_) >> 11U) * 0x1p-53;
  }

  /// Mean 0 and standard deviation 1, by Marsaglia's polar method.
  double normal() {
    for (;;) {
      const double x = uniform(-1, 1);
      const double y = uniform(-1, 1);
      const double square = x * x + y * y;
      if (square > 0 && square < 1) {
        return x * std::sqrt(-2 * std::log(square) / square);
      }
    }
  }

  Vector3<double> normalVector() { return {normal(), normal(), normal()}; }

 private:
  /// The output function of SplitMix64.
  static std::uint64_t mixed(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31U);
  }

  std::uint64_t state_;
};

}  // namespace dcm::tools
