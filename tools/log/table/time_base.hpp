#pragma once

#include <optional>
#include <string>

#include "log/table/interpretation.hpp"
#include "log/table/timeline.hpp"

namespace dcm::tools {

/// Where the time of a table's rows comes from.
struct TimeBase {
  std::string description;
  bool isCertain = true;  ///< The file leaves no doubt of how long a second is.
  Timeline timeline = Timeline();
  std::optional<double> rate = std::nullopt;  ///< Hz, if the rows are evenly spaced in place of the timeline.
};

/// Also settles the unit of the time's channel. Dates count from `origin`, or else from the first. Throws
/// LogError.
TimeBase settleTime(const Preview& preview, Interpretation& meaning, const ReadOptions& options,
                    const std::optional<Moment>& origin);

}  // namespace dcm::tools
