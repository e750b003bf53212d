#pragma once

#include "../loop/samples.hpp"
#include "delay_line.hpp"
#include "pace.hpp"

namespace dcm {

/// The paper's yaw reference: a plane or a car that moves points along its course over ground. The wind, and
/// reversing, make it wrong.
template <class T>
class GpsCourse {
 public:
  struct Settings : detail::GpsSettings<T> {
    /// The time constant with which the receiver smooths its course, in seconds. The nose gets the same.
    Seconds<T> gpsSmoothing = Seconds<T>(0);
  };

  template <class Loop>
  void receive(const detail::GpsSample<T>& fix, Loop& loop) {
    const Vector2<Speed<T>> velocity = detail::horizontal(fix.velocity);
    if (loop.settings.vehicle == Vehicle::free || !pace_.isDue() ||
        detail::roughLength(velocity) < Speed<T>(slowest)) {
      return;
    }
    const Direction course = detail::normalized(velocity);
    if (loop.knows(detail::Knows::heading)) {
      const Direction nose = nose_ - history_.changeOver(History::limited(loop.settings.gpsDelay));
      loop.observeHeading(cross(nose, course), Noise<T>(0.1F), pace_.take());
    } else {
      const Direction nose = loop.attitude.nose();
      loop.observeHeading(detail::arcTangent(cross(nose, course), dot(nose, course)), Noise<T>(0.1F),
                          pace_.take());
    }
  }

  template <class Loop>
  void correct(const Period<T>& period, Loop& loop) {
    if (loop.settings.vehicle == Vehicle::free) {
      return;
    }
    pace_.advance(period.duration);
    Direction change = Direction(loop.attitude.nose()) - nose_;
    if (!loop.knows(detail::Knows::velocity)) {
      // The heading was set, and the nose did not really swing there.
      loop.note(detail::Knows::velocity);
      nose_ += change;
      history_ = History();
      return;
    }
    if (loop.settings.gpsSmoothing > Seconds<T>()) {
      change = change * (period.duration / (loop.settings.gpsSmoothing + period.duration));
    }
    nose_ += change;
    history_.add(change, period.duration, History::limited(loop.settings.gpsDelay));
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(pace_, nose_, history_);
  }

 private:
  using Direction = Vector2<detail::Wide<T, 2>>;
  using History = detail::DelayLine<T, detail::Wide<T, 2>>;

  static constexpr float slowest = 3.0F;  // m/s: below it a course is noise

  detail::Pace<T> pace_;
  Direction nose_;  ///< smoothed
  History history_;
};

}  // namespace dcm
