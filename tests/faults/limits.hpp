// How the limits of a field fault are checked. They are Filter's; LightFilter may take twice the time or
// twice the error. Every check names its case and its filter, and `-r compact -s` lists them one a line.
#pragma once

#include "estimator/harness/spread.hpp"
#include "support/catch.hpp"

namespace dcm::tests {

/// Degrees in one sample that count as a jump.
constexpr double jump = 1;

/// Degrees between two runs that count as no effect.
constexpr double noEffect = 0.1;

/// One filter's run over one recording.
struct Run : Trace {
  Run(const Kind& filter, const Recording& recording)
      : Trace(filter, recording), kind(filter), allowance(filter.preset == Preset::light ? 2 : 1) {}

  void checkAtMost(const char* what, const Peak& measured, double limit) const {
    INFO(kind.name << ' ' << what);
    CHECK(measured <= limit * allowance);
  }

  /// `worstFrom(time)` is within the limit from `delay` after an event.
  template <class Measure>
  void checkRecovery(const char* what, Measure worstFrom, double event, double delay, double limit) const {
    const Peak inTime = worstFrom(event + delay);
    if (inTime > limit * allowance && allowance > 1) {
      INFO(kind.name << ' ' << what << " in twice the time (" << inTime << " in the time)");
      CHECK(worstFrom(event + allowance * delay) <= limit);
    } else {
      checkAtMost(what, inTime, limit);
    }
  }

  void checkRecovery(const char* what, Part part, double event, double delay, double limit) const {
    checkRecovery(
        what, [&](double from) { return worst(part, from); }, event, delay, limit);
  }

  void checkReported(Flag flag, double from, double to) const {
    INFO(kind.name << " reports " << name(flag));
    CHECK(share(flag, from, to) > 0);
  }

  const Kind& kind;
  double allowance;
};

/// Calls `check(run)` for each kind.
template <class Check>
void forEach(const Kinds& kinds, const std::string& name, const Recording& recording, Check check) {
  INFO(name);
  for (const Kind& kind : kinds) {
    check(Run(kind, recording));
  }
}

/// Calls `check(name, recording, hasMagnetometer)` with the magnetometer and without.
template <class Check>
void withAndWithoutMagnetometer(const std::string& name, const Recording& recording, Check check) {
  check(name + ", 9 axes", recording, true);
  check(name + ", 6 axes", recording.withoutMagnetometer(), false);
}

/// Calls `check(run, hasMagnetometer)` for each kind, with the magnetometer and without.
template <class Check>
void forSixAndNineAxes(const Kinds& kinds, const std::string& name, const Recording& recording, Check check) {
  withAndWithoutMagnetometer(name, recording,
                             [&](const std::string& title, const Recording& given, bool compass) {
                               forEach(kinds, title, given, [&](const Run& run) { check(run, compass); });
                             });
}

/// Calls `check(run, cleanRun)` for each kind.
template <class Check>
void compareEach(const Kinds& kinds, const std::string& name, const Recording& faulty, const Recording& clean,
                 Check check) {
  forEach(kinds, name, faulty, [&](const Run& run) { check(run, Trace(run.kind, clean)); });
}

}  // namespace dcm::tests
