#include "replay/filter_runner.hpp"

namespace dcm::tools {

std::unique_ptr<Runner> makeFixedRunner(const ReplayOptions& options) {
  return options.scalar == "fixed32" ? makeRunnerIn<Fixed32>(options) : makeRunnerIn<Fixed16>(options);
}

}  // namespace dcm::tools
