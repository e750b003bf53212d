#pragma once

#include <memory>
#include <string>

#include "log/bytes/byte_source.hpp"
#include "log/log_source.hpp"
#include "log/read_options.hpp"

namespace dcm::tools {

/// The log of an autopilot or of ROS that `bytes` hold. For any other file it returns null, with `bytes` back
/// at their start and the first of them, unpacked, in `head`. `path` is empty unless it opens them again.
/// Throws LogError.
std::unique_ptr<LogSource> openNativeFile(const std::string& name, const std::string& path,
                                          std::unique_ptr<StoredBytes>& bytes, const ReadOptions& options,
                                          std::string& head);

/// The ROS bag that a folder holds, or null. Throws LogError.
std::unique_ptr<LogSource> openNativeFolder(const std::string& path, const ReadOptions& options);

}  // namespace dcm::tools
