#pragma once

#include "../kalman/process_model.hpp"
#include "../policy/hooks.hpp"
#include "../status.hpp"

namespace dcm {

/// Learns each gyro axis's gain, from turns that the references see too: θ ← θ − R·diag(ω)·T·δk.
template <class T>
class GyroGain {
 public:
  static constexpr detail::Stage stage = detail::Stage::gyroGain;
  using States = dcm::States<state::GyroGain>;

  template <class Loop>
  DCM_INLINE void correct(const Period<T>& period, Loop& loop) {
    static_assert(Loop::isKalman, "dcm: GyroGain needs KalmanController.");
    if (detail::taxicabLength(period.rate) > Rate<T>(detail::tuning::briskTurn) && loop.isLevel) {
      const Vector3<Angle<T>> back = period.rate * -period.duration;
      detail::ProcessModel<Loop>::propagateTurn(
          state::GyroGain(),
          {each(period.axes.x, back), each(period.axes.y, back), each(period.axes.z, back)}, loop);
    }
  }

 private:
  static DCM_SHARED Vector3<Angle<T>> each(const Vector3<Unit<T>>& a, const Vector3<Angle<T>>& b) {
    return {a.x * b.x, a.y * b.y, a.z * b.z};
  }
};

}  // namespace dcm
