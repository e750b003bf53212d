#pragma once

#include "../integrators/rotate.hpp"
#include "../policy/hooks.hpp"
#include "../policy/states.hpp"
#include "../tuning.hpp"
#include "situation.hpp"

namespace dcm {
namespace detail {

/// The only place that makes the estimate jump, beside the first sample and the user's own calls. Sources
/// ask, and none overrules a better one that is live and agrees with the estimate. These are all the
/// requests.
///
/// To set the tilt. That forgets the heading, which the first source to ask then sets, whatever its rank.
///   - Gravity: toppled, in the mean or at rest; or at rest with a bias that has been driving the tilt away.
///   - The first force after a long gap.
///   - GPS or a user's velocity: alarmed while gravity lacks weight. Or upside down, and sinking fast.
///   - An instrument: alarmed, and not erratic.
///
/// To set the heading.
///   - Any heading source, while there is none.
///   - The compass: its calibration has changed.
///   - GPS or a user's velocity: the motion has shown north.
///   - An instrument: alarmed, not erratic, and with no other source that sees the heading.
///
/// To doubt. The attitude stays and the velocity starts afresh; unless the source is outranked, so do the
/// variances of the tilt and of the calibrations. GPS also forgets the heading.
///   - GPS, a user's velocity, a speed sensor or the vehicle's model: alarmed.
///   - GPS: the heading has drifted out of a linear model's reach, or has failed its trial.
///   - GPS: under way with no other heading, North has come out as no direction at all.
///   - GPS: the course's drift has overwritten the bias, beside which the heading was found.
///
/// Beside those, the output jumps to the estimate when it has fallen too far behind.
template <class T>
class Arbiter {
  using N = Rough<T>;

 public:
  DCM_INLINE bool knowsTilt() const { return knowsTilt_; }
  DCM_INLINE bool knowsHeading() const { return heading_ != Rank::none; }

  /// Whether a source that is better than a compass has shown the heading.
  DCM_INLINE bool knowsTrueNorth() const { return heading_ >= Rank::gps; }

  /// Counts round with each reset. What a corrector has kept in the earth's axes is then void.
  DCM_INLINE uint8_t epoch() const { return epoch_; }

  /// To turn the estimate by the shortest way until a specific force (north, east, down) points up.
  template <class S>
  DCM_OUT_OF_LINE void requestLevel(Rank rank, const Vector3<S>& force) {
    requestTilt(rank, tiltToward(force));
  }

  /// To turn it about north and east.
  DCM_INLINE void requestTilt(Rank rank, const Vector2<Angle<T>>& error) {
    if (rank > wantsTilt_) {
      wantsTilt_ = rank;
      request_.x = error.x;
      request_.y = error.y;
    }
  }

  /// To turn it about down, to a heading that is good to `deviation`.
  DCM_SHARED_ON_AVR void requestHeading(Rank rank, Angle<T> error, N deviation) {
    if (rank > wantsHeading_ && isAngle(error)) {
      wantsHeading_ = rank;
      request_.z = error;
      deviation_ = deviation;
    }
  }

  DCM_INLINE void requestDoubt(Rank rank) { raiseTo(wantsDoubt_, rank); }

  /// A source of true north has borne out the heading that a compass gave.
  template <class Loop>
  DCM_INLINE void confirmHeading(Rank rank, Loop& loop) {
    if (!knowsTrueNorth()) {
      loop.controller.headingWasConfirmed(loop);
    }
    raiseTo(heading_, rank);
  }

  /// Takes the period's testimony. A free body's velocity and a true one are not the same state.
  template <class Loop>
  DCM_INLINE void assess(const Period<T>& period, const Situation& now, Loop& loop) {
    const bool wasAided = loop.now.isAided();
    loop.now = now;
    if (Loop::mayBeAided && now.isAided() != wasAided) {
      OnRestartVelocity::call(loop.controller, loop);
    }
    if (DCM_RARELY(period.unseen > Angle<T>(tuning::lostTurn))) {
      knowsTilt_ = false;
      heading_ = Rank::none;
    } else if (DCM_RARELY(!knowsTilt_) && period.hasForce) {
      requestLevel(Rank::user, period.impulse);
    }
  }

  DCM_INLINE bool hasRequest() const {
    return wantsTilt_ != Rank::none || wantsHeading_ != Rank::none || wantsDoubt_ != Rank::none;
  }

  /// A request was measured from the estimate as it stood before the period's correction.
  DCM_INLINE void followCorrection(const Vector3<Angle<T>>& turn) {
    if (DCM_RARELY(hasRequest())) {
      request_ -= turn;
    }
  }

  /// Grants or refuses what has been asked. Returns whether the output must jump.
  template <class Loop>
  DCM_INLINE bool decide(Loop& loop) {
    const bool wasReset = DCM_RARELY(hasRequest()) && grant(loop);
    return wasReset || !(taxicabLength(loop.lead) < Angle<T>(tuning::longestLead));
  }

  /// The tilt has been set from outside: by the first sample, or by the user.
  template <class Loop>
  DCM_SHARED void tiltWasSet(N deviation, Loop& loop) {
    knowsTilt_ = true;
    ++epoch_;
    OnTiltReset::call(loop.controller, loop, deviation);
  }

  /// A heading that the user sets may be any zero, so it does not count as true north.
  template <class Loop>
  DCM_SHARED void headingWasSet(Rank rank, Angle<T> turn, N deviation, Loop& loop) {
    heading_ = rank == Rank::user ? Rank::compass : rank;
    ++epoch_;
    OnHeadingReset::call(loop.controller, loop, turn, deviation);
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(request_, deviation_, wantsTilt_, wantsHeading_, wantsDoubt_, heading_, epoch_, knowsTilt_);
  }

 private:
  template <class>
  friend struct OlderState;

  /// A heading that was read beside a wrong tilt is wrong too, so one period grants only one of them.
  template <class Loop>
  DCM_OUT_OF_LINE bool grant(Loop& loop) {
    const bool setsTilt = wantsTilt_ != Rank::none && wantsTilt_ >= loop.now.tilt;
    const bool isOutranked =
        wantsHeading_ < loop.now.heading || (knowsTrueNorth() && wantsHeading_ == Rank::compass);
    const bool setsHeading = !setsTilt && wantsHeading_ != Rank::none && !(knowsHeading() && isOutranked);
    if (setsTilt) {
      loop.jumpBy({request_.x, request_.y, Angle<T>()});
      tiltWasSet(N(state::Tilt::first), loop);
      heading_ = Rank::none;
    } else if (setsHeading) {
      loop.jumpBy({Angle<T>(), Angle<T>(), request_.z});
      headingWasSet(wantsHeading_, request_.z, deviation_, loop);
    } else if (Loop::mayBeAided && wantsDoubt_ != Rank::none) {
      if (wantsDoubt_ >= loop.now.tilt) {
        OnDoubtAttitude::call(loop.controller, loop);
      }
      if (wantsDoubt_ >= loop.now.heading && wantsDoubt_ == Rank::gps) {
        heading_ = Rank::none;
      }
      ++epoch_;
      OnRestartVelocity::call(loop.controller, loop);
    }
    wantsTilt_ = wantsHeading_ = wantsDoubt_ = Rank::none;
    return setsTilt || setsHeading;
  }

  Vector3<Angle<T>> request_;
  N deviation_ = N();
  Rank wantsTilt_ = Rank::none;
  Rank wantsHeading_ = Rank::none;
  Rank wantsDoubt_ = Rank::none;
  Rank heading_ = Rank::none;  ///< of the source that set it, or has confirmed it since
  uint8_t epoch_ = 0;
  bool knowsTilt_ = false;
};

}  // namespace detail
}  // namespace dcm
