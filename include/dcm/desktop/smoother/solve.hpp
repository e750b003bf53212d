// Gauss-Newton over the whole log: judge the references, linearize, sweep forward and back, and repeat.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "field.hpp"
#include "first_guess.hpp"
#include "frozen.hpp"
#include "hard_iron.hpp"
#include "hedge.hpp"
#include "presumptions.hpp"
#include "references.hpp"
#include "rest.hpp"
#include "shocks.hpp"
#include "vehicle.hpp"

namespace dcm::detail::smoothing {

/// The settings that the models need.
struct Setting {
  Vehicle vehicle;
  double declination;
  bool isCalibrated;  ///< The user has given the hard iron.
};

/// The RMS errors to expect, in radians.
struct Uncertainty {
  double tilt = 0;
  double heading = 0;
};

class Solution {
 public:
  Solution(const Recording& recording, const Guess& last, const Setting& setting, const Poll& poll)
      : intervals_(recording.intervals()),
        poll_(poll),
        fixes_(withoutStrays(recording.fixes())),
        setting_(setting),
        conditions_(judgeAids(intervals_, fixes_, setting.vehicle)),
        knots_(firstGuess(intervals_, fixes_, last, conditions_)),
        presumptions_(intervals_, conditions_),
        attitudeVariances_(knots_.size()),
        biasVariances_(knots_.size()),
        shocks_(intervals_) {
    const Quaterniond firstAttitude = knots_[0].attitude;
    judgeMounting(intervals_, conditions_);
    judgeTipping(intervals_, conditions_);
    judgeFrozenGyro(intervals_, conditions_);
    judgeMotion(intervals_, knots_, conditions_);
    // From loose to tight, so that the acceleration of a vehicle is never taken for a fault of the gyro.
    presumeRoaming(intervals_, conditions_);
    judgeCompass();
    judgeField(intervals_, knots_, conditions_);
    tryVehicle();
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
    const Vector3d& variance = attitudeVariances_[k];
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
  static constexpr int mostSteps = 12;
  static constexpr int fewestOpenSteps = 3;
  static constexpr int mostTrials = 4;
  static constexpr double unknown = 0.5;  // rad²: half of what the start allowed is still left

  Stretch stretch(std::size_t k) const { return {intervals_[k], knots_[k], knots_[k + 1], conditions_[k]}; }

  void poll(std::size_t k) const {
    constexpr std::size_t stride = 4096;
    if (k % stride == 0) {
      poll_();
    }
  }

  void judgeCompass() {
    judgeFrozenCompass(intervals_, knots_, conditions_);
    judgeHardIron(intervals_, knots_, poll_, conditions_);
  }

  /// Tries the vehicle's model before any fault of the sensors may excuse it. If it does not fit a good part
  /// of the log, the speed sensor is left out, and if that does not help, the body is free throughout.
  void tryVehicle() {
    if (!anyOf(conditions_, &Conditions::isConstrained)) {
      return;
    }
    const std::vector<Knot> guess = knots_;
    // Until its speed is about right, a car's or a plane's tilt is too far off to read a compass by.
    usesCompass_ = !anyOf(conditions_, &Conditions::goesNoseFirst);
    bool fits = vehicleFits();
    if (!fits && anyOf(conditions_, &Conditions::hasSpeed)) {
      startWithoutSpeed(guess);
      fits = vehicleFits();
    }
    if (!fits) {
      startWithoutSpeed(guess);
      std::for_each(conditions_.begin(), conditions_.end(), std::mem_fn(&Conditions::leaveVehicle));
    }
    usesCompass_ = true;
  }

  bool vehicleFits() {
    const bool mostlyFits = misfitAfterSteps() < tuning::mismatch;
    if (!fliesBackward()) {
      if (mostlyFits) {
        leaveWorstStretches();
        return true;
      }
      const auto untried = std::pair(knots_, conditions_);
      if (leaveWorstStretches()) {
        return true;
      }
      std::tie(knots_, conditions_) = untried;
    }
    // One jump of the gyro spoils the fit far and wide, and one mends it. A wrong model stays wrong.
    shocks_.admitStrongest(shocks_.strongestIsOfBias(), conditions_);
    const bool isMended = misfitAfterSteps() < tuning::usualMisfit && !fliesBackward();
    // With a jump, almost anything passes for a plane that hardly moves.
    return isMended && (setting_.vehicle != Vehicle::plane || cruisingSpeed(knots_) >= tuning::underWay);
  }

  /// A skid or a landing spoils the fit far around it, so the model is left where it fits worst, a little at
  /// a time. Returns whether it then fits everywhere else. Beside GPS, the filter has shown those stretches.
  bool leaveWorstStretches() {
    const double gusts = setting_.vehicle == Vehicle::copter ? tuning::mismatch : 0;
    for (int trial = 0; !anyOf(conditions_, &Conditions::hasGps); ++trial) {
      const std::vector<double> misfits = lastingMisfits(intervals_, knots_, conditions_);
      const double worst = quantile(misfits, 1);
      if (worst < (std::max)(tuning::usualMisfit, gusts)) {
        return true;
      }
      const double bar = (std::max)(worst * tuning::worstShare, gusts);
      if (trial == mostTrials || leaveVehicleAbove(bar, misfits, conditions_) > 0.5) {
        break;
      }
      for (int step = 1; step < fewestOpenSteps; ++step) {
        improve(false);
      }
    }
    return false;
  }

  void startWithoutSpeed(const std::vector<Knot>& guess) {
    knots_ = guess;
    hasStepped_ = false;
    shocks_.clear(conditions_);
    for (std::size_t k = 0; k < knots_.size(); ++k) {
      Conditions& at = conditions_[(std::min)(k, conditions_.size() - 1)];
      at.isMismatched = at.isMismatched || at.hasSpeed();
      at.speedDistance = std::numeric_limits<double>::infinity();
      if (!at.hasGps()) {
        knots_[k].state.segment<3>(part::velocity).setZero();
      }
    }
  }

  /// A copter's dashes to and fro fit a plane's model, but no plane goes backward half as fast as forward.
  bool fliesBackward() const {
    return setting_.vehicle == Vehicle::plane &&
           -cruisingSpeed(knots_, 0.1) > (std::max)(cruisingSpeed(knots_, 0.9) / 2, tuning::restSpeed);
  }

  /// The misfit that a quarter of the log exceeds.
  double misfitAfterSteps() {
    for (int step = 1; step <= mostSteps; ++step) {
      judgeField(intervals_, knots_, conditions_);
      if (improve(false) < tuning::settled && step >= fewestOpenSteps) {
        break;
      }
    }
    return quantile(lastingMisfits(intervals_, knots_, conditions_), 0.75);
  }

  /// The model counts for less where it fits badly, as in a skid, and at last for nothing. Returns whether it
  /// was left anywhere.
  bool monitorVehicle() {
    const std::vector<double> misfits = lastingMisfits(intervals_, knots_, conditions_);
    bool left = false;
    for (std::size_t k = 0; k < misfits.size(); ++k) {
      conditions_[k].misfit = misfits[k];
      if (misfits[k] > tuning::mismatch) {
        conditions_[k].leaveVehicle();
        left = true;
      }
    }
    return left;
  }

  /// The filter's guess has any large jump in it, and a smooth solution might never find it again.
  void findLargeFaults() {
    judgeField(intervals_, knots_, conditions_);
    for (int step = 0; step < mostSteps; ++step) {
      sweep(false);
      if (!presumptions_.reviseCompass(shocks_.largestStatistic()) && !shocks_.admit(true, conditions_)) {
        break;
      }
    }
  }

  /// A fault of the gyro also passes for roaming, which then hides it from the test. So the likeliest shock
  /// of each kind is tried out, and the better kept if it leaves no more roaming than a walker's, as it never
  /// would in a vehicle. Near an end of the log, a shock would do away with any motion.
  bool tryShock() {
    auto state = std::tie(knots_, conditions_, shocks_);
    using Saved = std::tuple<std::vector<Knot>, std::vector<Conditions>, Shocks>;
    const Saved untried = state;
    std::optional<Saved> best;
    double bestShare = tuning::leftShare;
    for (const bool isOfBias : {false, true}) {
      const std::size_t k = shocks_.admitStrongest(isOfBias, conditions_);
      const double before = roamingAround(k);
      const double margin = (std::min)(intervals_[k].start, intervals_.back().end() - intervals_[k].start);
      if (before > tuning::confined && margin > tuning::roamTime && (isOfBias || shocks_.tipsFast(k))) {
        for (int step = 1; step < fewestOpenSteps; ++step) {
          improve(false);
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
      const bool isFirst = !hasStepped_;
      const double largest = improve(believeHeading);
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
      presumptions_.freeBias();
    }
    // A wrong gain looks a little like a jump, and a jump like a wrong gain: the stronger is heard first.
    return foundRest ||
           (isLinear &&
            (shocks_.prune(conditions_) || presumptions_.revise(shocks_.largestStatistic(), conditions_) ||
             shocks_.admit(false, conditions_) || presumptions_.revise(0, conditions_)));
  }

  /// rad/s: the deviation of the bias about the vertical, with the freedom that the model withholds from it.
  std::vector<double> biasSpreads() const {
    std::vector<double> spreads(conditions_.size());
    double withheld = presumptions_.withheldVariance();
    for (std::size_t k = 0; k < spreads.size(); ++k) {
      withheld = conditions_[k].showsVerticalBias() ? 0 : withheld + biasWalk(intervals_[k], conditions_[k]);
      spreads[k] = std::sqrt(biasVariances_[k] + withheld);
    }
    return spreads;
  }

  void sweepForward(bool believeHeading) {
    presumptions_.start(knots_[0], conditions_, smoother_);
    const double cruise = cruisingSpeed(knots_);
    auto fix = fixes_.begin();
    for (std::size_t k = 0; k < intervals_.size(); ++k) {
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
        if (at.conditions.hasField() && usesCompass_) {
          observeCompass(at, setting_.declination, smoother_);
        }
        observeHeading(at, believeHeading, smoother_);
      }
      advance(at, smoother_);
    }
  }

  /// Returns the knots' errors, and makes the tests.
  std::vector<StateVector> sweep(bool believeHeading) {
    std::vector<StateVector> errors(knots_.size());
    const auto take = [&](std::size_t k, const Posterior& posterior) {
      poll(k);
      errors[k] = posterior.mean();
      for (int axis = 0; axis < 3 && believeHeading; ++axis) {
        attitudeVariances_[k](axis) = posterior.variance(part::attitude, Vector3d::Unit(axis));
      }
      biasVariances_[k] = posterior.variance(part::gyroBias, knots_[k].down());
      if (k == 0) {
        presumptions_.test(posterior);
      } else {
        shocks_.test(k - 1, posterior);
      }
    };
    sweepForward(believeHeading);
    smoother_.sweepBack([this](std::size_t k) { return coupling(stretch(k)); }, take);
    return errors;
  }

  /// One step. Returns the largest turn that it gave a knot.
  double improve(bool believeHeading) {
    const std::vector<StateVector> errors = sweep(believeHeading);
    hasStepped_ = true;
    double largest = 0;
    for (std::size_t k = 0; k < knots_.size(); ++k) {
      const Stretch at = stretch((std::min)(k, intervals_.size() - 1));
      knots_[k].correct(errors[k], at.conditions.seesBodySpeedAlone());
      largest = (std::max)(largest, errors[k].segment<3>(part::attitude).norm());
    }
    return largest;
  }

  /// Where nothing shows north, the log starts at the heading that the filter starts at.
  void chooseNorth(const Quaterniond& firstAttitude) {
    const auto isUnknown = [](const Vector3d& variance) { return variance.z() >= unknown; };
    const bool isLost =
        !seesNorth_ || std::all_of(attitudeVariances_.begin(), attitudeVariances_.end(), isUnknown);
    const double turn =
        isLost ? headingBetween(knots_[0].attitude, firstAttitude) : hedge(intervals_, knots_, conditions_);
    for (Knot& knot : knots_) {
      knot.attitude = rotation({0, 0, turn}) * knot.attitude;
    }
  }

  const Intervals& intervals_;
  const Poll& poll_;
  std::vector<Fix> fixes_;
  Setting setting_;
  std::vector<Conditions> conditions_;
  std::vector<Knot> knots_;
  Presumptions presumptions_;
  std::vector<Vector3d> attitudeVariances_;
  std::vector<double> biasVariances_;  ///< about the vertical
  Shocks shocks_;
  bool seesNorth_ = anyOf(conditions_, &Conditions::seesNorth);
  bool usesCompass_ = true;
  bool hasStepped_ = false;
  LinearSmoother smoother_;
};

}  // namespace dcm::detail::smoothing
