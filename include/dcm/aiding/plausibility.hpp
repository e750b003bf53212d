#pragma once

#include "../models/travel.hpp"
#include "../tuning.hpp"

namespace dcm {
namespace detail {

/// The signs that rule a vehicle out, and that a free body can read as well. While one holds, the model is
/// not tried again, since that would only spoil the estimate.
template <class T>
class Plausibility {
  using N = Rough<T>;

 public:
  /// Drag changes only as the airspeed along the body's axes does. In a hand, the force across the thrust
  /// changes with every tip and push. A large one is drag only if the model has seen the speed build up.
  template <class Loop>
  DCM_OUT_OF_LINE bool isCarried(const Period<T>& period, N vibration, bool isModelled, const Loop& loop) {
    const auto& activity = loop.controller.activity;
    const Vector2<N> change(horizontal(period.specificForce - activity.steadyForce));
    // Little of the vibration lasts from one period to the next.
    const N lasting = squareRoot(larger(dot(change, change_), N()));
    change_ = change;
    const N speeding = activity.shaking +
                       N(roughLength(period.rate)) * N(roughLength(travelOf(loop))) * N(tuning::turnedDrag);
    // The mean is half a second behind.
    const N explained = half(dragOf(loop) * speeding) + squareRoot(vibration);
    // One blow is not enough.
    const N stray = smaller(lasting - explained, N(3 * tuning::strayForce));
    lowPass(stray_, squaredExcess(stray, N()), weightOver(period.span, tuning::patience));
    return stray_ > N(tuning::strayForce * tuning::strayForce) ||
           (!isModelled && roughLength(horizontal(period.specificForce)) > Acceleration<T>(tuning::mostDrag));
  }

  /// No road is that steep. And with nothing measured, what tips fast is more likely carried than on rough
  /// ground.
  template <class Loop>
  static DCM_SHARED bool isOffTheRoad(Vehicle vehicle, bool isMeasured, const Loop& loop) {
    return vehicle == Vehicle::car &&
           (vehicleAxis(2, loop).z < Unit<T>(steepest) ||
            (!isMeasured && loop.controller.activity.tipping > N(tuning::fastTipping)));
  }

  /// A plane's model would put such a course down to the wind.
  template <class Loop>
  static DCM_OUT_OF_LINE bool goesSideways(const Loop& loop) {
    const Vector3<Speed<T>> velocity = velocityOf(loop);
    return absolute(dot(vehicleAxis(1, loop), velocity)) >
           roughLength(velocity) * Unit<T>(state::Mounting::limit);
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(change_, stray_);
  }

 private:
  static constexpr float steepest = 0.8F;  // the cosine of a tilt that no road has

  Vector2<N> change_;  ///< of the force across the thrust from its recent mean, in the last period
  N stray_ = N();      ///< the mean square of the force across the thrust that is no drag
};

}  // namespace detail
}  // namespace dcm
