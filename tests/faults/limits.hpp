// How the limits of a field fault are checked. They are Filter's; the other presets may take twice the time
// or twice the error. Every check names its case and its filter, and `-r compact -s` lists them one a line.
#pragma once

#include <algorithm>
#include <utility>

#include "estimator/harness/spread.hpp"
#include "known_misses.hpp"
#include "support/catch.hpp"

namespace dcm::test {

/// Degrees in one sample that count as a jump.
constexpr double jump = 1;

/// Degrees between two runs that count as no effect.
constexpr double noEffect = 0.1;

/// One filter's run over one recording.
class Run : public Trace {
 public:
  Run(const Kind& filter, std::string name, const Recording& recording)
      : Trace(filter, recording),
        kind(filter),
        hasCompass(std::any_of(recording.samples.begin(), recording.samples.end(),
                               [](const Sample& sample) { return sample.field.has_value(); })),
        name_(std::move(name)),
        allowance_(filter.preset == Preset::filter ? 1 : 2) {}

  void checkAtMost(const std::string& what, const Peak& measured, double limit) const {
    limit *= allowance_;
    INFO(name_);
    INFO(kind.name << ' ' << what);
    if (KnownMiss* const miss = knownMiss(kind.preset, name_ + ": " + what)) {
      INFO("a known miss of the limit of " << limit);
      CHECK(measured <= limit * miss->multiple);
      ++miss->seen;
      miss->missed += measured <= limit ? 0 : 1;
    } else {
      CHECK(measured <= limit);
    }
  }

  /// The error is within the limit from `delay` after an event.
  void checkRecovery(const std::string& what, Part part, double event, double delay, double limit) const {
    const auto worstAfter = [&](double time) { return worst(part, event + time); };
    if (worstAfter(delay) > limit * allowance_ && worstAfter(allowance_ * delay) <= limit) {
      checkAtMost(what + " in twice the time", worstAfter(allowance_ * delay), limit / allowance_);
    } else {
      checkAtMost(what, worstAfter(delay), limit);
    }
  }

  void checkReported(Flag flag, double from, double to) const {
    INFO(name_);
    INFO(kind.name << " reports " << name(flag));
    CHECK(share(flag, from, to) > 0);
  }

  /// The same filter's run over other samples.
  Trace over(const Recording& other) const { return {kind, other}; }

  const Kind kind;
  const bool hasCompass;

 private:
  std::string name_;
  double allowance_;
};

inline std::vector<Run> runs(const Kinds& kinds, const std::string& name, const Recording& recording) {
  std::vector<Run> all;
  all.reserve(kinds.size());
  for (const Kind& kind : kinds) {
    all.emplace_back(kind, name, recording);
  }
  return all;
}

inline Kinds withFullFilters(Kinds kinds) {
  kinds.insert(kinds.end(), fullFilters().begin(), fullFilters().end());
  return kinds;
}

/// A recording with its magnetometer, and without.
inline std::array<Named<Recording>, 2> nineAndSixAxes(const Recording& recording) {
  return {{{"9 axes", recording}, {"6 axes", recording.withoutMagnetometer()}}};
}

inline std::vector<Run> runsOnNineAndSixAxes(const Kinds& kinds, const std::string& name,
                                             const Recording& recording) {
  std::vector<Run> all;
  for (const auto& [axes, samples] : nineAndSixAxes(recording)) {
    for (const Kind& kind : kinds) {
      all.emplace_back(kind, name + ", " + axes, samples);
    }
  }
  return all;
}

}  // namespace dcm::test
