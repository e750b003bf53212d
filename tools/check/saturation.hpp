#pragma once

#include <cstdint>

#include "check/notebook.hpp"
#include "check/rail.hpp"

namespace dcm::tools {

/// Watches for readings that pile up on one extreme value.
class SaturationSurvey {
 public:
  void add(const Row& row);

  /// Call once the units are known.
  void report(Notebook& notes) const;

 private:
  class Extremes {
   public:
    void add(const Triple& reading);
    Clipping clipping() const;
    double highest() const;
    std::uint64_t readings() const { return readings_; }

   private:
    /// Of one axis in one direction.
    struct Extreme {
      double value = 0;
      std::uint64_t at = 0;
      std::uint64_t near = 0;
    };
    std::array<Extreme, 6> extremes_;
    std::uint64_t readings_ = 0;
  };

  bool reportGyro(Notebook& notes) const;
  bool reportAccelerometer(Notebook& notes) const;

  Extremes gyro_;
  RailSurvey gyroRail_;
  Extremes accelerometer_;
};

}  // namespace dcm::tools
