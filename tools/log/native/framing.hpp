#pragma once

#include <algorithm>
#include <limits>
#include <string_view>

#include "log/bytes/input.hpp"
#include "log/limits.hpp"
#include "log/native/decoder.hpp"

namespace dcm::tools::native {

/// Cuts a stream of messages that have neither checksum nor index, and finds its way back after damage.
///
/// `Rules` has the constants `headerBytes` and `longest`, and two functions of at least a header's bytes:
/// `isHeader(bytes)`, and `length(bytes, isInDoubt)`, which is 0 unless a message starts there.
template <class Rules>
class Framing {
 public:
  Framing(Input& input, const Rules& rules, Catalog& catalog)
      : input_(input), rules_(rules), catalog_(catalog) {}

  /// The next message that ends at or before the position `end`, with its header. Empty if there is none.
  std::string_view next(std::uint64_t end = std::numeric_limits<std::uint64_t>::max()) {
    const std::uint64_t start = input_.position();
    bool isPadding = true;
    while (input_.position() - start < limits::damagedBytes) {
      const std::string_view bytes =
          input_.peek(std::min<std::uint64_t>(2 * Rules::longest + lookBeyond, end - input_.position()));
      if (bytes.empty()) {
        if (!isPadding) {
          catalog_.cutShort(start);
        }
        return {};
      }
      const bool isLost = input_.position() > start;
      if (const std::size_t length = wholeMessage(bytes, isLost); length > 0) {
        if (isLost) {
          catalog_.damaged(start);
        }
        input_.drop(length);
        return bytes.substr(0, length);
      }
      isPadding = isPadding && (bytes[0] == '\0' || bytes[0] == '\xFF');
      input_.drop(1);
    }
    catalog_.gaveUp(start);
    return {};
  }

 private:
  static constexpr std::size_t lookBeyond = 8;

  /// The length of a message that fits and has a header after it, or else 0.
  std::size_t chainedMessage(std::string_view bytes, bool isInDoubt) const {
    const std::size_t length = lengthWithin(bytes, isInDoubt);
    const bool isLast = bytes.size() < length + Rules::headerBytes;
    return length > 0 && (isLast || rules_.isHeader(bytes.substr(length))) ? length : 0;
  }

  /// A message with no header after it is whole, unless writing broke off and began again within it.
  std::size_t wholeMessage(std::string_view bytes, bool isLost) const {
    if (const std::size_t length = chainedMessage(bytes, isLost); length > 0 || isLost) {
      return length;
    }
    const std::size_t length = lengthWithin(bytes, false);
    for (std::size_t inside = 1; inside < length; ++inside) {
      if (chainedMessage(bytes.substr(inside), true) > 0) {
        return 0;
      }
    }
    return length;
  }

  std::size_t lengthWithin(std::string_view bytes, bool isInDoubt) const {
    const std::size_t length = bytes.size() < Rules::headerBytes ? 0 : rules_.length(bytes, isInDoubt);
    return length <= bytes.size() ? length : 0;
  }

  Input& input_;
  const Rules& rules_;
  Catalog& catalog_;
};

}  // namespace dcm::tools::native
