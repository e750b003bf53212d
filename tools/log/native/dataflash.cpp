// ArduPilot's DataFlash: packed messages, each after two fixed bytes and a type that an FMT message defines.

#include <limits>
#include <vector>

#include "log/bytes/input.hpp"
#include "log/native/ardupilot.hpp"
#include "log/native/framing.hpp"
#include "log/text.hpp"

namespace dcm::tools::native {
namespace {

constexpr std::string_view sync = "\xA3\x95";
constexpr std::string_view startOfDefinition = "\xA3\x95\x80";
constexpr unsigned char definitionType = 0x80;
constexpr std::size_t definitionBytes = 89;

struct Column {
  NumberType type;     ///< With no way to read it, for text and arrays.
  double divisor = 1;  ///< Stored counts in the column's unit.
  std::size_t offset = 0;
};

Column columnFor(char letter) {
  constexpr std::pair<std::string_view, Column> columns[] = {{"f", {numberType<float>}},
                                                             {"d", {numberType<double>}},
                                                             {"b", {numberType<std::int8_t>}},
                                                             {"BM", {numberType<std::uint8_t>}},
                                                             {"h", {numberType<std::int16_t>}},
                                                             {"H", {numberType<std::uint16_t>}},
                                                             {"i", {numberType<std::int32_t>}},
                                                             {"I", {numberType<std::uint32_t>}},
                                                             {"q", {numberType<std::int64_t>}},
                                                             {"Q", {numberType<std::uint64_t>}},
                                                             {"c", {numberType<std::int16_t>, 100}},
                                                             {"C", {numberType<std::uint16_t>, 100}},
                                                             {"e", {numberType<std::int32_t>, 100}},
                                                             {"E", {numberType<std::uint32_t>, 100}},
                                                             {"L", {numberType<std::int32_t>, 1e7}},
                                                             {"g", {{2}}},
                                                             {"n", {{4}}},
                                                             {"N", {{16}}},
                                                             {"Za", {{64}}}};
  for (const auto& [letters, column] : columns) {
    if (letters.find(letter) != std::string_view::npos) {
      return column;
    }
  }
  return {};
}

std::string_view upToZero(std::string_view bytes) { return bytes.substr(0, bytes.find('\0')); }

class PackedValues final : public ardupilot::Values {
 public:
  PackedValues(const std::vector<Column>& columns, std::string_view message)
      : columns_(columns), message_(message) {}

  double number(std::size_t index) const override {
    const Column& column = columns_[index];
    return column.type.read != nullptr ? column.type.read(&message_[column.offset]) / column.divisor
                                       : std::numeric_limits<double>::quiet_NaN();
  }

  std::string_view text(std::size_t index) const override {
    return upToZero(message_.substr(columns_[index].offset, columns_[index].type.size));
  }

 private:
  const std::vector<Column>& columns_;
  std::string_view message_;
};

struct DataFlashRules {
  static constexpr std::size_t headerBytes = 3;
  static constexpr std::size_t longest = 0xFF;

  static bool isHeader(std::string_view bytes) { return bytes[0] == sync[0] && bytes[1] == sync[1]; }

  std::size_t length(std::string_view bytes, bool /*isInDoubt*/) const {
    return isHeader(bytes) ? lengths[static_cast<unsigned char>(bytes[2])] : 0;
  }

  std::array<std::size_t, 256> lengths = {};
};

class DataFlash final : public Decoder {
 public:
  explicit DataFlash(Opening opening)
      : input_(std::move(opening.bytes)),
        catalog_(opening.catalog),
        framing_(input_, rules_, catalog_),
        messages_(catalog_) {
    rules_.lengths[definitionType] = definitionBytes;
  }

  bool next(Sample& sample) override {
    for (std::string_view message; !(message = framing_.next()).empty();) {
      const auto type = static_cast<unsigned char>(message[2]);
      Definition& definition = definitions_[type];
      if (type == definitionType) {
        define(Cursor(message.substr(DataFlashRules::headerBytes)));
      } else if (definition.layout &&
                 messages_.read(*definition.layout, PackedValues(definition.columns, message), sample)) {
        return true;
      }
    }
    messages_.conclude();
    return false;
  }

 private:
  struct Definition {
    std::vector<Column> columns;
    std::optional<ardupilot::Layout> layout;
  };

  void define(Cursor body) {
    const auto type = body.take<std::uint8_t>();
    const std::size_t length = body.take<std::uint8_t>();
    const std::string_view name = upToZero(body.take(4));
    const std::string_view letters = upToZero(body.take(16));
    const std::string_view titles = upToZero(body.rest());
    if (type == definitionType || length < DataFlashRules::headerBytes) {
      return;
    }
    rules_.lengths[type] = length;
    Definition& definition = definitions_[type] = {{}, messages_.define(name, titles)};
    std::size_t offset = DataFlashRules::headerBytes;
    bool isKnown = pieces(titles, ',').size() <= letters.size();
    for (const char letter : letters) {
      Column& column = definition.columns.emplace_back(columnFor(letter));
      column.offset = offset;
      offset += column.type.size;
      isKnown = isKnown && column.type.size > 0;
    }
    if (definition.layout && (!isKnown || offset != length)) {
      catalog_.remark("fields", printable(name) + " is not read: its definition does not match its length");
      definition.layout.reset();
    }
  }

  Input input_;
  Catalog& catalog_;
  DataFlashRules rules_;
  Framing<DataFlashRules> framing_;
  ardupilot::Messages messages_;
  std::array<Definition, 256> definitions_;
};

/// A log that was fetched over a radio, or from a ring of flash, may lack its first bytes.
bool isDataFlash(std::string_view head) {
  const std::size_t start = head.find(startOfDefinition);
  return start == 0 || (start != std::string_view::npos && start + definitionBytes < head.size() &&
                        startsWith(head.substr(start + definitionBytes), sync));
}

}  // namespace

const Format dataFlash = {"ArduPilot DataFlash", ardupilot::conventions, isDataFlash, openAs<DataFlash>};

}  // namespace dcm::tools::native
