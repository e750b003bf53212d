#pragma once

#include "../loop/samples.hpp"
#include "pace.hpp"

namespace dcm {

/// A compass heading from another instrument, through `updateHeading`.
template <class T>
class ExternalHeading {
 public:
  template <class Loop>
  void receive(const detail::HeadingSample<T>& sample, Loop& loop) {
    const Vector2<Unit<T>> nose = loop.attitude.nose();
    if (!pace_.isDue() || detail::roughLength(nose) < Unit<T>(steepest)) {
      return;
    }
    const TimeStep<T> span = pace_.take();
    const Angle<T> accuracy = detail::larger(sample.accuracy, Angle<T>(finest));
    loop.observeHeading(detail::wrapped(sample.heading) - detail::arcTangent(nose.y, nose.x),
                        accuracy * detail::squareRoot(span), span);
  }

  template <class Loop>
  void correct(const Period<T>& period, Loop& /*loop*/) {
    pace_.advance(period.duration);
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(pace_);
  }

 private:
  static constexpr float steepest = 0.2F;  // the cosine of the pitch past which a nose has no heading
  static constexpr float finest = 0.002F;  // rad

  detail::Pace<T> pace_;
};

}  // namespace dcm
