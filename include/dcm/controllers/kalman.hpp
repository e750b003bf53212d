#pragma once

#include "../kalman/measurement_models.hpp"
#include "../kalman/process_model.hpp"
#include "../kalman/stated_uncertainty.hpp"
#include "../policy/hooks.hpp"
#include "velocity.hpp"

namespace dcm {

/// An error-state (multiplicative) extended Kalman filter of attitude, gyro bias and velocity, and of
/// whatever states the correctors bring. Measurements are fused one at a time, so no matrix is inverted.
///
/// policy/states.hpp has the states, kalman/process_model.hpp F, kalman/measurement_models.hpp H, and
/// models/noise.hpp Q and R. The error state and its covariance are `loop.states`.
template <class T>
class KalmanController : public detail::VelocityController<T> {
  using Base = detail::VelocityController<T>;
  using N = detail::Rough<T>;
  template <class Loop>
  using H = detail::MeasurementModels<Loop>;
  template <class Loop>
  using F = detail::ProcessModel<Loop>;

 public:
  static constexpr detail::Gains gains = detail::Gains::kalman;
  static constexpr float period = detail::tuning::period;

  template <class Brought>
  using Storage = detail::ErrorState<T, typename detail::Union<States<state::Velocity>, Brought>::Type>;

  // The filter.

  template <class Loop>
  DCM_INLINE void predict(const Period<T>& last, Loop& loop) {
    F<Loop>::propagate(last, loop);
    this->advance(last, loop);
    loop.states.addWalks(last.span);
    if (Loop::mayBeAided && loop.now.isAided()) {
      loop.states.addNoise(state::SinkRate(),
                           detail::squared(detail::noise::sinkWalk<N>(loop.now.vehicle)) * last.span);
      if (DCM_RARELY(tiltVariance(loop) > N(4 * detail::tuning::vehicleTilt * detail::tuning::vehicleTilt)) &&
          last.hasForce) {
        assumeApparentVertical(loop, last);
      }
    }
  }

  /// One whose innovation is more than `gate` standard deviations is left out; a gate of zero passes all.
  /// Returns whether it was fused.
  template <class Loop, class Measurement>
  DCM_SHARED bool fuse(Loop& loop, const Measurement& z, Corrects corrects = Corrects::everything,
                       detail::Wide<T, 7> gate = detail::Wide<T, 7>()) {
    return loop.states.update(z, corrects, loop.attitude, N(gate));
  }

  template <class Loop>
  DCM_INLINE void correct(const Period<T>& last, Loop& loop) {
    if (Loop::mayBeAided && detail::goesNoseFirst(loop.now.vehicle)) {
      correctVehicle(loop);
    } else {
      loop.states.apply(loop.correction, this->bias_);
    }
    // An invariant error needs no turning.
    if (DCM_RARELY(!detail::isWithin(loop.correction.z, Angle<T>(0.02F))) &&
        !detail::velocityFollowsTurn(loop)) {
      const auto by = detail::sineCosine(detail::bounded(loop.correction.z, Angle<T>(3)));
      turnErrors({by.cosine, by.sine}, loop);
    }
    this->apply(last, loop);
    stated_.watch(last, loop);
  }

  // The measurements.

  template <class Loop>
  void observeTilt(Loop& loop, const Vector2<Angle<T>>& error, Noise<T> noise, TimeStep<T> span) {
    observeEach(loop, state::Tilt(), error, detail::squared(N(noise)) / N(span), whatTiltShows(loop));
  }

  template <class Loop>
  void observeHeading(Loop& loop, Angle<T> error, Noise<T> noise, TimeStep<T> span) {
    observe(loop, state::Heading(), 0, N(error), detail::squared(N(noise)) / N(span), Corrects::headingOnly);
  }

  template <class Loop>
  DCM_INLINE void observeZeroVelocity(Loop& loop, N variance) {
    observeEach(loop, state::Velocity(), -loop.states[state::Velocity()], variance, whatTiltShows(loop));
  }

  template <class Loop>
  DCM_INLINE void assumeZeroSinkRate(Loop& loop, N variance) {
    observe(loop, state::SinkRate(), 0, -N(loop.states[state::SinkRate()]), variance, whatTravelShows(loop));
  }

  /// z = δb about the vertical. The accelerometer vouches for the other two axes.
  template <class Loop>
  DCM_INLINE void observeZeroRate(Loop& loop, N innovation, N variance) {
    Measurement<Loop> z;
    z.innovation = innovation;
    z.noiseVariance = variance;
    z.jacobian.by(state::GyroBias(), loop.attitude.down());
    fuse(loop, z, loop.now.seesHeading() ? Corrects::headingOnly : Corrects::verticalBias);
  }

  /// An innovation beyond the gate is put down to the bend.
  template <class Loop>
  DCM_INLINE void observeCompass(Loop& loop, const detail::CompassReading<T>& reading) {
    Measurement<Loop> z;
    H<Loop>::compass(z, reading);
    loop.states.addNoise(state::FieldBend(), reading.bendNoise);
    if (!loop.states.update(z, Corrects::headingOnly, loop.attitude, N(detail::tuning::bendGate))) {
      const detail::Innovation<T> seen = loop.states.innovationOf(z);
      const N wanted = detail::squared(seen.value.x * N(1 / detail::tuning::bendGate));
      loop.states.addNoise(state::FieldBend(), detail::larger(wanted - seen.variance, N()));
      fuse(loop, z, Corrects::headingOnly);
    }
  }

  template <class Loop>
  DCM_INLINE void observeZeroBend(Loop& loop, N variance, N lastingError) {
    stated_.dispute(lastingError);
    observe(loop, state::FieldBend(), 0, -N(loop.states[state::FieldBend()]), variance,
            Corrects::headingOnly);
  }

  template <class Loop>
  DCM_INLINE detail::Weighing<T> observeGroundVelocity(Loop& loop, const detail::VelocityFix<T>& fix,
                                                       detail::Source<T>& source, N span) {
    Measurement<Loop> z[2];
    H<Loop>::groundVelocity(z[0], 0, fix, loop);
    H<Loop>::groundVelocity(z[1], 1, fix, loop);
    return fuseGated(loop, z, 2, source, span, fix.seesHeading ? Corrects::everything : whatTiltShows(loop),
                     detail::velocityFollowsTurn(loop) ? H<Loop>::beyondLinear(loop) : N());
  }

  /// North is a direction. With its length free, a steady acceleration could not be told from a tilt.
  template <class Loop>
  DCM_OUT_OF_LINE void observeUnitNorth(Loop& loop, N variance) {
    const Vector2<N> north = loop.states[state::North()];
    Measurement<Loop> z;
    z.innovation = detail::half(N(1) - dot(north, north));
    z.noiseVariance = variance;
    z.jacobian.by(state::North(), north);
    fuse(loop, z, whatTiltShows(loop));
  }

  template <class Loop>
  DCM_INLINE void observeSinkRate(Loop& loop, N innovation, N variance) {
    Measurement<Loop> z;
    H<Loop>::sinkRate(z, innovation, variance, loop);
    loop.states.update(z, whatTiltShows(loop), loop.attitude, N(detail::tuning::gate));
  }

  /// One speed, or two that are gated together.
  template <class Loop>
  DCM_OUT_OF_LINE detail::Weighing<T> observeBodySpeeds(Loop& loop, const detail::BodySpeed<T>* readings,
                                                        int count, detail::Source<T>& source, N span) {
    Measurement<Loop> z[2];
    for (int i = 0; i < count; ++i) {
      H<Loop>::bodySpeed(z[i], readings[i], loop);
    }
    return fuseGated(loop, z, count, source, span, whatTravelShows(loop));
  }

  /// A speed that is no more than likely, and so has no gate.
  template <class Loop>
  DCM_OUT_OF_LINE void assumeBodySpeed(Loop& loop, const detail::BodySpeed<T>& likely) {
    Measurement<Loop> z;
    H<Loop>::bodySpeed(z, likely, loop);
    fuse(loop, z, whatTravelShows(loop));
  }

  /// The same for the vehicle's forward or right axis, which is likely to be level.
  template <class Loop>
  DCM_OUT_OF_LINE void assumeLevel(Loop& loop, int axis, N variance) {
    Measurement<Loop> z;
    H<Loop>::levelAxis(z, axis, variance, loop);
    fuse(loop, z, whatTiltShows(loop));
  }

  /// And for its acceleration along the nose, which is likely to be none.
  template <class Loop>
  DCM_OUT_OF_LINE void assumeSteadySpeed(Loop& loop, const Period<T>& last, N weight, N variance) {
    Measurement<Loop> z;
    H<Loop>::surge(z, last, weight, variance, loop);
    fuse(loop, z, whatTiltShows(loop));
  }

  template <class Loop>
  DCM_OUT_OF_LINE detail::Weighing<T> observeRotorDrag(Loop& loop, const detail::DragReading<T>& reading,
                                                       detail::Source<T>& source, N span) {
    Measurement<Loop> z[2];
    H<Loop>::rotorDrag(z[0], 0, reading, loop);
    H<Loop>::rotorDrag(z[1], 1, reading, loop);
    return fuseGated(loop, z, 2, source, span, whatTravelShows(loop));
  }

  // Widening: each adds to variances.

  template <class Loop>
  DCM_SHARED void widenAttitude(Loop& loop, N ofTilt, N ofHeading) {
    const bool together = detail::velocityFollowsTurn(loop);
    for (int axis = 0; together && axis < 3; ++axis) {
      widenTurn(loop, detail::unitVector<Unit<T>>(axis), axis < 2 ? ofTilt : ofHeading);
    }
    loop.states.addNoise(state::Tilt(), together ? N() : ofTilt);
    loop.states.addNoise(state::Heading(), together ? N() : ofHeading);
  }

  template <class Loop>
  DCM_OUT_OF_LINE void widenTurn(Loop& loop, const Vector3<Unit<T>>& axis, N variance) {
    typename Loop::States::Direction g;
    F<Loop>::turnDirection(axis, loop, g);
    loop.states.covariance.addNoise(g.row, detail::smaller(variance, N(mostAtOnce)));
  }

  /// The heading may be off by as much as the bend, the other way.
  template <class Loop>
  DCM_INLINE void widenHeadingAgainstBend(Loop& loop, N variance) {
    widenHeadingWith(loop, state::FieldBend(), N(-1), variance);
  }

  /// The sensor may be turned on the vehicle, whose own heading is no less sure for that.
  template <class Loop>
  DCM_INLINE void widenHeadingWithMounting(Loop& loop, N variance) {
    widenHeadingWith(loop, state::Mounting(), N(1), variance);
  }

  /// This widens only what is stated.
  DCM_INLINE void disputeHeading(N error) { stated_.dispute(error); }

  template <class Loop>
  DCM_SHARED void widenBias(Loop& loop, N variance) {
    loop.states.addNoise(state::GyroBias(), variance);
  }

  template <class Loop>
  DCM_OUT_OF_LINE void widenVerticalBias(Loop& loop, N variance) {
    typename Loop::States::Direction g;
    g.by(state::GyroBias(), loop.attitude.down());
    loop.states.covariance.addNoise(g.row, variance);
  }

  template <class Loop>
  DCM_SHARED void widenVelocity(Loop& loop, N variance) {
    loop.states.addNoise(state::Velocity(), variance);
  }

  /// As north drifts in the estimate's axes, the velocity w drifts with it.
  template <class Loop>
  DCM_OUT_OF_LINE void widenNorth(Loop& loop, const Vector2<N>& w, N variance) {
    for (int axis = 0; axis < 2 && northVariance(loop) < N(state::North::first * state::North::first);
         ++axis) {
      typename Loop::States::Direction g;
      g.byAxis(state::North(), axis, N(1));
      g.by(state::Velocity(), axis == 0 ? w : Vector2<N>(-w.y, w.x));
      loop.states.covariance.addNoise(g.row, variance);
    }
  }

  template <class Loop>
  DCM_INLINE void widenMounting(Loop& loop, N variance) {
    loop.states.addNoise(state::Mounting(), variance);
  }

  // What the arbiter and the setters have done.

  /// What was learned beside a wrong attitude may be wrong too.
  template <class Loop>
  DCM_OUT_OF_LINE void tiltWasReset(Loop& loop, N deviation) {
    loop.states.reset(state::Tilt(), detail::squared(deviation));
    if (deviation > N(detail::tuning::settledTilt)) {
      loop.states.reset(state::Wind());
      loop.states.reset(state::AccelerometerBias());
      loop.states.reset(state::GpsDelay());
      loop.states.reset(state::GyroGain());
      loop.states.reset(state::AccelerometerLatency());
      loop.states.reset(state::MagnetometerLatency());
    }
    this->restartGravity(loop);
    restartVelocity(loop);
  }

  template <class Loop>
  DCM_OUT_OF_LINE void headingWasReset(Loop& loop, Angle<T> turn, N deviation) {
    const Vector2<Unit<T>> north = this->turnEstimates(turn, loop);
    turnErrors(north, loop);
    loop.states.rotate(state::Wind(), north);
    loop.states.reset(state::Heading(), detail::squared(deviation));
    loop.states.reset(state::FieldBend());
    loop.states.reset(state::CompassOffset());
  }

  /// A heading that came from the compass has the offset's error too.
  template <class Loop>
  DCM_OUT_OF_LINE void headingWasConfirmed(Loop& loop) {
    for (int halves = 0; halves < 2; ++halves) {  // all that a derivative holds in fixed point
      loop.states.propagate(state::Heading(), 0, state::CompassOffset(), 0, Unit<T>(0.5F));
    }
  }

  template <class Loop>
  DCM_INLINE void biasWasReset(Loop& loop, N deviation) {
    loop.states.reset(state::GyroBias(), detail::squared(deviation));
  }

  /// An aided velocity starts with a tilt that has what a free body's leans have left. A free body's F leaves
  /// the accelerometer's bias out, so nothing would mend a wrong one.
  template <class Loop>
  DCM_OUT_OF_LINE void restartVelocity(Loop& loop) {
    loop.states.reset(state::Velocity(), this->stopVelocity(loop));
    if (!Loop::mayBeAided) {
      return;
    }
    loop.states.reset(state::SinkRate());
    if (!loop.now.isAided()) {
      loop.states.set(state::AccelerometerBias(), {});
      loop.states.reset(state::AccelerometerBias());
    } else {
      loop.states.addNoise(state::Tilt(), stated_.leanVariance());
    }
  }

  /// Starts a car or a plane at a speed along its nose.
  template <class Loop>
  DCM_SHARED void setSpeed(Loop& loop, Speed<T> speed) {
    const Vector3<Speed<T>> velocity(detail::vehicleAxis(0, loop) * speed);
    for (int halves = 0; halves < 2; ++halves) {  // all that a derivative holds in fixed point
      F<Loop>::followVelocity((velocity - detail::velocityOf(loop)) * Unit<T>(0.5F), loop);
    }
    detail::setVelocity(loop, velocity);
  }

  template <class Loop>
  DCM_INLINE void restartNorth(Loop& loop, N variance) {
    loop.states.reset(state::North(), variance);
  }

  /// The heading is in a fix's Jacobian itself, so North is not needed.
  template <class Loop>
  DCM_INLINE void tieNorthToHeading(Loop& loop, const Vector2<N>& /*w*/) {
    loop.states.set(state::North(), {1, 0});
  }

  // What the covariance says. Each is the variance about one axis.

  template <class Loop>
  DCM_INLINE N tiltVariance(const Loop& loop) const {
    return loop.states.meanVariance(state::Tilt());
  }

  template <class Loop>
  DCM_INLINE N headingVariance(const Loop& loop) const {
    return loop.states.variance(state::Heading());
  }

  template <class Loop>
  DCM_INLINE N velocityVariance(const Loop& loop) const {
    return loop.states.meanVariance(state::Velocity());
  }

  template <class Loop>
  DCM_INLINE N northVariance(const Loop& loop) const {
    return loop.states.meanVariance(state::North());
  }

  template <class Loop>
  DCM_SHARED N verticalBiasVariance(const Loop& loop) const {
    typename Loop::States::Row h;
    h.by(state::GyroBias(), loop.attitude.down());
    return loop.states.covariance.spread(h.row);
  }

  /// With what the period's measurements have made of it, as its variance has.
  template <class Loop>
  DCM_INLINE Vector2<Angle<T>> northEstimate(const Loop& loop) const {
    return loop.states[state::North()] + loop.states.northError();
  }

  /// The correction that the period's measurements have asked for so far.
  template <class Loop>
  DCM_INLINE Vector3<N> pendingTurn(const Loop& loop) const {
    return loop.states.turn();
  }

  const detail::StatedUncertainty<T>& stated() const { return stated_; }

  template <class Archive>
  void archive(Archive& fields) {
    Base::archive(fields);
    fields(stated_);
  }
  void archive(detail::OlderArchive<T>& fields) { fields.kalman(this->bias_); }

 private:
  static constexpr float mostAtOnce = 0.1F;  // rad²: what the covariance has room for above its ceiling

  /// Without a heading reference, whatever a tilt reference seems to say of heading is a lasting
  /// acceleration.
  template <class Loop>
  static DCM_INLINE Corrects whatTiltShows(const Loop& loop) {
    return loop.now.seesHeading() ? Corrects::everything : Corrects::allButHeading;
  }

  /// Drag is too rough to show the heading even beside a compass.
  template <class Loop>
  static DCM_INLINE Corrects whatTravelShows(const Loop& loop) {
    return loop.now.travelShowsBias()            ? Corrects::everything
           : loop.now.vehicle == Vehicle::copter ? Corrects::allButHeading
                                                 : whatTiltShows(loop);
  }

  template <class Loop, class Block>
  DCM_INLINE void observe(Loop& loop, Block block, int axis, N innovation, N variance, Corrects corrects) {
    loop.states.update(block, axis, innovation, variance, corrects, loop.attitude);
  }

  template <class Loop, class Block, class S>
  DCM_INLINE void observeEach(Loop& loop, Block block, const Vector2<S>& innovation, N variance,
                              Corrects corrects) {
    observe(loop, block, 0, N(innovation.x), variance, corrects);
    observe(loop, block, 1, N(innovation.y), variance, corrects);
  }

  /// A block's last state is the one about down. It gains `sense` times what the heading does.
  template <class Loop, class Block>
  static DCM_OUT_OF_LINE void widenHeadingWith(Loop& loop, Block block, N sense, N variance) {
    typename Loop::States::Direction g;
    F<Loop>::turnDirection({0, 0, 1}, loop, g);
    g.byAxis(block, Block::size - 1, sense);
    loop.states.covariance.addNoise(g.row, detail::smaller(variance, N(mostAtOnce)));
  }

  /// A tilt that rests on one sample has all of its vibration. A period's mean force is a better start,
  /// and leaves it as good as a vehicle's apparent vertical.
  template <class Loop>
  DCM_OUT_OF_LINE void assumeApparentVertical(Loop& loop, const Period<T>& last) {
    const N left(detail::tuning::vehicleTilt * detail::tuning::vehicleTilt);
    const N before = tiltVariance(loop);
    observeEach(loop, state::Tilt(), detail::tiltToward(last.impulse), left * before / (before - left),
                Corrects::allButHeading);
  }

  template <class Loop>
  DCM_OUT_OF_LINE void correctVehicle(Loop& loop) {
    const Vector3<Speed<T>> before = detail::travelOf(loop);
    loop.states.apply(loop.correction, this->bias_);
    F<Loop>::followVelocity(detail::travelOf(loop) - before, loop);
    F<Loop>::followTurn(loop.correction, loop);
  }

  /// Lets the source weigh one measurement, or two together, and fuses them for what they are worth. The
  /// model's own error makes them count for less, and excuses no misfit.
  template <class Loop>
  DCM_OUT_OF_LINE detail::Weighing<T> fuseGated(Loop& loop, Measurement<Loop>* z, int count,
                                                detail::Source<T>& source, N span, Corrects corrects,
                                                N modelError = N()) {
    detail::Innovation<T> both = loop.states.innovationOf(z[0]);
    N ratio(1);
    if (count == 2) {
      const detail::Innovation<T> second = loop.states.innovationOf(z[1]);
      ratio = second.variance / both.variance;
      both.value.y = second.value.x * detail::inverseRoot(ratio);
    }
    const detail::Weighing<T> weighing = source.weigh(both, span);
    if (loop.now.velocity == detail::Rank::vehicle) {
      stated_.suspect(this->gravity, source.doubt());
    }
    for (int i = 0; weighing.isFused && i < count; ++i) {
      z[i].noiseVariance += modelError + (i == 0 ? weighing.addedNoise : weighing.addedNoise * ratio);
      fuse(loop, z[i], corrects);
    }
    return weighing;
  }

  /// The earth's axes have turned under the errors that are kept in them.
  template <class Loop>
  static DCM_SHARED void turnErrors(const Vector2<Unit<T>>& north, Loop& loop) {
    loop.states.rotate(state::Tilt(), north);
    loop.states.rotate(state::Velocity(), north);
    loop.states.rotate(state::North(), north);
  }

  detail::StatedUncertainty<T> stated_;
};

}  // namespace dcm
