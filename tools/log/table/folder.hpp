#pragma once

#include <optional>
#include <string>
#include <vector>

#include "log/table/table.hpp"

namespace dcm::tools {

struct FolderFile {
  const StoredFile* file;
  FilePart part;
};

/// A folder with a table for each sensor, which is named in the file's name. Every member may throw LogError.
class Folder {
 public:
  Folder(std::string path, const std::vector<StoredFile>& files);

  /// The file that gives the rows.
  const StoredFile& gyroFile() const;

  /// The files of the sensors that the gyro's lacks. Where two are the accelerometer's, they add up to its
  /// reading.
  std::vector<FolderFile> companionsOf(const Table& gyro, const ReadOptions& options) const;

  /// The file whose name, less its extension, has this key, or null.
  const StoredFile* named(std::string_view key) const;

  [[noreturn]] void fail(const std::string& cause) const;

 private:
  struct File {
    const StoredFile* stored;
    std::string key;
    std::vector<std::string> words;
    bool isCsv;
  };

  static std::optional<int> doubtOf(const File& file, Quantity sensor);
  const StoredFile* fileOf(Quantity sensor) const;

  std::string path_;
  std::vector<File> files_;
};

/// Sensor Logger's Accelerometer.csv has gravity taken out, and its sign is the phone's own. Returns the
/// files that add up to the specific force, and puts that sign into `format`.
std::vector<const StoredFile*> forceFilesOfSensorLogger(const Folder& folder, Format& format,
                                                        const ReadOptions& options);

}  // namespace dcm::tools
