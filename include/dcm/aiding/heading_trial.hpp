#pragma once

#include "../policy/period.hpp"
#include "../policy/settings.hpp"
#include "../policy/states.hpp"
#include "../tuning.hpp"

namespace dcm {
namespace detail {

/// Tries a heading that GPS has found. A vehicle's model takes the nose to point along the course, and the
/// sensor may sit sideways or backward. Or a raw gyro's offset carries the heading off. No linear model would
/// then find the way back.
///
/// With a heading that is ψ off, the accelerometer feels cos ψ of the acceleration that the fixes show. That
/// factor is North's length. For the trial it is a state again, too narrow to move the others, and what the
/// fixes do to it gives the odds of Wald's sequential test. CascadeController has no such state, and no
/// trial.
template <class T>
class HeadingTrial {
  using N = Rough<T>;

 public:
  DCM_INLINE bool isOpen() const { return phase_ == Phase::open; }

  /// It holds until GPS has found the heading again.
  DCM_INLINE bool hasFailed() const { return phase_ == Phase::failed; }

  DCM_INLINE void summon() { phase_ = Phase::due; }

  /// A free body has not found the heading either, so the vehicle's model gets another turn.
  DCM_INLINE void reprieve() { phase_ = hasFailed() ? Phase::due : phase_; }

  /// North has been put to another use, or has turned with the estimate. The trial must start afresh.
  DCM_INLINE void interrupt() { phase_ = isOpen() ? Phase::due : phase_; }

  /// Before each fix `w` that corrects the heading. Returns whether the trial needs North.
  template <class Loop>
  DCM_OUT_OF_LINE bool holdsNorth(const Vector2<N>& w, Loop& loop, Bool<true> /*isKalman*/) {
    if (phase_ == Phase::due) {
      loop.states.set(state::North(), {1, 0});
      loop.states.reset(state::North(), N());
      typename Loop::States::Direction g;
      g.byAxis(state::North(), 0, N(1));
      g.by(state::Velocity(), w);
      loop.states.covariance.addNoise(g.row, N(narrow * narrow));
      phase_ = Phase::open;
    } else if (hasFailed()) {
      phase_ = Phase::none;
    }
    return isOpen();
  }

  /// After each fix. Returns whether the heading has just proved wrong.
  template <class Loop>
  DCM_OUT_OF_LINE bool fails(N span, Loop& loop, Bool<true> /*isKalman*/) {
    if (!isOpen()) {
      return false;
    }
    const N precision = N(1) / loop.states.variance(state::North());
    const N score = N(Angle<T>(1) - loop.controller.northEstimate(loop).x) * precision;
    const N information = precision - N(1 / (narrow * narrow));
    const N logOdds = (score - information * N(tuning::trialError / 2)) * N(tuning::trialError);
    // A bias that is yet to be learned may be far larger than thought. A car's course soon shows it.
    const N unlearned = loop.now.vehicle == Vehicle::car ? loop.controller.verticalBiasVariance(loop) : N();
    doubt(logOdds, span, loop);
    if (logOdds >
        N(tuning::trialFails) * (N(1) + unlearned * N(1 / (tuning::trialBias * tuning::trialBias)))) {
      phase_ = Phase::failed;
    } else if (logOdds < N(-tuning::trialPasses)) {
      phase_ = Phase::none;
    }
    return hasFailed();
  }

  template <class Loop>
  static DCM_INLINE bool holdsNorth(const Vector2<N>& /*w*/, Loop& /*loop*/, Bool<false> /*isKalman*/) {
    return false;
  }

  template <class Loop>
  static DCM_INLINE bool fails(N /*span*/, Loop& /*loop*/, Bool<false> /*isKalman*/) {
    return false;
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(phase_);
  }

 private:
  enum class Phase : uint8_t { none, due, open, failed };

  static constexpr float narrow = 0.03F;  // the deviation of North's length at the start

  /// Until the verdict, the odds so far are stated, and what the heading rests on counts double: a car's
  /// mounting, or else a model that is linear about that heading. A mounting that is plainly not straight may
  /// be as far off again.
  template <class Loop>
  static DCM_INLINE void doubt(N logOdds, N span, Loop& loop) {
    const bool isCar = loop.now.vehicle == Vehicle::car;
    const N variance =
        isCar ? loop.states.variance(state::Mounting(), 2) : loop.controller.headingVariance(loop);
    loop.controller.disputeHeading(twice(squareRoot(smaller(larger(logOdds, N()), N(2)) + variance)));
    const N yaw = smaller(absolute(N(loop.states[state::Mounting()].z)), N(state::Mounting::limit / 2));
    const N lacking = squared(yaw) - variance;
    if (isCar && lacking > N()) {
      loop.controller.widenHeadingWithMounting(loop, lacking * weightAt(span, N(tuning::monitorEager)));
    }
  }

  Phase phase_ = Phase::none;
};

}  // namespace detail
}  // namespace dcm
