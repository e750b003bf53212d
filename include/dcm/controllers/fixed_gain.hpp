#pragma once

#include "../policy/period.hpp"

namespace dcm {
namespace detail {

/// What the two published controllers share. They sum each error over its span, in `loop.correction`, heed
/// no noise level, and keep no account of how sure they are.
template <class T>
class FixedGainController {
 public:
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
  void observeHeading(Loop& loop, Angle<T> error, Noise<T> /*noise*/, TimeStep<T> span) {
    loop.correction.z += bounded(error, Angle<T>(1)) * span;
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(bias_);
  }

 protected:
  Vector3<Rate<T>> bias_;
};

}  // namespace detail
}  // namespace dcm
