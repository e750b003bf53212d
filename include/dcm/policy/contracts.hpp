// What each kind of policy must have, checked at compile time. docs/extending.md says the same in words.
#pragma once

#include "../geometry/attitude.hpp"
#include "hooks.hpp"
#include "period.hpp"

namespace dcm {
namespace detail {

class Archive;

DCM_HOOK(OnTurn, turn);
DCM_HOOK(OnRenormalize, renormalize);

template <class Policy>
auto hasKeepsRotation(int) -> decltype(void(Policy::keepsRotation), char());
template <class Policy>
long hasKeepsRotation(long);

template <class Policy>
auto hasPeriod(int) -> decltype(void(Policy::period), char());
template <class Policy>
long hasPeriod(long);

template <class T, class Integrator>
constexpr bool checkIntegrator() {
  static_assert(
      OnTurn::fits<Integrator, Attitude<T>, const Vector3<Turn<T>>>(),
      "dcm: an estimator's second argument is an integrator, such as dcm::SeriesIntegrator. It needs "
      "static void turn(Attitude<T>&, const Vector3<Turn<T>>&).");
  static_assert(sizeof(hasKeepsRotation<Integrator>(0)) == 1,
                "dcm: an integrator needs static constexpr bool keepsRotation.");
  return true;
}

template <class T, class Renormalizer>
constexpr bool checkRenormalizer() {
  static_assert(OnRenormalize::fits<Renormalizer, Attitude<T>>(),
                "dcm: an estimator's third argument is a renormalizer, such as dcm::TaylorRenormalizer. It "
                "needs static void renormalize(Attitude<T>&).");
  return true;
}

template <class T, class Controller>
constexpr bool checkController() {
  static_assert(OnBias::fits<const Controller>(),
                "dcm: an estimator's fourth argument is a controller, such as dcm::PiController. It needs "
                "Vector3<Rate<T>> bias() const.");
  static_assert(sizeof(hasPeriod<Controller>(0)) == 1,
                "dcm: a controller needs static constexpr float period.");
  static_assert(OnSetBias::fits<Controller, const Vector3<Rate<T>>>(),
                "dcm: a controller needs void setBias(const Vector3<Rate<T>>&).");
  return true;
}

/// The members that take the loop can be checked only once that is a complete type.
template <class T, class Controller, class Loop>
constexpr bool checkControllerHooks() {
  static_assert(OnObserveTilt::fits<Controller, Loop, const Vector2<Angle<T>>, Noise<T>, TimeStep<T>>(),
                "dcm: a controller needs void observeTilt(Loop&, const Vector2<Angle<T>>& error, Noise<T>, "
                "TimeStep<T> span).");
  static_assert(
      OnObserveHeading::fits<Controller, Loop, Angle<T>, Noise<T>, TimeStep<T>>(),
      "dcm: a controller needs void observeHeading(Loop&, Angle<T> error, Noise<T>, TimeStep<T> span).");
  static_assert(OnCorrect::fits<Controller, const Period<T>, Loop>(),
                "dcm: a controller needs void correct(const Period<T>&, Loop&).");
  static_assert(!OnPredict::isNamedIn<Controller>() || OnPredict::fits<Controller, const Period<T>, Loop>(),
                "dcm: a controller's predict must be public, and be void predict(const Period<T>&, Loop&).");
  static_assert(!OnArchive::isNamedIn<Controller>() || OnArchive::fits<Controller, Archive>(),
                "dcm: a controller's archive must be public, and be void archive(Archive&).");
  return true;
}

template <class T, class Corrector, class Loop>
constexpr bool checkCorrector() {
  static_assert(!OnCorrect::isNamedIn<Corrector>() || OnCorrect::fits<Corrector, const Period<T>, Loop>(),
                "dcm: a corrector's correct must be public, and be void correct(const Period<T>&, Loop&).");
  static_assert(!OnArchive::isNamedIn<Corrector>() || OnArchive::fits<Corrector, Archive>(),
                "dcm: a corrector's archive must be public, and be void archive(Archive&).");
  static_assert(
      OnCorrect::isNamedIn<Corrector>() || OnReceive::isNamedIn<Corrector>() ||
          stageOf<Corrector>() != Stage::user ||
          !IsSame<SettingsOf<Corrector>, NoSettings<Corrector>>::value || OnArchive::isNamedIn<Corrector>(),
      "dcm: a corrector needs void receive(const Sample&, Loop&), or void correct(const Period<T>&, "
      "Loop&).");
  return true;
}

}  // namespace detail
}  // namespace dcm
