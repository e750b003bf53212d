// DataFlash as a ground station or the firmware's console prints it: a message on each line, its name first.

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <vector>

#include "log/bytes/input.hpp"
#include "log/limits.hpp"
#include "log/native/ardupilot.hpp"
#include "log/number.hpp"
#include "log/text.hpp"

namespace dcm::tools::native {
namespace {

class PrintedValues final : public ardupilot::Values {
 public:
  /// Where a space follows each comma between cells, a comma alone is a decimal mark.
  void split(std::string_view line) {
    cells.clear();
    const bool isSpaced = startsWith(line, " ");
    const char* const end = line.data() + line.size();
    const char* start = line.data();
    const auto addUpTo = [&](const char* stop) {
      cells.emplace_back(start, static_cast<std::size_t>(stop - start));
    };
    for (const char* next = start; next != end; ++next) {
      if (*next == ',' && (!isSpaced || next + 1 == end || next[1] == ' ')) {
        addUpTo(next);
        start = next + 1;
      }
    }
    addUpTo(end);
  }

  double number(std::size_t column) const override {
    const std::string_view cell = text(column);
    if (cell.size() == 1 && isDigit(cell[0])) {  // as are the instance and the health of each message
      return cell[0] - '0';
    }
    if (const std::optional<double> value = parseNumber(cell)) {
      return *value;
    }
    const std::optional<double> value = parseNumber(cell, ',');
    return value ? *value : throw Damage("no number");
  }

  std::string_view text(std::size_t column) const override { return trimmed(cells[column]); }

  std::vector<std::string_view> cells;
};

class DataFlashText final : public Decoder {
 public:
  explicit DataFlashText(Opening opening)
      : input_(std::move(opening.bytes)), catalog_(opening.catalog), messages_(catalog_) {}

  bool next(Sample& sample) override {
    for (std::string_view line; nextLine(line);) {
      try {
        if (readLine(line, sample)) {
          return true;
        }
      } catch (const Damage&) {
        skipLine();
      }
    }
    messages_.conclude();
    return false;
  }

 private:
  struct Definition {
    std::size_t columns;
    ardupilot::Layout layout;
  };

  /// A last line with no end may have lost digits, and is left out.
  bool nextLine(std::string_view& line) {
    const std::string_view bytes = input_.peek(limits::lineBytes);
    if (lineEnd_ == '\0') {
      const std::size_t first = bytes.find_first_of("\r\n");
      lineEnd_ = first != std::string_view::npos && bytes.find('\n') == std::string_view::npos ? '\r' : '\n';
    }
    const std::size_t length = bytes.find(lineEnd_);
    if (input_.position() - lastMessageAt_ > limits::damagedBytes) {
      catalog_.gaveUp(lastMessageAt_);
      return false;
    }
    if (length == std::string_view::npos) {
      if (!trimmed(bytes).empty()) {
        catalog_.remark("cut",
                        fmt::format("it is cut short at line {}; all that comes before is read", line_ + 1));
      }
      return false;
    }
    ++line_;
    input_.drop(length + 1);
    line = bytes.substr(0, length);
    line = trimmed(line.substr(0, line.find_last_not_of('\r') + 1));
    return true;
  }

  bool readLine(std::string_view line, Sample& sample) {
    const std::size_t comma = line.find(',');
    if (comma == std::string_view::npos) {
      messages_.readText(line);
      return false;
    }
    lastMessageAt_ = input_.position();
    const std::string_view name = trimmed(line.substr(0, comma));
    if (name == "FMT") {
      define(line);
      return false;
    }
    const auto found = definitions_.find(name);
    if (found == definitions_.end()) {
      return false;
    }
    auto& [columns, layout] = found->second;
    values_.split(line.substr(comma + 1));
    // Text may hold commas of its own.
    if (values_.cells.size() < columns ||
        (values_.cells.size() > columns && !isSurplusHarmless(layout, columns))) {
      skipLine();
      return false;
    }
    return messages_.read(layout, values_, sample);
  }

  bool isSurplusHarmless(const ardupilot::Layout& layout, std::size_t columns) const {
    return layout.kind == ardupilot::Kind::text ||
           std::all_of(values_.cells.begin() + static_cast<std::ptrdiff_t>(columns), values_.cells.end(),
                       [](std::string_view cell) { return trimmed(cell).empty(); });
  }

  /// "FMT, type, length, name, letters, title,title,..."
  void define(std::string_view line) {
    constexpr std::size_t firstTitle = 5;
    std::vector<std::string_view> cells = pieces(line, ',');
    while (cells.back().empty()) {
      cells.pop_back();
    }
    if (cells.size() <= firstTitle) {
      return;
    }
    const std::string_view titles =
        line.substr(static_cast<std::size_t>(cells[firstTitle].data() - line.data()));
    if (const std::optional<ardupilot::Layout> layout = messages_.define(cells[3], titles)) {
      definitions_.insert_or_assign(layout->name, Definition{cells.size() - firstTitle, *layout});
    }
  }

  void skipLine() { catalog_.remark("damage", fmt::format("line {} is damaged, and is skipped", line_)); }

  Input input_;
  Catalog& catalog_;
  ardupilot::Messages messages_;
  std::map<std::string, Definition, std::less<>> definitions_;
  PrintedValues values_;
  char lineEnd_ = '\0';
  std::uint64_t line_ = 0;
  std::uint64_t lastMessageAt_ = 0;
};

/// A line that starts "FMT, 128, 89,".
bool isDataFlashText(std::string_view head) {
  std::string text = "\n" + std::string(head);
  std::replace(text.begin(), text.end(), '\r', '\n');
  const std::size_t start = text.find("\nFMT,");
  if (start == std::string::npos) {
    return false;
  }
  const std::vector<std::string_view> cells = pieces(std::string_view(text).substr(start), ',');
  return cells.size() > 3 && isNumber(cells[1]) && isNumber(cells[2]);
}

}  // namespace

const Format dataFlashText = {"ArduPilot DataFlash text", ardupilot::conventions, isDataFlashText,
                              openAs<DataFlashText>};

}  // namespace dcm::tools::native
