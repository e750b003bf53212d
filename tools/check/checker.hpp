#pragma once

#include <memory>

#include "check/notebook.hpp"

namespace dcm::tools {

/// Finds what is wrong with a log from how its sensors agree. It keeps about 50 samples a second of it.
class Checker {
 public:
  /// Unless the unit of time is stated, one that gives an IMU's pace is sought.
  explicit Checker(bool isTimeUnitStated = false);
  Checker(const Checker&) = delete;
  Checker& operator=(const Checker&) = delete;
  ~Checker();

  /// Takes each row as the filter would get it. The reference is not looked at.
  void add(const Row& row);

  /// Call one of these once, after the last row.
  Notebook examine(const CheckSetup& setup);
  Diagnosis finish(const CheckSetup& setup);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace dcm::tools
