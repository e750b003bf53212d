#pragma once

#include "../loop/loop.hpp"

namespace dcm {
namespace detail {

/// What the two published controllers share. They sum each error over its span, in `loop.correction`, heed
/// no noise level, and keep no account of how sure they are.
template <class T>
class FixedGainController {
 public:
  static constexpr bool statesUncertainty = false;
  static constexpr bool estimatesWind = false;
  static constexpr bool tracksVelocity = false;

  const Vector3<Rate<T>>& bias() const { return bias_; }
  void setBias(const Vector3<Rate<T>>& value) { bias_ = value; }

  template <class Loop>
  void observeTilt(Loop& loop, const Vector2<Angle<T>>& error, Noise<T> /*noise*/, TimeStep<T> span) {
    loop.correction.x += error.x * span;
    loop.correction.y += error.y * span;
  }

  /// The papers feed back the sine of the error. The angle, up to 1 rad, does the same without stalling at
  /// 180°.
  template <class Loop>
  void observeHeading(Loop& loop, Angle<T> error, Noise<T> /*noise*/, TimeStep<T> span,
                      const Vector2<Angle<T>>& /*leak*/) {
    loop.correction.z += bounded(error, Angle<T>(1)) * span;
  }

  template <class Loop>
  void predict(const Period<T>& /*last*/, Loop& /*loop*/) {}

  void tiltWasSet(Angle<T> /*accuracy*/) {}
  void headingWasSet(Angle<T> /*accuracy*/) {}
  void doubt(Angle<T> /*angle*/) {}
  bool isSettled() const { return true; }

  template <class Archive>
  void archive(Archive& fields) {
    fields(bias_);
  }

 protected:
  Vector3<Rate<T>> bias_;
};

}  // namespace detail
}  // namespace dcm
