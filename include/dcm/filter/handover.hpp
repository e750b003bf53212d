#pragma once

#include "../policy/hooks.hpp"
#include "../policy/samples.hpp"
#include "../policy/settings.hpp"
#include "../policy/states.hpp"
#include "../status.hpp"
#include "../tuning.hpp"
#include "exchange.hpp"

namespace dcm {
namespace detail {

/// The slow step's side of the exchange with the fast step.
///
/// The estimate is the fast step's matrix turned by `loop.lead`. Corrections add to the lead at once. The
/// fast step gets it as a rate, and what that has really turned is taken off the lead a period later, so it
/// does not matter when the answer arrived. Only a reset makes the matrix jump.
template <class T, class Loop, class Fast>
class Handover {
  using N = Rough<T>;

 public:
  /// Turns the sums of the period that has ended into the estimate's own, and frees their box.
  DCM_INLINE void open(Fast& fast, Loop& loop, Period<T>& period) {
    Closed<T>& closed = fast.closed;
    Sums<T>& sums = closed.sums;
    if (DCM_RARELY(closed.resets != fast.answer.resets)) {
      premultiply(closed.attitude, fast.answer.reset);
      sums.impulse = fast.answer.reset.toEarth(sums.impulse);
    }
    noticeStart(fast.isLevelled, closed.attitude, loop);
    loop.moment = sums.moment;
    period.duration = sums.moment.elapsed;
    period.frequency = Unit<T>(1) / period.duration;
    period.span = N(period.duration);
    assign(period.lastReading, closed.reading);
    period.overRange = sums.overRange;
    period.unseen = sums.unseen;
    period.hasForce = !sums.lacksForce;
    period.hasClipped = sums.hasClipped;
    period.axes.x = halved(closed.attitude.north) + halved(earlier_.north);
    period.axes.y = halved(closed.attitude.east) + halved(earlier_.east);
    period.axes.z = halved(closed.attitude.down()) + halved(earlier_.down());
    earlier_ = closed.attitude;

    // What the matrix has turned beyond the gyro less its bias.
    Vector3<Angle<T>> fed = loop.controller.bias() * period.duration;
    fed -= sums.withheld;
    const Vector3<Sweep<T>> turn = sums.moment.turn - fed;
    period.rate = turn * period.frequency;
    period.turn = period.axes * turn;
    const Vector3<Angle<T>> shown = period.axes * fed;
    takeImpulse(sums.impulse, loop.lead - halved(shown), loop, period);
    release(closed.isFull, 0);

    loop.lead -= shown;
    loop.attitude = earlier_;
    turnInEarth(loop.attitude, loop.lead);
    if (Loop::isKalman && DCM_RARELY(!isSlight(loop.lead))) {
      turnMeans(loop.lead, period);
    }
  }

  /// Brings `loop.attitude` up to the present, between periods. Returns the fast step's own matrix.
  DCM_OUT_OF_LINE Attitude<T> look(const Fast& fast, Loop& loop, Vector3<Rate<T>>& reading) {
    const bool isLevelled = fast.isLevelled;
    keepOrder();
    Attitude<T> matrix;
    if (fast.read(loop.moment, matrix, reading) != fast.answer.resets) {
      premultiply(matrix, fast.answer.reset);
    }
    noticeStart(isLevelled, matrix, loop);
    loop.attitude = matrix;
    const Steering<T, Fast::learnsGain>& last = fast.answer.steering;
    turnInEarth(loop.attitude, loop.lead - matrix.toEarth(Vector3<Angle<T>>((last.bias - last.offset) *
                                                                            loop.moment.elapsed)));
    return matrix;
  }

  DCM_INLINE bool canAnswer(const Fast& fast) const { return acquire(fast.answer.isFull) == 0; }

  /// The fast step's matrix at the end of the last period.
  DCM_INLINE const Attitude<T>& matrix() const { return earlier_; }

  /// Has the output jump to the estimate. `matrix` is the fast step's at the same moment.
  DCM_OUT_OF_LINE void jump(Fast& fast, const Attitude<T>& matrix, Loop& loop) {
    const Steering<T, Fast::learnsGain>& last = fast.answer.steering;
    fast.answer.reset = turnBetween(matrix, loop.attitude);
    ++fast.answer.resets;
    premultiply(earlier_, fast.answer.reset);
    // What has been fed in this period is in the matrix, and will be taken off the lead at its end.
    loop.lead = loop.attitude.toEarth(Vector3<Angle<T>>((last.bias - last.offset) * loop.moment.elapsed));
  }

  /// The answer to a period: the lead as a rate, and how long the next period is to be.
  DCM_INLINE void steer(Fast& fast, const Period<T>& period, Loop& loop) {
    Steering<T, Fast::learnsGain>& steering = fast.answer.steering;
    Moment<T> present;
    fast.read(present);
    Vector3<Angle<T>> rest = loop.attitude.toBody(loop.lead);
    if (present.elapsed > TimeStep<T>()) {
      subtractProduct(rest, steering.bias - steering.offset, present.elapsed);
    }
    Vector3<Rate<T>> feed = rest * smaller(period.frequency, Rate<T>(1 / Loop::Controller::period));
    steering.haste = TimeStep<T>();
    if (Loop::tracksVelocity) {
      const Rate<T> speed = roughLength(feed);
      if (DCM_RARELY(speed > Rate<T>(tuning::fastestFeed))) {
        feed = feed * Unit<T>(Rate<T>(tuning::fastestFeed) / speed);
      }
      const Rate<T> turning = roughLength(period.rate);
      if (DCM_RARELY(turning > Rate<T>(tuning::periodTurn / Loop::Controller::period))) {
        const TimeStep<T> usual(Loop::Controller::period);
        steering.haste =
            usual - larger(TimeStep<T>(Rate<T>(tuning::periodTurn) / turning), timesTwoTo<-2>(usual));
      }
    }
    answer(fast, feed, loop);
  }

  DCM_SHARED void answer(Fast& fast, const Vector3<Rate<T>>& feed, Loop& loop) {
    Steering<T, Fast::learnsGain>& steering = fast.answer.steering;
    steering.bias = loop.controller.bias();
    steering.offset = steering.bias - feed;
    steering.gain.set(loop.states[state::GyroGain()]);
    steering.isStill = loop.status.has(Flag::atRest);
    stateUncertainty(steering, loop, Bool<Loop::isKalman>());
    noticeSettling(loop, Bool<Loop::tracksVelocity>());
    release(fast.answer.isFull, 1);
  }

  /// The user has set the attitude.
  DCM_INLINE void restart(const Attitude<T>& attitude, Loop& loop) {
    loop.attitude = earlier_ = attitude;
    loop.lead = {};
    hasStarted_ = true;
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(earlier_.north, earlier_.east, hasStarted_);
  }

 private:
  /// The fast step levels itself on its first sample.
  DCM_SHARED void noticeStart(bool isLevelled, const Attitude<T>& matrix, Loop& loop) {
    if (DCM_RARELY(!hasStarted_) && isLevelled) {
      restart(matrix, loop);
      loop.arbiter.tiltWasSet(N(state::Tilt::first), loop);
    }
  }

  /// The accelerometer reports the past, so its sum is turned back by its latency, and on by the lead.
  static DCM_INLINE void takeImpulse(const Vector3<Speed<T>>& sum, Vector3<Angle<T>> lead, const Loop& loop,
                                     Period<T>& period) {
    if (!period.hasForce) {
      return;
    }
    if (Loop::tracksVelocity) {
      Vector3<Speed<T>> inBody = period.axes.x * sum.x;
      addProduct(inBody, period.axes.y, sum.y);
      addProduct(inBody, period.axes.z, sum.z);
      period.specificForce = inBody * period.frequency;
    }
    const Latency<T> latency = bounded(loop.settings.accelerometerLatency, Latency<T>(longestLatency)) +
                               loop.states[state::AccelerometerLatency()];
    subtractProduct(lead, period.turn, Angle<T>(latency * period.frequency));
    period.impulse = turned(sum, lead);
    if (Loop::States::template has<state::AccelerometerBias>()) {
      const Vector3<Angle<T>> bias = loop.states[state::AccelerometerBias()];
      subtractProduct(period.impulse, period.axes * bias, period.duration);
      period.specificForce -= bias;
    }
    period.acceleration = horizontal(period.impulse) * period.frequency;
  }

  static DCM_OUT_OF_LINE void turnMeans(const Vector3<Angle<T>>& lead, Period<T>& period) {
    const Matrix3<Unit<T>> columns = period.axes.transposed();
    period.axes = Matrix3<Unit<T>>(turned(columns.x, lead), turned(columns.y, lead), turned(columns.z, lead))
                      .transposed();
    period.turn = turned(period.turn, lead);
  }

  static DCM_INLINE void noticeSettling(Loop& loop, Bool<false> /*hasVariance*/) {
    loop.isLevel = loop.arbiter.knowsTilt();
    loop.status.set(Flag::settling, !loop.isLevel);
  }

  /// LightFilter states no uncertainty, so there the flag must speak for the heading too.
  static DCM_INLINE void noticeSettling(Loop& loop, Bool<true> /*hasVariance*/) {
    const N most(tuning::settledTilt * tuning::settledTilt);
    N variance = twice(loop.controller.tiltVariance(loop)) + N(horizontalSquare(loop.lead));
    loop.isLevel = loop.arbiter.knowsTilt() && variance < most;
    if (!Loop::isKalman && loop.now.seesHeading()) {
      variance += loop.controller.headingVariance(loop) + squared(N(loop.lead.z));
    }
    loop.status.set(Flag::settling, !(loop.isLevel && variance < most));
  }

  template <class Steering>
  static DCM_INLINE void stateUncertainty(Steering& /*steering*/, const Loop& /*loop*/,
                                          Bool<false> /*statesIt*/) {}

  /// Zero stands for unknown.
  template <class Steering>
  static DCM_INLINE void stateUncertainty(Steering& steering, const Loop& loop, Bool<true> /*statesIt*/) {
    steering.tiltVariance = loop.arbiter.knowsTilt() ? loop.controller.stated().tilt(loop) : N();
    steering.headingVariance = loop.arbiter.knowsHeading() ? loop.controller.stated().heading(loop) : N();
  }

  Attitude<T> earlier_;
  bool hasStarted_ = false;
};

}  // namespace detail
}  // namespace dcm
