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
    const Wide<T, 1> back = -period.duration;
    const Wide<T, 5> leak = period.duration * Wide<T, 4>(standardGravity);
    loop.states.propagate(state::Velocity(), 0, state::Tilt(), 1, -leak);
    loop.states.propagate(state::Velocity(), 1, state::Tilt(), 0, leak);
    if (Loop::mayBeAided && loop.now.isAided()) {
      loop.states.propagate(state::Velocity(), 0, state::AccelerometerBias(), period.axes.x * back);
      loop.states.propagate(state::Velocity(), 1, state::AccelerometerBias(), period.axes.y * back);
    }
    propagateTurn(state::GyroBias(),
                  Matrix3<Angle<T>>(period.axes.x * back, period.axes.y * back, period.axes.z * back), loop);
  }

  /// The attitude's error gains `rows` times a block's.
  template <class Block>
  static DCM_SHARED void propagateTurn(Block block, const Matrix3<Angle<T>>& rows, Loop& loop) {
    if (velocityFollowsTurn(loop)) {
      const Vector3<Speed<T>> v = velocityOf(loop);
      loop.states.propagate(state::Velocity(), 0, block, rows.z * v.y - rows.y * v.z);
      loop.states.propagate(state::Velocity(), 1, block, rows.x * v.z - rows.z * v.x);
      loop.states.propagate(state::SinkRate(), 0, block, rows.y * v.x - rows.x * v.y);
    }
    loop.states.propagate(state::Tilt(), 0, block, rows.x);
    loop.states.propagate(state::Tilt(), 1, block, rows.y);
    loop.states.propagate(state::Heading(), 0, block, rows.z);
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

  // A correction moves the point about which the models are linear, and the errors must move with it. Else a
  // vehicle's model would meet the same errors at a new angle, and seem to measure what it cannot see.

  /// δv ← δv + turn × δv, so that an unknown speed stays along the nose.
  static DCM_OUT_OF_LINE void followTurn(const Vector3<Angle<T>>& turn, Loop& loop) {
    loop.states.propagate(state::Velocity(), 0, state::Velocity(), 1, -turn.z);
    loop.states.propagate(state::Velocity(), 1, state::Velocity(), 0, turn.z);
    loop.states.propagate(state::Velocity(), 0, state::SinkRate(), 0, turn.y);
    loop.states.propagate(state::SinkRate(), 0, state::Velocity(), 0, -turn.y);
    loop.states.propagate(state::Velocity(), 1, state::SinkRate(), 0, -turn.x);
    loop.states.propagate(state::SinkRate(), 0, state::Velocity(), 1, turn.x);
  }

  /// δv ← δv − δm × change: what is added to the velocity is as far askew as the mounting's pitch and yaw.
  static DCM_OUT_OF_LINE void followVelocity(const Vector3<Speed<T>>& change, Loop& loop) {
    for (int axis = 1; axis < 3; ++axis) {
      const Vector3<Speed<T>> across = cross(change, vehicleAxis(axis, loop));
      loop.states.propagate(state::Velocity(), 0, state::Mounting(), axis, across.x);
      loop.states.propagate(state::Velocity(), 1, state::Mounting(), axis, across.y);
      loop.states.propagate(state::SinkRate(), 0, state::Mounting(), axis, across.z);
    }
  }
};

}  // namespace detail
}  // namespace dcm
