#include "log/open/log_reader.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <set>
#include <utility>

#include "log/bytes/content.hpp"
#include "log/limits.hpp"
#include "log/native/native_log.hpp"
#include "log/open/foreign.hpp"
#include "log/table/text_log.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

namespace fs = std::filesystem;
using Source = std::unique_ptr<LogSource>;

/// Puts the log's name before the cause of a failure.
template <class Action>
auto naming(const std::string& name, Action action) {
  try {
    return action();
  } catch (const LogError&) {
    throw;
  } catch (const std::runtime_error& error) {
    throw LogError(name, 0, error.what());
  }
}

/// The name of a bag's file without its extensions, or nothing for another file.
std::optional<std::string> bagStemOf(const StoredFile& file) {
  fs::path name = withoutCompression(file.name());
  name = name.extension() == ".active" ? name.stem() : name;
  const fs::path extension = name.extension();
  return extension == ".db3" || extension == ".mcap" || extension == ".bag"
             ? std::optional(name.stem().string())
             : std::nullopt;
}

/// A recorder splits NAME into NAME_0, NAME_1 and so on, and rosbag ends each NAME with the time that the
/// part began.
std::pair<std::string, std::string> seriesAndNumberOf(std::string_view stem) {
  constexpr std::size_t dateLength = std::string_view("2024-05-01-12-00-00").size();
  const std::size_t bar = stem.find_last_not_of("0123456789");
  if (bar == std::string_view::npos || stem[bar] != '_') {
    return {std::string(stem), ""};
  }
  const std::string_view date = stem.substr(0, bar).substr(bar - std::min(bar, dateLength));
  const bool isDated = date.size() == dateLength && std::count(date.begin(), date.end(), '-') == 5 &&
                       std::count_if(date.begin(), date.end(), isDigit) == 14;
  return {std::string(stem.substr(0, isDated ? bar - dateLength : bar)), std::string(stem.substr(bar + 1))};
}

/// The parts of the ROS bag among some files, in their order. Playing a packed part leaves its unpacked twin.
std::vector<StoredFile> bagAmong(const std::vector<StoredFile>& files) {
  const auto has = [&files](const char* text) {
    return std::any_of(files.begin(), files.end(), [text](const StoredFile& file) {
      return folded(file.name()).find(text) != std::string::npos;
    });
  };
  const bool isOneBag = has("metadata.yaml");
  std::map<std::tuple<std::size_t, std::string, std::string>, StoredFile> byNumber;
  for (const StoredFile& file : files) {
    if (const std::optional<std::string> stem = bagStemOf(file); stem && (isOneBag || !has(".csv"))) {
      const std::string number = seriesAndNumberOf(*stem).second;
      byNumber.try_emplace({number.size(), number, *stem}, file);
    }
  }
  std::vector<StoredFile> parts;
  std::pair<std::string, std::string> last;
  for (const auto& [key, file] : byNumber) {
    const auto next = seriesAndNumberOf(std::get<2>(key));
    if (!parts.empty() && !isOneBag &&
        (next.first != last.first || next.second == last.second || last.second.empty())) {
      throw std::runtime_error("it holds more than one bag: give one of its files");
    }
    parts.push_back(file);
    last = next;
  }
  return parts;
}

/// The files of a folder or an archive, by name and without the hidden ones.
std::vector<StoredFile> visible(std::vector<StoredFile> files) {
  files.erase(std::remove_if(files.begin(), files.end(),
                             [](const StoredFile& file) { return startsWith(file.name(), "."); }),
              files.end());
  std::sort(files.begin(), files.end(),
            [](const StoredFile& a, const StoredFile& b) { return a.path < b.path; });
  return files;
}

Source openSeveral(const std::string& name, const std::vector<StoredFile>& files,
                   const ReadOptions& options) {
  const std::vector<StoredFile> bag = bagAmong(files);
  return bag.empty() ? openTextFolder(name, files, options) : openNativeLog(name, bag, options);
}

Source openFolder(const std::string& path, const ReadOptions& options) {
  std::vector<StoredFile> files;
  const auto opened = std::make_shared<std::set<std::string>>();
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(path, error)) {
    if (std::error_code gone; entry.is_regular_file(gone)) {
      const std::string file = entry.path().string();
      files.push_back({file, [file, opened] { return openLogFile(*opened->insert(file).first); }, true});
    }
  }
  if (error) {
    throw std::runtime_error("cannot open it: " + error.message());
  }
  Source log = openSeveral(path, visible(files), options);
  for (const StoredFile& file : files) {
    if (opened->count(file.path) > 0 || file.name() == "metadata.yaml" || endsWith(file.path, ".db3-wal")) {
      log->layout.files.push_back(file.path);
    }
  }
  return log;
}

/// `file` cannot be opened if `bytes` come from a pipe. A table is read from those as they come.
Source openFile(StoredFile file, Bytes bytes, const ReadOptions& options, bool mayBeArchive = true) {
  // Only a table is refused if its compressed form is cut short.
  const auto tell = std::make_shared<Tell>([](const std::string&) { throw CutShort(compressedCutShort); });
  std::unique_ptr<Input> content =
      contentOf(std::move(bytes), [tell](const std::string& cause) { (*tell)(cause); });
  const std::string head(content->head());
  const bool isZip = mayBeArchive && startsWith(head, "PK\3\4");
  if (!file.open && (isZip || isNativeLog(head))) {
    *tell = [&](const std::string& cause) { options.tell(file.path, cause); };
    file.open = keepCopy(*content);
    return isZip ? openFile(file, file.open(), options) : openNativeLog(file.path, {file}, options);
  }
  if (isZip) {
    const std::vector<StoredFile> members = visible(membersOf(file));
    if (std::any_of(members.begin(), members.end(), [](const StoredFile& member) {
          return member.name() == "[Content_Types].xml" || member.name() == "mimetype";
        })) {
      throw std::runtime_error("this is a workbook: save it as CSV");
    }
    return members.size() == 1 ? openFile(members[0], members[0].open(), options, false)
                               : openSeveral(file.path, members, options);
  }
  if (isNativeLog(head)) {
    return openNativeLog(file.path, {file}, options);
  }
  if (file.isOnDisk && startsWith(head, "rosbag2_bagfile_information:")) {
    const std::string folder = fs::path(file.path).parent_path().string();
    return openFolder(folder.empty() ? "." : folder, options);
  }
  if (const char* other = foreignFormatOf(head)) {
    throw std::runtime_error(std::string("this is ") + other);
  }
  try {
    return openTextFile(file.path, std::move(content), options);
  } catch (const LogError&) {
    if (looksLikeJson(head)) {
      throw std::runtime_error(
          "this is JSON: export the recording as CSV, or turn it into that with `jq -r` and its @csv");
    }
    throw;
  }
}

Source openPath(const std::string& name, const std::string& path, const ReadOptions& options) {
  std::error_code unknown;
  const fs::file_type type = path == "-" ? fs::file_type::fifo : fs::status(path, unknown).type();
  Source log = type == fs::file_type::directory
                   ? openFolder(path, options)
                   : openFile(type == fs::file_type::regular
                                  ? StoredFile{path, [path] { return openLogFile(path); }, true}
                                  : StoredFile{name, nullptr},
                              openLogFile(path, options.beforeWaiting), options);
  log->layout.files.push_back(path);
  if (fs::exists(path + "-wal", unknown)) {
    log->layout.files.push_back(path + "-wal");
  }
  return log;
}

Source openBytes(const std::string& name, std::string bytes, const ReadOptions& options) {
  const StoredFile file = {
      name, [bytes = std::make_shared<std::string>(std::move(bytes))] { return openMemory(*bytes); }};
  return openFile(file, file.open(), options);
}

}  // namespace

LogReader::LogReader(const std::string& path, const ReadOptions& options)
    : name_(path == "-" ? "standard input" : path),
      source_(naming(name_, [&] { return openPath(name_, path, options); })) {}

LogReader::LogReader(const std::string& name, std::string bytes, const ReadOptions& options)
    : name_(name), source_(naming(name_, [&] { return openBytes(name_, std::move(bytes), options); })) {}

LogReader::~LogReader() = default;

bool LogReader::next(Row& row) {
  const bool hasRow = naming(name_, [&] { return source_->next(row); });
  rowsAtOneTime_ = row.time > lastTime_ || row.time < lastTime_ ? 1 : rowsAtOneTime_ + 1;
  lastTime_ = std::isnan(row.time) ? lastTime_ : row.time;
  if (hasRow && rowsAtOneTime_ > limits::rowsWithOneStamp) {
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
