// The library's own policies, and how a saved state tells one policy from another.
#pragma once

#include <stdint.h>

#include "../policy/meta.hpp"

namespace dcm {

enum class Orthogonalization : uint8_t;
template <Orthogonalization Way>
struct ExactRenormalizer;

namespace detail {

/// Zero for a policy of the user's. A number is part of the saved state's format, and never changes.
template <class Policy>
struct PolicyTag {
  static constexpr uint8_t value = 0;
};

template <uint8_t Value>
struct Tagged {
  static constexpr uint8_t value = Value;
};

template <Orthogonalization Way>
struct PolicyTag<ExactRenormalizer<Way>> : Tagged<1 + static_cast<uint8_t>(Way)> {};

}  // namespace detail

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names
#define DCM_POLICY(tag, Name)              \
  struct Name;                             \
  namespace detail {                       \
  template <>                              \
  struct PolicyTag<Name> : Tagged<tag> {}; \
  }                                        \
  static_assert(tag > 0, "")
#define DCM_POLICY_TEMPLATE(tag, Name)        \
  template <class T>                          \
  class Name;                                 \
  namespace detail {                          \
  template <class T>                          \
  struct PolicyTag<Name<T>> : Tagged<tag> {}; \
  }                                           \
  static_assert(tag > 0, "")
// NOLINTEND(bugprone-macro-parentheses)

DCM_POLICY(4, TaylorRenormalizer);
DCM_POLICY(5, NoRenormalizer);
DCM_POLICY(6, SeriesIntegrator);
DCM_POLICY(7, FirstOrderIntegrator);
DCM_POLICY_TEMPLATE(8, KalmanController);
DCM_POLICY_TEMPLATE(9, CascadeController);
DCM_POLICY_TEMPLATE(10, PiController);
DCM_POLICY_TEMPLATE(11, BlendController);
DCM_POLICY_TEMPLATE(12, BoundedVelocity);
DCM_POLICY_TEMPLATE(13, Rest);
DCM_POLICY_TEMPLATE(14, GuardedCompass);
DCM_POLICY_TEMPLATE(15, GpsVelocity);
DCM_POLICY_TEMPLATE(16, Airspeed);
DCM_POLICY_TEMPLATE(17, WheelSpeed);
DCM_POLICY_TEMPLATE(18, ExternalHeading);
DCM_POLICY_TEMPLATE(19, CompensatedGravity);
DCM_POLICY_TEMPLATE(20, GpsCourse);
DCM_POLICY_TEMPLATE(21, Gravity);
DCM_POLICY_TEMPLATE(22, MagneticHeading);
DCM_POLICY_TEMPLATE(23, VirtualMagnetometer);
DCM_POLICY_TEMPLATE(24, LeverArm);
DCM_POLICY_TEMPLATE(25, HardIron);
DCM_POLICY_TEMPLATE(26, GyroGain);
DCM_POLICY_TEMPLATE(27, SensorLatency);
DCM_POLICY_TEMPLATE(28, CompassOffset);
DCM_POLICY_TEMPLATE(29, VehicleModel);

#undef DCM_POLICY
#undef DCM_POLICY_TEMPLATE

namespace detail {

template <class Policy>
const char* signatureOf() {
#if defined(_MSC_VER) && !defined(__clang__)
  return __FUNCSIG__;
#else
  return __PRETTY_FUNCTION__;
#endif
}

inline bool isInName(char letter) {
  return letter == '_' || (letter >= '0' && letter <= '9') || ((letter | 32) >= 'a' && (letter | 32) <= 'z');
}

/// Tags a policy of the user's by its name, without scope or arguments, which every compiler spells alike.
template <class Archive>
void tagByName(Archive& fields, const char* signature) {
  const char* end = signature;
  while (*end != '=' && *end != '<') {  // to where the compiler begins to spell the type
    ++end;
  }
  do {
    ++end;
  } while (*end != '\0' && *end != '<' && *end != '>' && *end != ']');
  const char* letter = end;
  while (isInName(letter[-1])) {
    --letter;
  }
  for (; letter != end; ++letter) {
    fields.tag(static_cast<uint8_t>(*letter));
  }
}

template <class Policy, class Archive>
void tagPolicy(Archive& fields, Bool<true> /*isUsers*/) {
  tagByName(fields, signatureOf<Policy>());
}

template <class Policy, class Archive>
void tagPolicy(Archive& fields, Bool<false> /*isUsers*/) {
  fields.tag(PolicyTag<Policy>::value);
}

template <class Archive, class... Policies>
void tagPolicies(Archive& fields, List<Policies...> /*policies*/) {
  Sequence{(tagPolicy<Policies>(fields, Bool<PolicyTag<Policies>::value == 0>()), 0)...};
}

}  // namespace detail
}  // namespace dcm
