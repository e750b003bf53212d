#pragma once

#include <optional>

#include <string>
#include "log/table/formats.hpp"
#include "log/table/header.hpp"
#include "log/table/preview.hpp"
#include "log/table/timeline.hpp"

namespace dcm::tools {

/// What is known of a file that is one of several in a folder.
struct FilePart {
  Quantity sensor;
  std::optional<Format> format = std::nullopt;  ///< That of the gyro's file, for the others; as is the next.
  std::optional<Moment> origin = std::nullopt;
};

struct Interpretation {
  Channels channels;
  Format format;
  std::string device;  ///< The one that was picked, of several side by side
};

/// Decides what a table's columns hold, and in which units and axes. Throws LogError.
Interpretation interpret(const Preview& preview, const ReadOptions& options,
                         const std::optional<FilePart>& part);

constexpr const char* emptyGyro =
    "the gyro's columns are empty, and attitude needs a gyro. The device may have none, or it was switched "
    "off";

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

/// What a file's columns were taken for: a line for the format and its axes, then one for each quantity.
std::string describe(const Header& header, const Interpretation& meaning, const ReadOptions& options,
                     const std::string& time, bool isPartOfFolder);

}  // namespace dcm::tools
