#pragma once

#include "../aiding/situation.hpp"
#include "../aiding/source.hpp"
#include "../arithmetic/trigonometry.hpp"
#include "../policy/hooks.hpp"

namespace dcm {

/// Both papers' magnetometer: the horizontal part of the field points to magnetic north. Every reading is
/// believed.
template <class T>
class MagneticHeading {
 public:
  static constexpr detail::Stage stage = detail::Stage::compass;

  template <class Loop>
  DCM_INLINE void testify(const Period<T>& period, detail::Situation& now, const Loop& /*loop*/) {
    source_.advance(period.duration);
    if (source_.isLive()) {
      detail::raiseTo(now.heading, detail::Rank::compass);
    }
  }

  template <class Loop>
  DCM_INLINE void correct(const Period<T>& /*period*/, Loop& loop) {
    if (loop.magnetometer.hasReading && source_.isDue()) {
      alignToField(loop);
    }
  }

  template <class Loop>
  DCM_SHARED void alignToField(Loop& loop) {
    const auto field = loop.attitude.horizontal(loop.magnetometer.less(loop.magnetometer.iron));
    loop.believeHeading(detail::wrapped(loop.settings.declination - detail::arcTangent(field.y, field.x)),
                        Noise<T>(0.1F), source_.hear());
    source_.judge(Aiding::inUse);
  }

  Aiding aiding() const { return source_.state(); }

  template <class Archive>
  void archive(Archive& fields) {
    fields(source_);
  }

 private:
  detail::Presence<T> source_;
};

}  // namespace dcm
