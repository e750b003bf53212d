#pragma once

#include "../policy/period.hpp"
#include "../tuning.hpp"
#include "exchange.hpp"

namespace dcm {
namespace detail {

/// A reading counts as saturated from 98.4 % of the range, since few chips reach their full scale exactly. A
/// range that is not a positive number, as infinity is not in fixed point, is never reached.
template <class S>
DCM_INLINE S saturationOf(S range, Same<S> absurd) {
  return isPositiveBelow(range, absurd) ? S(range - timesTwoTo<-6>(range)) : absurd;
}

/// The end of the gyro's range, be it stated or not, and what a turn may have had beyond it.
///
/// An axis is on a rail when it meets the highest rate so far at a slope, and then repeats its reading while
/// another axis moves on: all but the little of that axis which a driver's calibration mixes in. A steady
/// turn keeps its noise, which adds up to no slope.
template <class T>
class Rail {
 public:
  /// No slower rate can be on a rail that was not stated.
  DCM_INLINE Rate<T> lowest() const { return peak_ - timesTwoTo<-5>(peak_); }

  /// Returns whether the reading is saturated, and adds what it has probably missed to the sums.
  DCM_INLINE bool watch(const Vector3<Rate<T>>& rate, const Vector3<Rate<T>>& before, TimeStep<T> dt,
                        Rate<T> stated, Sums<T>& sums) {
    using N = Rough<T>;
    const N span(dt);
    int axis = absolute(rate.x) > absolute(rate.y) ? 0 : 1;
    axis = absolute(rate.z) > absolute(partOf(rate, axis)) ? 2 : axis;
    const Rate<T> reading = partOf(rate, axis);
    const Rate<T> size = absolute(reading);
    const Rate<T> climb = size - absolute(partOf(before, axis));
    const bool wasBelow = size - climb < lowest();
    peak_ = larger(peak_, size);
    const Rate<T> others = taxicabLength(rate - before) - absolute(climb);
    const bool isFlat = absolute(climb) <= smaller(Rate<T>(timesTwoTo<-4>(others)), timesTwoTo<-9>(size));
    const bool isStuck = isFlat && size > lowest() && slope_ * span > N(timesTwoTo<-9>(size)) &&
                         (beyond_ > N() || others > timesTwoTo<-14>(size));
    const bool isSaturated = size >= stated || (isStuck && beyond_ > N());  // a peak is flat for one sample
    if (isStuck) {
      beyond_ = smaller(beyond_ + slope_ * span * N(tuning::railShare), N(size));
    } else {
      lowPass(slope_, N(climb) / span, wasBelow ? N(1) : weightOver(span, tuning::railSlopeTime));
      beyond_ = N();
    }
    if (isSaturated && isStuck) {
      const Angle<T> missed = as<Angle<T>>(beyond_ * span);
      sums.overRange += missed;
      addProduct(sums.withheld, unitVector<Angle<T>>(axis), reading > Rate<T>() ? missed : -missed);
    }
    return isSaturated;
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(peak_, slope_, beyond_);
  }

 private:
  Rate<T> peak_ = Rate<T>(2);  ///< no gyro has a range under 125°/s
  Rough<T> slope_ = Rough<T>();
  Rough<T> beyond_ = Rough<T>();  ///< the rate
};

}  // namespace detail
}  // namespace dcm
