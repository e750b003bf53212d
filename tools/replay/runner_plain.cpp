#include "replay/filter_runner.hpp"

namespace dcm::tools {

std::unique_ptr<Runner> makePlainRunner(const ReplayOptions& options) {
  return options.scalar == "float"     ? makePlainRunnerIn<float>(options)
         : options.scalar == "fixed32" ? makePlainRunnerIn<Fixed32>(options)
                                       : nullptr;
}

}  // namespace dcm::tools
