#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

/// Each function returns JSON that is safe within a script element.
namespace dcm::tools::json {

/// Any bytes will do: what is not printable UTF-8 becomes '?', and line ends stay.
std::string text(std::string_view value);

/// null if it is not finite.
std::string number(double value, int decimals);

std::string array(const std::vector<std::string>& items);
std::string object(const std::vector<std::pair<std::string_view, std::string>>& members);

/// An array of `toJson(item)` for each of the items.
template <class Items, class ToJson>
std::string array(const Items& items, ToJson toJson) {
  std::vector<std::string> values;
  values.reserve(items.size());
  for (const auto& item : items) {
    values.push_back(toJson(item));
  }
  return array(values);
}

}  // namespace dcm::tools::json
