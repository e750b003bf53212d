// One step of Gauss-Newton over the whole log: linearize, and sweep forward and back.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "first_guess.hpp"
#include "presumptions.hpp"
#include "references.hpp"
#include "shocks.hpp"
#include "vehicle.hpp"

namespace dcm::detail::smoothing {

constexpr int mostSteps = 12;
constexpr int fewestOpenSteps = 3;
constexpr int mostTrials = 4;

/// The settings that the models need.
struct Setting {
  Vehicle vehicle;
  double declination;
  bool isCalibrated;  ///< The user has given the hard iron.
};

/// The estimate, and what it is judged by. Its users change the conditions between steps.
class Solver {
  // The members below are made of these.
  std::vector<Fix> fixes_;
  double declination_;
  const Poll& poll_;

 public:
  Solver(const Recording& recording, const Guess& last, const Setting& setting, const Poll& poll)
      : fixes_(withoutStrays(recording.fixes())),
        declination_(setting.declination),
        poll_(poll),
        intervals(recording.intervals()),
        conditions(judgeAids(intervals, fixes_, setting.vehicle)),
        knots(firstGuess(intervals, fixes_, last, conditions)),
        presumptions(intervals, conditions),
        shocks(intervals),
        attitudeVariances(knots.size()),
        biasVariances(knots.size()) {}

  /// Returns the knots' errors, and makes the tests.
  std::vector<StateVector> sweep(bool believeHeading) {
    std::vector<StateVector> errors(knots.size());
    const auto take = [&](std::size_t k, const Posterior& posterior) {
      poll(k);
      errors[k] = posterior.mean();
      for (int axis = 0; axis < 3 && believeHeading; ++axis) {
        attitudeVariances[k](axis) = posterior.variance(part::attitude, Vector3d::Unit(axis));
      }
      biasVariances[k] = posterior.variance(part::gyroBias, knots[k].down());
      if (k == 0) {
        presumptions.test(posterior);
      } else {
        shocks.test(k - 1, posterior);
      }
    };
    sweepForward(believeHeading);
    smoother_.sweepBack([this](std::size_t k) { return coupling(stretch(k)); }, take);
    return errors;
  }

  /// One step. Returns the largest turn that it gave a knot.
  double improve(bool believeHeading) {
    const std::vector<StateVector> errors = sweep(believeHeading);
    hasStepped = true;
    double largest = 0;
    for (std::size_t k = 0; k < knots.size(); ++k) {
      const Stretch at = stretch((std::min)(k, intervals.size() - 1));
      knots[k].correct(errors[k], at.conditions.seesBodySpeedAlone());
      largest = (std::max)(largest, errors[k].segment<3>(part::attitude).norm());
    }
    return largest;
  }

  const Intervals& intervals;
  std::vector<Conditions> conditions;
  std::vector<Knot> knots;  ///< one more than there are intervals
  Presumptions presumptions;
  Shocks shocks;
  std::vector<Vector3d> attitudeVariances;
  std::vector<double> biasVariances;  ///< about the vertical
  bool usesCompass = true;
  bool hasStepped = false;

 private:
  Stretch stretch(std::size_t k) const { return {intervals[k], knots[k], knots[k + 1], conditions[k]}; }

  void poll(std::size_t k) const {
    constexpr std::size_t stride = 4096;
    if (k % stride == 0) {
      poll_();
    }
  }

  void sweepForward(bool believeHeading) {
    presumptions.start(knots[0], conditions, smoother_);
    const double cruise = cruisingSpeed(knots);
    auto fix = fixes_.begin();
    for (std::size_t k = 0; k < intervals.size(); ++k) {
      poll(k);
      const Stretch at = stretch(k);
      const bool isGap = at.interval.sampleCount == 0;
      for (; fix != fixes_.end() && timeOf(*fix, at.start) <= at.interval.end(); ++fix) {
        if (!isGap && timeOf(*fix, at.start) >= 0) {
          observeFix(at, *fix, smoother_);
        }
      }
      if (!isGap) {
        if (at.conditions.vehicle != Vehicle::free) {
          observeVehicle(at, cruise, smoother_);
        }
        if (at.goesNowhere()) {
          observeStillness(at, smoother_);
        }
        if (at.conditions.atRest) {
          observeRest(at, smoother_);
        }
        if (at.conditions.hasField() && usesCompass) {
          observeCompass(at, declination_, smoother_);
        }
        observeHeading(at, believeHeading, smoother_);
      }
      advance(at, smoother_);
    }
  }

  LinearSmoother smoother_;
};

}  // namespace dcm::detail::smoothing
