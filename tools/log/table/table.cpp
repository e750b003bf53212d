#include "log/table/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "log/limits.hpp"
#include "log/rotation.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

std::optional<Quantity> soleSensorOf(const std::optional<FilePart>& part) {
  return part ? std::optional(part->sensor) : std::nullopt;
}

/// The column that says which device a row is from.
std::optional<std::size_t> deviceColumnOf(const Header& header, const Format& format) {
  for (const char* key : {"devicename", "deviceid", "sensorid", "imuid"}) {
    if (const auto column = header.column(key)) {
      return column;
    }
  }
  return format.name == std::string_view("WitMotion") ? header.column("address") : std::nullopt;
}

}  // namespace

Table::Table(std::string name, Bytes bytes, ReadOptions options, const std::optional<FilePart>& part)
    : options_(std::move(options)),
      lines_(std::move(name), std::move(bytes)),
      header_(findHeader(lines_, options_, soleSensorOf(part))),
      meaning_(interpret(Preview(lines_, header_), options_, part)),
      time_(settleTime(Preview(lines_, header_), meaning_, options_, part ? part->origin : std::nullopt)),
      parser_(header_, meaning_.channels, options_.gyroScale),
      isCapture_(header_.hasTimePrefix || header_.isFromBoard || header_.isLabelled() ||
                 !header_.sentence.empty() || (header_.line == 0 && header_.otherLines > 0)),
      deviceColumn_(isCapture_ || namesEveryColumn(options_) ? std::nullopt
                                                             : deviceColumnOf(header_, format())),
      lacksGyro_(options_.needsGyro && (!part || part->sensor == Quantity::gyro)),
      text_{header_.otherLines, header_.firstOtherLine} {
  if (!options_.topics.empty() && meaning_.device.empty() && !deviceColumn_) {
    lines_.fail(0,
                "--imu and --topic pick among several devices, and this table has one: name its columns with "
                "--columns");
  }
  note(describe(header_, meaning_, options_, time_.description, part.has_value()));
}

bool Table::next(Row& row) {
  for (Line line; lines_.next(line);) {
    const bool startsWithDigit = !header_.hasTimePrefix && !line.text.empty() && isDigit(line.text.front());
    if (!startsWithDigit && holdsNothing(line.text)) {
      passBlank(line);
      continue;
    }
    if (!parser_.parse(line.text, record_)) {
      lastLine_ = line.number;
      if (!parser_.is(PrintedSample::State::unfinished)) {
        skip(line);
      }
    } else if (isOfAnotherDevice(line)) {
      continue;
    } else if (isCutShort(line, record_)) {
      cutShort_.add(line.number);
    } else {
      row = record_.row;
      row.line = line.number;
      row.time = time_.rate       ? static_cast<double>(rows_ + bad_.count) / *time_.rate
                 : record_.moment ? time_.timeline.at(*record_.moment)
                                  : time_.timeline.at(row.time);
      if (row.reference && format().earth) {
        row.reference = asReference(*row.reference, *format().earth, format().axes);
      }
      if (channels()[Quantity::gravity].isPresent()) {
        row.accelerometer = sumOf(row.accelerometer, record_.gravity);
      }
      lacksGyro_ = lacksGyro_ && !row.gyro;
      if (record_.isPartial) {
        partial_.add(line.number);
      }
      ++rows_;
      skippedInARow_ = blankLines_ = blankBytes_ = 0;
      return true;
    }
  }
  finish();
  return false;
}

bool Table::isOfAnotherDevice(const Line& line) {
  const std::string_view device =
      deviceColumn_ && *deviceColumn_ < parser_.cells().size() ? parser_.cells()[*deviceColumn_] : "";
  if (device.empty() || (options_.topics.empty() && !record_.row.gyro)) {
    return false;
  }
  device_ = device_.empty() ? device : device_;
  if (options_.topics.empty() && device != device_) {
    lines_.fail(line.number,
                fmt::format("the rows are from more than one device, {} and {}: pick one with --imu",
                            inQuotes(device_), inQuotes(device)));
  }
  return !options_.topics.empty() && device != options_.topics.front();
}

/// A last line may have all its cells and yet have lost digits. Devices print a fixed number of decimals, so
/// there that shows; with whole numbers it cannot, and a capture's unfinished line is not trusted.
bool Table::isCutShort(const Line& line, const Record& record) {
  if (!isCapture_ && header_.otherLines == 0) {
    return !line.isEnded && record.isPartial && parser_.cells().back().empty() && rows_ > 0;
  }
  const std::size_t decimals = decimalsOf(parser_.cells().back());
  if (line.isEnded || rows_ == 0) {
    fewestDecimals_ = std::min(fewestDecimals_, decimals);
    return false;
  }
  return record.isPartial || decimals < fewestDecimals_ || (isCapture_ && decimals == 0);
}

void Table::passBlank(const Line& line) {
  blankBytes_ += line.text.size();
  if (++blankLines_ > limits::blankLinesInARow || blankBytes_ > limits::blankBytesInARow) {
    lines_.fail(
        line.number,
        fmt::format(
            "the blank lines and comments since the last row are past the limit of {} lines or {} MiB",
            limits::blankLinesInARow, limits::blankBytesInARow >> 20));
  }
}

void Table::skip(const Line& line) {
  const Cells& cells = parser_.cells();
  const CellCounts counts = countCells(cells);
  const std::size_t width = header_.titles.size();
  const std::string flaw = parser_.flaw();
  const bool isText = header_.isLabelled() ? parser_.is(PrintedSample::State::chatter)
                      : cells.size() == width
                          ? counts.numbers == 0 && repeatsTheHeader(line)
                          : counts.others > counts.numbers && cells.size() <= limits::columns;
  const bool lacksItsEnd =
      cells.size() < width || (!line.isEnded && cells.size() == width && cells.back().size() <= 1);
  const bool lacksItsStart = rows_ == 0 && cells.size() < width && header_.line == 0;
  if (isText) {
    text_.add(line.number);
  } else if ((rows_ > 0 && lacksItsEnd && isLastLine()) || lacksItsStart) {
    cutShort_.add(line.number);
  } else if (isCapture_ || options_.skipBadRows) {
    bad_.add(line.number);
    firstFlaw_ = firstFlaw_.empty() ? flaw : firstFlaw_;
  } else {
    lines_.fail(line.number, flaw + "; --skip-bad-rows leaves such rows out");
  }
  if (++skippedInARow_ > limits::skippedInARow) {
    lines_.fail(line.number, fmt::format("{}, and none of the {} lines before is a row either", flaw,
                                         limits::skippedInARow));
  }
}

/// A device that restarts prints its header again. Another header would change what the rows mean.
bool Table::repeatsTheHeader(Line line) const {
  takeTimePrefix(line.text);
  const Titles titles = splitTitles(line.text, header_.separator);
  const auto isPartOf = [](const std::string& part, const std::string& whole) {
    return folded(whole).find(folded(part)) != std::string::npos;
  };
  if (std::equal(titles.begin(), titles.end(), header_.titles.begin(), header_.titles.end(), isPartOf)) {
    return true;
  }
  const auto isKnown = [](const std::string& title) { return meaningOf(title).has_value(); };
  if (header_.line > 0 && std::count_if(titles.begin(), titles.end(), isKnown) >= 3) {
    lines_.fail(line.number,
                fmt::format("this header differs from that of line {}: split the file here", header_.line));
  }
  return false;
}

bool Table::isLastLine() {
  constexpr std::size_t mostBlankLines = 16;
  for (std::size_t i = 0; i < mostBlankLines; ++i) {
    const Line* line = lines_.peek(i);
    if (line == nullptr || !holdsNothing(line->text)) {
      return line == nullptr;
    }
  }
  return false;
}

void Table::finish() {
  if (std::exchange(isFinished_, true)) {
    return;
  }
  if (parser_.is(PrintedSample::State::unfinished)) {
    cutShort_.add(lastLine_);
  }
  if (rows_ == 0 && !device_.empty()) {
    lines_.fail(0, "no row is from the device that --imu names; the first is from " + inQuotes(device_));
  }
  if (rows_ == 0) {
    lines_.fail(bad_.count > 0 ? bad_.firstLine : header_.line,
                bad_.count > 0 ? firstFlaw_ + ", and no other row can be read" : "there are no rows");
  }
  if (lacksGyro_) {
    lines_.fail(header_.line, emptyGyro);
  }
  if (parser_.hasDecimalCommas()) {
    note("read commas as decimal marks");
  }
  if (const std::optional<std::size_t> column = parser_.columnThatMayGroupThousands()) {
    note(
        fmt::format("column {} seems to have thousands separators, which were read as decimal marks: save it "
                    "without them",
                    *column + 1));
  }
  if (text_.count > 0) {
    note("skipped " + text_.text("line") + " of text");
  }
  if (cutShort_.count > 0) {
    note("skipped " + cutShort_.text("row") + " cut short");
  }
  if (bad_.count > 0) {
    note("skipped " + bad_.text("bad row") + ": " + firstFlaw_);
  }
  if (partial_.count > 0) {
    note("left out a time or a sample for an empty cell in " + partial_.text("row"));
  }
}

std::optional<Triple> sumOf(const std::optional<Triple>& a, const std::optional<Triple>& b) {
  return a && b ? std::optional(Triple{(*a)[0] + (*b)[0], (*a)[1] + (*b)[1], (*a)[2] + (*b)[2]})
                : std::nullopt;
}

}  // namespace dcm::tools
