#pragma once

#include "../loop/loop.hpp"
#include "../loop/samples.hpp"

namespace dcm {
namespace detail {

/// What a controller keeps only beside a velocity reference.
template <class T, bool Aided>
struct AidedState {
  Vector2<Speed<T>> wind;
  Speed<T> sinkRate = Speed<T>();

  template <class Archive>
  void archive(Archive& fields) {
    fields(wind, sinkRate);
  }
};

template <class T>
struct AidedState<T, false> {
  template <class Archive>
  void archive(Archive& /*fields*/) {}
};

/// A fix against the estimate as it stood when the fix was taken.
template <class T>
struct VelocityError {
  Vector2<Speed<T>> error;  ///< fix less estimate
  Vector2<Speed<T>> since;  ///< what the accelerometer has added since
  TimeStep<T> age;
  Vector2<Acceleration<T>> acceleration;  ///< of late
};

/// What the controllers of Filter and LightFilter share: they sum the horizontal specific force to a
/// velocity, which a wrong tilt drives away at g times the error, and correctors say what it ought to be.
template <class T, bool Aided>
class VelocityController : protected AidedState<T, Aided> {
  static_assert(sizeof(Unit<T>) == sizeof(Angle<T>),
                "dcm: Fixed16 is too coarse for Filter and LightFilter. Use dcm::Fixed32.");

 public:
  static constexpr bool tracksVelocity = true;
  static constexpr bool estimatesWind = Aided;

  const Vector3<Rate<T>>& bias() const { return bias_; }

  const Vector2<Speed<T>>& velocity() const { return velocity_; }
  const Vector2<Speed<T>>& wind() const { return aidedState().wind; }

  void setSinkRate(Speed<T> down) { aidedState().sinkRate = down; }

  /// North, east and down: through the air for a plane, and over the ground for all else.
  Vector3<Speed<T>> travel(Vehicle vehicle) const {
    const Vector2<Speed<T>> flat = vehicle == Vehicle::plane ? velocity_ - wind() : velocity_;
    return {flat.x, flat.y, aidedState().sinkRate};
  }

 protected:
  AidedState<T, Aided>& aidedState() { return *this; }
  const AidedState<T, Aided>& aidedState() const { return *this; }

  /// Applies the period's correction, and keeps what no reference has checked for a while within reason.
  void apply(Motion<T>& motion) {
    motion.applyCorrection();
    if (!(taxicabLength(bias_) < Rate<T>(largestBias))) {
      bias_ = bounded(bias_, Rate<T>(largestBias));
    }
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(bias_, velocity_, aidedState());
  }

  Vector3<Rate<T>> bias_;
  Vector2<Speed<T>> velocity_;
};

}  // namespace detail
}  // namespace dcm
