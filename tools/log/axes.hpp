#pragma once

#include <array>
#include <string>
#include <string_view>

#include "log/row.hpp"

namespace dcm::tools {

/// Which of a sensor's axes point forward, right and down. Any order and signs will do, mirrored ones too.
struct Axes {
  std::array<int, 3> source = {1, 2, 3};  ///< 1, 2, 3 for x, y, z; negative if reversed.

  Triple operator()(const Triple& v) const { return {pick(v, 0), pick(v, 1), pick(v, 2)}; }
  bool operator==(const Axes& other) const { return source == other.source; }
  bool operator!=(const Axes& other) const { return source != other.source; }

  /// These axes, and then `next` applied to the result.
  Axes then(const Axes& next) const;
  bool isMirrored() const;

 private:
  double pick(const Triple& v, std::size_t axis) const {
    const int from = source[axis];
    return from > 0 ? v[static_cast<std::size_t>(from - 1)] : -v[static_cast<std::size_t>(-from - 1)];
  }
};

/// Reads text such as "x,-y,-z". Throws std::invalid_argument.
Axes parseAxes(std::string_view text);
std::string toText(const Axes& axes);

}  // namespace dcm::tools
