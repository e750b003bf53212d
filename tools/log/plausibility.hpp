#pragma once

#include <string>
#include <vector>

#include "log/row.hpp"

namespace dcm::tools {

/// Watches a log for signs that a unit is not what it was taken for.
class Plausibility {
 public:
  /// Both return warnings, each at most once: add() when it has seen enough, finish() if it never did.
  std::vector<std::string> add(const Row& row);
  std::vector<std::string> finish();

 private:
  std::vector<double> times_;
  std::vector<double> forces_;
  std::size_t tooFast_ = 0;
  bool isDone_ = false;
};

}  // namespace dcm::tools
