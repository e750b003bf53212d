#pragma once

#include <optional>
#include <string>
#include <vector>

#include "estimator/harness/any_filter.hpp"

namespace dcm::test {

struct KnownMiss {
  std::optional<Preset> preset;  ///< empty for all
  std::string cases;             ///< a pattern for "name: measure"
  int multiple;
  int seen = 0;
  int missed = 0;
};

std::vector<KnownMiss>& knownMisses();

/// Null if the case must hold its limit.
KnownMiss* knownMiss(Preset preset, const std::string& name);

}  // namespace dcm::test
