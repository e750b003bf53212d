#include "replay/filter_runner.hpp"

namespace dcm::tools {

std::unique_ptr<Runner> makeFloatRunner(const ReplayOptions& options) { return makeRunnerIn<float>(options); }

}  // namespace dcm::tools
