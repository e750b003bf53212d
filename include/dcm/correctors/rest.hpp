#pragma once

#include "../aiding/activity.hpp"
#include "../aiding/situation.hpp"
#include "../policy/hooks.hpp"
#include "../policy/samples.hpp"
#include "../policy/settings.hpp"
#include "../policy/states.hpp"
#include "../status.hpp"
#include "../tuning.hpp"

namespace dcm {
namespace detail {

/// Rest itself.
template <class T>
class ZeroRate {
  using N = Rough<T>;

 public:
  static constexpr Stage stage = Stage::rest;

  template <class Loop>
  DCM_INLINE void correct(const Period<T>& period, Loop& loop) {
    static_assert(Loop::tracksVelocity, "dcm: Rest needs KalmanController or CascadeController.");
    const auto& activity = loop.controller.activity;
    wasShocked_ = wasShocked_ || activity.jitter > N(tuning::shock);
    const bool mayRest = activity.isQuiet() && isWithin(activity.steadyRate, Rate<T>(largestBias)) &&
                         loop.arbiter.knowsTilt() && !loop.status.has(Flag::gyroFrozen) &&
                         loop.controller.mayStand(loop);
    loop.status.set(Flag::atRest, mayRest && measure(period, loop));
    if (!loop.status.has(Flag::atRest)) {
      restedFor_ = larger(restedFor_ - period.span, N());
    }
    if (!loop.now.seesHeading() && !loop.now.travelShowsBias()) {
      fade(period, loop);
    }
  }

  template <class Loop>
  DCM_INLINE void biasWasReset(Loop& loop) {
    assign(measured_, loop.controller.bias());
    hasMeasured_ = true;
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(measured_, restedFor_, hasMeasured_, wasShocked_);
  }

 private:
  static constexpr float fastestTipping = 0.05F;  // rad/s: any faster, the force would not be steady
  static constexpr float stillLevel = 0.95F;      // the cosine of a tilt that is too small to show a bias

  /// The sensors are steady. Returns whether that is rest. It may overwrite the bias, or ask to level.
  template <class Loop>
  DCM_SHARED bool measure(const Period<T>& period, Loop& loop) {
    auto& controller = loop.controller;
    const Vector3<Rate<T>>& steady = controller.activity.steadyRate;
    const Vector3<Unit<T>> up = normalized(controller.activity.steadyForce);
    Vector3<Rate<T>> tipping = steady - controller.bias();
    const Rate<T> turn = dot(up, tipping);
    subtractProduct(tipping, up, turn);
    const Rate<T> reading = dot(up, steady);
    const N unexplained = smaller(squaredExcess(N(roughLength(tipping)), N(tuning::restGate)),
                                  N(tuning::restRate * tuning::restRate));
    controller.widenBias(loop, period.span * (N(tuning::restBiasWalk * tuning::restBiasWalk) +
                                              unexplained * N(tuning::restEager)));

    // It cannot be tipping while the force stands still. That is a bend, or a bias that has been driving the
    // tilt away.
    if (DCM_RARELY(roughLength(tipping) > Rate<T>(fastestTipping))) {
      if (!isBend(controller.activity) &&
          (!hasMeasured_ || roughLength(steady) < roughLength(controller.bias()))) {
        controller.setBias(steady);
        controller.biasWasReset(loop, N(tuning::firstBias));
        loop.arbiter.requestLevel(Rank::gravity, period.impulse);
      }
      return false;
    }

    // What lies still shows the vertical outright.
    if (DCM_RARELY(N(roughLength(period.acceleration)) > N(tuning::toppled * standardGravity)) &&
        controller.gravity.stretch() < N(tuning::toppled) && isWithin(turn, Rate<T>(tuning::restGate))) {
      loop.arbiter.requestLevel(Rank::gravity, period.impulse);
    }

    // A slow turn is as steady as rest. A heading reference tells the two apart, if there is one.
    const bool differs = !isWithin(turn, Rate<T>(tuning::restGate));
    const N variance = controller.verticalBiasVariance(loop);
    // Tilts show that bias as well as a rest does.
    const bool isKnown = hasMeasured_ || variance < N(tuning::firstBias * tuning::firstBias / 4);
    if (loop.now.seesHeading()) {
      if (differs && isWithin(turn, Rate<T>(2 * tuning::firstBias))) {
        controller.widenVerticalBias(
            loop, larger(squared(N(turn)) - variance, N()) * weightAt(period.span, N(tuning::restEager)));
      }
      if (differs || variance > N(tuning::restGate * tuning::restGate)) {
        return false;
      }
    } else if (!isKnown && !isWithin(reading, Rate<T>(2 * tuning::firstBias))) {
      // An offset, or a pan? Hold the heading, and stay unsure, so that the first tilt tells.
      controller.setBias(controller.bias() + up * turn);
      assign(measured_, Vector3<Rate<T>>(up * reading));
      controller.widenVerticalBias(loop, larger(squared(N(reading)) - variance, N()));
      return true;
    } else if (differs) {
      if (!isKnown || isLikelierBias(reading, turn, controller.activity.steadyFor)) {
        controller.setBias(controller.bias() + up * turn);
      }
      return false;
    }

    keep(period, loop);
    wasShocked_ = false;
    const Rate<T> innovation = dot(loop.attitude.down(), period.rate);
    if (isWithin(innovation, Rate<T>(tuning::restRate))) {
      controller.observeZeroRate(loop, N(innovation),
                                 N(period.frequency) * N(tuning::restNoise * tuning::restNoise));
    }
    return true;
  }

  /// The mean reading over a rest is a better bias to come back to than the estimate, which follows quickly.
  template <class Loop>
  DCM_INLINE void keep(const Period<T>& period, const Loop& loop) {
    const Vector3<Rate<T>>& steady = loop.controller.activity.steadyRate;
    if (restedFor_ < N(tuning::restTime) || !isWithin(steady - measured_, Rate<T>(tuning::restGate))) {
      assign(measured_, steady);
      restedFor_ = N(tuning::restTime);
    }
    restedFor_ = smaller(restedFor_ + period.span, N(tuning::restMemory));
    lowPassEach(measured_, steady, period.span / restedFor_);
    hasMeasured_ = true;
  }

  /// At rest the whole force is 1 g, and in a level bend its part along the axis of the turn is.
  static DCM_INLINE bool isBend(const Activity<T>& activity) {
    const Acceleration<T> along = dot(normalized(activity.steadyRate), activity.steadyForce);
    return length(activity.steadyForce) + absolute(along) > Acceleration<T>(2 * standardGravity);
  }

  /// Of two steady rates the one nearer to zero is the likelier bias. And few turns go on for long.
  DCM_INLINE bool isLikelierBias(Rate<T> reading, Rate<T> turn, N lasted) const {
    return absolute(reading) + Rate<T>(tuning::restGate) < absolute(reading - turn) ||
           lasted > N(absolute(turn)) * (wasShocked_ ? N(tuning::turnTime / 16) : N(tuning::turnTime));
  }

  /// What leaks into a bias that nothing sees is more likely wrong than right, so it fades back to the one at
  /// rest: the faster, the less is known of it. One that may have been a pan holds only until a tilt can
  /// tell.
  template <class Loop>
  DCM_SHARED void fade(const Period<T>& period, Loop& loop) {
    const Vector3<Unit<T>> down = loop.attitude.down();
    if (!hasMeasured_ && absolute(dot(down, measured_)) < length(measured_) * Unit<T>(stillLevel)) {
      measured_ = {};
    }
    const N unseen = loop.controller.verticalBiasVariance(loop) *
                     (hasMeasured_ ? N(1 / (tuning::restedBias * tuning::restedBias))
                                   : N(1 / (tuning::firstBias * tuning::firstBias)));
    const N share = smaller(unseen, N(1)) * weightOver(period.span, tuning::fadeTime);
    const Rate<T> leaked = dot(down, loop.controller.bias() - measured_);
    loop.controller.setBias(loop.controller.bias() - down * as<Angle<T>>(N(leaked) * share));
  }

  Vector3<Rate<T>> measured_;
  N restedFor_ = N();  ///< the seconds that it stands for, less those of motion since
  bool hasMeasured_ = false;
  bool wasShocked_ = false;  ///< since then
};

}  // namespace detail

/// Measures the gyro bias about the vertical while the device is still: the zero-rate update.
template <class T>
class Rest : public detail::ZeroRate<T> {};

}  // namespace dcm
