#include "log/open/log_reader.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "log/limits.hpp"
#include "log/native/native_log.hpp"
#include "log/output_file.hpp"
#include "log/table/text_log.hpp"

namespace dcm::tools {
namespace {

bool isFolder(const std::string& path) {
  struct stat status = {};
  return path != "-" && ::stat(path.c_str(), &status) == 0 && S_ISDIR(status.st_mode);
}

std::vector<std::string> filesOf(const std::string& path) {
  namespace fs = std::filesystem;
  std::vector<std::string> files = {path, path + "-wal"};
  const fs::path folder =
      fs::path(path).filename() == "metadata.yaml" ? fs::absolute(path).parent_path() : fs::path(path);
  std::error_code notAFolder;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, notAFolder)) {
    files.push_back(entry.path().string());
  }
  return files;
}

void refuseTopics(const std::string& name, const ReadOptions& options) {
  if (!options.topics.empty()) {
    throw LogError(name, 0,
                   "--imu and --topic are for the logs of autopilots and ROS: in a table, use --columns");
  }
}

/// `path` is empty for bytes that cannot be opened again.
std::unique_ptr<LogSource> openFile(const std::string& name, const std::string& path,
                                    std::unique_ptr<StoredBytes> bytes, const ReadOptions& options) {
  bytes->beforeWaiting = options.beforeWaiting;
  std::string head;
  if (auto native = openNativeFile(name, path, bytes, options, head)) {
    return native;
  }
  refuseTopics(name, options);
  return openTextFile(name, std::move(bytes), options);
}

std::unique_ptr<LogSource> openPath(const std::string& name, const std::string& path,
                                    const ReadOptions& options) {
  if (!isFolder(path)) {
    std::unique_ptr<StoredBytes> bytes = openLogFile(path);
    const bool isRegular = path != "-" && bytes->size > 0;
    return openFile(name, isRegular ? path : "", std::move(bytes), options);
  }
  if (auto native = openNativeFolder(path, options)) {
    return native;
  }
  refuseTopics(name, options);
  return openTextFolder(path, options);
}

}  // namespace

LogReader::LogReader(const std::string& path, const ReadOptions& options)
    : name_(path == "-" ? "standard input" : path),
      options_(options),

      source_(openPath(name_, path, options)) {
  source_->layout.files = filesOf(path);
  std::for_each(layout().files.begin(), layout().files.end(), protectInput);
}

LogReader::LogReader(const std::string& name, std::string bytes, const ReadOptions& options)
    : name_(name), options_(options), source_(openFile(name, "", openMemory(std::move(bytes)), options)) {}

LogReader::~LogReader() = default;

bool LogReader::next(Row& row) {
  const bool hasRow = source_->next(row);
  for (const std::string& warning : hasRow ? plausibility_.add(row) : plausibility_.finish()) {
    if (options_.note) {
      options_.note(name_ + ": " + warning);
    }
  }
  if (plausibility_.rowsAtOneTime() > limits::rowsWithOneStamp) {
    throw LogError(name_, row.line,
                   "more than " + std::to_string(limits::rowsWithOneStamp) +
                       " rows in a row have one time stamp, or none: give --rate HZ");
  }
  return hasRow;
}

std::vector<Row> LogReader::readAll() {
  std::vector<Row> rows;
  for (Row row; next(row);) {
    rows.push_back(row);
  }
  return rows;
}

const LogLayout& LogReader::layout() const { return source_->layout; }
const std::string& LogReader::name() const { return name_; }
std::uint64_t LogReader::skippedRows() const { return source_->skippedRows(); }
std::optional<double> LogReader::fractionRead() const { return source_->fractionRead(); }

}  // namespace dcm::tools
