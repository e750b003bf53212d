#pragma once

#include <string>

#include "log/table/formats.hpp"
#include "log/table/header.hpp"

namespace dcm::tools {

/// What a file's columns were taken for: a line for the format and its axes, then one for each quantity.
std::string describe(const Header& header, const Format& format, const Channels& channels,
                     const ReadOptions& options, const std::string& time, bool isPartOfFolder);

}  // namespace dcm::tools
