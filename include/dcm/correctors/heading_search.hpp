#pragma once

#include "../loop/loop.hpp"

namespace dcm {
namespace detail {

/// Finds a first heading with no compass: the turn that lays the changes of velocity which the accelerometer
/// felt over those which GPS saw. It holds for any vehicle, going any way.
template <class T>
class HeadingSearch {
 public:
  using Velocity = Vector2<Speed<T>>;

  void advance(const Velocity& change, TimeStep<T> duration) {
    if (time_ <= Seconds<T>(longestWait)) {
      felt_ += change;
      time_ += duration;
    }
  }

  /// `since` is the velocity gained since the fix was taken. Returns true once the evidence is enough.
  DCM_INLINE bool add(const Velocity& fix, const Velocity& since, bool wanted) {
    const Change seen = bounded(fix - anchor_, Speed<T>(10));
    const Change felt = bounded(felt_ - since, Speed<T>(10));
    const bool clear =
        roughLength(seen) > Wide<T, 4>(clearChange) && twice(roughLength(felt)) > roughLength(seen);
    if (!wanted || time_ > Seconds<T>(longestWait)) {
      evidence_ = {};
    } else if (clear) {
      evidence_ += Velocity(dot(felt, seen), cross(felt, seen));
    } else {
      return false;
    }
    anchor_ = fix;
    felt_ = since;
    time_ = Seconds<T>();
    return roughLength(evidence_) > Speed<T>(enough);
  }

  Angle<T> error() const { return arcTangent(evidence_.y, evidence_.x); }

  template <class Archive>
  void archive(Archive& fields) {
    fields(anchor_, felt_, evidence_, time_);
  }

 private:
  using Change = Vector2<Wide<T, 4>>;

  static constexpr float clearChange = 1.2F;   // m/s
  static constexpr float longestWait = 3.47F;  // s: after that a wrong tilt adds as much
  static constexpr float enough = 3.0F;        // m²/s²

  Velocity anchor_;
  Velocity felt_;
  Velocity evidence_;
  Seconds<T> time_ = Seconds<T>(2 * longestWait);  ///< since the anchor
};

}  // namespace detail
}  // namespace dcm
