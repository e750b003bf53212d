#pragma once

#include <array>
#include <string>
#include <vector>

#include "check/finding.hpp"
#include "replay/score.hpp"
#include "report/overview.hpp"

namespace dcm::tools {

/// All that the page shows.
struct Report {
  std::string logName;
  std::vector<std::string> notes;  ///< The reader's.
  std::string referenceName;       ///< Empty if the reference is the truth.
  std::string arguments;           ///< The options as they were typed.
  ReplayOptions options;
  Overview overview;
  Score score;
  std::array<double, 2> scoredSpan =
      {};  ///< s from the first row, of the first and last that the score counts
  Diagnosis diagnosis;

  /// The estimate is north-east-down.
  void add(const Row& row, const Estimate& estimate);
};

/// Throws std::runtime_error, saying what to install, if the program was built without the chart library.
void requireChartLibrary();

/// The data that the page's scripts read. It is safe within a script element.
std::string toJson(const Report& report);

/// One page that needs no other file.
std::string toHtml(const Report& report);

}  // namespace dcm::tools
