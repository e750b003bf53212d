// Finds where a vehicle's model fits the log.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <limits>
#include <tuple>
#include <utility>
#include <vector>

#include "field.hpp"
#include "solver.hpp"

namespace dcm::detail::smoothing {

class VehicleTrial {
 public:
  VehicleTrial(Solver& solver, Vehicle declared) : solver_(solver), vehicle_(declared) {}

  /// Tries the vehicle's model before any fault of the sensors may excuse it. If it does not fit a good part
  /// of the log, the speed sensor is left out, and if that does not help, the body is free throughout.
  void run() {
    if (!anyOf(solver_.conditions, &Conditions::isConstrained)) {
      return;
    }
    const std::vector<Knot> guess = solver_.knots;
    // Until its speed is about right, a car's or a plane's tilt is too far off to read a compass by.
    solver_.usesCompass = !anyOf(solver_.conditions, &Conditions::goesNoseFirst);
    bool isKept = fits();
    if (!isKept && anyOf(solver_.conditions, &Conditions::hasSpeed)) {
      startWithoutSpeed(guess);
      isKept = fits();
    }
    if (!isKept) {
      startWithoutSpeed(guess);
      std::for_each(solver_.conditions.begin(), solver_.conditions.end(),
                    std::mem_fn(&Conditions::leaveVehicle));
    }
    solver_.usesCompass = true;
  }

 private:
  bool fits() {
    const bool mostlyFits = misfitAfterSteps() < tuning::mismatch;
    if (!fliesBackward()) {
      if (mostlyFits) {
        leaveWorstStretches();
        return true;
      }
      const auto untried = std::pair(solver_.knots, solver_.conditions);
      if (leaveWorstStretches()) {
        return true;
      }
      std::tie(solver_.knots, solver_.conditions) = untried;
    }
    // One jump of the gyro spoils the fit far and wide, and one mends it. A wrong model stays wrong.
    solver_.shocks.admitStrongest(solver_.shocks.strongestIsOfBias(), solver_.conditions);
    const bool isMended = misfitAfterSteps() < tuning::usualMisfit && !fliesBackward();
    // With a jump, almost anything passes for a plane that hardly moves.
    return isMended && (vehicle_ != Vehicle::plane || cruisingSpeed(solver_.knots) >= tuning::underWay);
  }

  /// A skid or a landing spoils the fit far around it, so the model is left where it fits worst, a little at
  /// a time. Returns whether it then fits everywhere else. Beside GPS, the filter has shown those stretches.
  bool leaveWorstStretches() {
    const double gusts = vehicle_ == Vehicle::copter ? tuning::mismatch : 0;
    for (int trial = 0; !anyOf(solver_.conditions, &Conditions::hasGps); ++trial) {
      const std::vector<double> misfits =
          lastingMisfits(solver_.intervals, solver_.knots, solver_.conditions);
      const double worst = quantile(misfits, 1);
      if (worst < (std::max)(tuning::usualMisfit, gusts)) {
        return true;
      }
      const double bar = (std::max)(worst * tuning::worstShare, gusts);
      if (trial == mostTrials || leaveVehicleAbove(bar, misfits, solver_.conditions) > 0.5) {
        break;
      }
      for (int step = 1; step < fewestOpenSteps; ++step) {
        solver_.improve(false);
      }
    }
    return false;
  }

  void startWithoutSpeed(const std::vector<Knot>& guess) {
    solver_.knots = guess;
    solver_.hasStepped = false;
    solver_.shocks.clear(solver_.conditions);
    for (std::size_t k = 0; k < solver_.knots.size(); ++k) {
      Conditions& at = solver_.conditions[(std::min)(k, solver_.conditions.size() - 1)];
      at.isMismatched = at.isMismatched || at.hasSpeed();
      at.speedDistance = std::numeric_limits<double>::infinity();
      if (!at.hasGps()) {
        solver_.knots[k].state.segment<3>(part::velocity).setZero();
      }
    }
  }

  /// A copter's dashes to and fro fit a plane's model, but no plane goes backward half as fast as forward.
  bool fliesBackward() const {
    return vehicle_ == Vehicle::plane &&
           -cruisingSpeed(solver_.knots, 0.1) >
               (std::max)(cruisingSpeed(solver_.knots, 0.9) / 2, tuning::restSpeed);
  }

  /// The misfit that a quarter of the log exceeds.
  double misfitAfterSteps() {
    for (int step = 1; step <= mostSteps; ++step) {
      judgeField(solver_.intervals, solver_.knots, solver_.conditions);
      if (solver_.improve(false) < tuning::settled && step >= fewestOpenSteps) {
        break;
      }
    }
    return quantile(lastingMisfits(solver_.intervals, solver_.knots, solver_.conditions), 0.75);
  }

  Solver& solver_;
  Vehicle vehicle_;
};

}  // namespace dcm::detail::smoothing
