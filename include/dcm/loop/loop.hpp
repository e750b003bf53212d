#pragma once

#include "../arithmetic/trigonometry.hpp"
#include "motion.hpp"
#include "settings.hpp"

namespace dcm {
namespace detail {

/// The feedback loop as a corrector sees it: the estimate, the settings, and where to report an error.
///
/// An error is the turn, about the north, east and down axes, that would take the estimate to the reference.
/// Its span is the time that it stands for: usually that since the same reference's last report.
template <class T, class ControllerType, class SettingsType>
struct Loop : Motion<T> {
  using Controller = ControllerType;
  using Settings = SettingsType;

  Settings settings;
  Controller controller;

  void observeTilt(const Vector2<Angle<T>>& error, Noise<T> noise, TimeStep<T> span) {
    if (this->knows(Knows::tilt) && isAngle(error.x) && isAngle(error.y) && span > TimeStep<T>()) {
      controller.observeTilt(*this, error, noise, span);
    }
  }

  /// The first report sets the heading outright. `leak` is for a reference that a wrong tilt misleads: the
  /// error that it reports for each radian of tilt error about north and east.
  DCM_SHARED void observeHeading(Angle<T> error, Noise<T> noise, TimeStep<T> span,
                                 const Vector2<Angle<T>>& leak = {}) {
    if (!this->knows(Knows::tilt) || !isAngle(error) || !(span > TimeStep<T>())) {
      return;
    }
    error = wrapped(error);
    if (this->knows(Knows::heading)) {
      this->headingAge.renew();
      controller.observeHeading(*this, error, noise, span, leak);
    } else {
      alignHeading(error, Angle<T>(firstGuess));
    }
  }

  /// Turns the heading at once, to a value that is good to `accuracy`.
  void alignHeading(Angle<T> error, Angle<T> accuracy) {
    this->turnEstimate({Angle<T>(), Angle<T>(), error});
    this->correction.z = Angle<T>();
    this->headingAge.expire();
    this->note(Knows::heading);
    this->note(Knows::velocity, false);
    controller.headingWasSet(accuracy);
  }

  /// Sets the tilt at once from the accelerometer. A heading that the user has set already stays.
  DCM_SHARED_ON_AVR void alignTilt() {
    const Angle<T> wanted = noseHeading();
    level(this->attitude, this->force);
    if (this->knows(Knows::heading)) {
      this->turnEstimate({Angle<T>(), Angle<T>(), wanted - noseHeading()});
    }
    tiltWasSet(Angle<T>(firstGuess));
  }

  Angle<T> noseHeading() const { return arcTangent(this->attitude.east.x, this->attitude.north.x); }

  void tiltWasSet(Angle<T> accuracy) {
    this->velocityChange = {};
    this->correction = {};
    this->doubt = {};
    this->note(Knows::tilt);
    controller.tiltWasSet(accuracy);
  }

  template <class Archive>
  void archive(Archive& fields) {
    Motion<T>::archive(fields);
    fields(controller);
  }

  /// How far off one reading may be, taken on the move: rad.
  static constexpr float firstGuess = 0.8F;
};

}  // namespace detail
}  // namespace dcm
