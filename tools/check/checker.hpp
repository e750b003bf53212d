#pragma once

#include <memory>
#include <optional>

#include "check/finding.hpp"
#include "log/log_reader.hpp"

namespace dcm::tools {

enum class Hemisphere { unknown, north, south };

/// What has been applied to the rows already, and what the user has said about them.
struct CheckSetup {
  LogLayout layout;
  double gyroScale = 1;             ///< ReadOptions::gyroScale
  Triple magnetometerOffset = {};   ///< µT, from --mag-offset
  bool calibrated = false;          ///< A calibration file has been applied.
  std::optional<double> gyroRange;  ///< rad/s
  std::optional<double> gpsDelay;   ///< s
  Hemisphere hemisphere = Hemisphere::unknown;
};

/// Finds what is wrong with a log from how its sensors agree. It keeps about 50 samples a second of it.
class Checker {
 public:
  Checker();
  Checker(const Checker&) = delete;
  Checker& operator=(const Checker&) = delete;
  ~Checker();

  /// Takes each row as the filter would get it. The reference is not looked at.
  void add(const Row& row);

  /// Call once, after the last row.
  Diagnosis finish(const CheckSetup& setup);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace dcm::tools
