#pragma once

#include "../integrators/rotate.hpp"
#include "../policy/hooks.hpp"
#include "../policy/states.hpp"
#include "../tuning.hpp"
#include "situation.hpp"

namespace dcm {
namespace detail {

/// The only place that resets the estimate. Sources ask, and none overrules a better one that is live and
/// agrees with the estimate. These are all the requests:
///
///   tilt     gravity, when it is toppled, in the mean or at rest, or at rest shows a bias that has been
///   driving the tilt away
///            an instrument, when it is alarmed; the first force after a long gap
///            a velocity source, when it is alarmed and gravity lacks weight
///   heading  any heading source, while there is none; the compass, when its calibration has changed
///            a velocity source, when the motion first shows north; an instrument, when it is alarmed;
///            `setHeading`
///   doubt    a velocity source, when it is alarmed, or GPS when the heading has drifted out of its reach:
///            the attitude stays, and is learned afresh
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
      if (wantsDoubt_ >= loop.now.heading && wantsDoubt_ >= heading_ && wantsDoubt_ == Rank::gps) {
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
