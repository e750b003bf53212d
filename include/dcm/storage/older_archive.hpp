// The fields of saved states 1 and 2, policy by policy. Those that hold something learned are kept, and
// timers and the sums of one period are passed over.
#pragma once

#include "../geometry/attitude.hpp"
#include "../integrators/rotate.hpp"
#include "../policy/period.hpp"
#include "../policy/settings.hpp"
#include "../policy/states.hpp"
#include "archive.hpp"

namespace dcm {
namespace detail {

template <class T>
class OlderArchive : public Archive {
 public:
  using Archive::Archive;

  /// Passes over `count` fields of a type.
  template <class Number>
  void skip(int count = 1) {
    for (Number unused = Number(); count > 0; --count) {
      (*this)(unused);
    }
  }

  void motion() {
    skip<uint32_t>();
    if (version() == 1) {
      uint8_t known = 0;
      (*this)(known);
      skip<uint8_t>(2);
      knowsTilt = (known & 2) != 0;
      knowsHeading = (known & 4) != 0;
      knowsTrueNorth = (known & 56) > 8;
      hasMeasuredBias = (known & 128) != 0;
    } else {
      uint8_t known[3] = {};
      skip<uint8_t>(2);
      (*this)(known);
      skip<Seconds<T>>();
      knowsTilt = (known[0] & 4) != 0;
      knowsHeading = (known[0] & 8) != 0;
      knowsTrueNorth = (known[1] & 128) != 0 || (known[2] & 8) != 0;
      hasMeasuredBias = (known[0] & 16) != 0;
    }
    (*this)(attitude.north, attitude.east, rate, force);
    skip<TimeStep<T>>();
    skip<Sweep<T>>(3);
    skip<Speed<T>>(2);
    skip<Angle<T>>(3);
    if (version() == 1) {
      skip<Either<IsSame<T, float>::value || IsSame<T, Fixed32>::value, Fixed<int16_t, 13>, Angle<T>>>();
    } else {
      skip<Angle<T>>();
      skip<Seconds<T>>();
      skip<Angle<T>>(3);
      (*this)(resetCount);
    }
  }

  /// What version 2 kept between the motion and the controller.
  void sums(bool tracksVelocity, bool isAided, bool spreadsWork, bool takesReports) {
    skip<Wide<T, 8>>(tracksVelocity ? 3 : 0);
    skip<Speed<T>>(isAided || takesReports ? 1 : 0);
    if (spreadsWork) {
      skip<TimeStep<T>>();
      skip<Rate<T>>(4);
      skip<Acceleration<T>>(2);
      skip<Speed<T>>(2);
      skip<Acceleration<T>>(3);
    }
    if (takesReports) {
      headingSource();
      groundVelocity();
    }
  }

  /// Version 1 had the wind, the covariance and the accelerometer's bias among these fields.
  void kalman(Vector3<Rate<T>>& bias) {
    velocities(bias);
    if (version() == 1) {
      for (int i = 0; i < (hasWind ? 91 : 36); ++i) {
        (*this)(firstCovariance[i]);
      }
      skip<Noise<T>>();
      skip<Angle<T>>();
      (*this)(accelerometerBias);
      return;
    }
    skip<Noise<T>>();
    skip<Rate<T>>();
    skip<Wide<T, 1>>();
    skip<Angle<T>>();
    skip<Speed<T>>();
    skip<Angle<T>>();
    skip<Wide<T, -1>>(3);
  }

  void cascade(Vector3<Rate<T>>& bias) {
    velocities(bias);
    skip<Angle<T>>();
    skip<Unit<T>>(6);
    (*this)(gains);
    skip<Wide<T, -1>>(version() == 1 ? 0 : 3);
  }

  void boundedVelocity() {
    if (version() == 2) {
      skip<Wide<T, 2>>(6);
      (*this)(usualGravity);
      skip<Wide<T, 5>>(3);
      skip<Seconds<T>>(2);
    }
  }

  void rest() {
    if (version() == 1) {
      skip<Rate<T>>();
      skip<uint16_t>(2);
      return;
    }
    skip<Rate<T>>(3);
    skip<Acceleration<T>>(3);
    skip<Rate<T>>();
    skip<Seconds<T>>(3);
    skip<Rate<T>>();
    skip<Seconds<T>>();
    skip<bool>();
  }

  void guardedCompass() {
    source();
    (*this)(field);
    skip<Field<T>>(version());
    skip<Wide<T, 1>>(version());
    (*this)(fieldCredit);
    if (version() == 2) {
      skip<Wide<T, 1>>(2);
      skip<Field<T>>();
      skip<Angle<T>>();
      skip<bool>();
    }
  }

  void gpsVelocity() {
    history<Speed<T>>();
    if (version() == 1) {
      skip<Speed<T>>(6);
      skip<Seconds<T>>();
      skip<Speed<T>>();
      skip<Seconds<T>>();
      skip<Speed<T>>(3);
      skip<Acceleration<T>>(2);
    } else {
      groundVelocity();
      skip<Speed<T>>(4);
    }
    skip<TimeStep<T>>();
    skip<Seconds<T>>(3 - version());
    skip<bool>(3 - version());
  }

  void speedSensor(Vehicle of) {
    version() == 1 ? tag(static_cast<uint8_t>(of)) : source();
    skip<Speed<T>>(2);
    skip<uint8_t>(version() == 1 ? 2 : 0);
  }

  void headingSource() {
    source();
    skip<bool>(version() - 1);
  }

  void compensatedGravity() {
    skip<Speed<T>>();
    if (version() == 1) {
      skip<uint8_t>();
    } else {
      source();
      source();
    }
  }

  void gpsCourse() {
    source();
    skip<Wide<T, 2>>(2);
    history<Wide<T, 2>>();
    skip<uint8_t>(version() == 1 ? 0 : 2);
  }

  void source() {
    if (version() == 1) {
      skip<TimeStep<T>>();
    } else {
      skip<Seconds<T>>(2);
      skip<uint8_t>();
    }
  }

  bool hasWind = false;  ///< to be set before the controller is read

  Attitude<T> attitude;
  Vector3<Rate<T>> rate;
  Vector3<Acceleration<T>> force;
  bool knowsTilt = false;
  bool knowsHeading = false;
  bool knowsTrueNorth = false;
  bool hasMeasuredBias = false;
  uint8_t resetCount = 0;
  Vector3<Wide<T, 2>> gains;  ///< of LightFilter's tilt, heading and bias: 1/s
  Wide<T, 5> usualGravity = Wide<T, 5>(1);
  Vector2<Field<T>> field;
  Seconds<T> fieldCredit = Seconds<T>();

  // Version 1 alone.
  Vector2<Speed<T>> wind;
  Vector3<Wide<T, 1>> accelerometerBias;
  Wide<T, 1>* firstCovariance = nullptr;  ///< room for 91 elements, or 36 without wind

 private:
  void velocities(Vector3<Rate<T>>& bias) {
    (*this)(bias);
    skip<Speed<T>>(2);
    if (version() == 1 && hasWind) {
      (*this)(wind);
      skip<Speed<T>>();
    }
  }

  void groundVelocity() {
    source();
    skip<Speed<T>>(6);
    skip<Seconds<T>>();
    skip<Acceleration<T>>(2);
    skip<Seconds<T>>();
    skip<bool>(2);
  }

  template <class S>
  void history() {
    for (int slot = 0; slot < 6; ++slot) {
      skip<S>(2);
      skip<TimeStep<T>>();
    }
  }
};

}  // namespace detail
}  // namespace dcm
