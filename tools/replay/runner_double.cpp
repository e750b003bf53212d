#include "replay/filter_runner.hpp"

namespace dcm::tools {

std::unique_ptr<Runner> makeDoubleRunner(const ReplayOptions& options) {
  return makeRunnerIn<double>(options);
}

}  // namespace dcm::tools
