// What a policy declares, and every member that the estimator looks for in one. docs/extending.md has the
// public ones.
#pragma once

#include <stdint.h>

#include "meta.hpp"

namespace dcm {
namespace detail {

/// What a corrector is: `static constexpr Stage stage`. A period takes the correctors in this order, however
/// they were listed: first those that calibrate, and then the sources, the better before the worse.
enum class Stage : uint8_t {
  leverArm,
  gyroGain,
  sensorLatency,
  hardIron,
  compassOffset,
  user,  ///< declares none
  externalHeading,
  gps,
  wheelSpeed,
  airspeed,
  vehicle,
  rest,
  gravity,
  course,
  compass,
  virtualCompass,
  end,
};

template <class Corrector>
constexpr auto findStage(int) -> decltype(Corrector::stage == Stage::end, Stage()) {
  return Corrector::stage;
}
template <class Corrector>
constexpr Stage findStage(long) {
  return Stage::user;
}
template <class Corrector>
constexpr Stage stageOf() {
  return findStage<Corrector>(0);
}

/// What a controller is: `static constexpr Gains gains`.
enum class Gains : uint8_t {
  proportional,  ///< It takes errors of tilt and heading, and nothing else. One that declares nothing is
                 ///< this.
  cascade,       ///< It takes every source.
  kalman,        ///< It also learns whatever states the correctors bring.
};

template <class Controller>
constexpr auto findGains(int) -> decltype(Controller::gains == Gains::kalman, Gains()) {
  return Controller::gains;
}
template <class Controller>
constexpr Gains findGains(long) {
  return Gains::proportional;
}

template <class Policy>
struct NoSettings {};

// Of controllers and correctors.
DCM_OPTIONAL_TYPE(SettingsOf, Settings, NoSettings<Policy>);
DCM_HOOK(OnCorrect, correct);
DCM_HOOK(OnArchive, archive);
DCM_HOOK(OnBiasReset, biasWasReset);

// Of correctors.
DCM_OPTIONAL_TYPE(NamedStates, States, List<>);
DCM_OPTIONAL_TYPE(NamedNeeds, Needs, List<>);
DCM_OPTIONAL_TYPE(NamedLearners, Learners, List<>);

/// A type of that name which is no list is the corrector's own business.
template <class... Types>
List<Types...> asList(const List<Types...>*);
List<> asList(const void*);

/// The error states that a corrector brings.
template <class Corrector>
using StatesOf = decltype(asList(&anyOne<NamedStates<Corrector>>()));
/// The correctors that it brings: always, and with KalmanController.
template <class Corrector>
using NeedsOf = decltype(asList(&anyOne<NamedNeeds<Corrector>>()));
template <class Corrector>
using LearnersOf = decltype(asList(&anyOne<NamedLearners<Corrector>>()));

DCM_HOOK(OnReceive, receive);
DCM_HOOK(OnCalibratePeriod, calibratePeriod);  // before any corrector reads it
DCM_HOOK(OnTestify, testify);                  // what its source can vouch for in this period
DCM_HOOK(OnCorrected, followCorrection);       // the estimate has been turned by `loop.correction`
DCM_HOOK(OnAlignToField, alignToField);        // a magnetometer sample while the heading is unknown

// Of controllers.
DCM_HOOK(OnBias, bias);
DCM_HOOK(OnSetBias, setBias);
DCM_HOOK(OnObserveTilt, observeTilt);
DCM_HOOK(OnObserveHeading, observeHeading);
DCM_HOOK(OnPredict, predict);
DCM_HOOK(OnTiltReset, tiltWasReset);
DCM_HOOK(OnHeadingReset, headingWasReset);
DCM_HOOK(OnRestartVelocity, restartVelocity);
DCM_HOOK(OnDoubtAttitude, doubtAttitude);

}  // namespace detail
}  // namespace dcm
