#pragma once

#include <optional>

#include "log/table/formats.hpp"
#include "log/table/preview.hpp"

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
};

/// Decides what a table's columns hold, and in which units and axes. Throws LogError.
Interpretation interpret(const Preview& preview, const ReadOptions& options,
                         const std::optional<FilePart>& part);

constexpr const char* emptyGyro =
    "the gyro's columns are empty, and attitude needs a gyro. The device may have none, or it was switched "
    "off";

}  // namespace dcm::tools
