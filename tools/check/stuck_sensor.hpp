#pragma once

#include <vector>

#include "check/notebook.hpp"
#include "check/recording.hpp"
#include "log/sensors.hpp"

namespace dcm::tools {

/// Watches for axes that hold one value when they should not.
class StuckSurvey {
 public:
  /// `time` is in seconds, on the recording's clock.
  void add(double time, const Row& row);

  /// Also takes out of the recording what a stuck sensor gave, which would mislead the later steps.
  void report(Recording& recording, bool isFieldNoisy, Notebook& notes) const;

 private:
  struct Extent {
    Triple low = {};
    Triple high = {};
    int readings = 0;

    bool isConstant(std::size_t axis) const { return readings > 1 && low[axis] == high[axis]; }
  };

  struct Window {
    double start;  ///< s
    double end;    ///< s
    std::array<Extent, sensorCount> extents;

    bool showsMotion(std::size_t suspect) const;
    double suspicion(std::size_t sensor, std::size_t axis, bool isNoisy) const;
  };

  struct Span {
    double start;  ///< s
    double end;    ///< s
  };
  std::vector<Span> stuckSpans(std::size_t sensor, std::size_t axis, bool isNoisy) const;

  std::vector<Window> windows_;
};

}  // namespace dcm::tools
