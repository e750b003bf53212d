#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "log/bytes/line_reader.hpp"
#include "log/read_options.hpp"
#include "log/table/printed.hpp"

namespace dcm::tools {

/// The titles of a file's columns, and how its rows are written.
struct Header {
  std::vector<std::string> titles;  ///< Joined, where the header has several rows.
  std::uint64_t line = 0;           ///< 0 if the file has no header.
  char separator = ',';
  Printout printout;             ///< Empty unless each value has its label before it.
  Titles above;                  ///< The row over a header of two, which may name devices
  bool isFromBoard = false;      ///< The rows are those that the project's sketches print.
  bool hasTimePrefix = false;    ///< From a serial monitor.
  std::uint64_t otherLines = 0;  ///< Before the first row: not blank, nor a comment, nor part of the header.
  std::uint64_t firstOtherLine = 0;
  std::string sentence;               ///< The name of the VectorNav sentences that are the rows, if they are.
  std::vector<std::string> preamble;  ///< The short lines before the first row.

  bool isLabelled() const { return !printout.labels.empty(); }

  /// The column whose title has this key.
  std::optional<std::size_t> column(std::string_view key) const;
};

/// Reads up to the first row of data. Columns called just x, y and z are those of `soleSensor`.
Header findHeader(LineReader& lines, const ReadOptions& options, std::optional<Quantity> soleSensor);

}  // namespace dcm::tools
