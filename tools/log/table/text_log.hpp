#pragma once

#include <memory>
#include <string>
#include <vector>

#include "log/bytes/byte_source.hpp"
#include "log/log_source.hpp"
#include "log/read_options.hpp"

namespace dcm::tools {

/// A table in one file. Throws LogError.
std::unique_ptr<LogSource> openTextFile(const std::string& name, Bytes bytes, const ReadOptions& options);

/// A folder with a table for each sensor. Throws LogError.
std::unique_ptr<LogSource> openTextFolder(const std::string& path, const std::vector<StoredFile>& files,
                                          const ReadOptions& options);

}  // namespace dcm::tools
