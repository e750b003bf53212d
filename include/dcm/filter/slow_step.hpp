// What happens once a period. This is the whole of it, in order.
#pragma once

#include "../aiding/situation.hpp"
#include "handover.hpp"

namespace dcm {
namespace detail {

template <class T, class Loop>
DCM_SHARED Latency<T> fieldLatency(const Loop& loop) {
  return bounded(loop.settings.magnetometerLatency, Latency<T>(longestLatency)) +
         loop.states[state::MagnetometerLatency()];
}

template <class T, class Loop, class Correctors, class Fast>
DCM_SHARED_ON_AVR void slowStep(Period<T>& period, Loop& loop, Correctors& correctors,
                                Handover<T, Loop, Fast>& handover, Fast& fast) {
  // One snapshot, which every corrector reads.
  handover.open(fast, loop, period);
  correctors.template each<OnCalibratePeriod>(period, loop);
  const Period<T>& last = period;
  loop.history.addImpulse(last);
  if (Correctors::takesField()) {
    loop.magnetometer.read(loop.moment, last.lastReading - loop.controller.bias(), fieldLatency<T>(loop));
  }

  // Which sources are live, and agree with the estimate.
  Situation now;
  loop.reports.testify(last, now, loop);
  correctors.template each<OnTestify>(last, now, loop);
  loop.arbiter.assess(last, now, loop);

  // Predict, fuse each corrector's samples in the order of Stage, and correct. Instruments, whose readings
  // need no period, have been fused as they came.
  OnPredict::call(loop.controller, last, loop);
  correctors.template each<OnCorrect>(last, loop);
  loop.reports.correct(loop);
  loop.controller.correct(last, loop);
  if (Loop::tracksVelocity) {
    loop.arbiter.followCorrection(loop.correction);
    correctors.template each<OnCorrected>(loop);
  }
  loop.correction = {};
  loop.history.addTurn(last);
  loop.moment.elapsed = TimeStep<T>();

  // Reset if need be, and tell the fast step.
  if (handover.canAnswer(fast)) {
    if (DCM_RARELY(loop.arbiter.decide(loop))) {
      handover.jump(fast, handover.matrix(), loop);
    }
    handover.steer(fast, last, loop);
  }
}

}  // namespace detail
}  // namespace dcm
