#pragma once

#include <vector>

#include "check/notebook.hpp"

namespace dcm::tools {

/// s: a turn cannot be followed with longer steps than this. The filter is made for 10 Hz and more.
constexpr double longestUsefulStep = 0.15;

/// The rate of such a log in round figures: "about 2 Hz".
std::string roundRate(double step);

/// The pace of a log, as its first rows show it.
struct Pace {
  double timeScale = 1;  ///< Turns the rows' time into seconds.
  double step = 0;       ///< s from one gyro sample to the next; zero if the time stands still.
  bool coarse = false;   ///< The stamps tick more slowly than the rows come.
  bool bursts = false;   ///< The stamps are those of reading several samples at once.

  bool isTooSlow() const { return step > longestUsefulStep; }
};

Pace paceOf(const std::vector<Row>& rows, bool isTimeUnitStated);

void checkTimeUnit(const Pace& pace, Notebook& notes);

}  // namespace dcm::tools
