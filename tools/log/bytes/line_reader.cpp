#include "log/bytes/line_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "log/bytes/content.hpp"
#include "log/limits.hpp"
#include "log/log_error.hpp"
#include "log/text.hpp"

namespace dcm::tools {
namespace {

constexpr std::size_t readBytes = 1 << 16;
constexpr std::size_t searchBytes = 512;
constexpr std::size_t mostLinesInACell = 16;
constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF";

/// Whether a cell starts with a quote that `text` leaves open.
bool endsInsideQuotes(std::string_view text) {
  bool inside = false;
  char before = ',';
  for (const char c : text) {
    if (c == '"') {
      inside = !inside && (before == ',' || before == ';' || before == '\t' || before == '"');
    }
    before = c;
  }
  return inside;
}

}  // namespace

LineReader::LineReader(std::string name, Bytes bytes) : name_(std::move(name)) {
  try {
    source_ = contentOf(std::move(bytes));
  } catch (const std::runtime_error& error) {
    fail(0, error.what());
  }
}

bool LineReader::next(Line& line) {
  if (ahead_.empty()) {
    return cut(line);
  }
  line = ahead_.front().line;
  current_ = std::move(ahead_.front().bytes);
  line.text = current_;
  ahead_.pop_front();
  return true;
}

const Line* LineReader::peek(std::size_t ahead) {
  for (Line line; ahead_.size() <= ahead;) {
    if (!cut(line)) {
      return nullptr;
    }
    Held& held = ahead_.emplace_back(Held{std::string(line.text), line});
    held.line.text = held.bytes;
  }
  return &ahead_[ahead].line;
}

void LineReader::fail(std::uint64_t line, const std::string& cause) const {
  throw LogError(name_, line, cause);
}

bool LineReader::cut(Line& line) {
  if (followsReturn_ && (begin_ < end_ || fill()) && buffer_[begin_] == '\n') {
    ++begin_;
  }
  std::size_t length = findLineEnd(0);
  if (begin_ == end_) {
    return false;
  }
  line.number = ++linesCut_;
  if (unread().substr(0, length).find('"') != std::string_view::npos) {
    length = extendOverQuotes(length);
  }
  line.text = unread().substr(0, length);
  line.isEnded = length < unread().size();
  followsReturn_ = line.isEnded && unread()[length] == '\r';
  begin_ += length + (line.isEnded ? 1 : 0);
  if (line.text.size() >= byteOrderMark.size() && line.text.front() == byteOrderMark.front()) {
    consume(line.text, byteOrderMark);  // On any line, since files get joined.
  }
  return true;
}

/// The first line end at or after `from`, or else the end of the file, as an offset into unread().
std::size_t LineReader::findLineEnd(std::size_t from) {
  for (;;) {
    // In short steps, or a file with CR alone would be searched to the buffer's end for each line's LF.
    const std::string_view text = unread().substr(0, from + searchBytes);
    const std::size_t feed = std::min(text.find('\n', from), text.size());
    from = std::min(text.substr(0, feed).find('\r', from), feed);
    if (from > limits::lineBytes) {
      fail(linesCut_ + 1, fmt::format("the line is longer than the limit of {} bytes", limits::lineBytes));
    }
    if (from < text.size() || (from == unread().size() && !fill())) {
      return from;
    }
  }
}

/// A quote that is not closed within a few lines was a stray one, and its line ends as any other.
std::size_t LineReader::extendOverQuotes(std::size_t length) {
  std::size_t end = length;
  for (std::size_t joined = 0; joined < mostLinesInACell; ++joined) {
    if (!endsInsideQuotes(unread().substr(0, end))) {
      linesCut_ += joined;
      return end;
    }
    if (end == unread().size()) {
      break;
    }
    const std::size_t start = end + 1;
    end = findLineEnd(start);
    if (end == start && startsWith(unread().substr(start - 1), "\r\n")) {
      end = findLineEnd(start + 1);
    }
  }
  return length;
}

bool LineReader::fill() {
  if (isExhausted_) {
    return false;
  }
  if (begin_ > 0) {
    std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
    end_ -= std::exchange(begin_, 0);
  }
  buffer_.resize(std::max(buffer_.size(), end_ + readBytes));
  try {
    const std::size_t count = source_->read(buffer_.data() + end_, readBytes);
    end_ += count;
    isExhausted_ = count == 0;
  } catch (const std::runtime_error& error) {
    fail(linesCut_ + 1, error.what());
  }
  return !isExhausted_;
}

}  // namespace dcm::tools
