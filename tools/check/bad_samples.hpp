#pragma once

#include <cstdint>

#include "check/notebook.hpp"
#include "check/sensors.hpp"

namespace dcm::tools {

/// Counts the samples that are no readings, and tells real sensors from computed values.
class SampleSurvey {
 public:
  /// Counts the row's samples, and takes the bad ones out of it.
  void sift(Row& row);

  /// Whether any sensor shows noise. Without any, a value that stays the same says nothing about a sensor.
  bool isNoisy() const;

  bool hasGyro() const { return tallies_[gyroIndex].good > 0; }

  void report(Notebook& notes) const;

 private:
  struct Tally {
    std::uint64_t good = 0;
    std::uint64_t bad = 0;
    std::uint64_t reversals = 0;  ///< Of the direction in which an axis changes
    Triple last = {};
    Triple change = {};
  };

  std::array<Tally, sensorCount> tallies_;
};

}  // namespace dcm::tools
