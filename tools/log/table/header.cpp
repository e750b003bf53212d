#include "log/table/header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "log/limits.hpp"
#include "log/number.hpp"
#include "log/table/cells.hpp"
#include "log/table/columns.hpp"
#include "log/table/printed.hpp"
#include "log/table/titles.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

constexpr char separators[] = {',', ';', '\t', '|', ' '};
constexpr double latestVersion = 1;
constexpr std::size_t leastTitles = 3;
constexpr std::size_t longestRemark = 200;

/// `ros2 topic echo --csv` prints a sensor_msgs/Imu with no header: a stamp, a frame's name and 37 numbers.
std::optional<Titles> titlesOfRos2Row(const Cells& cells) {
  constexpr std::size_t width = 40;
  constexpr std::size_t angularVelocity = 16;
  constexpr std::size_t linearAcceleration = 28;
  if (cells.size() != width || isNumber(cells[2]) || countCells(cells).numbers != width - 1) {
    return std::nullopt;
  }
  Titles titles = {"header.stamp.sec", "header.stamp.nanosec"};
  titles.resize(width);
  for (std::size_t axis = 0; axis < 3; ++axis) {
    titles[angularVelocity + axis] = std::string("angular_velocity.") + "xyz"[axis];
    titles[linearAcceleration + axis] = std::string("linear_acceleration.") + "xyz"[axis];
  }
  return titles;
}

constexpr std::string_view boardHeader = "time_us,gyr_x,gyr_y,gyr_z,acc_x,acc_y,acc_z,mag_x,mag_y,mag_z";

/// A row under that header is known by the decimals of its cells. 0 for another line.
std::size_t digitsOfBoardStamp(std::string_view line) {
  constexpr std::size_t decimals[] = {4, 2, 1};  // of the gyro, the accelerometer and the field
  const Cells cells = pieces(line, ',');
  bool isRow = cells.size() == 10 && std::all_of(cells[0].begin(), cells[0].end(), isDigit);
  for (std::size_t i = 1; isRow && i < cells.size(); ++i) {
    isRow =
        (i > 6 && cells[i].empty()) || (isNumber(cells[i]) && decimalsOf(cells[i]) == decimals[(i - 1) / 3]);
  }
  return isRow ? cells[0].size() : 0;
}

/// Goes through the lines before the data. Chatter may look like a header too, so the best so far is kept
/// until a row of numbers follows it.
class Search {
 public:
  Search(LineReader& lines, const ReadOptions& options, std::optional<Quantity> soleSensor)
      : lines_(lines), options_(options), soleSensor_(soleSensor), isPositional_(namesEveryColumn(options)) {}

  Header run() {
    std::size_t bytes = 0;
    for (Line passed; const Line* line = lines_.peek(); lines_.next(passed)) {
      std::string_view text = line->text;
      header_.hasTimePrefix = takeTimePrefix(text).has_value();
      if (!isBlankOrComment(text) && startsTheData(text, line->number)) {
        header_.isFromBoard = header_.titles == splitTitles(boardHeader, ',');
        header_.otherLines = others_.size();
        header_.firstOtherLine = others_.empty() ? 0 : others_.front();
        return header_;
      }
      pass(text, line->number);
      bytes += text.size();
      if (line->number >= limits::linesBeforeData || bytes > limits::bytesBeforeData) {
        refuse(fmt::format(" in the first {} lines", line->number));
      }
    }
    refuse("");
  }

 private:
  void split(std::string_view text, char separator, std::uint64_t number) {
    splitCells(text, separator, cells_);
    if (cells_.size() > limits::columns) {
      lines_.fail(number, fmt::format("there are more columns than the limit of {}", limits::columns));
    }
  }

  bool startsTheData(std::string_view text, std::uint64_t number) {
    if (score_ == 0 && !isPositional_ && (startsSentences(text, number) || startsBoardRows(text))) {
      return true;
    }
    const std::size_t width = isPositional_ ? options_.columns.size() : header_.titles.size();
    for (const char separator : {header_.separator, ',', ';', '\t', '|', ' '}) {
      split(text, separator, number);
      const CellCounts counts = countCells(cells_);
      const bool isNumeric = counts.numbers >= leastTitles && counts.numbers >= counts.others;
      const bool fillsTheWidth =
          cells_.size() == width || (cells_.size() == width + 1 && cells_.back().empty());
      const bool followsTheHeader = score_ > 0 && separator == header_.separator;
      if (fillsTheWidth ? isNumeric || (followsTheHeader && counts.numbers > 0 && separator != ' ')
                        : isNumeric && followsTheHeader) {
        header_.separator = separator;
        if (isPositional_) {  // The line above still gives the units.
          header_.titles = titlesAbove(width);
        }
        return true;
      }
      if (isNumeric && cells_.size() > unnamedWidth_) {
        unnamedLine_ = number;
        unnamedWidth_ = cells_.size();
      }
      if (std::optional<Titles> titles = score_ == 0 ? titlesOfRos2Row(cells_) : std::nullopt) {
        header_.titles = std::move(*titles);
        return true;
      }
    }
    return startsLabelledRows(number);
  }

  bool startsSentences(std::string_view text, std::uint64_t number) {
    try {
      header_.titles = titlesOfSentence(text);
    } catch (const std::invalid_argument& error) {
      sentenceRefusal_ = {number, error.what()};
    }
    header_.sentence = header_.titles.empty() ? "" : header_.titles.front();
    return !header_.titles.empty();
  }

  Titles titlesAbove(std::size_t width) {
    Titles titles = splitTitles(above_, header_.separator);
    if (isUnitRow(titles)) {
      titles = withUnits(Titles(titles.size()), titles);
    }
    if (titles.size() != width) {
      return Titles(width);
    }
    forgetOtherLine(aboveNumber_);
    return titles;
  }

  bool startsLabelledRows(std::uint64_t number) {
    const auto hasMeaning = [this](const Titles& titles) {
      const Meanings meanings = meaningsOf(titles, options_, soleSensor_);
      return isPositional_ ||
             std::any_of(meanings.begin(), meanings.end(), std::mem_fn(&std::optional<Meaning>::has_value));
    };
    const Printout printout = findPrintout(lines_, hasMeaning);
    if (isPositional_ ? printout.titles.size() != options_.columns.size() : scoreOf(printout.titles) == 0) {
      return false;
    }
    header_.printout = printout;
    header_.titles = printout.titles;
    header_.line = number;
    return true;
  }

  /// One that joins a board's stream has missed the header, and may have missed the first digits of a row.
  bool startsBoardRows(std::string_view text) {
    const std::size_t digits = digitsOfBoardStamp(text);
    const Line* following = digits > 0 ? lines_.peek(1) : nullptr;
    std::string_view next = following != nullptr ? following->text : "";
    takeTimePrefix(next);
    if (following == nullptr || digitsOfBoardStamp(next) != digits) {
      return false;
    }
    header_.titles = splitTitles(boardHeader, ',');
    return true;
  }

  void pass(std::string_view text, std::uint64_t number) {
    if (text.find_first_not_of(",;| \t") == std::string_view::npos) {
      return;
    }
    refuseLaterVersion(text, number);
    refuseRosMessages(text, number);
    if (text.size() <= longestRemark) {
      header_.preamble.emplace_back(text);
    }
    if (!isBlankOrComment(text)) {
      others_.push_back(number);
    }
    if (const Titles units = splitTitles(text, header_.separator); score_ > 0 && isUnitRow(units)) {
      header_.titles = withUnits(std::move(header_.titles), units);
      forgetOtherLine(number);
    } else if (!isPositional_) {
      for (const char separator : separators) {
        tryAsHeader(text, separator, number);
      }
    }
    twoAbove_ = std::exchange(above_, text);
    aboveNumber_ = number;
  }

  void tryAsHeader(std::string_view text, char separator, std::uint64_t number) {
    split(text, separator, number);
    if (const CellCounts counts = countCells(cells_);
        counts.others < leastTitles || counts.numbers > counts.others) {
      return;
    }
    const Titles titles = splitTitles(text, separator);
    offer(titles, separator, number);
    const Titles upper = splitTitles(above_, separator);
    if (upper.size() > titles.size() || upper.size() + 2 < titles.size() || upper == titles) {
      return;
    }
    // A single cell above is the file's title, and "name: value" is a remark, unless the header makes more
    // sense with them.
    const Titles joined = isUnitRow(upper) ? withUnits(titles, upper) : withGroups(titles, upper);
    const bool isSingle =
        std::count(upper.begin(), upper.end(), "") + 1 >= std::distance(upper.begin(), upper.end());
    const bool isRemark = above_.find_first_of(":=") != std::string::npos && !isUnitRow(upper);
    if (((!isSingle && !isRemark) || scoreOf(joined) > score_) && offer(joined, separator, number)) {
      header_.above = splitTitles(twoAbove_, separator);
      forgetOtherLine(aboveNumber_);
    }
  }

  bool offer(const Titles& titles, char separator, std::uint64_t number) {
    const std::size_t score = scoreOf(titles);
    const bool losesTheTie = number == header_.line && separator != header_.separator;
    if (score == 0 || score < score_ || (score == score_ && losesTheTie)) {
      return false;
    }
    score_ = score;
    header_.titles = titles;
    header_.separator = separator;
    header_.line = number;
    forgetOtherLine(number);
    return true;
  }

  std::size_t scoreOf(const Titles& titles) const {
    const auto meanings = meaningsOf(titles, options_, soleSensor_);
    const auto isEvidence = [](const std::optional<Meaning>& meaning) {
      return meaning && !(meaning->isLoose && meaning->quantity == Quantity::time);
    };
    const auto known = static_cast<std::size_t>(std::count_if(meanings.begin(), meanings.end(), isEvidence));
    return known >= leastTitles ? known : 0;
  }

  void forgetOtherLine(std::uint64_t number) {
    others_.erase(std::remove(others_.begin(), others_.end(), number), others_.end());
  }

  void refuseLaterVersion(std::string_view text, std::uint64_t number) const {
    const std::vector<std::string> words = startsWith(text, "#") ? wordsOf(text) : std::vector<std::string>();
    if (words.size() >= 3 && words[0] == "dcm" && words[1] == "log" &&
        parseNumber(words[2]) > latestVersion) {
      lines_.fail(number,
                  fmt::format("the log is in version {} of the format, and this dcm reads up to version {}",
                              words[2].substr(0, 20), latestVersion));
    }
  }

  void refuseRosMessages(std::string_view text, std::uint64_t number) const {
    if (trimmed(text) == "angular_velocity:") {
      lines_.fail(
          number,
          "this is what `rostopic echo` or `ros2 topic echo` prints, and not a table. Give the bag itself, "
          "or what `rostopic echo -p TOPIC` or `ros2 topic echo --csv TOPIC` prints");
    }
  }

  [[noreturn]] void refuse(const std::string& within) const {
    if (score_ == 0 && sentenceRefusal_) {
      lines_.fail(sentenceRefusal_->first, sentenceRefusal_->second);
    }
    if (score_ > 0) {
      lines_.fail(header_.line, "no row of numbers follows this header" + within);
    }
    if (unnamedLine_ > 0 && isPositional_) {
      lines_.fail(unnamedLine_,
                  fmt::format("the row has {} cells, but --columns names {}; write - for one to leave out",
                              unnamedWidth_, options_.columns.size()));
    }
    if (unnamedLine_ > 0) {
      lines_.fail(unnamedLine_,
                  fmt::format("no header above this row names a sensor's columns. Name all {} in turn, as in "
                              "--columns time,gyr_x,gyr_y,gyr_z,acc_x,acc_y,acc_z with - for one to leave "
                              "out (or, if each sensor has a file of its own, give their folder)",
                              unnamedWidth_));
    }
    if (aboveNumber_ == 0 && within.empty()) {
      lines_.fail(0, "the file is empty");
    }
    lines_.fail(others_.empty() ? 1 : others_.front(),
                "this is not a sensor log: there is neither a header nor a row of numbers" + within);
  }

  LineReader& lines_;
  const ReadOptions& options_;
  std::optional<Quantity> soleSensor_;
  bool isPositional_;
  Header header_;
  std::size_t score_ = 0;
  Cells cells_;
  std::string above_;
  std::string twoAbove_;
  std::uint64_t aboveNumber_ = 0;
  std::vector<std::uint64_t> others_;
  std::uint64_t unnamedLine_ = 0;
  std::size_t unnamedWidth_ = 0;
  std::optional<std::pair<std::uint64_t, std::string>> sentenceRefusal_;
};

}  // namespace

std::optional<std::size_t> Header::column(std::string_view key) const {
  const auto found = std::find_if(titles.begin(), titles.end(),
                                  [key](const std::string& title) { return keyOf(title) == key; });
  return found == titles.end() ? std::nullopt
                               : std::optional(static_cast<std::size_t>(found - titles.begin()));
}

Header findHeader(LineReader& lines, const ReadOptions& options, std::optional<Quantity> soleSensor) {
  return Search(lines, options, soleSensor).run();
}

}  // namespace dcm::tools
