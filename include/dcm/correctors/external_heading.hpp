#pragma once

#include "../aiding/instrument.hpp"
#include "../geometry/turning.hpp"
#include "../learners/compass_offset.hpp"
#include "../policy/samples.hpp"
#include "../status.hpp"

namespace dcm {

/// A compass heading from another instrument, through `updateHeading`. Each is fused as it comes, at most
/// once a period.
template <class T>
class ExternalHeading {
 public:
  static constexpr detail::Stage stage = detail::Stage::externalHeading;
  using Needs = detail::List<CompassOffset<T>>;

  template <class Loop>
  void receive(const detail::HeadingSample<T>& sample, Loop& loop) {
    if (heading_.source.isDue() && loop.arbiter.knowsTilt() &&
        detail::roughLength(loop.attitude.nose()) > Unit<T>(steepest)) {
      const TimeStep<T> span = heading_.source.hear();
      const Angle<T> accuracy = detail::larger(sample.accuracy, Angle<T>(finest));
      heading_.report(detail::wrapped(sample.heading) - detail::noseHeading(loop.attitude),
                      accuracy * detail::squareRoot(span), span, loop);
    }
    loop.status.set(Flag::badHeading, heading_.source.state() == Aiding::rejected);
  }

  template <class Loop>
  DCM_INLINE void testify(const Period<T>& period, detail::Situation& now, const Loop& /*loop*/) {
    heading_.testify(period, now);
  }

  Aiding aiding() const { return heading_.source.state(); }

  template <class Archive>
  void archive(Archive& fields) {
    fields(heading_);
  }

 private:
  static constexpr float steepest = 0.2F;  // the cosine of the pitch past which a nose has no heading
  static constexpr float finest = 0.002F;  // rad

  detail::HeadingInstrument<T> heading_;
};

}  // namespace dcm
