#include "adapter.hpp"

namespace dcm::test {

const Kinds& plainFilters() {
  static const Kinds kinds{kindOf<Filter<float>, Preset::filter, false>("Filter"),
                           kindOf<Filter<Fixed32>, Preset::filter, false>("Filter"),
                           kindOf<LightFilter<float>, Preset::light, false>("LightFilter"),
                           kindOf<LightFilter<Fixed32>, Preset::light, false>("LightFilter")};
  return kinds;
}

}  // namespace dcm::test
