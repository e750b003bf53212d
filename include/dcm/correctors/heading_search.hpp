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

  /// `since` is the velocity gained since the fix was taken.
  void start(const Velocity& fix, const Velocity& since) {
    anchor_ = fix;
    felt_ = since;
    time_ = Seconds<T>();
  }

  void advance(const Velocity& change, TimeStep<T> duration) {
    felt_ += change;
    time_ += duration;
  }

  /// Whether the velocity is what it was a moment ago, and so the same under every heading.
  bool isCoasting(const Velocity& fix) const { return roughLength(fix - anchor_) < Speed<T>(0.5F); }

  /// Returns true once the evidence is enough.
  bool add(const Velocity& fix, const Velocity& since) {
    const Vector2<Wide<T, 4>> seen = bounded(fix - anchor_, Speed<T>(10));
    const Vector2<Wide<T, 4>> felt = bounded(felt_ - since, Speed<T>(10));
    if (roughLength(seen) > Wide<T, 4>(clearChange)) {
      evidence_ += Velocity(dot(felt, seen), cross(felt, seen));
      start(fix, since);
    } else if (time_ > Seconds<T>(longestWait)) {
      start(fix, since);
    }
    return roughLength(evidence_) > Speed<T>(enough);
  }

  Angle<T> error() const { return arcTangent(evidence_.y, evidence_.x); }

  template <class Archive>
  void archive(Archive& fields) {
    fields(anchor_, felt_, evidence_, time_);
  }

 private:
  static constexpr float clearChange = 1.2F;  // m/s
  static constexpr float longestWait = 2.5F;  // s: after that a wrong tilt adds as much
  static constexpr float enough = 3.0F;       // m²/s²

  Velocity anchor_;
  Velocity felt_;
  Velocity evidence_;
  Seconds<T> time_ = Seconds<T>();
};

}  // namespace detail
}  // namespace dcm
