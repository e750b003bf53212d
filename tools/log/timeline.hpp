#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "log/dates.hpp"

namespace dcm::tools {

/// Turns a file's time stamps, in their order, into seconds that carry on where a counter or a clock wraps.
class Timeline {
 public:
  explicit Timeline(double unit = 1);

  /// A number keeps its origin.
  double at(double stamp);

  /// Dates and times of day count from the first.
  double at(const Moment& moment);

 private:
  double stampsPerSecond_;
  std::optional<double> lastStamp_;
  double wrappedStamps_ = 0;
  std::optional<Moment> first_;
  std::int64_t lastSeconds_ = 0;
  std::int64_t wrappedSeconds_ = 0;
};

/// The median of the steps forward from each stamp to the next; nothing if there is none.
std::optional<double> typicalStep(const std::vector<double>& stamps);

/// The one of s, ms, µs and ns in which `step` is an IMU's period. Throws std::invalid_argument unless just
/// one is.
double unitOfStep(std::optional<double> step);

}  // namespace dcm::tools
