#pragma once

#include <algorithm>
#include <string>
#include <utility>

#include "check/finding.hpp"
#include "check/setup.hpp"

namespace dcm::tools {

/// What each part of the check writes its results in.
struct Notebook {
  explicit Notebook(const CheckSetup& setup) : given(setup), wanted(setup) {}

  void add(Finding finding) { diagnosis.findings.push_back(std::move(finding)); }
  void confirm(std::string phrase) { diagnosis.confirmed.push_back(std::move(phrase)); }

  /// The first such finding, or null.
  const Finding* find(Severity severity, Topic topic) const {
    const std::vector<Finding>& all = diagnosis.findings;
    const auto found = std::find_if(all.begin(), all.end(), [&](const Finding& finding) {
      return finding.topic == topic && finding.severity == severity;
    });
    return found == all.end() ? nullptr : &*found;
  }
  const Finding* fault(Topic topic) const { return find(Severity::fault, topic); }
  bool isUndecided(Topic topic) const { return find(Severity::undecided, topic) != nullptr; }

  CheckSetup given;
  CheckSetup wanted;  ///< As it would be with the options of the findings so far.
  Diagnosis diagnosis;
  bool canFollowTurns = false;  ///< The time advances, and fast enough.
  bool showsGyroScale = false;  ///< Another sensor turns with the gyro as it is wanted.
  std::optional<double> gyroUnitBySize;
};

}  // namespace dcm::tools
