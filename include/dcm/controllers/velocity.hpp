#pragma once

#include "../loop/loop.hpp"
#include "../loop/samples.hpp"

namespace dcm {
namespace detail {

/// The air around a vehicle and its sink rate. Only a controller beside a velocity reference keeps them.
template <class T, bool Aided>
struct AirState {
  Vector2<Speed<T>> wind_;
  Speed<T> sinkRate_ = Speed<T>();

  template <class Archive>
  void archive(Archive& fields) {
    fields(wind_, sinkRate_);
  }
};

template <class T>
struct AirState<T, false> {
  template <class Archive>
  void archive(Archive& /*fields*/) {}
};

/// What the controllers of Filter and LightFilter share: they sum the horizontal specific force to a
/// velocity, which a wrong tilt drives away at g times the error, and correctors say what it ought to be.
template <class T, bool Aided>
class VelocityController : protected AirState<T, Aided> {
 public:
  static constexpr bool tracksVelocity = true;
  static constexpr bool estimatesWind = Aided;

  const Vector3<Rate<T>>& bias() const { return bias_; }
  const Vector3<Rate<T>>& offset() const { return bias_; }
  const Vector2<Speed<T>>& velocity() const { return velocity_; }
  const Vector2<Speed<T>>& wind() const { return this->wind_; }

  void setSinkRate(Speed<T> down) { this->sinkRate_ = down; }

  /// North, east and down: through the air for a plane, and over the ground for all else.
  Vector3<Speed<T>> travel(Vehicle vehicle) const {
    const Vector2<Speed<T>> level = vehicle == Vehicle::plane ? velocity_ - wind() : velocity_;
    return {level.x, level.y, this->sinkRate_};
  }

 protected:
  template <class Archive>
  void archive(Archive& fields) {
    fields(bias_, velocity_);
    AirState<T, Aided>::archive(fields);
  }

  /// Keeps what no reference has checked for a while within reason.
  void confine() {
    bias_ = bounded(bias_, Rate<T>(largestBias));
    velocity_ = bounded(velocity_, Speed<T>(absurdSpeed));
  }

  Vector3<Rate<T>> bias_;
  Vector2<Speed<T>> velocity_;
};

/// A fix against the estimate as it stood when the fix was taken.
template <class T>
struct VelocityError {
  Vector2<Speed<T>> error;  ///< fix less estimate
  Vector2<Speed<T>> since;  ///< what the accelerometer has added since
  TimeStep<T> age;
};

}  // namespace detail
}  // namespace dcm
