#pragma once

#include "../policy/period.hpp"
#include "../tuning.hpp"

namespace dcm {
namespace detail {

/// How lively the device is, and for how long it has been steady. The noise models read it.
template <class T>
class Activity {
  using N = Rough<T>;

 public:
  DCM_SHARED void watch(const Period<T>& period, const Vector3<Rate<T>>& bias) {
    const Vector3<Rate<T>> reading = period.rate + bias;
    if (DCM_RARELY(age_ == N())) {
      steadyRate = reading;
      steadyForce = period.specificForce;
    }
    const N rateChange(roughLength(reading - steadyRate));
    const N forceChange(roughLength(period.specificForce - steadyForce));
    const N weight = weightOver(period.span, tuning::activityTime);
    lowPass(shaking, N(roughLength(period.acceleration)), weight);
    lowPass(tipping, N(roughLength(horizontal(period.turn)) * period.frequency), weight);
    holdPeak(jitter, forceChange, weight);

    age_ = smaller(age_ + period.span, N(tuning::restTime));
    lowPass(scatter_, smaller(rateChange, N(tuning::restRate)), smaller(period.span / age_, N(1)));
    const bool isSteady =
        period.hasForce && rateChange < N(tuning::restRate) && forceChange < N(tuning::restForce);
    steadyFor = isSteady ? steadyFor + period.span : N();
    const N share = smaller(period.span / smaller(steadyFor + period.span, N(2 * tuning::restTime)), N(1));
    lowPassEach(steadyRate, reading, share);
    lowPassEach(steadyForce, period.specificForce, isSteady ? share : weightAt(period.span, N(2)));
    if (hasBeenSteady()) {
      leastScatter_ = larger(smaller(scatter_, leastScatter_), N(tuning::quietest));
    }
  }

  DCM_SHARED_ON_AVR bool hasBeenSteady() const { return steadyFor > N(tuning::restTime); }

  /// Steady, and about as quiet as it has ever been. A wearer who breathes is not, nor a smooth hover.
  DCM_SHARED bool isQuiet() const {
    return hasBeenSteady() && scatter_ < leastScatter_ * N(tuning::quietShare);
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(shaking, tipping, jitter, steadyFor, steadyRate, steadyForce, age_, scatter_, leastScatter_);
  }

  N shaking = N();             ///< m/s² of horizontal acceleration
  N tipping = N();             ///< rad/s about the horizontal axes
  N jitter = initially<N>(1);  ///< m/s² by which the specific force has left its recent mean
  N steadyFor = N();
  Vector3<Rate<T>> steadyRate;  ///< bias and all
  Vector3<Acceleration<T>> steadyForce;

 private:
  N age_ = N();
  N scatter_ = N();  ///< of the rate about its recent mean
  N leastScatter_ = initially<N>(1);
};

}  // namespace detail
}  // namespace dcm
