#pragma once

#include "../loop/loop.hpp"
#include "../loop/samples.hpp"

namespace dcm {

/// Measures the gyro bias while the device is still.
///
/// Steady sensors are not enough to say so: a slow turn about the vertical is just as steady. So a heading
/// reference, where there is one, must agree that the turn which the gyro shows is not happening.
template <class T>
class Rest {
 public:
  template <class Loop>
  void correct(const Period<T>& period, Loop& loop) {
    static_assert(Loop::Controller::tracksVelocity,
                  "dcm: Rest needs ScheduledController or CascadeController.");
    const bool wasResting = loop.status.has(Flag::atRest);
    loop.status.set(Flag::atRest, false);
    if (!isSteady(period, loop)) {
      steadyTime_ = Seconds<T>();
      return;
    }
    followReference(period, loop);
    steadyTime_ = detail::smaller(steadyTime_ + period.duration, Seconds<T>(longest));
    if (steadyTime_ < Seconds<T>(shortest)) {
      return;
    }
    const Vector3<Unit<T>> down = loop.attitude.down();
    if (dot(down, loop.force) > Acceleration<T>(0) ||
        detail::roughLength(acceleration_) > Acceleration<T>(steepest)) {
      loop.loseAttitude();  // no vehicle keeps up such an acceleration: the tilt is wrong
      steadyTime_ = Seconds<T>();
    } else if (isStill(dot(down, rate_ - loop.controller.bias()), loop)) {
      loop.status.set(Flag::atRest);
      loop.note(detail::Knows::restBias);
      axis_ = static_cast<uint8_t>(axis_ < 2 ? axis_ + 1 : 0);
      const Rate<T> error = axis_ == 0 ? period.rate.x : axis_ == 1 ? period.rate.y : period.rate.z;
      loop.controller.observeBias(loop, axis_, error, Noise<T>(noise), period.duration);
    } else if (wasResting) {
      steadyTime_ = Seconds<T>();  // a turn has begun, of which the reference's past says nothing
    }
  }

  template <class Loop>
  void follow(const Loop& loop) {
    lead_ += loop.correction.z;
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(rate_, acceleration_, steadyTime_, lead_, referenceRate_, axis_);
  }

 private:
  static constexpr float rateJitter = 0.02F;  // rad/s, of a period's mean about the recent mean
  static constexpr float forceJitter = 0.3F;  // m/s², the same
  static constexpr float fastest = 0.2F;      // rad/s: a steady rate above it is no bias
  static constexpr float shortest = 1.5F;     // s of steadiness before rest
  static constexpr float longest = 20.0F;     // s after which a steady rate is bias, if no reference objects
  static constexpr float harmless = 0.003F;   // rad/s: a turn that does no harm if it is taken for bias
  static constexpr float familiar = 0.01F;    // rad/s: what a measured bias may have changed by since
  static constexpr float visible = 0.09F;     // rad: a turn that a heading reference cannot miss
  static constexpr float steepest = 5.5F;     // m/s²
  static constexpr float noise = 0.0005F;     // rad/s·√s

  template <class Loop>
  bool isSteady(const Period<T>& period, const Loop& loop) {
    const Unit<T> weight = detail::twice(period.duration);  // a time constant of 0.5 s
    const Vector3<Rate<T>> rateChange = period.rate + loop.controller.bias() - rate_;
    const Vector2<Acceleration<T>> forceChange = period.acceleration - acceleration_;
    rate_ += rateChange * weight;
    acceleration_ += forceChange * weight;
    return detail::isWithin(rateChange, Rate<T>(rateJitter)) &&
           detail::roughLength(forceChange) < Acceleration<T>(forceJitter) &&
           detail::isWithin(rate_, Rate<T>(fastest)) && loop.forceAge.isFresh() &&
           !loop.knows(detail::Knows::travel);
  }

  /// Fits a straight line to the reference's heading since the steadiness began.
  template <class Loop>
  void followReference(const Period<T>& period, const Loop& loop) {
    if (steadyTime_ == Seconds<T>() || !loop.headingAge.isFresh()) {
      lead_ = -loop.headingError;
      referenceRate_ = dot(loop.attitude.down(), period.rate);
      return;
    }
    lead_ += (dot(loop.attitude.down(), period.rate) - referenceRate_) * period.duration;
    const Angle<T> slope = detail::inverse(steadyTime_ + Seconds<T>(0.5F));
    const Angle<T> step = detail::twice(Angle<T>((loop.headingError + lead_) * period.duration) * slope);
    lead_ -= detail::twice(step);
    referenceRate_ += (step + detail::twice(step)) * slope;
  }

  template <class Loop>
  bool isStill(Rate<T> gyroTurn, const Loop& loop) const {
    const Rate<T> turn = detail::absolute(gyroTurn);
    if (loop.headingAge.isFresh()) {
      return turn < Rate<T>(harmless) || (detail::absolute(referenceRate_) < detail::half(turn) &&
                                          turn * steadyTime_ > Angle<T>(visible));
    }
    return turn < Rate<T>(familiar) || !loop.knows(detail::Knows::restBias) ||
           steadyTime_ >= Seconds<T>(longest);
  }

  Vector3<Rate<T>> rate_;                  ///< the recent mean, bias and all
  Vector2<Acceleration<T>> acceleration_;  ///< the recent mean
  Seconds<T> steadyTime_ = Seconds<T>();
  Angle<T> lead_ = Angle<T>();         ///< of the estimate's heading over the fitted line
  Rate<T> referenceRate_ = Rate<T>();  ///< the line's slope
  uint8_t axis_ = 0;                   ///< one axis is measured each period, in turn
};

}  // namespace dcm
