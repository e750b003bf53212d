#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

#include "log/bytes/byte_source.hpp"

namespace dcm::tools {

/// Bytes that do not follow their format.
struct Damage : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The bytes end within a record.
struct CutShort : Damage {
  explicit CutShort(const std::string& cause = "it ends within a record") : Damage(cause) {}
};

/// A size that the log states is more than limits.hpp allows.
struct PastLimit : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Returns `size`, or throws PastLimit.
std::uint64_t withinLimit(std::uint64_t size, std::uint64_t limit, const char* what);

template <class Number>
Number load(const char* bytes, bool isBigEndian = false) {
  char copy[sizeof(Number)];
  std::memcpy(copy, bytes, sizeof copy);
  if (isBigEndian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)) {
    std::reverse(copy, copy + sizeof copy);
  }
  Number number;
  std::memcpy(&number, copy, sizeof copy);
  return number;
}

/// How a number is stored in a packed, little-endian message.
struct NumberType {
  std::size_t size = 0;
  double (*read)(const char*) = nullptr;
};

template <class Stored>
constexpr NumberType numberType = {
    sizeof(Stored), [](const char* bytes) { return static_cast<double>(load<Stored>(bytes)); }};

/// Takes little-endian values off the front of a record that is in memory. Throws Damage past its end.
class Cursor {
 public:
  explicit Cursor(std::string_view bytes) : rest_(bytes) {}

  std::string_view take(std::uint64_t count) {
    if (count > rest_.size()) {
      throw Damage("a field reaches past its record");
    }
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  template <class Number>
  Number take() {
    return load<Number>(take(sizeof(Number)).data());
  }

  /// Bytes with their count before them, in 32 bits.
  std::string_view takeCounted() { return take(take<std::uint32_t>()); }

  std::string_view rest() const { return rest_; }

 private:
  std::string_view rest_;
};

/// A window that moves over a stream of bytes. A view lasts until the next call but drop().
class Input final : public ByteSource {
 public:
  explicit Input(Bytes source) : source_(std::move(source)) {}
  explicit Input(std::string bytes) : buffer_(std::move(bytes)), end_(buffer_.size()) {}

  /// The next `count` bytes, or fewer at the end.
  std::string_view peek(std::size_t count) {
    if (end_ - begin_ < count && source_) {
      fill(count);
    }
    return {buffer_.data() + begin_, std::min(count, end_ - begin_)};
  }

  /// The next few thousand bytes, by which a format is known. Waits for no more than a few from a pipe.
  std::string_view head();

  std::size_t read(char* bytes, std::size_t capacity) override;
  std::uint64_t seekAhead(std::uint64_t count) override;
  std::optional<double> fractionRead() const override { return source_ ? source_->fractionRead() : 1; }

  /// Passes bytes that peek() has shown.
  void drop(std::size_t count) {
    begin_ += count;
    position_ += count;
  }

  /// These three throw CutShort.
  std::string_view take(std::size_t count) {
    const std::string_view bytes = peek(count);
    if (bytes.size() < count) {
      throw CutShort();
    }
    drop(count);
    return bytes;
  }
  template <class Number>
  Number take() {
    return load<Number>(take(sizeof(Number)).data());
  }
  void skip(std::uint64_t count);

  bool atEnd() { return peek(1).empty(); }
  std::uint64_t position() const { return position_; }

 private:
  void fill(std::size_t count);

  Bytes source_;
  bool isExhausted_ = false;
  std::string buffer_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  std::uint64_t position_ = 0;
};

}  // namespace dcm::tools
