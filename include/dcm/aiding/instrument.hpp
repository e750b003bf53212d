// A heading or a tilt from an instrument: two GPS antennas, a camera, an inclinometer.
//
// One that is far from the estimate is left out. If that goes on, either the instrument or the estimate is
// wrong: the instrument wins, unless its reports disagree with each other, or it once agreed and another
// source still does.
#pragma once

#include "../arithmetic/trigonometry.hpp"
#include "../policy/hooks.hpp"
#include "../policy/states.hpp"
#include "situation.hpp"
#include "source.hpp"

namespace dcm {
namespace detail {

template <class T>
class Instrument {
 protected:
  using N = Rough<T>;

 public:
  template <class Archive>
  void archive(Archive& fields) {
    fields(source, last_, scatter_, hasAgreed_);
  }

  Source<T> source;

 protected:
  /// Follows how far each error is from the one before, in gates. One leap, as after a reset, counts for
  /// little.
  DCM_SHARED void watchScatter(const Vector2<N>& error, Noise<T> noise, TimeStep<T> span) {
    const N apart(roughLength(error - last_));
    const N variance = twice(squared(N(noise)) / N(span)) + N(tuning::modelError * tuning::modelError);
    const N gates =
        squared(smaller(apart, absolute(apart - N(2 * pi)))) / (variance * N(tuning::gate * tuning::gate));
    lowPass(scatter_, smaller(gates, N(4)), N(0.2F));
    last_ = error;
  }

  DCM_INLINE bool isErratic() const { return scatter_ > N(2); }

  /// Raises the noise of a report that counts for less.
  DCM_SHARED Weighing<T> weigh(const Vector2<N>& error, N ownVariance, Noise<T>& noise, TimeStep<T> span) {
    const N variance = squared(N(noise)) / N(span);
    const Weighing<T> weighing =
        source.weigh({error, variance + ownVariance + N(tuning::modelError * tuning::modelError)}, N(span));
    noise = as<Noise<T>>(squareRoot((variance + weighing.addedNoise) * N(span)));
    hasAgreed_ = hasAgreed_ || (weighing.isFused && source.agrees());
    return weighing;
  }

  /// Whether it is now to be believed outright.
  DCM_SHARED bool prevails(bool anotherAgrees) {
    if (!source.isAlarmed() || isErratic() || (hasAgreed_ && anotherAgrees)) {
      return false;
    }
    source.calm();
    source.judge(Aiding::inUse);
    return true;
  }

  Vector2<N> last_;
  N scatter_ = N();
  bool hasAgreed_ = false;
};

template <class T>
class HeadingInstrument : public Instrument<T> {
  using N = Rough<T>;

 public:
  DCM_INLINE void testify(const Period<T>& period, Situation& now) {
    this->source.advance(period.duration);
    if (this->source.agrees()) {
      raiseTo(now.heading, Rank::instrument);
    }
  }

  /// While nothing has set the heading, a report sets it outright.
  template <class Loop>
  void report(Angle<T> error, Noise<T> noise, TimeStep<T> span, Loop& loop) {
    error = wrapped(error);
    this->watchScatter({N(error), N()}, noise, span);
    if (Loop::tracksVelocity && this->isErratic()) {
      this->source.reject(N(span));
    } else if (loop.arbiter.knowsHeading()) {
      fuse(error, noise, span, loop, Bool<Loop::tracksVelocity>());
    } else {
      this->source.judge(Aiding::inUse);
      loop.arbiter.requestHeading(Rank::instrument, error, N(state::Heading::first));
    }
  }

 private:
  template <class Loop>
  void fuse(Angle<T> error, Noise<T> noise, TimeStep<T> span, Loop& loop, Bool<false> /*hasGate*/) {
    this->source.judge(Aiding::inUse);
    loop.controller.observeHeading(loop, error, noise, span);
  }

  template <class Loop>
  void fuse(Angle<T> error, Noise<T> noise, TimeStep<T> span, Loop& loop, Bool<true> /*hasGate*/) {
    const N offset =
        loop.arbiter.knowsTrueNorth() ? N() : N(state::CompassOffset::first * state::CompassOffset::first);
    const Weighing<T> weighing = this->weigh({N(error) - loop.controller.pendingTurn(loop).z, N()},
                                             loop.controller.headingVariance(loop) + offset, noise, span);
    if (weighing.isFused) {
      loop.arbiter.confirmHeading(Rank::instrument, loop);
      loop.controller.widenAttitude(loop, N(), weighing.widening);
      loop.controller.observeHeading(loop, error, noise, span);
    } else if (this->prevails(loop.now.seesHeading())) {
      loop.arbiter.requestHeading(Rank::instrument, error, N(state::Heading::first));
    }
  }
};

template <class T>
class TiltInstrument : public Instrument<T> {
  using N = Rough<T>;

 public:
  DCM_INLINE void testify(const Period<T>& period, Situation& now) {
    this->source.advance(period.duration);
    if (this->source.agrees()) {
      raiseTo(now.tilt, Rank::instrument);
    }
  }

  template <class Loop>
  void report(const Vector2<Angle<T>>& error, Noise<T> noise, TimeStep<T> span, Loop& loop) {
    this->watchScatter(error, noise, span);
    const Weighing<T> weighing =
        this->weigh(Vector2<N>(error) - horizontal(loop.controller.pendingTurn(loop)),
                    loop.controller.tiltVariance(loop), noise, span);
    if (weighing.isFused) {
      loop.controller.widenAttitude(loop, weighing.widening, N());
      loop.controller.observeTilt(loop, error, noise, span);
    } else if (this->prevails(loop.now.tilt >= Rank::gps)) {
      loop.arbiter.requestTilt(Rank::instrument, error);
    }
  }
};

}  // namespace detail
}  // namespace dcm
