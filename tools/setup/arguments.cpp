#include "setup/arguments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <stdexcept>

#include "log/number.hpp"

namespace dcm::tools {
namespace {

double finiteNumber(const std::string& text) {
  const double number = parseNumber(text).value_or(NAN);
  if (!std::isfinite(number)) {
    throw std::invalid_argument("'" + text + "' is not a number");
  }
  return number;
}

std::uint64_t wholeNumber(const std::string& text) {
  std::uint64_t number = 0;
  const char* end = text.data() + text.size();
  const std::from_chars_result result = std::from_chars(text.data(), end, number);
  if (result.ec != std::errc() || result.ptr != end) {
    throw std::invalid_argument("'" + text + "' is not a whole number from 0 up");
  }
  return number;
}

struct Store {
  const std::string& text;

  void operator()(bool* flag) const { *flag = true; }
  void operator()(std::string* value) const { *value = text; }
  void operator()(std::vector<std::string>* values) const { values->push_back(text); }
  void operator()(double* value) const { *value = finiteNumber(text); }
  void operator()(std::optional<double>* value) const { *value = finiteNumber(text); }
  void operator()(std::uint64_t* value) const { *value = wholeNumber(text); }
  void operator()(const std::function<void(const std::string&)>& take) const { take(text); }
};

}  // namespace

void Argument::store(const std::string& text) const {
  if (!choices.empty() && std::find(choices.begin(), choices.end(), text) == choices.end()) {
    throw std::invalid_argument(fmt::format("'{}' is not one of {}", text, fmt::join(choices, ", ")));
  }
  std::visit(Store{text}, target);
}

}  // namespace dcm::tools
