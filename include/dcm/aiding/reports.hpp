// What the correctors of a user report. All of them together are one source each of tilt, heading and
// velocity.
#pragma once

#include "ground_velocity.hpp"
#include "instrument.hpp"

namespace dcm {
namespace detail {

/// With a controller that has no variances there is no gate, and every report is believed.
template <class T, bool HasGates>
struct Reports {
  template <class Loop>
  DCM_INLINE void testify(const Period<T>& /*period*/, Situation& /*now*/, const Loop& /*loop*/) {}

  template <class Loop>
  DCM_INLINE void correct(Loop& /*loop*/) {}

  template <class Loop>
  static bool tilt(const Vector2<Angle<T>>& error, Noise<T> noise, TimeStep<T> span, Loop& loop) {
    loop.controller.observeTilt(loop, error, noise, counted(span));
    return true;
  }

  template <class Loop>
  static bool heading(Angle<T> error, Noise<T> noise, TimeStep<T> span, Loop& loop) {
    loop.believeHeading(wrapped(error), noise, counted(span));
    return true;
  }

  template <class Archive>
  void archive(Archive& /*fields*/) {}

 private:
  /// A fixed gain times a long span would overshoot, and further with each report.
  static TimeStep<T> counted(TimeStep<T> span) { return smaller(span, TimeStep<T>(2)); }
};

template <class T>
struct Reports<T, true> {
  template <class Loop>
  DCM_INLINE void testify(const Period<T>& period, Situation& now, const Loop& loop) {
    tilt_.testify(period, now);
    heading_.testify(period, now);
    velocity.testify(period, now, loop);
  }

  template <class Loop>
  DCM_INLINE void correct(Loop& loop) {
    if (velocity.correct(loop)) {
      loop.flagReport(Loop::Report::velocity, velocity.source.state() == Aiding::rejected);
    }
  }

  /// Each returns whether the report was taken.
  template <class Loop>
  bool tilt(const Vector2<Angle<T>>& error, Noise<T> noise, TimeStep<T> span, Loop& loop) {
    tilt_.source.hear();
    tilt_.report(error, noise, span, loop);
    return tilt_.source.state() != Aiding::rejected;
  }

  template <class Loop>
  bool heading(Angle<T> error, Noise<T> noise, TimeStep<T> span, Loop& loop) {
    heading_.source.hear();
    heading_.report(error, noise, span, loop);
    return heading_.source.state() != Aiding::rejected;
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(velocity, tilt_, heading_);
  }

  GroundVelocity<T, Rank::reportedVelocity> velocity;

 private:
  TiltInstrument<T> tilt_;
  HeadingInstrument<T> heading_;
};

}  // namespace detail
}  // namespace dcm
