#pragma once

#include "../geometry/turning.hpp"
#include "../policy/settings.hpp"
#include "delay_line.hpp"

namespace dcm {
namespace detail {

/// What the velocity and the attitude have done lately, so that a late report meets the estimate of its own
/// time. It reaches back as far as the oldest report has asked. A filter keeps only the parts that it needs.
template <class T, bool OfVelocity>
class VelocityHistory {
 public:
  DCM_INLINE void addImpulse(const Period<T>& /*period*/) {}
  DCM_INLINE void correct(const Vector3<Angle<T>>& /*turn*/) {}
  template <class Archive>
  void archive(Archive& /*fields*/) {}
};

template <class T>
class VelocityHistory<T, true> {
 public:
  DCM_INLINE void addImpulse(const Period<T>& period) {
    if (reach_ > TimeStep<T>()) {
      line_.add(horizontal(period.impulse), period.duration, reach_);
    }
  }

  /// What the accelerometer has added in the last `age` seconds: north and east.
  DCM_SHARED Vector2<Speed<T>> since(TimeStep<T> age) {
    reach_ = larger(reach_, age);
    return line_.changeOver(age);
  }

  /// Had the attitude been corrected earlier, each change would have been different by θ × Δv.
  DCM_SHARED void correct(const Vector3<Angle<T>>& turn) {
    if (reach_ > TimeStep<T>()) {
      const auto by = sineCosine(turn.z);
      const Vector2<Acceleration<T>> leak = Vector2<Angle<T>>(-turn.y, turn.x) * Wide<T, 4>(standardGravity);
      for (auto& slot : line_.slots) {
        slot.change = turned(slot.change, Vector2<Unit<T>>(by.cosine, by.sine));
        addProduct(slot.change, leak, slot.duration);
      }
    }
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(line_, reach_);
  }

 private:
  DelayLine<T, Vector2<Speed<T>>> line_;
  TimeStep<T> reach_ = TimeStep<T>();
};

template <class T, bool OfVelocity, bool OfAttitude>
class History : public VelocityHistory<T, OfVelocity> {
 public:
  DCM_INLINE void addTurn(const Period<T>& /*period*/) {}
};

template <class T, bool OfVelocity>
class History<T, OfVelocity, true> : public VelocityHistory<T, OfVelocity> {
  using Base = VelocityHistory<T, OfVelocity>;

 public:
  DCM_INLINE void addTurn(const Period<T>& period) {
    line_.add(period.rate * period.duration, period.duration, reach_);
  }

  /// The turn of the `age` seconds before the present period, in the body's axes.
  Vector3<Angle<T>> turnBefore(TimeStep<T> age) {
    reach_ = larger(reach_, age);
    return line_.changeOver(age);
  }

  template <class Archive>
  void archive(Archive& fields) {
    Base::archive(fields);
    fields(line_, reach_);
  }

 private:
  DelayLine<T, Vector3<Angle<T>>> line_;
  TimeStep<T> reach_ = TimeStep<T>();
};

}  // namespace detail
}  // namespace dcm
