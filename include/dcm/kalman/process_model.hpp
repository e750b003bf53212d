// F: how the errors grow over a period of length T.
//
//   θ  ← θ − R·δb·T
//   δv ← δv − θ × g·T − R·δa·T + v × (what θ gains)
//
// θ is the attitude's error in the earth's axes, δb the gyro bias's, δa the accelerometer bias's, and R the
// period's mean attitude. The velocity's error δv is taken in the estimate's own axes, as in an invariant
// filter: the true velocity is v + δv + θ × v. So F needs gravity and not the measured force, and a vehicle's
// model, which cannot see the heading, learns nothing false about it. A learner adds the terms of its own
// states.
#pragma once

#include "../models/travel.hpp"
#include "error_state.hpp"

namespace dcm {
namespace detail {

template <class Loop>
struct ProcessModel {
  using T = typename Loop::Scalar;
  using N = Rough<T>;
  using States = typename Loop::States;

  /// P ← F·P·Fᵀ
  static DCM_INLINE void propagate(const Period<T>& period, Loop& loop) {
    propagateVelocity(0, period.axes.x, period, loop);
    propagateVelocity(1, period.axes.y, period, loop);
    const Wide<T, 1> back = -period.duration;
    propagateTurn(state::GyroBias(),
                  Matrix3<Angle<T>>(period.axes.x * back, period.axes.y * back, period.axes.z * back), loop);
  }

  /// The attitude's error gains `rows` times a block's.
  template <class Block>
  static DCM_SHARED void propagateTurn(Block block, const Matrix3<Angle<T>>& rows, Loop& loop) {
    if (velocityFollowsTurn(loop)) {
      const Vector3<Speed<T>> v = velocityOf(loop);
      const Vector3<N> x = rows.x;
      const Vector3<N> y = rows.y;
      const Vector3<N> z = rows.z;
      propagate(state::Velocity(), 0, block, z * N(v.y) - y * N(v.z), loop);
      propagate(state::Velocity(), 1, block, x * N(v.z) - z * N(v.x), loop);
      propagate(state::SinkRate(), 0, block, y * N(v.x) - x * N(v.y), loop);
    }
    propagate(state::Tilt(), 0, block, rows.x, loop);
    propagate(state::Tilt(), 1, block, rows.y, loop);
    propagate(state::Heading(), 0, block, rows.z, loop);
  }

  /// The direction in which the errors move when the gyro errs about an axis of the earth.
  static DCM_SHARED void turnDirection(const Vector3<N>& axis, const Loop& loop,
                                       typename States::Direction& g) {
    g.byAttitude(axis);
    if (velocityFollowsTurn(loop)) {
      const Vector3<N> swing = cross(Vector3<N>(velocityOf(loop)), axis);
      g.by(state::Velocity(), swing);
      g.by(state::SinkRate(), swing.z);
    }
  }

 private:
  template <class To, class From, class S>
  static DCM_SHARED void propagate(To to, int axis, From from, const Vector3<S>& derivatives, Loop& loop) {
    if (contains<To>(typename States::Blocks())) {
      typename States::Row f;
      f.by(from, derivatives);
      loop.states.propagate(to, axis, f);
    }
  }

  static DCM_SHARED void propagateVelocity(int axis, const Vector3<Unit<T>>& row, const Period<T>& period,
                                           Loop& loop) {
    typename States::Row f;
    f.byAxis(state::Tilt(), 1 - axis, period.span * (axis == 0 ? N(-standardGravity) : N(standardGravity)));
    if (Loop::mayBeAided && loop.now.isAided()) {
      f.by(state::AccelerometerBias(), row * -period.duration);
    }
    loop.states.propagate(state::Velocity(), axis, f);
  }
};

}  // namespace detail
}  // namespace dcm
