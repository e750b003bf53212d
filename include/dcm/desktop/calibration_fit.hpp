#pragma once

#include <cstddef>
#include <string>

#include "../sensors/correction.hpp"

namespace dcm {

/// What a recording says about one sensor's errors. Lengths are in the unit of the samples.
struct CalibrationFit {
  /// How much could be determined. The rest of the correction changes nothing.
  enum class Extent { nothing, offset, offsetAndGain };

  Extent extent = Extent::nothing;
  Correction correction;
  std::string declined;  ///< Why no more was determined, and what to record; empty when all was.

  double strength = 0;           ///< The length of a corrected sample; zero for a gyro.
  double residualBefore = 0;     ///< RMS departure from one length without the correction, outliers apart
  double residual = 0;           ///< The same, with it
  double offsetUncertainty = 0;  ///< One standard deviation, in the direction that is known worst
  double coverage = 0;           ///< The share of all directions that the samples came within 30° of
  std::size_t samples = 0;       ///< Field readings or still poses that were weighed
  std::size_t outliers = 0;      ///< Those of them that were left out

  explicit operator bool() const { return extent != Extent::nothing; }
};

}  // namespace dcm
