#pragma once

#include "../models/observations.hpp"
#include "../models/travel.hpp"
#include "../policy/moment.hpp"
#include "../status.hpp"
#include "delay_line.hpp"
#include "heading_trial.hpp"
#include "situation.hpp"
#include "source.hpp"

namespace dcm {
namespace detail {

/// The states that a velocity over the ground needs.
using GroundStates = List<state::SinkRate, state::North>;

/// A velocity over the ground, from GPS or from a corrector of the user's. Each fix is fused once, at the end
/// of its period, against the velocity of its own time.
///
/// A fix is in true axes, and the heading may be anything. So at first the filter estimates North, in which a
/// fix is linear: that has one peak, whatever the start. Once the motion has shown it, the heading takes
/// over. So it has four phases, and an alarm takes it back to the third:
///
///   1. Aligning: one fix has come, which may be a stray. Nothing is fused.
///   2. Standing: the fixes show no motion, and the tilt has not settled. Zero velocity is fused instead.
///   3. Holding the velocity, and estimating North.
///   4. Holding the velocity, and correcting the heading. GPS alone comes so far. A heading that no other
///      source bears out, or that a vehicle's model has helped to find, is on trial at first.
template <class T, Rank Of>
class GroundVelocity {
  using N = Rough<T>;

 public:
  struct Fix {
    Vector3<Speed<T>> velocity;
    N variance = N();
    TimeStep<T> age = TimeStep<T>();  ///< when it came
    bool hasVertical = false;

    template <class Archive>
    void archive(Archive& fields) {
      fields(velocity, variance, age, hasVertical);
    }
  };

  /// Of several in one period, the last counts.
  DCM_SHARED void receive(const Fix& fix, const Moment<T>& moment) {
    fix_ = fix;
    moment_ = moment;
    if (!isWaiting_) {
      isFirst_ = source.state() == Aiding::absent;
      span_ = N(source.hearOrAlign());
    }
    if (!isHolding_) {
      steady_ = horizontal(fix.velocity);
    }
    isWaiting_ = true;
  }

  /// A device that stands levels sooner as a free body. The heading shows only in an acceleration, or through
  /// a vehicle that points along its way.
  template <class Loop>
  DCM_INLINE void testify(const Period<T>& period, Situation& now, const Loop& loop) {
    source.advance(period.duration);
    showedHeading_.advance(period.duration);
    const bool isUnderWay = roughLength(steady_) > Speed<T>(tuning::creeping);
    isHolding_ = source.isLive() && (isHolding_ || isUnderWay || loop.isLevel);
    if (!isHolding_) {
      now.stands = now.stands || source.isLive();
      now.mayBeUnderWay = now.mayBeUnderWay || (isUnderWay && isFirst_ && source.state() == Aiding::aligning);
      return;
    }
    raiseTo(now.velocity, Of);
    now.isUnderWay = now.isUnderWay || isUnderWay;
    now.refutesVehicle = now.refutesVehicle || (Loop::isKalman && trial_.hasFailed());
    if (source.agrees()) {
      raiseTo(now.tilt, Of);
      if (Of == Rank::gps && loop.arbiter.knowsTrueNorth() && !showedHeading_.hasReached(tuning::patience)) {
        raiseTo(now.heading, Of);
      }
    }
  }

  /// Returns whether a fix had come.
  template <class Loop>
  DCM_INLINE bool correct(Loop& loop) {
    const bool hasFix = isWaiting_;
    if (loop.now.velocity != Of || !loop.arbiter.knowsTilt()) {
      isEstimatingNorth_ = false;
      trial_.interrupt();
    } else if (isWaiting_) {
      prepareNorth(loop);
      if (isEstimatingNorth_ && isLeap(loop)) {
        source.reject(span_);
      } else {
        fuse(loop);
      }
      if (trial_.fails(span_, loop, Bool<Loop::isKalman>())) {
        doubt(loop);
      }
      if (source.isAlarmed()) {
        source.calm();
        assign(steady_, horizontal(fix_.velocity));
        doubt(loop);
        if (loop.controller.gravity.lacksWeight()) {
          loop.arbiter.requestLevel(Of, loop.controller.gravity.mean());
        }
      }
      if (!isEstimatingNorth_ && !loop.now.seesHeading() &&
          loop.controller.headingVariance(loop) > N(tuning::outvoted * tuning::outvoted)) {
        loop.arbiter.requestDoubt(Of);  // it has drifted too far for a linear model to find it again
      }
      if (isEstimatingNorth_ && source.state() == Aiding::inUse) {
        findHeading(loop);
      }
    }
    isWaiting_ = false;
    return hasFix;
  }

  /// Of the last fix.
  DCM_INLINE const Vector3<Speed<T>>& velocity() const { return fix_.velocity; }

  template <class Archive>
  void archive(Archive& fields) {
    fields(source, fix_, moment_, steady_, span_, scatter_, showedHeading_, isFirst_, isWaiting_, isHolding_,
           isEstimatingNorth_, epoch_, trial_);
  }

  Source<T> source;

 private:
  static constexpr float window = 0.1F;  // s, each side of a fix, over which its acceleration is taken

  /// A user's velocity may turn with the estimate, so its North is never given up.
  template <class Loop>
  DCM_INLINE void prepareNorth(Loop& loop) {
    const bool isWanted = Of != Rank::gps || !gpsHoldsNorth(loop);
    if (isWanted || epoch_ != loop.arbiter.epoch()) {
      trial_.interrupt();
    }
    if (!isWanted) {
      if (!trial_.holdsNorth(steady_, loop, Bool<Loop::isKalman>())) {
        loop.controller.tieNorthToHeading(loop, steady_);
      }
    } else if (!isEstimatingNorth_ || epoch_ != loop.arbiter.epoch()) {
      loop.states.set(state::North(), {loop.arbiter.knowsHeading() ? Angle<T>(1) : Angle<T>(), Angle<T>()});
      loop.controller.restartNorth(loop, loop.arbiter.knowsTrueNorth()
                                             ? loop.controller.headingVariance(loop)
                                             : N(state::North::first * state::North::first));
    }
    epoch_ = loop.arbiter.epoch();
    isEstimatingNorth_ = isWanted;
  }

  /// A raw gyro's offset is a likely cause of a wrong heading.
  template <class Loop>
  DCM_OUT_OF_LINE void doubt(Loop& loop) const {
    loop.arbiter.requestDoubt(Of);
    if (Loop::isKalman && !isEstimatingNorth_) {
      const N variance = loop.controller.verticalBiasVariance(loop);
      const N lacking = N(4 * tuning::firstBias * tuning::firstBias) - variance;
      loop.controller.widenVerticalBias(loop, smaller(larger(lacking, N()), timesTwoTo<4>(variance)));
    }
  }

  /// A North of zero would explain any fix, so the gate cannot see one that no acceleration could reach.
  template <class Loop>
  DCM_INLINE bool isLeap(Loop& loop) const {
    const N felt(roughLength(loop.history.since(as<TimeStep<T>>(span_) + fix_.age)));
    return N(roughLength(horizontal(fix_.velocity) - steady_)) >
           twice(felt) + N(tuning::underWay) * (N(1) + span_);
  }

  /// Under way, a car or a plane shows the heading at once, by its course.
  template <class Loop>
  DCM_OUT_OF_LINE void findHeading(Loop& loop) {
    const Vector2<Angle<T>> north = loop.controller.northEstimate(loop);
    const N size(dot(north, north));
    const N variance = loop.controller.northVariance(loop);
    const bool isSharp = variance < N(tuning::northFound * tuning::northFound);
    const Vector3<Unit<T>> nose = vehicleAxis(0, loop);
    if (isSharp && size > N(0.4F) && size < N(2.2F)) {
      loop.controller.observeUnitNorth(
          loop, N(tuning::modelError * tuning::modelError * tuning::northTime) / span_);
      // Its length ought to be one, and it may be as far off across as it is along.
      adoptHeading(-arcTangent(north.y, north.x), variance + squared(squareRoot(size) - N(1)), loop);
    } else if (Of == Rank::gps && pointsAlongCourse(loop) && absolute(nose.z) < Unit<T>(0.7F)) {
      const Vector2<Speed<T>> course = horizontal(fix_.velocity);
      const N crab =
          (loop.now.vehicle == Vehicle::plane ? N(state::Wind::first) : N()) / N(roughLength(course));
      adoptHeading(arcTangent(cross(horizontal(nose), course), dot(horizontal(nose), course)),
                   squared(crab) + N(tuning::northFound * tuning::northFound), loop);
    } else if (variance < N(tuning::northFound * tuning::northFound / 4)) {
      // No direction has that length. The fixes' noise has been taken for motion, or a circle for a tilt.
      isEstimatingNorth_ = false;
      if (Of == Rank::gps && !loop.now.seesHeading() && roughLength(steady_) > Speed<T>(tuning::underWay)) {
        trial_.reprieve();
        loop.arbiter.requestDoubt(Of);
      }
    }
  }

  /// A heading that a compass has given stays, unless it is clearly wrong.
  template <class Loop>
  DCM_SHARED void adoptHeading(Angle<T> error, N variance, Loop& loop) {
    if (Loop::isKalman && Of == Rank::gps && (goesNoseFirst(loop.now.vehicle) || !loop.now.seesHeading())) {
      trial_.summon();
    }
    const N deviation = squareRoot(variance);
    const N allowed =
        twice(deviation) + (loop.now.seesHeading() ? N(tuning::outvoted / 2) : N(tuning::modelError));
    if (absolute(N(error)) > allowed || (Of == Rank::gps && !loop.now.seesHeading())) {
      loop.arbiter.requestHeading(Of, error, deviation);
    } else if (Of == Rank::gps) {
      loop.arbiter.confirmHeading(Of, loop);
    }
  }

  template <class Loop>
  DCM_SHARED bool pointsAlongCourse(const Loop& loop) const {
    const bool mayReverse = loop.now.vehicle == Vehicle::car && loop.now.seesHeading();
    return goesNoseFirst(loop.now.vehicle) &&
           roughLength(horizontal(fix_.velocity)) >
               (mayReverse ? Speed<T>(tuning::reversing) : Speed<T>(tuning::underWay));
  }

  template <class Loop>
  DCM_OUT_OF_LINE void fuse(Loop& loop) {
    const Seconds<T> learned = Of == Rank::gps ? Seconds<T>(loop.states[state::GpsDelay()]) : Seconds<T>();
    const TimeStep<T> age = limitedAge<T>(learned + fix_.age + timeSince(moment_, loop.moment));
    const TimeStep<T> sooner = larger(age - TimeStep<T>(window), TimeStep<T>());
    const Vector2<N> acceleration =
        Vector2<N>(loop.history.since(sooner + TimeStep<T>(2 * window)) - loop.history.since(sooner)) *
        N(1 / (2 * window));
    const N push = dot(acceleration, acceleration);
    if (push > N(tuning::showsHeading * tuning::showsHeading) ||
        (loop.now.vehicle == Vehicle::car &&
         roughLength(horizontal(fix_.velocity)) > Speed<T>(tuning::creeping)) ||
        pointsAlongCourse(loop)) {
      showedHeading_.restart();
    }

    // The fixes' noise must not count as motion that the accelerometer has missed. So North's derivative is
    // the last fix that differed clearly, and the rest is an error that lasts.
    const Vector2<Speed<T>> velocity = horizontal(fix_.velocity);
    const N stray = squared(N(roughLength(velocity - steady_)));
    const bool hasMoved = stray > fix_.variance * N(tuning::gate * tuning::gate);
    const Vector2<Speed<T>> steady = hasMoved ? velocity : steady_;
    VelocityFix<T> fix;
    fix.since = loop.history.since(age);
    fix.innovation =
        turned(velocity, loop.states[state::North()]) + fix.since - loop.states[state::Velocity()];
    fix.age = N(age);
    fix.variance = larger(fix_.variance, scatter_) + push * N(tuning::gpsTiming * tuning::gpsTiming);
    fix.seesHeading = Of == Rank::gps && (Loop::isKalman ? velocityFollowsTurn(loop) : !isEstimatingNorth_);
    if (isEstimatingNorth_ || !Loop::isKalman || trial_.isOpen()) {
      fix.byNorth = steady;
    }
    if (isEstimatingNorth_) {
      fix.variance += hasMoved ? N() : stray * N(tuning::northTime) / span_;
      const N drift = N(tuning::northWalk * tuning::northWalk) +
                      loop.controller.verticalBiasVariance(loop) * N(tuning::northTime);
      loop.controller.widenNorth(loop, fix.byNorth, drift * span_);
    } else {
      fix.acceleration = acceleration;
    }
    const Weighing<T> weighing = loop.controller.observeGroundVelocity(loop, fix, source, span_);
    if (weighing.isFused) {
      assign(steady_, steady);
      // A receiver under a roof or between houses is worse than usual, and its innovations show by how much.
      if (push < N(tuning::showsHeading * tuning::showsHeading)) {
        const N seen =
            smaller(dot(fix.innovation, fix.innovation), N(tuning::gate * tuning::gate) * fix.variance);
        lowPass(scatter_, seen * N(tuning::scatterShare), weightOver(span_, tuning::scatterTime));
      }
      const N sinkNoise = fix_.hasVertical ? N(tuning::sinkAccuracy) : N(state::SinkRate::first);
      loop.controller.observeSinkRate(loop, N(fix_.velocity.z - loop.states[state::SinkRate()]),
                                      squared(sinkNoise));
    }
    if (weighing.widening > N()) {
      const N tilt = weighing.widening * N(tuning::misfitTilt * tuning::misfitTilt);
      loop.controller.widenAttitude(loop, tilt, tilt * N(tuning::unseenShare));
      loop.controller.widenVelocity(loop, weighing.widening);
    }
  }

  Fix fix_;
  Moment<T> moment_;
  Vector2<Speed<T>> steady_;  ///< the last fix that differed clearly from the one before
  N span_ = N();
  N scatter_ = N();  ///< the variance of a fix, as the innovations have it
  Timer<T> showedHeading_{Timer<T>::longAgo};
  bool isFirst_ = false;  ///< the last fix, of all
  bool isWaiting_ = false;
  bool isHolding_ = false;  ///< the velocity
  bool isEstimatingNorth_ = false;
  uint8_t epoch_ = 0;
  HeadingTrial<T> trial_;
};

}  // namespace detail
}  // namespace dcm
