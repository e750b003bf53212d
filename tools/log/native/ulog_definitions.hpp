#pragma once

#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "log/bytes/input.hpp"

namespace dcm::tools::native {

/// A number, or an array of them, in a ULog message.
struct UlogField {
  std::size_t offset = 0;
  std::size_t count = 0;  ///< 0 if the message has no such field.
  NumberType type;

  double in(std::string_view message, std::size_t index = 0) const {
    return type.read(message.data() + offset + index * type.size);
  }
  double inOr(std::string_view message, double otherwise) const {
    return count > 0 ? in(message) : otherwise;
  }
};

/// The sizes that a topic's messages may have: padding at the end need not be logged.
struct UlogSize {
  std::size_t least = 0;
  std::size_t most = std::numeric_limits<std::size_t>::max();
};

/// The formats of a ULog's messages. They may nest, and be used before they are defined.
class UlogDefinitions {
 public:
  /// Takes "name:type field;type[count] field;...". Throws PastLimit.
  void add(std::string_view text);

  /// Throws Damage if the format is missing or malformed, nests too deep or is larger than a message.
  UlogSize sizeOf(const std::string& format) { return sizeOf(format, 0); }

  /// A field of a format that sizeOf() has taken. Dots lead into nested formats.
  UlogField find(const std::string& format, std::string_view path) const;

 private:
  struct Member {
    std::string_view type;
    std::string_view name;
    std::size_t count;
    std::size_t offset;
  };
  struct Definition {
    std::string text;
    std::vector<Member> members;
    std::optional<UlogSize> size;
    std::string flaw;
  };

  UlogSize sizeOf(std::string_view format, std::size_t depth);
  UlogSize layOut(Definition& definition, std::size_t depth);

  std::map<std::string, Definition, std::less<>> definitions_;
  std::size_t bytes_ = 0;
};

}  // namespace dcm::tools::native
