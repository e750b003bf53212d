#pragma once

#include <string>
#include <vector>

#include "log/table.hpp"

namespace dcm::tools {

struct FolderFile {
  std::string path;
  FilePart part;
};

/// The files of a folder that phyphox, Sensor Logger or ulog2csv wrote, the gyro's first. Where two are the
/// accelerometer's, they add up to its reading. Throws LogError.
std::vector<FolderFile> filesInFolder(const std::string& folder);

}  // namespace dcm::tools
