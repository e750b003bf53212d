#pragma once

#include "../geometry/turning.hpp"
#include "../policy/hooks.hpp"
#include "../policy/period.hpp"

namespace dcm {

/// The tutorial's stand-in for a magnetometer: it says that the nose always points north. Yaw then follows
/// quick turns, and creeps back to zero instead of drifting.
template <class T>
class VirtualMagnetometer {
 public:
  static constexpr detail::Stage stage = detail::Stage::virtualCompass;

  template <class Loop>
  void correct(const Period<T>& period, Loop& loop) {
    loop.believeHeading(-detail::noseHeading(loop.attitude), Noise<T>(0.1F), period.duration);
  }
};

}  // namespace dcm
