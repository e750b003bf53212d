#pragma once

#include "../loop/loop.hpp"

namespace dcm {
namespace detail {

/// The time since a corrector last used a sample. It gives the next one its weight, whatever the sensor's
/// rate, and lets a corrector pass over samples that come faster than they are of use.
template <class T>
class Pace {
 public:
  void advance(TimeStep<T> duration) { waited_ = smaller(waited_ + duration, TimeStep<T>(longest)); }

  bool isDue() const { return waited_ >= TimeStep<T>(shortest); }

  bool isOverdue(TimeStep<T> limit) const { return waited_ >= limit; }

  /// The span of the sample that is used now.
  TimeStep<T> take() {
    const TimeStep<T> span = waited_;
    waited_ = TimeStep<T>();
    return span;
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(waited_);
  }

 private:
  static constexpr float shortest = 0.05F;  // s
  static constexpr float longest = 1.0F;    // s: after a silence, one sample counts for no more

  TimeStep<T> waited_ = TimeStep<T>(shortest);
};

}  // namespace detail
}  // namespace dcm
