// The kinds of case in which a filter is known to miss a field fault's limit, each with its reason. Such a case
// is held to a whole multiple of its limit, and the test below fails an entry whose cases all hold.
#include "known_misses.hpp"

#include <regex>

#include "support/catch.hpp"

namespace dcm::test {

std::vector<KnownMiss>& knownMisses() {
  static std::vector<KnownMiss> misses{
//LIST
  };
  return misses;
}

KnownMiss* knownMiss(Preset preset, const std::string& name) {
  static const std::vector<std::regex> patterns = [] {
    std::vector<std::regex> all;
    for (const KnownMiss& miss : knownMisses()) {
      all.emplace_back(miss.cases);
    }
    return all;
  }();
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    KnownMiss& miss = knownMisses()[i];
    if (miss.preset.value_or(preset) == preset && std::regex_match(name, patterns[i])) {
      return &miss;
    }
  }
  return nullptr;
}

// It runs after the cases, since this file is the last of its target.
TEST_CASE("Every known miss still misses") {
  for (const KnownMiss& miss : knownMisses()) {
    INFO(miss.cases);
    CHECK((miss.seen == 0 || miss.missed > 0));
  }
}

}  // namespace dcm::test
