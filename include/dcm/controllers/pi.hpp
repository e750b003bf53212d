#pragma once

#include "../policy/samples.hpp"
#include "fixed_gain.hpp"

namespace dcm {

/// The paper's controller. One weighted error e corrects the gyro's rate by Kp·e + ∫Ki·e·dt, which makes the
/// loop s² + Kp·s + Ki. The integral is the gyro bias.
template <class T>
class PiController : public detail::FixedGainController<T> {
 public:
  struct Settings {
    /// Seconds for a tilt error to fall to 5 %, at least 1: Kp = 3 / recoveryTime.
    Seconds<T> recoveryTime = Seconds<T>(10);

    /// The time constant of learning the bias, in seconds, at least 1: Ki = Kp / biasTime.
    Seconds<T> biasTime = Seconds<T>(100);

    /// The weights of the tilt and yaw errors, from 0 to 1.
    Unit<T> tiltWeight = Unit<T>(1);
    Unit<T> yawWeight = Unit<T>(0.5F);
  };

  static constexpr float period = 0.0947F;  // s

  template <class Loop>
  void correct(const Period<T>& /*last*/, Loop& loop) {
    using detail::larger;
    const Settings& settings = loop.settings;
    const Seconds<T> shortest(1);
    const Unit<T> tilt = weight(settings.tiltWeight);
    const Vector3<Angle<T>> weighted(loop.correction.x * tilt, loop.correction.y * tilt,
                                     loop.correction.z * weight(settings.yawWeight));
    const Vector3<Angle<T>> turn =
        weighted * (Seconds<T>(3) / larger(settings.recoveryTime, shortest));  // Kp·e·dt
    this->bias_ = detail::bounded(
        this->bias_ - loop.attitude.toBody(turn) * detail::inverse(larger(settings.biasTime, shortest)),
        Rate<T>(detail::largestBias));
    loop.turnEstimate(turn);
  }

 private:
  static Unit<T> weight(Unit<T> setting) {
    return detail::smaller(detail::larger(setting, Unit<T>()), Unit<T>(1));
  }
};

}  // namespace dcm
