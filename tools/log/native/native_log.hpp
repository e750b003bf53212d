#pragma once

#include <memory>
#include <string>
#include <vector>

#include "log/bytes/byte_source.hpp"
#include "log/log_source.hpp"
#include "log/read_options.hpp"

namespace dcm::tools {

/// Whether content that starts so is the log of an autopilot or of ROS.
bool isNativeLog(std::string_view head);

/// One such log, whose parts are in their order. Failures throw std::runtime_error with the cause alone.
std::unique_ptr<LogSource> openNativeLog(const std::string& name, const std::vector<StoredFile>& parts,
                                         const ReadOptions& options);

}  // namespace dcm::tools
