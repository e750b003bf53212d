#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "log/log_error.hpp"
#include "log/log_source.hpp"
#include "log/read_options.hpp"
#include "log/row.hpp"

namespace dcm::tools {

/// Reads a log row by row, in constant memory. Every member may throw LogError.
class LogReader {
 public:
  /// Opens a file, a folder with a file for each sensor, or standard input for "-", and reads the header.
  LogReader(const std::string& path, const ReadOptions& options);

  /// Reads the bytes of a log that is in memory.
  LogReader(const std::string& name, std::string bytes, const ReadOptions& options);

  LogReader(const LogReader&) = delete;
  LogReader& operator=(const LogReader&) = delete;
  ~LogReader();

  /// Fills in the next row, or returns false at the end. A log without any row is an error.
  bool next(Row& row);

  /// All the rows that are left.
  std::vector<Row> readAll();

  const LogLayout& layout() const;
  const std::string& name() const;
  std::uint64_t skippedRows() const;

  /// From 0 to 1; nothing for a pipe.
  std::optional<double> fractionRead() const;

 private:
  std::string name_;
  std::unique_ptr<LogSource> source_;
  double lastTime_ = 0;
  std::uint64_t rowsAtOneTime_ = 0;
};

}  // namespace dcm::tools
