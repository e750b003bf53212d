#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include <string_view>

namespace dcm::tools {

/// A reading of a calendar or a clock, in two parts so that nanoseconds survive.
struct Moment {
  std::int64_t seconds = 0;
  double fraction = 0;
  std::int64_t period = 0;  ///< The seconds after which such readings start again; 0 for a full date.
};

/// Reads "2024-05-01T12:30:05.25+02:00" and its kin, "12:30:05.250" or "30:05.2". A date that does not start
/// with its year may be day first or month first, so only its time of day is used.
std::optional<Moment> parseMoment(std::string_view text);

/// Turns a file's time stamps, in their order, into seconds that carry on where a counter or a clock wraps.
class Timeline {
 public:
  /// Dates and times of day count from `origin`, or else from the first.
  explicit Timeline(double unit = 1, const std::optional<Moment>& origin = std::nullopt);

  /// For a count of samples, which may wrap at 16 bits. Its time starts at zero.
  static Timeline ofCounter(double rate, double firstCount);

  /// A number keeps its origin.
  double at(double stamp);
  double at(const Moment& moment);

  const std::optional<Moment>& origin() const { return first_; }

 private:
  double stampsPerSecond_;
  std::array<double, 2> turns_;  ///< The stamps after which the clock may wrap
  double firstStamp_ = 0;
  std::optional<double> lastStamp_;
  double wrappedStamps_ = 0;
  std::optional<Moment> first_;
  std::int64_t lastSeconds_ = 0;
  std::int64_t wrappedSeconds_ = 0;
};

struct StepCounts {
  std::size_t forward = 0;
  std::size_t backward = 0;
};
StepCounts countSteps(const std::vector<double>& stamps);

/// The median of the steps forward from each stamp to the next; nothing if there is none.
std::optional<double> typicalStep(const std::vector<double>& stamps);

/// The unit in which `stamp` is a Unix time of our years, and `step` at most a few seconds.
std::optional<double> unitOfUnixTime(double stamp, double step);

/// The one of s, ms, µs and ns in which `step` is an IMU's period. Throws std::invalid_argument unless just
/// one is.
double unitOfStep(std::optional<double> step);

}  // namespace dcm::tools
