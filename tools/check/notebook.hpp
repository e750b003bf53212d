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

  bool isUndecided(Topic topic) const {
    return std::any_of(diagnosis.findings.begin(), diagnosis.findings.end(), [&](const Finding& finding) {
      return finding.topic == topic && finding.severity == Severity::undecided;
    });
  }

  CheckSetup given;
  CheckSetup wanted;  ///< As it would be with the options of the findings so far.
  Diagnosis diagnosis;
};

}  // namespace dcm::tools
