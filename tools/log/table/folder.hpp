#pragma once

#include <optional>
#include <string>
#include <vector>

#include "log/table/table.hpp"

namespace dcm::tools {

struct FolderFile {
  std::string path;
  FilePart part;
};

/// A folder with a table for each sensor, which is named in the file's name. Every member may throw LogError.
class Folder {
 public:
  explicit Folder(std::string path);

  /// The file that gives the rows.
  std::string gyroFile() const;

  /// The files of the sensors that the gyro's lacks. Where two are the accelerometer's, they add up to its
  /// reading.
  std::vector<FolderFile> companionsOf(const Table& gyro, const ReadOptions& options) const;

  /// The file whose name, less its extension, has this key.
  std::optional<std::string> named(std::string_view key) const;

  [[noreturn]] void fail(const std::string& cause) const;

 private:
  struct File {
    std::string path;
    std::string key;
    std::vector<std::string> words;
    bool isCsv;
  };

  static std::optional<int> doubtOf(const File& file, Quantity sensor);
  std::optional<std::string> fileOf(Quantity sensor) const;

  std::string path_;
  std::vector<File> files_;
};

}  // namespace dcm::tools
