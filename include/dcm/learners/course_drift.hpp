#pragma once

#include "../aiding/situation.hpp"
#include "../policy/samples.hpp"
#include "../policy/settings.hpp"
#include "../tuning.hpp"

namespace dcm {
namespace detail {

/// Finds a raw gyro's offset about the vertical, in a device that is switched on under way. That may be ten
/// times the usual bias, and would carry the heading off faster than a linear model could follow.
///
/// A car or a plane turns with its course in the end, so the rate at which the gyro's heading drifts from the
/// course is the offset. Anything else may also just pan, or circle without turning. There the drift is only
/// stated as a doubt, until a compass shows it too or the heading has failed its trial.
template <class T>
class CourseDrift {
  using N = Rough<T>;

 public:
  /// In each period, with the velocity of a fix if one has come. It may overwrite the bias, until that has
  /// once been known.
  template <class Loop>
  DCM_INLINE void learn(const Period<T>& period, bool hasFix, const Vector3<Speed<T>>& fix, Loop& loop) {
    if (DCM_RARELY(!isDone_)) {
      search(period, hasFix, horizontal(fix), loop);
    }
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(course_, bearing_, turn_, span_, down_, last_, mean_, scatter_, steps_, weight_, hasCompass_,
           isDone_);
  }

 private:
  template <class Loop>
  DCM_OUT_OF_LINE void search(const Period<T>& period, bool hasFix, const Vector2<Speed<T>>& fix,
                              Loop& loop) {
    turn_ += N(period.turn.z) + N(dot(loop.attitude.down(), loop.controller.bias())) * period.span;
    span_ += period.span;
    if (hasFix && span_ > N(tuning::courseTime)) {
      const Vector2<N> course(roughLength(fix) > Speed<T>(tuning::creeping) ? fix : Vector2<Speed<T>>());
      const Vector2<N> bearing = compassBearing(loop);
      if (span_ < N(tuning::patience) && exists(course_) && exists(course)) {
        N drift = (turn_ - turnBetween(course_, course)) / span_;
        hasCompass_ = exists(bearing_) && exists(bearing);
        if (hasCompass_) {
          const N seen = (turn_ - turnBetween(bearing_, bearing)) / span_;
          drift = absolute(seen) < twice(absolute(drift)) ? seen : drift;  // iron can make it any size
        }
        average(drift, loop.attitude.down());
      }
      course_ = course;
      bearing_ = bearing;
      turn_ = span_ = N();
    }
    isDone_ = loop.controller.verticalBiasVariance(loop) < N(tuning::restedBias * tuning::restedBias);
    if (weight_ > N() && !isDone_) {
      judge(loop);
    }
  }

  /// Where the nose points by the compass, or zero.
  template <class Loop>
  static DCM_INLINE Vector2<N> compassBearing(const Loop& loop) {
    const Vector2<N> nose(Vector2<Unit<T>>(loop.attitude.north.x, loop.attitude.east.x));
    if (!loop.magnetometer.hasReading || dot(nose, nose) < N(0.25F)) {
      return {};
    }
    const Vector2<N> field(horizontal(loop.attitude.toEarth(loop.magnetometer.less(loop.magnetometer.iron))));
    return {dot(field, nose), cross(field, nose)};
  }

  static DCM_INLINE bool exists(const Vector2<N>& direction) { return dot(direction, direction) > N(); }

  static DCM_SHARED N turnBetween(const Vector2<N>& from, const Vector2<N>& to) {
    const N scale = inverseRoot(dot(from, from) * dot(to, to));
    return N(arcTangent(as<Unit<T>>(cross(from, to) * scale), as<Unit<T>>(dot(from, to) * scale)));
  }

  /// A drift counts for less, the more it differs from the one before.
  DCM_INLINE void average(N drift, const Vector3<Unit<T>>& down) {
    const N step = weight_ > N() ? squared(drift - last_) : N();
    const N weight = span_ / (N(1) + step * N(1 / (tuning::steadyDrift * tuning::steadyDrift)));
    const N deviation = drift - mean_;
    last_ = drift;
    weight_ = smaller(weight_ + weight, N(tuning::driftMemory));
    const N share = weight / weight_;
    mean_ += deviation * share;
    lowPassEach(down_, down, share);
    lowPass(scatter_, deviation * (drift - mean_), share);
    lowPass(steps_, step, share);
  }

  /// The standard error of the mean. A smooth pan's drifts are all alike, and count as fewer: with a
  /// correlation ρ = 1 − steps / 2·scatter between neighbours, by (1 + ρ) / (1 − ρ).
  DCM_INLINE N errorOfMean(bool mayPan) const {
    const bool isSmooth = mayPan && steps_ > N() && steps_ < twice(scatter_);
    const N alike = isSmooth ? timesTwoTo<2>(scatter_) / steps_ - N(1) : N(1);
    return squareRoot(scatter_ * alike / weight_);
  }

  /// What the bias leaves unexplained of the drift is stated, and so is a large bias that may have been a
  /// pan. A drift that differs clearly replaces it.
  template <class Loop>
  DCM_INLINE void judge(Loop& loop) {
    const N usual(1.5F * tuning::firstBias);
    const bool mayPan = !goesNoseFirst(loop.settings.vehicle) && !hasCompass_;
    const N error = errorOfMean(mayPan);
    const N bias(dot(down_, loop.controller.bias()));
    const N unexplained = absolute(mean_ - bias);
    const N doubt = larger(unexplained, mayPan ? half(absolute(bias)) : N()) + error;
    loop.controller.disputeHeading(larger(doubt - usual, N()) * N(tuning::driftMemory));

    // A crab angle takes some spans to show in the scatter. A car has none.
    const N least =
        loop.settings.vehicle == Vehicle::car ? N(1.5F * tuning::courseTime) : N(2.5F * tuning::courseTime);
    const bool isClear =
        weight_ > least && unexplained > usual + error * N(tuning::gate) && absolute(mean_) < N(largestBias);
    if (isClear && (!mayPan || loop.now.refutesVehicle)) {
      const N change = (mean_ - bias) / larger(N(dot(down_, down_)), N(0.5F));
      loop.controller.setBias(loop.controller.bias() + down_ * as<Rate<T>>(change));
      loop.controller.biasWasReset(loop, N(tuning::firstBias) + error);
      if (loop.arbiter.knowsTrueNorth()) {
        loop.arbiter.requestDoubt(Rank::gps);
      }
    }
  }

  Vector2<N> course_;         ///< when the span began, or zero
  Vector2<N> bearing_;        ///< the same
  N turn_ = N();              ///< of the gyro since, bias and all
  N span_ = initially<N>(4);  ///< so that the first fix begins one
  Vector3<Unit<T>> down_;     ///< the mean axis of the drifts, in the body
  N last_ = N();              ///< the drift over the span before
  N mean_ = N();
  N scatter_ = N();  ///< the mean square about that
  N steps_ = N();    ///< and from one to the next
  N weight_ = N();   ///< the seconds that the mean stands for
  bool hasCompass_ = false;
  bool isDone_ = false;
};

}  // namespace detail
}  // namespace dcm
