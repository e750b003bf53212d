// What a scalar of a user's own must have. Each thing is checked alone, so that an error names what is
// missing.
#pragma once

#include "scalar.hpp"

// Fails with a message unless an expression compiles, in which S is the number's type.
// NOLINTBEGIN(bugprone-macro-parentheses): `probe` is the name of a function
#define DCM_REQUIRE(probe, expression, message)               \
  template <class S>                                          \
  static auto probe(int)->decltype(void(expression), char()); \
  template <class S>                                          \
  static long probe(long);                                    \
  static_assert(sizeof(probe<Number>(0)) == 1, "dcm: " message " See docs/embedded.md.")
// NOLINTEND(bugprone-macro-parentheses)

namespace dcm {
namespace detail {

template <class S>
S& someVariable();

template <class S>
const S& someValue();

/// Is a complete type only if Number will do as a scalar: take its `sizeof`.
template <class Number>
struct ScalarContract {
  static_assert(sizeof(ScalarTraits<Number>) != 0, "");  // without a specialization, it has its own message
  DCM_REQUIRE(real, sizeof(typename ScalarTraits<S>::template Real<1>),
              "a scalar's ScalarTraits need the alias template Real<Range>.");
  DCM_REQUIRE(wide, sizeof(typename ScalarTraits<S>::template Wide<1>),
              "a scalar's ScalarTraits need the alias template Wide<Range>.");
  DCM_REQUIRE(zero, S(), "a scalar needs a default constructor that gives zero.");
  DCM_REQUIRE(convert, (S(0.5), S(0.5F), S(1)), "a scalar needs a constructor from double.");
  DCM_REQUIRE(assign, someVariable<S>() = S(someValue<S>()), "a scalar needs to be copied and assigned.");
  DCM_REQUIRE(add, S(someValue<S>() + someValue<S>()), "a scalar needs operator+.");
  DCM_REQUIRE(subtract, S(someValue<S>() - someValue<S>()), "a scalar needs binary operator-.");
  DCM_REQUIRE(multiply, S(someValue<S>() * someValue<S>()), "a scalar needs operator*.");
  DCM_REQUIRE(divide, S(someValue<S>() / someValue<S>()), "a scalar needs operator/.");
  DCM_REQUIRE(negate, S(-someValue<S>()), "a scalar needs unary operator-.");
  DCM_REQUIRE(addTo, someVariable<S>() += someValue<S>(), "a scalar needs operator+=.");
  DCM_REQUIRE(takeFrom, someVariable<S>() -= someValue<S>(), "a scalar needs operator-=.");
  DCM_REQUIRE(equal, someValue<S>() == someValue<S>(), "a scalar needs operator==.");
  DCM_REQUIRE(unequal, someValue<S>() != someValue<S>(), "a scalar needs operator!=.");
  DCM_REQUIRE(less, someValue<S>() < someValue<S>(), "a scalar needs operator<.");
  DCM_REQUIRE(more, someValue<S>() > someValue<S>(), "a scalar needs operator>.");
  DCM_REQUIRE(atMost, someValue<S>() <= someValue<S>(), "a scalar needs operator<=.");
  DCM_REQUIRE(atLeast, someValue<S>() >= someValue<S>(), "a scalar needs operator>=.");
  DCM_REQUIRE(root, S(ScalarTraits<S>::squareRoot(someValue<S>())),
              "a scalar's ScalarTraits need the static function squareRoot.");
};

/// These two only name the library's own formats.
template <>
struct ScalarContract<Fixed32> {};

template <>
struct ScalarContract<Fixed16> {};

}  // namespace detail
}  // namespace dcm

#undef DCM_REQUIRE
