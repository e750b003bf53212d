#pragma once

#include "replay/replay.hpp"

namespace dcm::tools {

/// The part of `replay` that reads all the rows, then calls `sink` for each with hindsight.
void smooth(const ReplayOptions& options, const RowSource& source, const EstimateSink& sink);

}  // namespace dcm::tools
