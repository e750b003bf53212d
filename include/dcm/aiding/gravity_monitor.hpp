#pragma once

#include "../geometry/turning.hpp"
#include "../policy/settings.hpp"
#include "activity.hpp"

namespace dcm {
namespace detail {

/// Gravity's lasting innovation: the low-passed specific force in the earth's axes, which ought to be 1 g,
/// straight up.
///
/// A wrong tilt turns it, and leaves its length. A horizontal acceleration a leans it too, but adds a² to the
/// square of its length. So a lean that no stretch explains is an error of the estimate, and a stretch says
/// that the accelerometer is no guide for now. The unit is g.
template <class T>
class GravityMonitor {
  using N = Rough<T>;
  using Force = Vector3<Wide<T, 3>>;

 public:
  /// While samples clip, the mean is too short, and that is no sign of anything.
  DCM_SHARED void watch(const Period<T>& period, const Activity<T>& activity, bool isClipping) {
    const Force inG = period.impulse * Wide<T, 4>(period.frequency * Turn<T>(1 / standardGravity));
    age_ = smaller(age_ + period.span, N(tuning::leanTime));
    const N weight = smaller(period.span / age_, N(1));
    lowPassEach(first_, bounded(inG, Wide<T, 3>(3)), weight);
    lowPassEach(mean_, first_, weight);

    const N length(dot(mean_, mean_));
    lean_ = mean_.z < Wide<T, 3>() ? N(horizontalSquare(mean_)) : length;
    const N excess = length - usual_;
    const bool isSteady = activity.hasBeenSteady() && isWithin(period.rate, Rate<T>(tuning::bendRate));
    hasRested_ = hasRested_ || isSteady;
    if (isSteady || !hasRested_) {
      usual_ += bounded(excess, N(tuning::usualStretch)) *
                weightAt(period.span, isSteady ? N(1 / tuning::restTime) : N(1 / tuning::gravityTime));
    }
    holdPeak(stretch_, isClipping ? excess : absolute(excess), weightOver(period.span, tuning::activityTime));
    // A stretch without a lean is no manoeuvre, but an accelerometer whose gain is off.
    lowPass(manoeuvre_, bounded(excess, smaller(twice(lean_), N(1))),
            weightAt(period.span, isSteady ? N(1 / tuning::restTime) : N(1 / tuning::manoeuvreTime)));
  }

  /// Follows a correction of the attitude.
  DCM_INLINE void turn(const Vector3<Angle<T>>& angle) {
    first_ = turned(first_, angle);
    mean_ = turned(mean_, angle);
  }

  DCM_SHARED_ON_AVR void turnAboutDown(const Vector2<Unit<T>>& north) {
    const Vector2<Wide<T, 3>> lean = turned(horizontal(mean_), north);
    first_ = mean_ = {lean.x, lean.y, mean_.z};
  }

  DCM_INLINE void restart() { age_ = lean_ = N(); }

  DCM_INLINE N leanSquared() const { return lean_; }

  /// How far the square of the mean's length is off.
  DCM_INLINE N stretch() const { return stretch_; }

  /// The square of the mean stretch of late. A climb or a dive can hide a stretch, but only for a moment.
  DCM_INLINE N manoeuvre() const { return squaredExcess(manoeuvre_, N()); }

  /// The square of the tilt error that the lean shows beyond doubt, or less than zero.
  DCM_SHARED_ON_AVR N unexplainedLean() const {
    return lean_ - N(tuning::usualLean * tuning::usualLean) -
           larger(stretch_, manoeuvre() * N(tuning::manoeuvreLean));
  }

  /// No lasting manoeuvre takes much of the weight off, but a tilt that is far wrong does.
  DCM_INLINE bool lacksWeight() const { return mean_.z > Wide<T, 3>(-tuning::leastWeight); }

  DCM_INLINE bool pointsDown() const { return mean_.z > Wide<T, 3>(tuning::leastWeight); }

  DCM_INLINE const Vector3<Wide<T, 3>>& mean() const { return mean_; }

  DCM_INLINE bool isToppled() const {
    return age_ >= N(tuning::leanTime) && unexplainedLean() > N(tuning::toppled * tuning::toppled);
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(first_, mean_, usual_, lean_, stretch_, manoeuvre_, age_, hasRested_);
  }

 private:
  template <class>
  friend struct OlderState;

  Force first_;
  Force mean_;
  N usual_ = initially<N>(1);  ///< the square of what this accelerometer makes of 1 g
  N lean_ = N();
  N stretch_ = N();
  N manoeuvre_ = N();
  N age_ = N();
  bool hasRested_ = false;
};

}  // namespace detail
}  // namespace dcm
