// What C++11 on C headers lacks of <type_traits>, and the means to ask a policy for a member.
#pragma once

#include "../arithmetic/compiler.hpp"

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

template <class Base>
char findBase(const Base*);
template <class Base>
long findBase(const void*);

/// Whether `Derived` is `Base`, or derives from it.
template <class Base, class Derived>
constexpr bool isBaseOf() {
  return sizeof(findBase<Base>(&anyOne<Derived>())) == 1;
}

template <bool Condition, class Then, class Else>
struct Choice {
  using Type = Then;
};

template <class Then, class Else>
struct Choice<false, Then, Else> {
  using Type = Else;
};

template <bool Condition, class Then, class Else>
using Either = typename Choice<Condition, Then, Else>::Type;

/// Picks an overload at compile time.
template <bool Value>
struct Bool {};

template <class... Types>
struct List {};

template <class Wanted, class... Types>
constexpr bool contains(List<Types...> /*list*/) {
  return anyOf(IsSame<Wanted, Types>::value...);
}

/// The types of several lists in order, each once.
template <class... Lists>
struct Union;

template <class... Types>
struct Union<List<Types...>> {
  using Type = List<Types...>;
};

template <class... Types, class... Lists>
struct Union<List<Types...>, List<>, Lists...> : Union<List<Types...>, Lists...> {};

template <class... Types, class Next, class... More, class... Lists>
struct Union<List<Types...>, List<Next, More...>, Lists...>
    : Union<Either<contains<Next>(List<Types...>()), List<Types...>, List<Types..., Next>>, List<More...>,
            Lists...> {};

template <class... Types>
constexpr int countOf(List<Types...> /*list*/) {
  return sizeof...(Types);
}

/// `Sequence{(call(Pack), 0)...}` makes the calls from left to right.
struct Sequence {
  template <class... Zeros>
  DCM_INLINE explicit Sequence(Zeros... /*zeros*/) {}
};

/// Marks arguments as used, where a pack may be empty.
template <class... Arguments>
DCM_INLINE void ignore(const Arguments&... /*arguments*/) {}

/// Stands in for a part that is not composed in.
struct Nothing {
  template <class Archive>
  void archive(Archive& /*fields*/) {}
};

}  // namespace detail
}  // namespace dcm

/// Defines `Hook` for a member function that a policy may have. `Hook::call(policy, arguments...)` calls it
/// if it is there, and `Hook::orElse(fallback, policy, arguments...)` returns its result or the fallback.
/// `Hook::fits<Policy, Arguments...>()` says whether it can be called so, and `Hook::isNamedIn<Policy>()`
/// whether the policy has any member of that name.
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names
#define DCM_HOOK(Hook, member)                                                                           \
  class Hook {                                                                                           \
    template <class R, class P, class... A>                                                              \
    static DCM_INLINE auto pick(int, R, P& policy, A&... a) -> decltype(R(policy.member(a...))) {        \
      return R(policy.member(a...));                                                                     \
    }                                                                                                    \
    template <class R, class... A>                                                                       \
    static DCM_INLINE R pick(long, R fallback, A&...) {                                                  \
      return fallback;                                                                                   \
    }                                                                                                    \
    template <class P, class... A>                                                                       \
    static DCM_INLINE auto run(int, P& policy, A&... a) -> decltype(void(policy.member(a...)), char()) { \
      return void(policy.member(a...)), 0;                                                               \
    }                                                                                                    \
    template <class... A>                                                                                \
    static DCM_INLINE long run(long, A&...) {                                                            \
      return 0;                                                                                          \
    }                                                                                                    \
    struct Decoy {                                                                                       \
      int member;                                                                                        \
    };                                                                                                   \
    template <class P>                                                                                   \
    struct Beside : P, Decoy {};                                                                         \
    template <class B>                                                                                   \
    static auto ambiguous(int) -> decltype(void(&B::member), long());                                    \
    template <class B>                                                                                   \
    static char ambiguous(long);                                                                         \
                                                                                                         \
   public:                                                                                               \
    template <class P, class... A>                                                                       \
    static DCM_INLINE void call(P& policy, A&&... a) {                                                   \
      run(0, policy, a...);                                                                              \
    }                                                                                                    \
    template <class R, class P, class... A>                                                              \
    static DCM_INLINE R orElse(R fallback, P& policy, A&&... a) {                                        \
      return pick(0, fallback, policy, a...);                                                            \
    }                                                                                                    \
    template <class P, class... A>                                                                       \
    static constexpr bool fits() {                                                                       \
      return sizeof(run(0, anyOne<P>(), anyOne<A>()...)) == 1;                                           \
    }                                                                                                    \
    template <class P>                                                                                   \
    static constexpr bool isNamedIn() {                                                                  \
      return sizeof(ambiguous<Beside<P>>(0)) == 1;                                                       \
    }                                                                                                    \
  }

/// Defines `Alias<Policy>`: a type that the policy may name, or else the fallback.
#define DCM_OPTIONAL_TYPE(Alias, Member, ...) \
  template <class Policy>                     \
  typename Policy::Member find##Alias(int);   \
  template <class Policy>                     \
  __VA_ARGS__ find##Alias(long);              \
  template <class Policy>                     \
  using Alias = decltype(find##Alias<Policy>(0))
// NOLINTEND(bugprone-macro-parentheses)
