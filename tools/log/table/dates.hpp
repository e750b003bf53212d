#pragma once

#include <cstdint>
#include <optional>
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

}  // namespace dcm::tools
