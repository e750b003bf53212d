// The order in which a log is solved: judge the references by the estimate, improve it, and repeat.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "field.hpp"
#include "frozen.hpp"
#include "hard_iron.hpp"
#include "hedge.hpp"
#include "rest.hpp"
#include "solver.hpp"
#include "vehicle_trial.hpp"

namespace dcm::detail::smoothing {

/// The RMS errors to expect, in radians.
struct Uncertainty {
  double tilt = 0;
  double heading = 0;
};

class Solution {
 public:
  Solution(const Recording& recording, const Guess& last, const Setting& setting, const Poll& poll)
      : solver_(recording, last, setting, poll), poll_(poll), setting_(setting) {
    const Quaterniond firstAttitude = knots_[0].attitude;
    judgeMounting(intervals_, conditions_);
    judgeVibration(intervals_, conditions_);
    judgeTipping(intervals_, conditions_);
    judgeFrozenGyro(intervals_, conditions_);
    judgeMotion(intervals_, knots_, conditions_);
    // From loose to tight, so that the acceleration of a vehicle is never taken for a fault of the gyro.
    presumeRoaming(intervals_, conditions_);
    judgeCompass();
    judgeField(intervals_, knots_, conditions_);
    VehicleTrial(solver_, setting.vehicle).run();
    findLargeFaults();
    iterate(false);
    for (int trial = 0; trial < mostTrials && tryShock(); ++trial) {
      iterate(false);
    }
    judgeCompass();
    if (monitorVehicle()) {
      iterate(false);
    }
    iterate(true);
    chooseNorth(firstAttitude);
  }

  Solution(const Solution&) = delete;
  Solution& operator=(const Solution&) = delete;
  ~Solution() = default;

  /// There is one more knot than there are intervals.
  const Knot& knot(std::size_t k) const { return knots_[k]; }
  const Conditions& conditions(std::size_t k) const { return conditions_[k]; }

  bool isUncalibrated(std::size_t k) const {
    return conditions_[k].ironIsUnknown() && (conditions_[k].ironIsFound || !setting_.isCalibrated);
  }

  Uncertainty uncertainty(std::size_t k) const {
    const auto stated = [](double own, double unmodelled) {
      return own < unknown ? (std::min)(std::sqrt(own + unmodelled), halfTurn) : halfTurn;
    };
    const Vector3d& variance = solver_.attitudeVariances[k];
    const Conditions& at = conditions_[k];
    double compass = 0;
    if (!at.hasGps()) {
      // Steel that bends the field to and fro also bends its mean.
      compass =
          tuning::bendShare * squared(at.scatter) + (at.ironIsFound || isUncalibrated(k) ? at.ironDoubt : 0);
    }
    double lean = 0;
    if (at.roams()) {
      // On a lasting curve, the centripetal force turns with the body just as a bias's tilt does.
      const double travel = at.roaming + at.swaying * tuning::perSway;
      lean = tuning::lapLean * turningShare(at.circling) +
             tuning::leanPerRoaming * (std::min)(travel, tuning::vehicleRoaming);
    }
    return {stated(variance.x() + variance.y(), squared(tuning::tiltFloor) + squared(lean)),
            seesNorth_ ? stated(variance.z(), squared(tuning::headingFloor) + compass) : halfTurn};
  }

 private:
  static constexpr double unknown = 0.5;  // rad²: half of what the start allowed is still left

  void judgeCompass() {
    judgeFrozenCompass(intervals_, knots_, conditions_);
    judgeHardIron(intervals_, knots_, poll_, conditions_);
  }

  /// The model counts for less where it fits badly, as in a skid, and at last for nothing. Returns whether it
  /// was left anywhere.
  bool monitorVehicle() {
    const std::vector<double> misfits = lastingMisfits(intervals_, knots_, conditions_);
    for (std::size_t k = 0; k < misfits.size(); ++k) {
      conditions_[k].misfit = misfits[k];
    }
    leaveVehicleAbove(tuning::mismatch, misfits, conditions_);
    return std::any_of(misfits.begin(), misfits.end(),
                       [](double misfit) { return misfit > tuning::mismatch; });
  }

  /// The filter's guess has any large jump in it, and a smooth solution might never find it again.
  void findLargeFaults() {
    judgeField(intervals_, knots_, conditions_);
    for (int step = 0; step < mostSteps; ++step) {
      solver_.sweep(false);
      if (!solver_.presumptions.reviseCompass(solver_.shocks.largestStatistic()) &&
          !solver_.shocks.admit(true, conditions_)) {
        break;
      }
    }
  }

  /// A fault of the gyro also passes for roaming, which then hides it from the test. So the likeliest shock
  /// of each kind is tried out, and the better kept if it leaves no more roaming than a walker's, as it never
  /// would in a vehicle. Near an end of the log, a shock would do away with any motion.
  bool tryShock() {
    auto state = std::tie(knots_, conditions_, solver_.shocks);
    using Saved = std::tuple<std::vector<Knot>, std::vector<Conditions>, Shocks>;
    const Saved untried = state;
    std::optional<Saved> best;
    double bestShare = tuning::leftShare;
    for (const bool isOfBias : {false, true}) {
      const std::size_t k = solver_.shocks.admitStrongest(isOfBias, conditions_);
      const double before = roamingAround(k);
      const double margin = (std::min)(intervals_[k].start, intervals_.back().end() - intervals_[k].start);
      if (before > tuning::confined && margin > tuning::roamTime &&
          (isOfBias || solver_.shocks.tipsFast(k))) {
        for (int step = 1; step < fewestOpenSteps; ++step) {
          solver_.improve(false);
          judgeMotion(intervals_, knots_, conditions_);
        }
        if (const double after = roamingAround(k); after < (std::min)(tuning::onFoot, bestShare * before)) {
          bestShare = after / before;
          best = state;
        }
      }
      state = untried;
    }
    if (best) {
      state = std::move(*best);
    }
    return best.has_value();
  }

  double roamingAround(std::size_t centre) const {
    double sum = 0;
    double count = 0;
    for (std::size_t k = 0; k < conditions_.size(); ++k) {
      if (std::abs(intervals_[k].start - intervals_[centre].start) < 2 * tuning::roamTime) {
        sum += roaming(k);
        ++count;
      }
    }
    return sum / count;
  }

  /// It counts only where the velocity is taken to be zero.
  double roaming(std::size_t k) const { return conditions_[k].roams() ? conditions_[k].roaming : 0; }

  /// The first round finds the heading, and the second may judge the heading's references by it.
  void iterate(bool believeHeading) {
    // A free body's roaming needs some steps to come down from what was presumed.
    const bool roams = anyOf(conditions_, &Conditions::roams);
    for (int step = 1;; ++step) {
      judgeField(intervals_, knots_, conditions_);
      // The first step knows nothing of the acceleration between fixes, and so trusts them too far.
      const bool isFirst = !solver_.hasStepped;
      const double largest = solver_.improve(believeHeading);
      const bool isLinear = largest < tuning::nearlyLinear && !isFirst;
      const bool isStill =
          believeHeading ? largest < tuning::settled : isLinear && (!roams || step >= fewestOpenSteps);
      if (step == mostSteps || (!judgeAgain(isLinear) && isStill)) {
        break;
      }
    }
  }

  /// Returns whether it found something that the last step knew nothing of.
  bool judgeAgain(bool isLinear) {
    judgeMotion(intervals_, knots_, conditions_);
    const bool foundRest = judgeRest(intervals_, knots_, biasSpreads(), conditions_);
    if (foundRest) {
      solver_.presumptions.hearRest(intervals_, conditions_);
    }
    // A wrong gain looks a little like a jump, and a jump like a wrong gain: the stronger is heard first.
    return foundRest ||
           (isLinear &&
            (solver_.shocks.prune(conditions_) ||
             solver_.presumptions.revise(solver_.shocks.largestStatistic(), conditions_) ||
             solver_.shocks.admit(false, conditions_) || solver_.presumptions.revise(0, conditions_)));
  }

  /// rad/s: the deviation of the bias about the vertical, with the freedom that the model withholds from it.
  std::vector<double> biasSpreads() const {
    std::vector<double> spreads(conditions_.size());
    double withheld = solver_.presumptions.withheldVariance();
    for (std::size_t k = 0; k < spreads.size(); ++k) {
      withheld = conditions_[k].showsVerticalBias() ? 0 : withheld + biasWalk(intervals_[k], conditions_[k]);
      spreads[k] = std::sqrt(solver_.biasVariances[k] + withheld);
    }
    return spreads;
  }

  /// Where nothing shows north, the log starts at the heading that the filter starts at.
  void chooseNorth(const Quaterniond& firstAttitude) {
    const auto isUnknown = [](const Vector3d& variance) { return variance.z() >= unknown; };
    const bool isLost = !seesNorth_ || std::all_of(solver_.attitudeVariances.begin(),
                                                   solver_.attitudeVariances.end(), isUnknown);
    const double turn =
        isLost ? headingBetween(knots_[0].attitude, firstAttitude) : hedge(intervals_, knots_, conditions_);
    for (Knot& knot : knots_) {
      knot.attitude = rotation({0, 0, turn}) * knot.attitude;
    }
  }

  Solver solver_;
  const Poll& poll_;
  Setting setting_;
  bool seesNorth_ = anyOf(solver_.conditions, &Conditions::seesNorth);

  // The solver's, by shorter names.
  const Intervals& intervals_ = solver_.intervals;
  std::vector<Conditions>& conditions_ = solver_.conditions;
  std::vector<Knot>& knots_ = solver_.knots;
};

}  // namespace dcm::detail::smoothing
