#pragma once

#include "../loop/loop.hpp"

namespace dcm {

/// Measures the gyro bias while the device is still, and notices when a still device is far from level.
///
/// Steady sensors are not enough to say that it is still: a slow turn about the vertical is just as steady.
/// So where there is a heading reference it finds the bias first, and rest only refines it.
template <class T>
class Rest {
 public:
  template <class Loop>
  DCM_SHARED_ON_AVR void correct(const Period<T>& period, Loop& loop) {
    static_assert(Loop::Controller::tracksVelocity,
                  "dcm: Rest needs ScheduledController or CascadeController.");
    const Vector3<Unit<T>> down = loop.attitude.down();
    const Rate<T> turn = dot(down, period.rate);
    const Rate<T> bias = dot(down, loop.controller.bias());
    const Rate<T> jitter = turn + bias - meanRate_;
    meanRate_ += jitter * detail::twice(period.duration);  // over 0.5 s

    bool quiet = false;
    bool toppled = false;
    if (detail::isWithin(jitter, Rate<T>(rateJitter)) && detail::isWithin(meanRate_, Rate<T>(fastest)) &&
        loop.forceAge.isFresh() && !loop.knows(detail::Knows::travel)) {
      // An acceleration leaves the vertical force as it was. A wrong tilt takes from it what it adds to the
      // side.
      const Acceleration<T> side = detail::roughLength(period.acceleration);
      const Acceleration<T> sink = dot(down, loop.force);
      toppled =
          sink > (side > Acceleration<T>(farSide) ? Acceleration<T>(-leastLift) : Acceleration<T>(farSide));
      quiet =
          !toppled && side < Acceleration<T>(level) &&
          detail::taxicabLength(period.rate) < Rate<T>(slowRocking) + detail::twice(detail::absolute(turn));
    }
    // A gyro that reads next to nothing is likelier still than turning at just minus its bias.
    const Rate<T> reading = detail::taxicabLength(period.rate + loop.controller.bias());
    const bool misled = detail::taxicabLength(period.rate) > Rate<T>(farBias) + detail::twice(reading);
    if (lasts(toppled || misled, toppled_, Periods<Loop>::toppled)) {
      toppled_ = 0;
      if (misled) {
        loop.controller.setBias({});
        loop.controller.doubtBias();
        loop.note(detail::Knows::restBias, false);
      }
      loop.loseAttitude();
    }
    const bool lasting = lasts(quiet, quiet_, Periods<Loop>::longest);
    const bool resting =
        quiet_ >= Periods<Loop>::shortest && isStill(detail::absolute(meanRate_ - bias), lasting, loop);
    loop.status.set(Flag::atRest, resting);
    // The first stir of a motion still passes for steady, and is kept out of the measurement.
    if (resting && detail::isWithin(jitter, Rate<T>(familiar))) {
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
  static constexpr float slowRocking = 0.05F;  // rad/s
  static constexpr float fastest = 0.2F;       // rad/s: a steady rate above it is no bias
  static constexpr float farBias = 0.15F;      // rad/s
  static constexpr float familiar = 0.005F;    // rad/s: what a known bias may have changed by
  static constexpr float level = 0.4F;         // m/s²
  static constexpr float farSide = 6.0F;       // m/s², and
  static constexpr float leastLift = 7.5F;     // m/s²: both about 40° of tilt

  /// Seconds, in periods.
  template <class Loop>
  struct Periods {
    enum : uint16_t {
      toppled = static_cast<uint16_t>(1.0F / Loop::Controller::period),
      shortest = static_cast<uint16_t>(1.5F / Loop::Controller::period),
      first = static_cast<uint16_t>(6.0F / Loop::Controller::period),
      longest = static_cast<uint16_t>(20.0F / Loop::Controller::period),
    };
  };

  /// Counts the periods in a row in which a condition held, up to `enough`.
  static bool lasts(bool condition, uint16_t& count, uint16_t enough) {
    count = condition ? static_cast<uint16_t>(count < enough ? count + 1 : count) : 0;
    return count >= enough;
  }

  /// With no reference, the first steady rate is bias, and a later one only if it lasts.
  template <class Loop>
  bool isStill(Rate<T> turn, bool lasting, Loop& loop) const {
    const bool unchanged = turn < Rate<T>(familiar);
    if (loop.headingAge.isFresh()) {
      return unchanged && loop.controller.hasFoundBias();
    }
    if (lasting && !unchanged) {
      loop.controller.doubtBias();
    }
    const bool measuring = loop.status.has(Flag::atRest) && quiet_ < Periods<Loop>::first;
    return unchanged || lasting || measuring || !loop.knows(detail::Knows::restBias);
  }

  Rate<T> meanRate_ = Rate<T>();  ///< about the vertical, bias and all
  uint16_t quiet_ = 0;
  uint16_t toppled_ = 0;
};

}  // namespace dcm
