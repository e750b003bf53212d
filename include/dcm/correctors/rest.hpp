#pragma once

#include "../loop/loop.hpp"

namespace dcm {

/// Measures the gyro bias while the device is still.
///
/// Steady sensors are not enough to say so: a slow turn about the vertical is just as steady. So where there
/// is a heading reference it finds the bias first, and rest only refines it.
template <class T>
class Rest {
 public:
  template <class Loop>
  void correct(const Period<T>& period, Loop& loop) {
    static_assert(Loop::Controller::tracksVelocity,
                  "dcm: Rest needs ScheduledController or CascadeController.");
    const Vector3<Unit<T>> down = loop.attitude.down();
    const Rate<T> turn = dot(down, period.rate);
    const Rate<T> bias = dot(down, loop.controller.bias());
    const Rate<T> jitter = turn + bias - meanRate_;
    meanRate_ += jitter * detail::twice(period.duration);  // over 0.5 s

    const bool steady = detail::isWithin(jitter, Rate<T>(rateJitter)) &&
                        detail::isWithin(meanRate_, Rate<T>(fastest)) && loop.forceAge.isFresh() &&
                        !loop.knows(detail::Knows::travel);
    const Acceleration<T> lean = detail::roughLength(period.acceleration);
    // An acceleration leaves the vertical force as it was. A wrong tilt takes from it what it adds to the
    // side.
    const Acceleration<T> lift = -dot(down, loop.force);
    const bool upright =
        lift > Acceleration<T>(lean > Acceleration<T>(sideForce) ? Acceleration<T>(leastLift)
                                                                 : Acceleration<T>(-sideForce));
    const Rate<T> rocking = detail::roughLength(Vector2<Rate<T>>(loop.attitude.horizontal(period.rate)));
    const bool quiet = steady && upright && lean < Acceleration<T>(level) && rocking < Rate<T>(slowRocking);

    toppled_ = steady && !upright ? static_cast<uint8_t>(toppled_ + 1) : 0;
    if (toppled_ >= periods<Loop>(toppleTime)) {
      toppled_ = 0;
      loop.loseAttitude();
    }

    quiet_ = quiet ? static_cast<uint16_t>(quiet_ + (quiet_ < periods<Loop>(longest) ? 1 : 0)) : 0;
    const bool resting =
        quiet_ >= periods<Loop>(shortest) && isStill(detail::absolute(meanRate_ - bias), loop);
    loop.status.set(Flag::atRest, resting);
    if (resting) {
      loop.note(detail::Knows::restBias);
      loop.controller.observeRest(period, loop);
    }
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(meanRate_, quiet_, toppled_);
  }

 private:
  static constexpr float rateJitter = 0.015F;  // rad/s, of a period's mean about the recent mean
  static constexpr float slowRocking = 0.04F;  // rad/s
  static constexpr float fastest = 0.2F;       // rad/s: a steady rate above it is no bias
  static constexpr float level = 0.4F;         // m/s²
  static constexpr float sideForce = 6.0F;     // m/s², and
  static constexpr float leastLift = 7.5F;     // m/s²: about 40° of tilt
  static constexpr float familiar = 0.005F;    // rad/s: what a known bias may have changed by
  static constexpr float shortest = 1.5F;      // s
  static constexpr float longest = 20.0F;      // s
  static constexpr float toppleTime = 1.0F;    // s

  template <class Loop>
  static constexpr uint16_t periods(float seconds) {
    return static_cast<uint16_t>(seconds / Loop::Controller::period);
  }

  /// With no reference, the first steady rate is bias, and a later one only if it lasts.
  template <class Loop>
  bool isStill(Rate<T> turn, Loop& loop) {
    if (loop.headingAge.isFresh()) {
      return turn < Rate<T>(familiar) && loop.controller.hasFoundBias();
    }
    if (turn < Rate<T>(familiar) || !loop.knows(detail::Knows::restBias)) {
      return true;
    }
    if (quiet_ >= periods<Loop>(longest)) {
      loop.controller.doubtBias();
      return true;
    }
    // The first measurement takes a moment to bring the bias near.
    return loop.status.has(Flag::atRest) && quiet_ < periods<Loop>(4 * shortest);
  }

  Rate<T> meanRate_ = Rate<T>();  ///< about the vertical, bias and all
  uint16_t quiet_ = 0;            ///< periods in a row
  uint8_t toppled_ = 0;
};

}  // namespace dcm
