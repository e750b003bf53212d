// Works out from an estimator's arguments what it is made of.
#pragma once

#include "../policy/contracts.hpp"
#include "fast_step.hpp"
#include "loop.hpp"

namespace dcm {
namespace detail {

/// One flat struct of the common settings and every policy's.
template <class T, class... Policies>
struct AllSettings : CommonSettings<T>, SettingsOf<Policies>... {};

/// Any number of correctors, called in the order given.
template <class... Correctors>
struct CorrectorSet : Correctors... {
  template <class Sample, class Loop>
  static constexpr bool takes() {
    return anyOf(OnReceive::fits<Correctors, const Sample, Loop>()...);
  }

  static constexpr bool takesField() { return anyOf((stageOf<Correctors>() == Stage::compass)...); }

  template <class Hook, class... Arguments>
  DCM_INLINE void each(Arguments&... arguments) {
    Sequence{(Hook::call(static_cast<Correctors&>(*this), arguments...), 0)...};
    ignore(arguments...);
  }
};

/// Where the estimates of the states that correctors bring are kept: the controller may choose.
template <class T, class Controller, class Brought>
typename Controller::template Storage<Brought> findStorage(int);
template <class T, class Controller, class Brought>
Estimates<T, List<>> findStorage(long);

template <class T, class Integrator, class Renormalizer, class ControllerType, class Correctors>
struct Assembly;

template <class T, class Integrator, class Renormalizer, class ControllerType, class... Correctors>
struct Assembly<T, Integrator, Renormalizer, ControllerType, List<Correctors...>> {
  using Controller = ControllerType;
  using Policies = List<Integrator, Renormalizer, Controller, Correctors...>;
  using Set = CorrectorSet<Correctors...>;
  using Settings = AllSettings<T, Controller, Correctors...>;

  static constexpr bool isKalman = findGains<Controller>(0) == Gains::kalman;
  static constexpr bool tracksVelocity = findGains<Controller>(0) != Gains::proportional;
  static constexpr bool takesReports = anyOf((stageOf<Correctors>() == Stage::user)...);
  static constexpr bool mayBeAided =
      tracksVelocity && (takesReports || anyOf((stageOf<Correctors>() == Stage::vehicle)...));

  using ForReports =
      Either<takesReports, typename Union<GroundStates, List<state::CompassOffset>>::Type, List<>>;
  using Brought = typename Union<List<>, StatesOf<Correctors>..., ForReports>::Type;
  using States = decltype(findStorage<T, Controller, Brought>(0));
  using Fast = FastStep<T, Integrator, Renormalizer, Controller, States::template has<state::GyroGain>()>;

  template <class Loop>
  static constexpr bool checkHooks() {
    return checkControllerHooks<T, Controller, Loop>() && !anyOf(!checkCorrector<T, Correctors, Loop>()...);
  }
};

/// The correctors, and those that they bring and that none of them is or derives from.
template <class Needs, class... Correctors>
struct Completed;

template <class... Needed, class... Correctors>
struct Completed<List<Needed...>, Correctors...> {
  template <class One>
  using IfMissing = Either<anyOf(isBaseOf<One, Correctors>()...), List<>, List<One>>;
  using Type = typename Union<List<Correctors...>, IfMissing<Needed>...>::Type;
};

/// The correctors in the order of their stages, from `From` on.
template <class Correctors, uint8_t From = 0>
struct Sorted;

template <class... Correctors>
struct Sorted<List<Correctors...>, static_cast<uint8_t>(Stage::end)> {
  using Type = List<>;
};

template <class... Correctors, uint8_t From>
struct Sorted<List<Correctors...>, From> {
  using Type =
      typename Union<List<>,
                     Either<stageOf<Correctors>() == static_cast<Stage>(From), List<Correctors>, List<>>...,
                     typename Sorted<List<Correctors...>, From + 1>::Type>::Type;
};

template <class T, class Integrator, class Renormalizer, class Controller, class... Correctors>
struct Composer {
  static_assert(checkIntegrator<T, Integrator>() && checkRenormalizer<T, Renormalizer>() &&
                    checkController<T, Controller>(),
                "");
  static_assert(countOf(typename Union<List<>, List<Correctors...>>::Type()) == sizeof...(Correctors),
                "dcm: a corrector is composed in twice.");

  static constexpr Gains gains = findGains<Controller>(0);
  using Needed = typename Union<List<>, Either<gains != Gains::proportional, NeedsOf<Correctors>, List<>>...,
                                Either<gains == Gains::kalman, LearnersOf<Correctors>, List<>>...>::Type;
  using Type = Assembly<T, Integrator, Renormalizer, Controller,
                        typename Sorted<typename Completed<Needed, Correctors...>::Type>::Type>;
};

}  // namespace detail
}  // namespace dcm
