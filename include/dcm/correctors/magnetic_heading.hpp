#pragma once

#include "../loop/samples.hpp"
#include "pace.hpp"

namespace dcm {

/// Both papers' magnetometer: the horizontal part of the field points to magnetic north. Every reading is
/// believed.
template <class T>
class MagneticHeading {
 public:
  template <class Loop>
  void receive(const detail::FieldSample<T>& sample, Loop& loop) {
    if (pace_.isDue() && loop.knows(detail::Knows::tilt)) {
      const auto field = loop.attitude.horizontal(sample.field);
      loop.observeHeading(loop.settings.declination - detail::arcTangent(field.y, field.x), Noise<T>(0.1F),
                          pace_.take());
    }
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
  detail::Pace<T> pace_;
};

}  // namespace dcm
