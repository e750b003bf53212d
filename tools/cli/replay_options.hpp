#pragma once

#include "cli/arguments.hpp"
#include "replay/replay_options.hpp"

namespace dcm::tools {

/// Adds the options of every command that runs a filter.
void addReplayOptions(Arguments& arguments, ReplayOptions& options);

}  // namespace dcm::tools
