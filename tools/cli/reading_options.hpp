#pragma once

#include "cli/arguments.hpp"
#include "log/read_options.hpp"

namespace dcm::tools {

/// Adds the options that say how to read a log, under a heading of their own, and sends the reader's notes to
/// standard error. Call it after the command's own arguments.
void addReadingOptions(Arguments& arguments, ReadOptions& options);

}  // namespace dcm::tools
