#include "log/bytes/input.hpp"

#include <fmt/format.h>

#include "log/limits.hpp"

namespace dcm::tools {
namespace {

constexpr std::size_t firstRead = 1 << 12;
constexpr std::size_t bytesPerRead = 1 << 17;

}  // namespace

std::uint64_t withinLimit(std::uint64_t size, std::uint64_t limit, const char* what) {
  if (size > limit) {
    throw PastLimit(
        fmt::format("{} of {} bytes is past the limit of {} MiB", what, size, limit / limits::mebibyte));
  }
  return size;
}

std::string_view Input::head() {
  constexpr std::size_t longestMagic = 16;
  peek(longestMagic);
  return peek(std::min(end_ - begin_, firstRead));
}

std::size_t Input::read(char* bytes, std::size_t capacity) {
  std::size_t count = peek(end_ - begin_).copy(bytes, capacity);
  begin_ += count;
  count = count == 0 && source_ && !isExhausted_ ? source_->read(bytes, capacity) : count;
  position_ += count;
  return count;
}

std::uint64_t Input::seekAhead(std::uint64_t count) {
  count = begin_ == end_ && source_ ? source_->seekAhead(count) : 0;
  position_ += count;
  return count;
}

void Input::skip(std::uint64_t count) {
  while (count > 0) {
    count -= count > bytesPerRead ? seekAhead(count) : 0;
    if (count > 0 && atEnd()) {
      throw CutShort();
    }
    const std::size_t held = std::min<std::uint64_t>(count, end_ - begin_);
    drop(held);
    count -= held;
  }
}

void Input::fill(std::size_t count) {
  if (isExhausted_) {
    return;
  }
  std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
  end_ -= begin_;
  begin_ = 0;
  while (end_ < count && !isExhausted_) {
    // It grows only as bytes come, whatever a length field claims.
    const std::size_t needed =
        std::min<std::uint64_t>(2 * count + bytesPerRead, firstRead + 2 * (position_ + end_));
    buffer_.resize(std::max(buffer_.size(), needed));
    const std::size_t added = source_->read(buffer_.data() + end_, buffer_.size() - end_);
    isExhausted_ = added == 0;
    end_ += added;
  }
}

}  // namespace dcm::tools
