#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "log/bytes/line_reader.hpp"
#include "log/read_options.hpp"
#include "log/table/titles.hpp"

namespace dcm::tools {

/// The titles of a file's columns, and how its rows are written.
struct Header {
  std::vector<std::string> titles;  ///< Joined, where the header has several rows.
  std::uint64_t line = 0;           ///< 0 if the file has no header.
  char separator = ',';
  bool isLabelled = false;       ///< Each value has its title before it: "ax:0.1".
  bool hasTimePrefix = false;    ///< From a serial monitor.
  std::uint64_t otherLines = 0;  ///< Before the first row: not blank, nor a comment, nor part of the header.
  std::uint64_t firstOtherLine = 0;
  std::string sentence;               ///< The name of the VectorNav sentences that are the rows, if they are.
  std::vector<std::string> preamble;  ///< The short lines before the first row.

  /// The column whose title has this key.
  std::optional<std::size_t> column(std::string_view key) const;
};

/// Reads up to the first row of data. Columns called just x, y and z are those of `soleSensor`.
Header findHeader(LineReader& lines, const ReadOptions& options, std::optional<Quantity> soleSensor);

/// Whether a line holds nothing, or a remark.
bool isBlankOrComment(std::string_view line);

/// The same, after any time prefix.
bool holdsNothing(std::string_view line);

}  // namespace dcm::tools
