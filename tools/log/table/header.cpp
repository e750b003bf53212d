#include "log/table/header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "log/limits.hpp"
#include "log/number.hpp"
#include "log/table/cells.hpp"
#include "log/table/columns.hpp"
#include "log/table/sentences.hpp"
#include "log/table/title_rows.hpp"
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
    if (score_ == 0 && !isPositional_ && startsSentences(text, number)) {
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
    return startsLabelledRows(text, number);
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

  /// One such line may be chatter, or cut at its start, so the next has to have the same labels.
  bool startsLabelledRows(std::string_view text, std::uint64_t number) {
    Cells labels;
    splitLabelled(text, labels, cells_);
    const Titles titles(labels.begin(), labels.end());
    const bool areKnown = isPositional_ ? titles.size() == options_.columns.size() : scoreOf(titles) > 0;
    const Line* following = areKnown && countCells(cells_).others == 0 ? lines_.peek(1) : nullptr;
    if (following == nullptr) {
      return false;
    }
    std::string_view followingText = following->text;
    takeTimePrefix(followingText);
    Cells followingLabels;
    splitLabelled(followingText, followingLabels, cells_);
    if (followingLabels != labels) {
      return false;
    }
    header_.titles = titles;
    header_.line = number;
    header_.isLabelled = true;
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
    above_ = text;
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

bool isBlankOrComment(std::string_view line) {
  line = trimmed(line);
  constexpr std::string_view filler = ",;| \t\"\x1A";  // The last is the end-of-file mark of DOS.
  return line.find_first_not_of(filler) == std::string_view::npos || startsWith(line, "```") ||
         (line.front() == '#' && !startsWith(line, "#N/A") && !startsWith(line, "#VALUE!") &&
          !startsWith(line, "#DIV/0!") && !startsWith(line, "#REF!") && !startsWith(line, "#NUM!") &&
          !startsWith(line, "#NAME?"));
}

bool holdsNothing(std::string_view line) {
  takeTimePrefix(line);
  return isBlankOrComment(line);
}

}  // namespace dcm::tools
