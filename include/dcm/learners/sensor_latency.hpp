#pragma once

#include "../geometry/turning.hpp"
#include "../policy/hooks.hpp"
#include "../policy/states.hpp"
#include "../status.hpp"
#include "../tuning.hpp"

namespace dcm {

/// Learns how late the accelerometer and the magnetometer are against the gyro. A sensor that is late by τ is
/// off by τ·ω × (its vector), which is linear in τ. The compass puts that into its Jacobian, and this into F.
template <class T>
class SensorLatency {
 public:
  static constexpr detail::Stage stage = detail::Stage::sensorLatency;
  using States = dcm::States<state::AccelerometerLatency, state::MagnetometerLatency>;

  template <class Loop>
  DCM_INLINE void correct(const Period<T>& period, Loop& loop) {
    static_assert(Loop::isKalman, "dcm: SensorLatency needs KalmanController.");
    // In slower motion the effect is smaller than that of the accelerations which come with it.
    if (detail::taxicabLength(period.rate) > Rate<T>(2 * detail::tuning::briskTurn) && loop.isLevel) {
      const Vector3<Speed<T>> byLatency = cross(period.impulse, period.turn) * period.frequency;
      for (int axis = 0; axis < 2; ++axis) {
        loop.states.propagate(state::Velocity(), axis, state::AccelerometerLatency(), 0,
                              detail::partOf(byLatency, axis));
      }
    }
  }
};

}  // namespace dcm
