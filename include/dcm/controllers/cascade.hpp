#pragma once

#include "../aiding/source.hpp"
#include "../kalman/chain.hpp"
#include "../models/observations.hpp"
#include "../policy/hooks.hpp"
#include "velocity.hpp"

namespace dcm {
namespace detail {

/// CascadeController's estimates. Of the states that correctors bring it has those that need no covariance.
template <class T, class Brought>
struct CascadeStates;

template <class T, class... Brought>
struct CascadeStates<T, List<Brought...>>
    : Estimates<T,
                typename Union<List<state::Velocity>,
                               Either<contains<Brought>(List<state::FieldBend, state::CompassOffset,
                                                             state::SinkRate, state::Wind, state::North>()),
                                      List<Brought>, List<>>...>::Type> {
  NorthStage<T, contains<state::North>(List<Brought...>())> north;

  template <class Archive>
  void archive(Archive& fields) {
    CascadeStates::Estimates::archive(fields);
    fields(north);
  }
};

/// CascadeController itself.
template <class T>
class Cascade : public VelocityController<T> {
  using Base = VelocityController<T>;
  using N = Rough<T>;
  using Pair = Vector2<N>;
  using Step = typename Chain<T>::Gains;

  // The level chain serves north and east alike. A lean is a tilt, as the acceleration in g that it fakes.
  enum : uint8_t { velocity, lean, leanRate };
  enum : uint8_t { bend, heading, headingRate };

 public:
  static constexpr Gains gains = Gains::cascade;
  static constexpr float period = tuning::lightPeriod;

  template <class Brought>
  using Storage = CascadeStates<T, Brought>;

  /// As the device tips over, the vertical axis's bias and the others' change places.
  template <class Loop>
  DCM_INLINE void predict(const Period<T>& last, Loop& loop) {
    const N leak = last.span * N(standardGravity);
    level_.propagate(velocity, leak);
    level_.propagate(lean, last.span);
    if (yaw_.variance(heading) < N(widest)) {
      yaw_.propagate(heading, last.span);
    }
    loop.states.north.propagate(leak, last.span);
    this->advance(last, loop);
    const N exchanged = (yaw_.variance(headingRate) - level_.variance(leanRate)) *
                        smaller(this->activity.tipping * last.span * N(tuning::lightExchange), N(0.25F));
    (exchanged > N() ? level_ : yaw_).variance(leanRate) += absolute(exchanged);
    const N weight = weightAt(last.span, lagRate_);
    lowPassEach(laggedNorth_, last.axes.x, weight);
    lowPassEach(laggedEast_, last.axes.y, weight);
  }

  template <class Loop>
  DCM_INLINE void correct(const Period<T>& last, Loop& loop) {
    this->apply(last, loop);
  }

  // The measurements.

  template <class Loop>
  void observeTilt(Loop& loop, const Vector2<Angle<T>>& error, Noise<T> noise, TimeStep<T> span) {
    Step step;
    level_.findGains(lean, N(), squared(N(noise)) / N(span), step);
    level_.update(step);
    pull(loop, step, Pair(loop.correction.y - error.y, error.x - loop.correction.x));
  }

  template <class Loop>
  DCM_INLINE void observeHeading(Loop& loop, Angle<T> error, Noise<T> noise, TimeStep<T> span) {
    steer(loop, heading, N(), N(error - loop.correction.z), squared(N(noise)) / N(span));
  }

  template <class Loop>
  DCM_SHARED void observeZeroVelocity(Loop& loop, N variance) {
    Step step;
    level_.findGains(velocity, N(), variance * N(tuning::lightCalm), step);
    level_.update(step);
    pull(loop, step, -loop.states[state::Velocity()]);
  }

  template <class Loop>
  DCM_INLINE void observeZeroRate(Loop& loop, N innovation, N variance) {
    const Angle<T> before = loop.correction.z;
    steer(loop, headingRate, N(), -innovation, variance);
    if (!loop.now.seesHeading()) {
      loop.correction.z = before;
    }
  }

  /// The tilt's error counts as noise. Beside a source of true north, a bend that lasts is the offset.
  template <class Loop>
  DCM_INLINE void observeCompass(Loop& loop, const CompassReading<T>& reading) {
    const N variance = reading.variance + dot(reading.byTilt, reading.byTilt) * level_.variance(lean) *
                                              N(tuning::lightTiltNoise);
    const N innovation = reading.innovation - N(loop.correction.z);
    const N excess = squared(innovation * N(1 / tuning::bendGate)) - variance - yaw_.variance(bend);
    yaw_.addNoise(bend, larger(reading.bendNoise, excess), N(widest));
    steer(loop, bend, N(1), innovation, variance);
    if (Loop::States::template has<state::CompassOffset>() && reading.seesOffset) {
      const Angle<T> offset = loop.states[state::CompassOffset()];
      loop.states.set(state::CompassOffset(),
                      offset - loop.states[state::FieldBend()] * Unit<T>(period / tuning::lightWindTime));
    }
  }

  template <class Loop>
  DCM_INLINE void observeUnitNorth(Loop& /*loop*/, N /*variance*/) {}

  template <class Loop>
  DCM_INLINE void observeZeroBend(Loop& loop, N variance, N /*lastingError*/) {
    steer(loop, bend, N(), -N(loop.states[state::FieldBend()]), variance * N(tuning::lightBend));
  }

  /// The level chain takes the fix, and what it cannot explain is North's, or once that is known the
  /// heading's: Friedland's two stages.
  template <class Loop>
  DCM_OUT_OF_LINE Weighing<T> observeGroundVelocity(Loop& loop, const VelocityFix<T>& fix, Source<T>& source,
                                                    N span) {
    auto& north = loop.states.north;
    const N byLean = -fix.age * N(standardGravity);
    const Pair byNorth = north.sensitivity[velocity] + north.sensitivity[lean] * byLean - fix.byNorth;
    Step step;
    level_.findGains(velocity, byLean, fix.variance, step);
    const N spread = dot(byNorth, byNorth) * north.variance;
    const Weighing<T> weighing = source.weigh({fix.innovation, step.variance + spread}, span);
    if (weighing.isFused) {
      level_.findGains(velocity, byLean, fix.variance + weighing.addedNoise, step);
      level_.update(step);
      for (uint8_t i = 0; i < 3; ++i) {
        north.sensitivity[i] -= byNorth * step.of[i];
        move(loop, i, fix.innovation * step.of[i]);
      }
      lagRate_ = absolute(step.of[velocity]) * N(tuning::lightLag) / span;
      const Pair evidence = turned(fix.innovation, Pair(byNorth.x, -byNorth.y));
      if (fix.seesHeading) {
        const N perArm = N(1) / (dot(byNorth, byNorth) + N(1e-6F));
        const Angle<T> before = loop.correction.z;
        steer(loop, heading, N(), -evidence.y * perArm - N(before), step.variance * perArm);
        moveNorth(loop, {N(), N(before - loop.correction.z)});
        north.variance = yaw_.variance(heading);
      } else {
        const N share = north.variance / (step.variance + spread);
        moveNorth(loop, evidence * share);
        north.variance = step.variance * share;
      }
    }
    return weighing;
  }

  template <class Loop>
  DCM_INLINE void observeSinkRate(Loop& loop, N innovation, N /*variance*/) {
    loop.states.set(state::SinkRate(), loop.states[state::SinkRate()] + as<Speed<T>>(half(innovation)));
  }

  /// Only the first speed counts. Beside a velocity over the ground, its misfit is the wind's and the
  /// heading's.
  template <class Loop>
  DCM_OUT_OF_LINE Weighing<T> observeBodySpeeds(Loop& loop, const BodySpeed<T>* readings, int /*count*/,
                                                Source<T>& source, N span) {
    const BodySpeed<T>& reading = *readings;
    const Vector3<Unit<T>> axis = vehicleAxis(reading.axis, loop);
    const Vector3<Speed<T>> travel = travelOf(loop);
    const N innovation = reading.speed - N(dot(axis, travel));
    const Pair along = horizontal(axis);
    const N variance = reading.variance + N(tuning::lightSlip * tuning::lightSlip) / span;
    if (!loop.now.hasGroundVelocity()) {
      Step step;
      level_.findGains(velocity, N(), variance, step);
      const Weighing<T> weighing = source.weigh({{innovation, N()}, step.variance}, span);
      if (weighing.isFused) {
        pull(loop, step, along * innovation);
        if (reading.axis == 1) {
          level_.update(step);
          const Vector3<Unit<T>> down = vehicleAxis(2, loop);
          observeSinkRate(loop, -N(dot(down, travel)) * N(down.z), N());
        }
      }
      return weighing;
    }
    // North's angle is the heading's error as the velocity has it, so it is taken out again.
    const Pair level = horizontal(travel);
    const N byHeading = cross(along, level);
    const N left = innovation + byHeading * (N(loop.states[state::North()].y) * N(-1) - N(loop.correction.z));
    const N wind = isAirborne(loop) ? N(state::Wind::first * state::Wind::first) : N();
    const Weighing<T> weighing =
        source.weigh({{left, N()}, variance + wind + squared(byHeading) * yaw_.variance(heading)}, span);
    if (weighing.isFused && loop.arbiter.knowsTrueNorth()) {
      if (absolute(byHeading) > N(1)) {
        steer(loop, heading, N(), left / byHeading,
              (variance + wind * N(tuning::lightWindTime) / span) / squared(byHeading));
      }
      if (isAirborne(loop)) {
        const Pair change = along * (left * weightOver(span, tuning::lightWindTime));
        loop.states.set(state::Wind(), loop.states[state::Wind()] - eachAs<Speed<T>>(change));
      }
    }
    return weighing;
  }

  // Widening: each adds to variances, and so raises gains.

  template <class Loop>
  DCM_SHARED void widenAttitude(Loop& /*loop*/, N ofTilt, N ofHeading) {
    level_.addNoise(lean, ofTilt, N(widest));
    yaw_.addNoise(heading, ofHeading, N(widest));
  }

  template <class Loop>
  DCM_INLINE void widenTurn(Loop& loop, const Vector3<Unit<T>>& /*axis*/, N variance) {
    widenAttitude(loop, half(variance), half(variance));
  }

  template <class Loop>
  DCM_INLINE void widenHeadingAgainstBend(Loop& /*loop*/, N variance) {
    if (yaw_.variance(heading) < N(widest)) {
      yaw_.addOpposed(variance);
    }
  }

  template <class Loop>
  DCM_SHARED void widenBias(Loop& loop, N variance) {
    level_.addNoise(leanRate, variance, N(widestRate));
    widenVerticalBias(loop, variance);
  }

  template <class Loop>
  DCM_SHARED void widenVerticalBias(Loop& /*loop*/, N variance) {
    yaw_.addNoise(headingRate, variance, N(widestRate));
  }

  template <class Loop>
  DCM_SHARED void widenVelocity(Loop& /*loop*/, N variance) {
    level_.addNoise(velocity, variance, N(state::Velocity::first * state::Velocity::first));
  }

  /// As north drifts in the estimate's axes, the velocity w drifts with it. What the errors no longer owe to
  /// north becomes their own.
  template <class Loop>
  DCM_OUT_OF_LINE void widenNorth(Loop& loop, const Pair& w, N variance) {
    auto& north = loop.states.north;
    const N share = variance / (north.variance + variance + N(1e-12F));
    for (uint8_t i = 0; i < 3; ++i) {
      const Pair apart = i == velocity ? w - north.sensitivity[i] : -north.sensitivity[i];
      level_.variance(i) += dot(apart, apart) * north.variance * share;
      north.sensitivity[i] += apart * share;
    }
    north.variance = smaller(north.variance + variance, N(1));
  }

  template <class Loop>
  DCM_INLINE void widenMounting(Loop& /*loop*/, N /*variance*/) {}

  // What the arbiter and the setters have done.

  template <class Loop>
  DCM_OUT_OF_LINE void tiltWasReset(Loop& loop, N deviation) {
    level_.reset(lean, squared(deviation));
    loop.states.north.forget(lean);
    laggedNorth_ = loop.attitude.north;
    laggedEast_ = loop.attitude.east;
    this->restartGravity(loop);
    restartVelocity(loop);
  }

  template <class Loop>
  DCM_OUT_OF_LINE void headingWasReset(Loop& loop, Angle<T> turn, N deviation) {
    this->turnEstimates(turn, loop);
    loop.correction.z = Angle<T>();
    yaw_.reset(heading, squared(deviation));
    yaw_.reset(bend, N(state::FieldBend::first * state::FieldBend::first));
    laggedNorth_ = loop.attitude.north;
    laggedEast_ = loop.attitude.east;
  }

  template <class Loop>
  DCM_INLINE void headingWasConfirmed(Loop& loop) {
    widenAttitude(loop, N(), N(state::CompassOffset::first * state::CompassOffset::first));
  }

  /// It states no uncertainty.
  static DCM_INLINE void disputeHeading(N /*error*/) {}

  template <class Loop>
  DCM_INLINE void biasWasReset(Loop& /*loop*/, N deviation) {
    resetRates(deviation);
  }

  template <class Loop>
  DCM_SHARED void restartVelocity(Loop& loop) {
    level_.reset(velocity, this->stopVelocity(loop));
    loop.states.north.forget(velocity);
    if (Loop::mayBeAided && loop.now.isAided()) {
      level_.addNoise(lean, this->gravity.leanSquared(), N(widest));
    }
  }

  template <class Loop>
  DCM_SHARED void setSpeed(Loop& loop, Speed<T> speed) {
    setVelocity(loop, Vector3<Speed<T>>(vehicleAxis(0, loop) * speed));
  }

  template <class Loop>
  DCM_OUT_OF_LINE void restartNorth(Loop& loop, N variance) {
    auto& north = loop.states.north;
    for (uint8_t i = 0; i < 3; ++i) {
      level_.variance(i) += dot(north.sensitivity[i], north.sensitivity[i]) * north.variance;
      north.forget(i);
    }
    north.variance = variance;
  }

  /// North's error is then the heading's. What has corrected that since the last fix corrects the rest too.
  template <class Loop>
  DCM_OUT_OF_LINE void tieNorthToHeading(Loop& loop, const Pair& w) {
    moveNorth(loop, Pair(1, 0) - Pair(loop.states[state::North()]));
    widenNorth(loop, w, larger(yaw_.variance(heading) - loop.states.north.variance, N()));
    loop.states.north.variance = yaw_.variance(heading);
  }

  // Each is the variance about one axis.

  template <class Loop>
  DCM_INLINE N tiltVariance(const Loop& /*loop*/) const {
    return level_.variance(lean);
  }

  template <class Loop>
  DCM_INLINE N headingVariance(const Loop& /*loop*/) const {
    return yaw_.variance(heading);
  }

  template <class Loop>
  DCM_INLINE N velocityVariance(const Loop& /*loop*/) const {
    return level_.variance(velocity);
  }

  template <class Loop>
  DCM_INLINE N northVariance(const Loop& loop) const {
    return loop.states.north.variance;
  }

  template <class Loop>
  DCM_INLINE N verticalBiasVariance(const Loop& /*loop*/) const {
    return yaw_.variance(headingRate);
  }

  template <class Loop>
  DCM_INLINE Vector2<Angle<T>> northEstimate(const Loop& loop) const {
    return loop.states[state::North()];
  }

  template <class Loop>
  DCM_INLINE Vector3<N> pendingTurn(const Loop& loop) const {
    return loop.correction;
  }

  template <class Archive>
  void archive(Archive& fields) {
    Base::archive(fields);
    fields(level_, yaw_, laggedNorth_, laggedEast_, lagRate_);
  }
  void archive(OlderArchive<T>& fields) { fields.cascade(this->bias_); }

 private:
  static constexpr float widest = state::Tilt::first * state::Tilt::first;
  static constexpr float widestRate = 0.0025F;  // (rad/s)²

  DCM_SHARED void resetRates(N deviation) {
    level_.reset(leanRate, squared(deviation));
    yaw_.reset(headingRate, squared(deviation));
  }

  template <class Loop>
  DCM_SHARED void pull(Loop& loop, const Step& step, const Pair& innovation) {
    for (uint8_t i = 0; i < 3; ++i) {
      move(loop, i, innovation * step.of[i]);
    }
    lagRate_ = absolute(step.of[velocity]) * N(tuning::lightLag / period);
  }

  /// Corrects one error of the level chain. A correction comes later than the drift that it undoes, so the
  /// bias is put down to the axes as they lay then: with those of the moment, the loop is unstable in a
  /// steady turn.
  template <class Loop>
  DCM_OUT_OF_LINE void move(Loop& loop, uint8_t error, const Pair& by) {
    if (error == velocity) {
      loop.states.set(state::Velocity(), loop.states[state::Velocity()] + eachAs<Speed<T>>(by));
      return;
    }
    const Vector2<Angle<T>> change = eachAs<Angle<T>>(by);
    if (error == lean) {
      loop.correction.x += change.y;
      loop.correction.y -= change.x;
    } else {
      subtractProduct(this->bias_, laggedNorth_, change.y);
      addProduct(this->bias_, laggedEast_, change.x);
    }
  }

  /// Corrects North, and what the level chain owes to it.
  template <class Loop>
  DCM_OUT_OF_LINE void moveNorth(Loop& loop, const Pair& by) {
    loop.states.set(state::North(), bounded(loop.states[state::North()] + eachAs<Angle<T>>(by),
                                            Angle<T>(state::North::limit)));
    for (uint8_t i = 0; i < 3; ++i) {
      move(loop, i, turned(by, loop.states.north.sensitivity[i]));
    }
  }

  /// A measurement of an error of the yaw chain, plus `next` times the one after it.
  template <class Loop>
  DCM_OUT_OF_LINE void steer(Loop& loop, uint8_t error, N next, N innovation, N variance) {
    Step step;
    yaw_.findGains(error, next, variance, step);
    yaw_.update(step);
    loop.states.set(state::FieldBend(),
                    loop.states[state::FieldBend()] + as<Angle<T>>(step.of[bend] * innovation));
    loop.correction.z += as<Angle<T>>(step.of[heading] * innovation);
    subtractProduct(this->bias_, loop.attitude.down(), as<Angle<T>>(step.of[headingRate] * innovation));
  }

  Chain<T> level_{initially<N>(tuning::firstBias * tuning::firstBias)};
  Chain<T> yaw_{initially<N>(tuning::firstBias * tuning::firstBias)};
  Vector3<Unit<T>> laggedNorth_;
  Vector3<Unit<T>> laggedEast_;
  N lagRate_ = initially<N>(1);
};

}  // namespace detail

/// KalmanController's models, with the gains of two small loops in place of the whole covariance. In one the
/// velocity corrects the tilt, and that the bias, alike about north and east. In the other the heading
/// references correct the field's bend, the heading and the bias about the vertical.
template <class T>
class CascadeController : public detail::Cascade<T> {};

}  // namespace dcm
