// The template machinery that lets a policy be a plain struct with only the members that it needs.
#pragma once

#include "../geometry/attitude.hpp"
#include "settings.hpp"

namespace dcm {
namespace detail {

template <class T>
T& anyOne();

constexpr bool anyOf() { return false; }

template <class... Rest>
constexpr bool anyOf(bool first, Rest... rest) {
  return first || anyOf(rest...);
}

template <class A, class B>
struct IsSame {
  static constexpr bool value = false;
};

template <class A>
struct IsSame<A, A> {
  static constexpr bool value = true;
};

template <class... Types>
struct HasTwins {
  static constexpr bool value = false;
};

template <class First, class... Rest>
struct HasTwins<First, Rest...> {
  static constexpr bool value = anyOf(IsSame<First, Rest>::value..., HasTwins<Rest...>::value);
};

// Each hook comes as a pair: the overload for int exists where the policy has the member, and the one for
// long stands in where it has not. The size of the result tells them apart.
struct Absent {
  char padding[2];
};

template <class Policy, class Sample, class Loop>
DCM_INLINE auto callReceive(Policy& policy, const Sample& sample, Loop& loop, int)
    -> decltype(policy.receive(sample, loop), char()) {
  return policy.receive(sample, loop), 0;
}
template <class Policy, class Sample, class Loop>
DCM_INLINE Absent callReceive(Policy&, const Sample&, Loop&, long) {
  return {};
}

template <class Policy, class Period, class Loop>
DCM_INLINE auto callCorrect(Policy& policy, const Period& period, Loop& loop, int)
    -> decltype(policy.correct(period, loop)) {
  policy.correct(period, loop);
}
template <class Policy, class Period, class Loop>
DCM_INLINE void callCorrect(Policy&, const Period&, Loop&, long) {}

template <class Policy, class Loop>
DCM_INLINE auto callFollow(Policy& policy, const Loop& loop, int) -> decltype(policy.follow(loop)) {
  policy.follow(loop);
}
template <class Policy, class Loop>
DCM_INLINE void callFollow(Policy&, const Loop&, long) {}

template <class Policy, class Archive>
auto callArchive(Policy& policy, Archive& fields, int) -> decltype(policy.archive(fields)) {
  policy.archive(fields);
}
template <class Policy, class Archive>
void callArchive(Policy&, Archive&, long) {}

template <class Integrator, class T>
auto probeIntegrator(int)
    -> decltype(Integrator::turn(anyOne<Attitude<T>>(), Vector3<Turn<T>>()), char(Integrator::keepsRotation));
template <class Integrator, class T>
Absent probeIntegrator(long);

template <class Renormalizer, class T>
auto probeRenormalizer(int) -> decltype(Renormalizer::renormalize(anyOne<Attitude<T>>()), char());
template <class Renormalizer, class T>
Absent probeRenormalizer(long);

template <class Controller>
auto probeController(int) -> decltype(anyOne<Controller>().bias(), char());
template <class Controller>
Absent probeController(long);

template <class Corrector>
typename Corrector::MeasuresVelocity* probeVelocity(int);
template <class Corrector>
char probeVelocity(long);

template <class Policy>
struct NoSettings {};
template <class Policy>
typename Policy::Settings settingsOf(int);
template <class Policy>
NoSettings<Policy> settingsOf(long);

/// One flat struct of the common settings and every policy's.
template <class T, class... Policies>
struct AllSettings : CommonSettings<T>, decltype(settingsOf<Policies>(0))... {};

/// A controller may name a larger twin, `Aided`, that takes its place beside a velocity reference.
template <class Controller, bool Aided>
struct Fitted {
  using Type = Controller;
};

template <class Controller>
struct Fitted<Controller, true> {
  template <class C>
  static typename C::Aided twin(int);
  template <class C>
  static C twin(long);
  using Type = decltype(twin<Controller>(0));
};

/// Any number of correctors, called in the order given.
template <class... Correctors>
struct CorrectorSet : Correctors... {
  static constexpr bool measuresVelocity = anyOf((sizeof(probeVelocity<Correctors>(0)) != 1)...);

  template <class Sample, class Loop>
  static constexpr bool takes() {
    return anyOf((sizeof(callReceive(anyOne<Correctors>(), anyOne<Sample>(), anyOne<Loop>(), 0)) == 1)...);
  }

  template <class Sample, class Loop>
  DCM_INLINE void receiveAll(const Sample& sample, Loop& loop) {
    inOrder({0, (callReceive(static_cast<Correctors&>(*this), sample, loop, 0), 0)...}, sample, loop);
  }

  template <class Period, class Loop>
  DCM_INLINE void correctAll(const Period& period, Loop& loop) {
    inOrder({0, (callCorrect(static_cast<Correctors&>(*this), period, loop, 0), 0)...}, period, loop);
  }

  template <class Loop>
  DCM_INLINE void followAll(const Loop& loop) {
    inOrder({0, (callFollow(static_cast<Correctors&>(*this), loop, 0), 0)...}, loop);
  }

  template <class Archive>
  void archiveAll(Archive& fields) {
    inOrder({0, (callArchive(static_cast<Correctors&>(*this), fields, 0), 0)...}, fields);
  }

 private:
  /// A braced list runs from left to right. The arguments after it count as used when the list is empty.
  template <class... Arguments>
  static DCM_INLINE void inOrder(const int (&)[sizeof...(Correctors) + 1], const Arguments&...) {}
};

}  // namespace detail
}  // namespace dcm
