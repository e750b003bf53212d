#pragma once

#include "../aiding/delay_line.hpp"
#include "../aiding/source.hpp"
#include "../policy/hooks.hpp"
#include "../policy/samples.hpp"
#include "../policy/settings.hpp"
#include "../status.hpp"

namespace dcm {

/// The paper's yaw reference: a plane or a car that moves points along its course over ground. The wind, and
/// reversing, make it wrong.
template <class T>
class GpsCourse {
 public:
  static constexpr detail::Stage stage = detail::Stage::course;

  struct Settings : detail::GpsSettings<T> {
    /// The time constant with which the receiver smooths its course, in seconds. The nose gets the same.
    Seconds<T> gpsSmoothing = Seconds<T>(0);
  };

  template <class Loop>
  void receive(const detail::GpsSample<T>& fix, Loop& loop) {
    if (!source_.isDue()) {
      return;
    }
    const TimeStep<T> span = source_.hear();
    const Vector2<Speed<T>> velocity = detail::horizontal(fix.velocity);
    if (!detail::goesNoseFirst(loop.settings.vehicle) || detail::roughLength(velocity) < Speed<T>(slowest)) {
      source_.judge(Aiding::aligning);
      return;
    }
    source_.judge(Aiding::inUse);
    const Direction course = detail::normalized(velocity);
    if (loop.arbiter.knowsHeading()) {
      const Direction nose = nose_ - history_.changeOver(detail::limitedAge<T>(loop.settings.gpsDelay));
      loop.believeHeading(cross(nose, course), Noise<T>(0.1F), span);
    } else {
      const Direction nose = loop.attitude.nose();
      loop.believeHeading(detail::arcTangent(cross(nose, course), dot(nose, course)), Noise<T>(0.1F), span);
    }
  }

  template <class Loop>
  void correct(const Period<T>& period, Loop& loop) {
    source_.advance(period.duration);
    loop.status.set(Flag::gpsLost, source_.state() == Aiding::timedOut);
    if (!detail::goesNoseFirst(loop.settings.vehicle)) {
      return;
    }
    Direction change = Direction(loop.attitude.nose()) - nose_;
    if (!followsNose_ || epoch_ != loop.arbiter.epoch()) {
      // The heading was set, and the nose did not really swing there.
      followsNose_ = true;
      epoch_ = loop.arbiter.epoch();
      nose_ += change;
      history_ = History();
      return;
    }
    if (loop.settings.gpsSmoothing > Seconds<T>()) {
      change = change * (period.duration / (loop.settings.gpsSmoothing + period.duration));
    }
    nose_ += change;
    history_.add(change, period.duration, detail::limitedAge<T>(loop.settings.gpsDelay));
  }

  Aiding aiding() const { return source_.state(); }

  template <class Archive>
  void archive(Archive& fields) {
    fields(source_, nose_, history_, epoch_, followsNose_);
  }

 private:
  using Direction = Vector2<detail::Wide<T, 2>>;
  using History = detail::DelayLine<T, Direction>;

  static constexpr float slowest = 3.0F;  // m/s: below it a course is noise

  detail::Presence<T> source_;
  Direction nose_;  ///< smoothed
  History history_;
  uint8_t epoch_ = 0;
  bool followsNose_ = false;
};

}  // namespace dcm
