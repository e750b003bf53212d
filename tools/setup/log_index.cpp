#include "setup/log_index.hpp"

#include <algorithm>
#include <filesystem>
#include <stdexcept>

#include "log/bytes/line_reader.hpp"
#include "log/limits.hpp"
#include "log/number.hpp"
#include "log/table/cells.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

struct Headings {
  char separator = ',';
  std::vector<std::string> keys;

  bool has(std::string_view key) const { return std::find(keys.begin(), keys.end(), key) != keys.end(); }

  std::string_view cell(const Cells& cells, std::string_view key) const {
    const auto column = static_cast<std::size_t>(std::find(keys.begin(), keys.end(), key) - keys.begin());
    return column < std::min(keys.size(), cells.size()) ? cells[column] : std::string_view();
  }
};

/// The first line with a column "log" and one of the others. What is above it is a title.
std::optional<Headings> findHeader(LineReader& lines) {
  Cells cells;
  for (Line line; lines.next(line) && line.number <= limits::linesBeforeData;) {
    for (const char separator : {',', ';', '\t'}) {
      splitCells(line.text, separator, cells);
      Headings header{separator, {}};
      std::transform(cells.begin(), cells.end(), std::back_inserter(header.keys), keyOf);
      if (header.has("log") &&
          (header.has("vehicle") || header.has("declination") || header.has("gpsdelay"))) {
        return header;
      }
    }
  }
  return std::nullopt;
}

std::optional<double> numberIn(std::string_view cell) {
  if (isMissing(cell)) {
    return std::nullopt;
  }
  const std::optional<double> number =
      parseNumber(cell, cell.find(',') == std::string_view::npos ? '.' : ',');
  if (!number) {
    throw std::invalid_argument(inQuotes(cell) + " is not a number");
  }
  return number;
}

ReplayOptions entryOf(const Headings& header, const Cells& cells) {
  if (cells.size() > header.keys.size() && !cells[header.keys.size()].empty()) {
    throw std::invalid_argument("there are more cells than headings");
  }
  ReplayOptions entry;
  const std::string_view vehicle = header.cell(cells, "vehicle");
  entry.vehicle = isMissing(vehicle) ? "" : printable(folded(vehicle));
  entry.declination = numberIn(header.cell(cells, "declination"));
  entry.gpsDelay = numberIn(header.cell(cells, "gpsdelay"));
  checkOptions(entry);
  return entry;
}

std::optional<ReplayOptions> findEntry(LineReader& lines, const Headings& header, const std::string& name) {
  std::optional<ReplayOptions> entry;
  Cells cells;
  for (Line line; lines.next(line);) {
    splitCells(line.text, header.separator, cells);
    const std::string listed(header.cell(cells, "log"));
    if (folded(listed) != folded(name) && folded(logName(listed)) != folded(name)) {
      continue;
    }
    if (entry) {
      lines.fail(line.number, inQuotes(name) + " is listed twice");
    }
    try {
      entry = entryOf(header, cells);
    } catch (const std::invalid_argument& error) {
      lines.fail(line.number, error.what());
    }
  }
  return entry;
}

/// A log may be a folder, typed with a slash at its end.
std::filesystem::path withoutSlash(const std::filesystem::path& path) {
  return path.has_filename() ? path : path.parent_path();
}

}  // namespace

std::string logName(const std::string& path) {
  std::filesystem::path name = withoutSlash(path).filename();
  for (const char* compression : {".gz", ".zst", ".bz2", ".lz4", ".xz"}) {
    if (name.extension() == compression) {
      name = name.stem();
    }
  }
  // What follows a dot is part of the name if it is a number, as in "run.2".
  const std::string extension = name.extension().string();
  return (extension.size() > 1 && !isDigit(extension[1]) ? name.stem() : name).string();
}

std::optional<IndexEntry> findInIndex(const std::string& logPath,
                                      const std::function<void(const std::string&)>& note) {
  const std::string path = withoutSlash(logPath).replace_filename("index.csv").string();
  if (std::error_code ignored;
      logPath.empty() || logPath == "-" || !std::filesystem::is_regular_file(path, ignored)) {
    return std::nullopt;
  }
  LineReader lines(path, openLogFile(path));
  const std::optional<Headings> header = findHeader(lines);
  const std::optional<ReplayOptions> entry =
      header ? findEntry(lines, *header, logName(logPath)) : std::nullopt;
  if (!entry && note) {
    note(path + (header ? ": does not list " + inQuotes(logName(logPath))
                        : ": ignored, as it has no heading log beside vehicle, declination or gps_delay"));
  }
  return header ? std::optional(IndexEntry{path, entry.value_or(ReplayOptions())}) : std::nullopt;
}

}  // namespace dcm::tools
