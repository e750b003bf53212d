#pragma once

#include "../aiding/plausibility.hpp"
#include "../aiding/source.hpp"
#include "../aiding/usual_motion.hpp"
#include "../aiding/vibration.hpp"
#include "../models/observations.hpp"
#include "../models/travel.hpp"
#include "../status.hpp"
#include "bounded_velocity.hpp"

namespace dcm {
namespace detail {

/// VehicleModel itself.
template <class T>
class Constraints {
  using N = Rough<T>;

 public:
  static constexpr Stage stage = Stage::vehicle;
  using States =
      List<state::SinkRate, state::Wind, state::AccelerometerBias, state::Mounting, state::Axle, state::Drag>;
  using Needs = List<BoundedVelocity<T>>;

  /// A live speed sensor overrides `settings.vehicle`. CascadeController cannot find a speed by itself: it
  /// can only carry on from one that was measured.
  template <class Loop>
  DCM_INLINE void testify(const Period<T>& period, Situation& now, Loop& loop) {
    source_.advance(period.duration);
    misfitAge_.advance(period.duration);
    if (period.hasForce) {
      vibration_.watch(period);
    }
    const Vehicle vehicle = now.measured != Vehicle::free ? now.measured : loop.settings.vehicle;
    const bool isMeasured = now.measured != Vehicle::free || now.hasGroundVelocity();
    if (DCM_RARELY(isRuledOut(vehicle, isMeasured, period, now, loop))) {
      giveUp(loop);
    }
    if (vehicle == Vehicle::free || isGivenUp() || (now.stands && !isMeasured) ||
        !(Loop::isKalman || (vehicle != Vehicle::copter && (isMeasured || usual_.isUnderWay())))) {
      usual_.setSpeed(N());
      return;
    }
    now.vehicle = vehicle;
    const Rank rank = now.measured != Vehicle::free ? Rank::speedSensor : Rank::vehicle;
    raiseTo(now.velocity, rank);
    if (source_.agrees()) {
      raiseTo(now.tilt, rank);
    }
  }

  template <class Loop>
  DCM_INLINE void correct(const Period<T>& period, Loop& loop) {
    static_assert(Loop::tracksVelocity, "dcm: VehicleModel needs KalmanController or CascadeController.");
    if (loop.now.isAided()) {
      loop.controller.widenVelocity(loop, vibration_.variance() * squared(period.span));
    }
    if (loop.now.vehicle != Vehicle::free && period.hasForce && loop.arbiter.knowsTilt()) {
      observeTravel(period, loop);
    }
    if ((loop.settings.vehicle == Vehicle::free && loop.now.measured == Vehicle::free) ||
        misfitAge_.hasReached(tuning::retryTime + tuning::patience)) {
      loop.status.set(Flag::vehicleMismatch, false);
    }
  }

  Aiding aiding() const { return isGivenUp() ? Aiding::rejected : source_.state(); }

  template <class Archive>
  void archive(Archive& fields) {
    fields(source_, misfitAge_, usual_, plausibility_, vibration_, prepared_);
  }

 private:
  DCM_INLINE bool isGivenUp() const { return !misfitAge_.hasReached(tuning::retryTime); }

  /// While a car's or a plane's model holds, these signs go through its monitor instead.
  template <class Loop>
  DCM_INLINE bool isRuledOut(Vehicle vehicle, bool isMeasured, const Period<T>& period, const Situation& now,
                             const Loop& loop) {
    if (vehicle == Vehicle::copter) {
      return Loop::isKalman && period.hasForce &&
             plausibility_.isCarried(period, vibration_.variance(), prepared_ == vehicle, loop);
    }
    return vehicle != Vehicle::free &&
           (now.refutesVehicle || (isGivenUp() && (plausibility_.isOffTheRoad(vehicle, isMeasured, loop) ||
                                                   (now.isUnderWay && plausibility_.goesSideways(loop)))));
  }

  template <class Loop>
  DCM_OUT_OF_LINE void observeTravel(const Period<T>& period, Loop& loop) {
    const Vehicle vehicle = loop.now.vehicle;
    const bool isAlone = loop.now.velocity == Rank::vehicle;
    if (prepared_ != vehicle) {
      prepared_ = vehicle;
      restartMounting(loop, Bool<Loop::isKalman>());
    }
    if (usual_.stands(period, isAlone, loop)) {
      return;
    }
    const N forward(forwardSpeed(loop));
    if (!isAlone) {
      usual_.setSpeed(forward);
    }
    if (vehicle == Vehicle::plane && loop.now.hasGroundVelocity() && loop.now.measured != vehicle &&
        roughLength(loop.states[state::Velocity()]) < Speed<T>(tuning::underWay)) {
      return;  // it is on the ground, where the wind does not carry it
    }

    source_.hear();
    const Weighing<T> weighing =
        vehicle == Vehicle::copter ? fuseDrag(period, loop, Bool<Loop::isKalman>()) : fuseSlip(period, loop);
    // With nothing measured, a wrong tilt can pass for an acceleration, but on a road that also stretches the
    // force.
    if (isAlone && vehicle == Vehicle::car &&
        loop.controller.gravity.unexplainedLean() > N(tuning::strayLean * tuning::strayLean)) {
      source_.reject(twice(period.span));
    }
    if (isAlone) {
      usual_.assume(period, forward, loop, Bool<Loop::isKalman>());
    }
    if (weighing.widening > N() && loop.now.hasGroundVelocity()) {
      loop.controller.widenMounting(loop, weighing.widening * N(tuning::misfitMount * tuning::misfitMount));
    } else if (weighing.widening > N()) {
      loop.controller.widenVelocity(loop, weighing.widening);
    }
    if (source_.isAlarmed()) {
      giveUp(loop);
      if (!loop.now.hasGroundVelocity()) {
        loop.arbiter.requestDoubt(loop.now.velocity);
      }
    } else if (vehicle == Vehicle::car && !loop.now.hasGroundVelocity() &&
               source_.misfit() > N(tuning::skid)) {
      // A skid is soon over, and a free body would take the bend for a tilt. So it is only flagged.
      misfitAge_ = Timer<T>(tuning::retryTime);
      loop.status.set(Flag::vehicleMismatch);
    }
  }

  template <class Loop>
  DCM_SHARED void giveUp(Loop& loop) {
    source_.calm();
    misfitAge_.restart();
    prepared_ = Vehicle::free;
    if (isTooAskew(loop) || loop.now.refutesVehicle) {
      loop.states.set(state::Mounting(), {});
    }
    loop.status.set(Flag::vehicleMismatch);
  }

  /// Whether the mounting has been driven to its limit.
  template <class Loop>
  static DCM_SHARED bool isTooAskew(const Loop& loop) {
    return !isWithin(loop.states[state::Mounting()],
                     Wide<T, state::Mounting::range>(0.98F * state::Mounting::limit));
  }

  /// Wheels and wings go along the nose: the non-holonomic constraint.
  template <class Loop>
  DCM_INLINE Weighing<T> fuseSlip(const Period<T>& period, Loop& loop) {
    const Vehicle vehicle = loop.now.vehicle;
    const bool isMeasured = loop.now.velocity > Rank::vehicle;
    if (isTooAskew(loop) || plausibility_.isOffTheRoad(vehicle, isMeasured, loop)) {
      source_.reject(twice(period.span));
      return {false, N(), N()};
    }
    const N frequency(period.frequency);
    const N turn = vehicle == Vehicle::car ? N(period.turn.z) * frequency : N();
    const BodySpeed<T> across[] = {
        {1, N(), squared(noise::sideslip(vehicle, N(period.specificForce.y))) * frequency, turn},
        {2, N(), squared(noise::heave<N>(vehicle, isMeasured)) * frequency, N()}};
    return loop.controller.observeBodySpeeds(loop, across, 2, source_, period.span);
  }

  template <class Loop>
  DCM_INLINE Weighing<T> fuseDrag(const Period<T>& period, Loop& loop, Bool<true> /*isKalman*/) {
    // Below the least, the state would move and the model would not.
    loop.states.set(state::Drag(), larger(loop.states[state::Drag()],
                                          Wide<T, state::Drag::range>(tuning::leastDrag - tuning::drag)));
    const N density = noise::rotorDrag(N(roughLength(period.rate))) +
                      (loop.now.hasGroundVelocity() ? N(tuning::dragBesideGps) : N());
    const N usual = squared(density) * N(period.frequency);
    const N variance = larger(usual, vibration_.variance());
    return loop.controller.observeRotorDrag(loop, {period.specificForce, variance, usual / variance}, source_,
                                            period.span);
  }

  template <class Loop>
  static DCM_INLINE Weighing<T> fuseDrag(const Period<T>& /*period*/, Loop& /*loop*/,
                                         Bool<false> /*isKalman*/) {
    return {false, N(), N()};
  }

  template <class Loop>
  DCM_INLINE void restartMounting(Loop& loop, Bool<true> /*isKalman*/) const {
    const N usual = prepared_ == Vehicle::copter  ? N(tuning::copterMount)
                    : prepared_ == Vehicle::plane ? N(tuning::planeMount)
                                                  : N(tuning::carMount);
    loop.states.reset(state::Mounting(), squared(usual + N(roughLength(loop.states[state::Mounting()]))));
    for (int axis = 0; axis < 2 && prepared_ == Vehicle::car; ++axis) {
      loop.states.addNoise(state::Mounting(), axis, N(tuning::carSlope * tuning::carSlope));
    }
    loop.states.reset(state::Axle());
  }

  template <class Loop>
  static DCM_INLINE void restartMounting(Loop& /*loop*/, Bool<false> /*isKalman*/) {}

  Source<T> source_;
  Timer<T> misfitAge_{Timer<T>::longAgo};
  UsualMotion<T> usual_;
  Plausibility<T> plausibility_;
  Vibration<T> vibration_;
  Vehicle prepared_ = Vehicle::free;  ///< the one whose mounting is being learned
};

}  // namespace detail

/// What `settings().vehicle` says about the velocity. Wheels and wings do not slip sideways, and a rotor's
/// drag follows its airspeed, so the filter learns the speed from the IMU alone, and a lasting acceleration
/// is no longer taken for tilt. It is fused in every period. While it does not fit, the device counts as a
/// free body.
template <class T>
class VehicleModel : public detail::Constraints<T> {};

}  // namespace dcm
