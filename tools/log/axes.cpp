#include "log/axes.hpp"

#include <cstdlib>
#include <stdexcept>

#include "log/text.hpp"

namespace dcm::tools {

Axes Axes::then(const Axes& next) const {
  const Triple turned = next((*this)({1, 2, 3}));
  return {{static_cast<int>(turned[0]), static_cast<int>(turned[1]), static_cast<int>(turned[2])}};
}

bool Axes::isMirrored() const {
  const bool isCyclic = std::abs(source[1]) == std::abs(source[0]) % 3 + 1;
  return isCyclic != (source[0] * source[1] * source[2] > 0);
}

Axes parseAxes(std::string_view text) {
  const std::string lowerCase = folded(text);
  const std::vector<std::string_view> names = pieces(lowerCase, ',');
  Axes axes = {{0, 0, 0}};
  for (std::size_t i = 0; i < 3 && names.size() == 3; ++i) {
    std::string_view name = names[i];
    const int sign = !consume(name, "+") && consume(name, "-") ? -1 : 1;
    axes.source[i] = sign * (name == "x" ? 1 : name == "y" ? 2 : name == "z" ? 3 : 0);
  }
  if (std::abs(axes.source[0] * axes.source[1] * axes.source[2]) != 1 * 2 * 3) {
    throw std::invalid_argument(inQuotes(text) + " does not name x, y and z once each, as in y,x,-z");
  }
  return axes;
}

std::string toText(const Axes& axes) {
  std::string text;
  for (const int from : axes.source) {
    text += text.empty() ? "" : ",";
    text += from < 0 ? "-" : "";
    text += "xyz"[std::abs(from) - 1];
  }
  return text;
}

}  // namespace dcm::tools
