#include "log/native/ulog_definitions.hpp"

#include <fmt/format.h>

#include <charconv>

#include "log/limits.hpp"
#include "log/text.hpp"

namespace dcm::tools::native {
namespace {

constexpr std::size_t largestMessage = 0xFFFF;
constexpr std::size_t bytesToKeepOne = 256;  // what a definition costs beside its text

NumberType basicType(std::string_view name) {
  constexpr std::pair<std::string_view, NumberType> types[] = {
      {"float", numberType<float>},          {"double", numberType<double>},
      {"int8_t", numberType<std::int8_t>},   {"uint8_t", numberType<std::uint8_t>},
      {"int16_t", numberType<std::int16_t>}, {"uint16_t", numberType<std::uint16_t>},
      {"int32_t", numberType<std::int32_t>}, {"uint32_t", numberType<std::uint32_t>},
      {"int64_t", numberType<std::int64_t>}, {"uint64_t", numberType<std::uint64_t>},
      {"bool", numberType<std::uint8_t>},    {"char", numberType<std::uint8_t>}};
  for (const auto& [known, type] : types) {
    if (name == known) {
      return type;
    }
  }
  return {};
}

/// Takes "[count]" off the end of a type.
std::size_t takeCount(std::string_view& type) {
  const std::size_t bracket = type.find('[');
  if (bracket == std::string_view::npos) {
    return 1;
  }
  std::size_t count = largestMessage + 1;  // if it is no number
  std::from_chars(type.data() + bracket + 1, type.data() + type.size(), count);
  type = type.substr(0, bracket);
  return std::min(count, largestMessage + 1);
}

}  // namespace

void UlogDefinitions::add(std::string_view text) {
  if (const std::size_t colon = text.find(':'); colon != std::string_view::npos) {
    const auto [place, isNew] = definitions_.try_emplace(std::string(text.substr(0, colon)));
    if (isNew) {
      bytes_ =
          withinLimit(bytes_ + text.size() + bytesToKeepOne, limits::definitionBytes, "a set of definitions");
      place->second.text = text.substr(colon + 1);
    }
  }
}

UlogSize UlogDefinitions::sizeOf(std::string_view format, std::size_t depth) {
  if (depth > limits::nesting) {
    throw Damage(fmt::format("it is nested in itself, or past the limit of {} levels", limits::nesting));
  }
  const auto found = definitions_.find(format);
  if (found == definitions_.end()) {
    throw Damage(inQuotes(format) + " is not defined");
  }
  Definition& definition = found->second;
  if (!definition.size && definition.flaw.empty()) {
    try {
      definition.size = layOut(definition, depth);
    } catch (const Damage& damage) {
      definition.flaw = damage.what();
    }
  }
  return definition.size ? *definition.size : throw Damage(definition.flaw);
}

UlogSize UlogDefinitions::layOut(Definition& definition, std::size_t depth) {
  std::vector<Member> members;
  UlogSize size = {0, 0};
  for (const std::string_view field : pieces(definition.text, ';')) {
    if (field.empty()) {
      continue;
    }
    const std::size_t space = std::min(field.find(' '), field.size());
    Member member = {field.substr(0, space), trimmed(field.substr(space)), 0, size.most};
    member.count = takeCount(member.type);
    const std::size_t each = basicType(member.type).size;
    size.most += member.count * (each > 0 ? each : sizeOf(member.type, depth + 1).most);
    if (size.most > largestMessage) {
      throw Damage(fmt::format("it is past a message's limit of {} bytes", largestMessage));
    }
    if (!startsWith(member.name, "_padding")) {
      size.least = size.most;
      members.push_back(member);
    }
  }
  definition.members = std::move(members);
  return size;
}

UlogField UlogDefinitions::find(const std::string& format, std::string_view path) const {
  const std::size_t dot = path.find('.');
  for (const Member& member : definitions_.at(format).members) {
    if (member.name != path.substr(0, dot) || member.count == 0) {
      continue;
    }
    const NumberType type = basicType(member.type);
    if ((type.size > 0) != (dot == std::string_view::npos)) {
      break;
    }
    UlogField field = type.size > 0 ? UlogField{0, member.count, type}
                                    : find(std::string(member.type), path.substr(dot + 1));
    field.offset += member.offset;
    return field;
  }
  return {};
}

}  // namespace dcm::tools::native
