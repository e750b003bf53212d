#pragma once

#include <functional>
#include <set>

#include "check/finding.hpp"
#include "check/recording.hpp"
#include "log/log_source.hpp"

namespace dcm::tools {

/// The part of the check that costs too little to leave out of any run. It watches rows go by for what speaks
/// against the way they were read. A fault is data that cannot be in its unit; the rest are remarks.
class Glance {
 public:
  /// `say` is told each finding once, as it comes due. Its title is the evidence, and its detail the cure.
  Glance(LogLayout layout, std::function<void(const Finding&)> say)
      : layout_(std::move(layout)), say_(std::move(say)) {}

  void add(const Row& row);
  void finish();

 private:
  void watchGyro(const Row& row);
  void judgeStart();
  void judgeForce(const std::vector<Row>& rows);
  void judgeTurns(const Recording& recording);
  void say(const Finding& finding);

  LogLayout layout_;
  std::function<void(const Finding&)> say_;
  std::set<Topic> said_;
  std::vector<Row> start_;
  bool isStartJudged_ = false;
  std::optional<Recorder> recorder_;  ///< From then until the turns have been judged for the last time
  double nextLook_ = 4;               ///< s
  Vector lastRate_;
  std::size_t tooFast_ = 0;
  std::optional<Vector> firstForce_;
  bool hasTurned_ = false;
  bool hasTilted_ = false;
};

}  // namespace dcm::tools
