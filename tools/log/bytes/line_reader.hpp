#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "log/bytes/byte_source.hpp"

namespace dcm::tools {

struct Line {
  std::string_view text;
  std::uint64_t number = 0;
  bool isEnded = true;  ///< False for a last line with no line end after it.
};

/// Cuts a file into lines at LF, CR LF or CR, but for a line end within a cell in quotes.
class LineReader {
 public:
  LineReader(std::string name, Bytes bytes);

  /// The text lasts until the next call of next() or peek().
  bool next(Line& line);

  /// A line that next() has yet to give, or null past the end. It lasts until next() gives it.
  const Line* peek(std::size_t ahead = 0);

  /// Throws LogError.
  [[noreturn]] void fail(std::uint64_t line, const std::string& cause) const;

  const std::string& name() const { return name_; }
  std::optional<double> fractionRead() const { return source_->fractionRead(); }

 private:
  struct Held {
    std::string bytes;
    Line line;
  };

  bool cut(Line& line);
  std::size_t findLineEnd(std::size_t from);
  std::size_t extendOverQuotes(std::size_t length);
  bool fill();
  std::string_view unread() const { return {buffer_.data() + begin_, end_ - begin_}; }

  std::string name_;
  Bytes source_;
  std::vector<char> buffer_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  bool isExhausted_ = false;
  bool followsReturn_ = false;
  std::uint64_t linesCut_ = 0;
  std::deque<Held> ahead_;
  std::string current_;
};

}  // namespace dcm::tools
