#pragma once
#include <optional>
#include <string>
#include "estimator/harness/any_filter.hpp"
namespace dcm::test {
struct KnownMiss {
  double factor;
};
inline std::optional<KnownMiss> knownMiss(Preset, const std::string&, const std::string&) {
  return std::nullopt;
}
inline void noteKnownMiss(const KnownMiss&, bool) {}
}  // namespace dcm::test
