#pragma once

#include "../aiding/gravity_monitor.hpp"
#include "../aiding/situation.hpp"
#include "../policy/states.hpp"
#include "../status.hpp"
#include "../tuning.hpp"

namespace dcm {
namespace detail {

/// The uncertainty that the user is told: the covariance, and what it cannot know.
///
/// A lasting acceleration or an upset shows as a lean of the mean specific force, and leaves an error of
/// about that size behind it. A compass that disagrees may be right. And the output has yet to take the lead.
template <class T>
class StatedUncertainty {
  using N = Rough<T>;

 public:
  template <class Loop>
  DCM_INLINE void watch(const Period<T>& period, const Loop& loop) {
    const N weight = weightAt(
        period.span, loop.status.has(Flag::atRest) ? N(1 / tuning::restTime) : N(1 / tuning::memoryTime));
    const N lean =
        loop.now.isAided() || loop.now.tilt > Rank::gravity ? N() : loop.controller.gravity.leanSquared();
    // A vehicle's model may take a wrong tilt for an acceleration, but that would stretch the force too.
    const bool isModelled = Loop::mayBeAided && loop.now.velocity == Rank::vehicle;
    lowPass(lean_, isModelled ? loop.controller.gravity.unexplainedLean() : lean, weight);
    lean_ = larger(lean_, lean * N(tuning::suddenShare));
    if (Loop::mayBeAided) {
      watchAlignment(period, loop);
      lowPass(suspected_, N(), weight);
    }
    lowPass(disputed_, N(), weightOver(period.span, tuning::deviationTime));
  }

  DCM_INLINE void dispute(N error) { disputed_ = larger(disputed_, squared(error)); }

  /// A vehicle's model that fits badly is no reason to believe that it has told tilt from acceleration.
  DCM_INLINE void suspect(const GravityMonitor<T>& gravity, N doubt) {
    suspected_ = larger(suspected_, larger(gravity.leanSquared(), gravity.stretch()) * doubt);
  }

  /// What a free body's recent leans may have left in its tilt, about each axis.
  DCM_INLINE N leanVariance() const { return half(lean_); }

  template <class Loop>
  DCM_INLINE N tilt(const Loop& loop) const {
    const N own = twice(larger(loop.states.meanVariance(state::Tilt()), recentTilt_));
    const N hidden(tuning::tiltFloor * tuning::tiltFloor);  // less where the offset is a state
    return (loop.now.isAided() ? half(hidden) + own : hidden + own * N(tuning::trueShare)) +
           leftByLeans(loop) + N(horizontalSquare(loop.lead));
  }

  /// With unknown hard iron, a compass's heading may be anything.
  template <class Loop>
  DCM_INLINE N heading(const Loop& loop) const {
    const bool isGuess = loop.status.has(Flag::compassUncalibrated) && !loop.arbiter.knowsTrueNorth();
    const N own = larger(loop.states.variance(state::Heading()), recentHeading_);
    const N offset = Loop::States::template has<state::CompassOffset>() && loop.now.heading == Rank::compass
                         ? loop.states.variance(state::CompassOffset())
                         : N();
    return (isGuess ? N(3) : N(tuning::headingFloor * tuning::headingFloor)) +
           (loop.arbiter.knowsTrueNorth() ? own + offset
                                          : own * N(tuning::headingShare) + loop.magnetometer.ironDoubt) +
           leftByLeans(loop) + disputed_ * N(tuning::bendShare) + squared(N(loop.lead.z));
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(lean_, suspected_, disputed_, recentTilt_, recentHeading_);
  }

 private:
  template <class Loop>
  DCM_INLINE N leftByLeans(const Loop& /*loop*/) const {
    const N left = lean_ * N(tuning::leanShare);
    return Loop::mayBeAided ? larger(left, suspected_ * N(tuning::suddenShare)) : left;
  }

  /// While the attitude is far off, each fix is linearized wrongly, and the variance falls sooner than the
  /// error.
  template <class Loop>
  DCM_SHARED void watchAlignment(const Period<T>& period, const Loop& loop) {
    const N most(tuning::vehicleTilt * tuning::vehicleTilt);
    const N ofTilt = loop.now.hasGroundVelocity() ? loop.states.meanVariance(state::Tilt()) : N();
    const N ofHeading = loop.now.heading == Rank::gps ? loop.states.variance(state::Heading()) : N();
    holdPeak(recentTilt_, smaller(ofTilt, most), weightOver(period.span, tuning::alignTime));
    holdPeak(recentHeading_, smaller(ofHeading, most), weightOver(period.span, tuning::headingAlignTime));
  }

  N lean_ = N();       ///< the mean square of late
  N suspected_ = N();  ///< the peak square, in g, of what a model that fitted badly has excused
  N disputed_ = N();   ///< the same of the compass's lasting error
  N recentTilt_ = N();
  N recentHeading_ = N();
};

}  // namespace detail
}  // namespace dcm
