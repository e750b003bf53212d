#pragma once

#include <string_view>

namespace dcm::tools {

/// The name of a format that is known and not read, with what to do about it; or null.
const char* foreignFormatOf(std::string_view head);

/// A table may start so too, with a line of JSON above its header.
bool looksLikeJson(std::string_view head);

}  // namespace dcm::tools
