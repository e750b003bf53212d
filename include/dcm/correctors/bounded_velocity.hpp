#pragma once

#include "../aiding/situation.hpp"
#include "../models/noise.hpp"
#include "../policy/hooks.hpp"
#include "../policy/states.hpp"
#include "../status.hpp"

namespace dcm {

/// The accelerometer of Filter and LightFilter. Whatever is shaken, swung or carried goes nowhere fast, so
/// its velocity is taken to be zero, weakly. It is fused in every period in which no better source holds the
/// velocity, or is about to.
template <class T>
class BoundedVelocity {
 public:
  static constexpr detail::Stage stage = detail::Stage::gravity;

  template <class Loop>
  DCM_INLINE void correct(const Period<T>& period, Loop& loop) {
    static_assert(Loop::tracksVelocity,
                  "dcm: BoundedVelocity, GpsVelocity, Airspeed and WheelSpeed need KalmanController or "
                  "CascadeController. The paper's filter has GpsCourse.");
    using namespace detail;
    using N = Rough<T>;
    if (!Loop::mayBeAided) {
      loop.status.set(Flag::vehicleMismatch, loop.settings.vehicle != Vehicle::free);
    }
    if (!period.hasForce || !loop.arbiter.knowsTilt()) {
      return;
    }
    auto& controller = loop.controller;
    if (DCM_RARELY(controller.gravity.isToppled())) {
      // Upside down, a mirrored heading bears a level velocity out. Only the rate of sinking runs away.
      const bool isInverted = Loop::mayBeAided && controller.gravity.pointsDown() &&
                              loop.states[state::SinkRate()] > Speed<T>(tuning::plunging);
      loop.arbiter.requestLevel(isInverted ? Rank::gps : Rank::gravity, period.impulse);
    }
    if (Loop::mayBeAided && (loop.now.isAided() || loop.now.mayBeUnderWay)) {
      return;
    }

    // A lean is an acceleration where a better source says so, or a stretch shows it. Else it is a wrong
    // tilt.
    const N lean = controller.gravity.unexplainedLean();
    N push = squaredExcess(controller.gravity.stretch(), N(tuning::usualStretch)) *
             N(tuning::perStretch * tuning::perStretch);
    if (Loop::mayBeAided && loop.now.tilt > Rank::gravity) {
      push += controller.gravity.leanSquared() * N(standardGravity * standardGravity);
    } else if (DCM_RARELY(lean > N())) {
      const N added = lean * period.span * N(tuning::tiltEager);
      controller.widenAttitude(loop, added, added * N(tuning::unseenShare));
    }
    if (DCM_RARELY(push > N())) {
      controller.widenVelocity(loop, push * period.span);
    }
    const auto& activity = controller.activity;
    const N jitter = Loop::mayBeAided && loop.now.stands ? N() : activity.jitter;
    const N density =
        noise::zeroVelocity(jitter, activity.tipping, activity.shaking,
                            N(roughLength(loop.states[state::Velocity()])), controller.gravity.manoeuvre()) +
        (activity.hasBeenSteady() ? N(roughLength(period.rate)) * N(tuning::perSpin) : N());
    controller.observeZeroVelocity(loop, squared(density) * N(period.frequency));
  }
};

}  // namespace dcm
