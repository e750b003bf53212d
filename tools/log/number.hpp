#pragma once

#include <optional>
#include <string_view>

namespace dcm::tools {

/// The number that is the whole of `text`, NaN and infinity included.
std::optional<double> parseNumber(std::string_view text, char decimalMark = '.');

/// Whether `text` is a number with either decimal mark.
bool isNumber(std::string_view text);

/// Whether `text` is empty, or one of the ways to write "no value".
bool isMissing(std::string_view text);

}  // namespace dcm::tools
