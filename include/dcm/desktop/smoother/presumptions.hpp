// What the smoother presumes of the sensors until the log shows otherwise. Most have none of these faults,
// and a wide prior on them would only let the references' own errors in.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "conditions.hpp"
#include "linear.hpp"
#include "motion.hpp"

namespace dcm::detail::smoothing {

/// The compass points at magnetic north, and the gyro's gains are true. Where nothing shows north, its bias
/// about the usual direction of the force is none, or what a rest shows. What little the accelerometer says
/// of that bias is mostly acceleration, and would wind up the heading.
class Presumptions {
 public:
  Presumptions(const Intervals& intervals, const std::vector<Conditions>& all) {
    if (anyOf(all, &Conditions::hasGps)) {
      gains_.bar = tuning::certain;
    }
    if (!anyOf(all, &Conditions::seesNorth)) {
      holdBias(intervals);
    }
  }

  /// Starts a sweep. The attitude and the velocity are free: they are held to the guess only loosely.
  void start(const Knot& first, const std::vector<Conditions>& all, LinearSmoother& smoother) const {
    StateVector mean = -first.state;
    mean.segment<3>(part::velocity).setZero();
    mean.segment<3>(part::gyroBias) += heldAxis_ * heldAt_;

    const auto rides = [&all](Vehicle vehicle) {
      return std::any_of(all.begin(), all.end(),
                         [vehicle](const Conditions& at) { return at.vehicle == vehicle; });
    };
    const bool hasDrag = rides(Vehicle::copter);
    const bool flies = hasDrag || rides(Vehicle::plane);
    const bool isVehicle = flies || rides(Vehicle::car);
    const bool hasGps = anyOf(all, &Conditions::hasGps);
    StateVector spread = StateVector::Zero();
    spread.segment<3>(part::attitude).setConstant(1);
    spread.segment<3>(part::gyroBias).setConstant(tuning::firstBias);
    spread.segment<3>(part::velocity).setConstant(tuning::anySpeed);
    spread(part::forceScale) = tuning::untrueGain;
    spread(part::forceDelay) = hasGps ? tuning::latency : tuning::blindLatency;
    spread(part::fixDelay) = hasGps ? state::GpsDelay::first : 0;
    spread.segment<3>(part::gyroGain).setConstant(gains_.spread());
    spread.segment<3>(part::forceBias)
        .setConstant(hasGps      ? tuning::gpsForceBias
                     : isVehicle ? tuning::vehicleForceBias
                                 : tuning::forceBias);
    if (anyOf(all, &Conditions::roams)) {
      spread.segment<3>(part::sway).setConstant(tuning::anySpeed);
      spread.segment<2>(part::pace).setConstant(paceSpread(all[0]));
    }
    const bool hasField = anyOf(all, &Conditions::hasField);
    spread(part::bend) = hasField ? 1 : 0;
    spread(part::fieldDelay) = hasField ? tuning::latency : 0;
    spread(part::compassOffset) = hasField ? compass_.spread() : 0;
    spread.segment<2>(part::mounting).setConstant(isVehicle ? tuning::planeMount : 0);
    spread(part::axle) = rides(Vehicle::car) ? state::Axle::first : 0;
    spread.segment<2>(part::wind).setConstant(flies ? state::Wind::first : 0);
    spread(part::drag) = hasDrag ? 0.5 : 0;  // a factor of 1.6 either way

    smoother.restart(mean, spread, all.size() + 1);
    smoother.widen(part::gyroBias, heldAxis_, squared(tuning::heldBias) - squared(tuning::firstBias));
    // A clock that is off scales all axes alike. Tilts alone would fit that to the hand's own motion.
    smoother.widen(part::gyroGain, Vector3d::Ones(),
                   anyOf(all, &Conditions::seesNorth) ? squared(tuning::clockRate) : 0);
    smoother.arrive();
  }

  /// (rad/s)² that the bias about the vertical would be in doubt by, were it not presumed.
  double withheldVariance() const {
    if (heldAxis_.isZero()) {
      return 0;
    }
    return tips_ ? freeVariance_ : squared(tuning::firstBias);
  }

  /// Makes the score test of each presumption, at the first knot.
  void test(const Posterior& first) {
    freeVariance_ =
        1 / (heldAxis_.dot(first.stiffness(part::gyroBias) * heldAxis_) + 1 / squared(tuning::firstBias));
    biasStatistic_ = squared(heldAxis_.dot(first.pull(part::gyroBias))) * freeVariance_;
    gains_.statistic = first.jumpStatistic(part::gyroGain, gains_.wide);
    compass_.statistic = first.jumpStatistic(part::compassOffset, compass_.wide, 1);
  }

  /// Gives up those that failed the test, and worse than a rival explanation's χ². Returns whether there was
  /// one.
  bool revise(double rival, const std::vector<Conditions>& all) {
    std::vector<double> roaming(all.size());
    std::transform(all.begin(), all.end(), roaming.begin(), [](const Conditions& at) { return at.roaming; });
    const double biasBar = tuning::biasEvidence * (std::max)(median(roaming), 1.0);
    bool frees = tips_ && biasStatistic_ > (std::max)(rival, biasBar);
    if (anyOf(all, &Conditions::goesNoseFirst)) {
      frees = biasStatistic_ > (std::max)(rival, tuning::significant);
    }
    if (frees) {
      heldAxis_.setZero();
    }
    frees = gains_.revise(rival) || frees;
    return reviseCompass(rival) || frees;
  }

  bool reviseCompass(double rival) { return compass_.revise(rival); }

  /// A short rest measures a trimmed gyro's bias worse than it is known already. So the bias is freed only if
  /// the rests show one, and else held at zero.
  void hearRest(const Intervals& intervals, const std::vector<Conditions>& all) {
    heldAt_ = 0;
    double turn = 0;
    double time = 0;
    for (std::size_t k = 0; k < all.size(); ++k) {
      if (all[k].atRest) {
        turn += intervals[k].rateLess(Vector3d::Zero()).dot(heldAxis_) * intervals[k].duration;
        time += intervals[k].duration;
      }
    }
    if (squared(turn / tuning::gate) >=
        squared(tuning::heldBias * time) + squared(tuning::restNoise) * time) {
      heldAxis_.setZero();
    }
  }

 private:
  /// States that are held near zero.
  struct Held {
    double narrow;  ///< their deviation while they are held
    double wide;    ///< and once they are freed
    double bar = tuning::significant;
    double statistic = 0;
    bool isFreed = false;

    double spread() const { return isFreed ? wide : narrow; }

    bool revise(double rival) {
      const bool frees = !isFreed && statistic > (std::max)(rival, bar);
      isFreed = isFreed || frees;
      return frees;
    }
  };

  /// Only a turn of the force within the body can show that bias. A copter that tips to accelerate, or
  /// anything that circles, keeps its force in one direction, and some bias would always explain its motion
  /// away.
  void holdBias(const Intervals& intervals) {
    std::vector<Vector3d> directions(intervals.size());
    std::transform(intervals.begin(), intervals.end(), directions.begin(),
                   [](const Interval& interval) { return Vector3d(interval.bodyForce / interval.span()); });
    blur(intervals, tuning::activityTime, directions);
    for (Vector3d& direction : directions) {
      direction.normalize();
      heldAxis_ += direction;
    }
    heldAxis_ = heldAxis_.isZero() ? Vector3d::UnitZ() : heldAxis_.normalized();
    double tipping = 0;
    for (const Vector3d& direction : directions) {
      tipping += direction.cross(heldAxis_).squaredNorm();
    }
    tips_ = tipping > squared(tuning::leastTipping) * static_cast<double>(directions.size());
    heldAt_ = restedBias(intervals);
  }

  /// What the filter took for the bias at a rest, and kept to the end. A fast one was more likely a turn.
  double restedBias(const Intervals& intervals) const {
    const double last = intervals.back().guess.gyroBias.dot(heldAxis_);
    const auto showsIt = [&](const Interval& interval) {
      return interval.guess.rests &&
             std::abs(interval.guess.gyroBias.dot(heldAxis_) - last) < tuning::restGate;
    };
    const auto rest = std::find_if(intervals.rbegin(), intervals.rend(), showsIt);
    return rest != intervals.rend() && std::abs(last) < tuning::turningRate
               ? rest->guess.gyroBias.dot(heldAxis_)
               : 0;
  }

  Held gains_{tuning::gyroGain, tuning::untrueGain};
  Held compass_{1e-6, 1};                 ///< rad: as good as exact, or anywhere
  Vector3d heldAxis_ = Vector3d::Zero();  ///< or zero if the bias is free
  double heldAt_ = 0;  ///< rad/s: the filter finds rests that are too short to be found here
  bool tips_ = false;
  double freeVariance_ = 0;
  double biasStatistic_ = 0;
};

}  // namespace dcm::detail::smoothing
