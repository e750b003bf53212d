#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "log/bytes/compression.hpp"
#include "log/native/formats.hpp"

namespace dcm::tools::native {

/// What a file's first bytes show.
struct Head {
  std::string bytes;  ///< Unpacked.
  std::optional<Compression> compression;
};

/// Leaves in `file` a source that starts from the beginning again. Waits for no more than a line of a pipe.
Head peekHead(std::unique_ptr<StoredBytes>& file);

class TemporaryFolder;

/// One file of a native log, which can be read more than once. Failures throw std::runtime_error.
class LogFile {
 public:
  /// `path` is empty for a pipe or for bytes in memory; a temporary copy of them is then made.
  LogFile(const Format& format, std::optional<Compression> compression, std::string path,
          std::unique_ptr<StoredBytes> bytes, Catalog& catalog);

  std::unique_ptr<Decoder> open(Catalog& catalog, bool endsAtLimit) const;

  const Format& format() const { return *format_; }
  const std::string& name() const { return name_; }

 private:
  std::string keepCopy(ByteSource& bytes, const char* suffix = "");

  const Format* format_;
  std::optional<Compression> compression_;
  std::string path_;
  std::string name_;
  std::shared_ptr<TemporaryFolder> copies_;
};

/// The files of a ROS bag that a folder holds, in their order; none if the folder is of another kind.
std::vector<std::string> bagFilesIn(const std::string& folder);

}  // namespace dcm::tools::native
