#pragma once

#include "travel.hpp"

namespace dcm {
namespace detail {

/// A sensor of the speed along the nose. `Kind` gives its sample, its noise, and the speed from which it
/// works.
template <class T, class Kind>
class SpeedSensor {
 public:
  using MeasuresVelocity = void;

  /// A reading that no acceleration could have reached is a spike.
  template <class Loop>
  void receive(const typename Kind::Sample& sample, Loop& loop) {
    if (age_.isFresh() && !isWithin(sample.speed - speed_, reach_)) {
      loop.status.set(Flag::badSpeed);
      return;
    }
    speed_ = sample.speed;
    age_.renew();
    reach_ = Speed<T>(leastReach);
  }

  template <class Loop>
  void correct(const Period<T>& period, Loop& loop) {
    static_assert(Loop::Controller::tracksVelocity,
                  "dcm: Airspeed and WheelSpeed need ScheduledController or CascadeController.");
    const bool usable = age_.isFresh() && loop.forceAge.isFresh() && Kind::works(speed_, inUse_);
    age_.advance();
    if (age_.isFresh()) {
      reach_ += period.duration * Wide<T, 5>(hardestPush);
    }
    if (usable != inUse_) {
      inUse_ = usable;
      loop.note(Knows::speed, usable);
      if (!loop.knows(Knows::gps)) {
        loop.dropVelocity();
      }
    }
    if (!usable) {
      return;
    }
    loop.note(Knows::speed);
    if (!loop.knows(Knows::gps)) {
      loop.note(Knows::travel, !isWithin(speed_, Speed<T>(0.1F)));
      observeSpeedAlone(period, loop, speed_, Noise<T>(Kind::noise));
    } else if (loop.settings.vehicle == Kind::vehicle && loop.knows(Knows::heading) &&
               loop.knows(Knows::travel) && Kind::helpsGps) {
      loop.controller.observeTravel(loop, noseOf(loop.attitude), speed_, Noise<T>(Kind::noise),
                                    period.duration);
    }
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields.tag(static_cast<uint8_t>(Kind::vehicle));
    fields(speed_, reach_, age_, inUse_);
  }

 private:
  static constexpr float leastReach = 3.0F;    // m/s
  static constexpr float hardestPush = 15.0F;  // m/s²

  Speed<T> speed_ = Speed<T>();
  Speed<T> reach_ = Speed<T>();  ///< how far from it the next reading can be
  Age<20> age_;
  bool inUse_ = false;
};

template <class T>
struct Pitot {
  using Sample = AirspeedSample<T>;
  static constexpr Vehicle vehicle = Vehicle::plane;
  static constexpr bool helpsGps = true;
  static constexpr float noise = 1.0F;  // m/s·√s

  /// A pitot on the ground reads the breeze and its own offset.
  static bool works(Speed<T> speed, bool inUse) { return speed > (inUse ? Speed<T>(6.5F) : Speed<T>(8)); }
};

template <class T>
struct Wheel {
  using Sample = WheelSpeedSample<T>;
  static constexpr Vehicle vehicle = Vehicle::car;
  static constexpr bool helpsGps = false;
  static constexpr float noise = 0.15F;  // m/s·√s

  static bool works(Speed<T> /*speed*/, bool /*inUse*/) { return true; }
};

}  // namespace detail

/// True airspeed, through `updateAirspeed`, from 8 m/s up. Alone it keeps the tilt right in turns; with GPS
/// it shows the wind.
template <class T>
struct Airspeed : detail::SpeedSensor<T, detail::Pitot<T>> {};

/// Speed over the ground along the nose, through `updateWheelSpeed`. It keeps the tilt right without GPS.
template <class T>
struct WheelSpeed : detail::SpeedSensor<T, detail::Wheel<T>> {};

}  // namespace dcm
