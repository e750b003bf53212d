#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "log/log_source.hpp"

namespace dcm::tools {

/// Writes rows in the project's own format, with the columns that a log has and every digit of each value.
class OwnFormatWriter {
 public:
  explicit OwnFormatWriter(LogLayout layout) : layout_(std::move(layout)) {}

  /// The version, the log's settings and the titles.
  std::string header() const;

  /// Valid until the next call.
  std::string_view line(const Row& row);

 private:
  LogLayout layout_;
  std::string line_;
};

/// Takes in a line such as "# dcm vehicle: car", and passes over any other. False for a value that is not
/// allowed.
bool takeStatement(std::string_view line, LogLayout& layout);

}  // namespace dcm::tools
