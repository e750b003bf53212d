#pragma once

#include <cstdint>

#include "check/notebook.hpp"
#include "log/sensors.hpp"

namespace dcm::tools {

/// Counts the samples that are no readings, and tells real sensors from computed values.
class SampleSurvey {
 public:
  /// Counts the row's samples, and takes the bad ones out of it.
  void sift(Row& row);

  /// Without noise, a value that stays the same says nothing about a sensor.
  bool isNoisy(std::size_t sensor) const;

  bool hasGyro() const { return tallies_[gyroIndex].good > 0; }

  void report(Notebook& notes) const;

 private:
  struct Tally {
    std::uint64_t good = 0;
    std::uint64_t bad = 0;
    std::uint64_t reversals = 0;  ///< Of the direction in which an axis changes
    std::uint64_t changes = 0;
    Triple last = {};
    Triple change = {};
  };

  std::array<Tally, sensorCount> tallies_;
  std::array<Tally, 4> aids_;  ///< GPS, airspeed, wheel speed and heading
};

}  // namespace dcm::tools
