// Tells rest from a steady turn about the vertical, which looks the same to the gyro and the accelerometer.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "conditions.hpp"

namespace dcm::detail::smoothing {

/// Intervals in which the gyro and the accelerometer hold still.
struct SteadyStretch {
  std::size_t first = 0;
  std::size_t end = 0;
  double duration = 0;
  double rate = 0;            ///< rad/s that the gyro reads about the vertical
  double turnRate = 0;        ///< the same, less the estimated bias
  double tiltRate = 0;        ///< rad/s at which the accelerometer's reading turns
  bool isFilterBias = false;  ///< whether the filter ends it with that rate for its bias
};

inline std::vector<bool> findQuiet(const Intervals& intervals, const std::vector<Knot>& knots,
                                   const std::vector<Vector3d>& meanRates,
                                   const std::vector<Vector3d>& meanForces,
                                   const std::vector<Conditions>& all) {
  std::vector<double> quietFor(all.size());
  for (std::size_t k = 0; k < all.size(); ++k) {
    const double speed = knots[k].velocity().norm();
    const bool travels =
        all[k].isAided() ? speed > tuning::restSpeed : all[k].goesNoseFirst() && speed > tuning::underWay;
    const bool quiet = intervals[k].turnDoubt == 0 && !all[k].gyroIsFrozen &&
                       (intervals[k].rateLess(Vector3d::Zero()) - meanRates[k]).norm() < tuning::restRate &&
                       (intervals[k].meanForce() - meanForces[k]).norm() < tuning::restForce &&
                       std::abs(meanForces[k].norm() / gravity().z() - 1) < tuning::gravityShare && !travels;
    quietFor[k] = quiet ? tuning::restTime : 0;
  }
  sweepBothWays(intervals, [&quietFor](std::size_t from, std::size_t to, double dt) {
    quietFor[to] = (std::min)(quietFor[to], quietFor[from] + dt);
  });
  std::vector<bool> quiet(all.size());
  std::transform(quietFor.begin(), quietFor.end(), quiet.begin(),
                 [](double time) { return time >= tuning::restTime; });
  return quiet;
}

/// A stretch ends where the quiet does, where the rate changes faster than a bias drifts, or where the force
/// begins to turn.
inline std::vector<SteadyStretch> findSteady(const Intervals& intervals, const std::vector<Knot>& knots,
                                             const std::vector<Conditions>& all) {
  std::vector<Vector3d> rates(all.size());
  std::vector<Vector3d> forces(all.size());
  for (std::size_t k = 0; k < all.size(); ++k) {
    rates[k] = intervals[k].rateLess(Vector3d::Zero());
    forces[k] = intervals[k].meanForce();
  }
  blur(intervals, tuning::restTime / 2, forces);
  blur(intervals, tuning::restTime / 2, rates);
  const std::vector<bool> quiet = findQuiet(intervals, knots, rates, forces, all);

  std::vector<SteadyStretch> found;
  for (std::size_t k = 0; k < all.size();) {
    SteadyStretch stretch;
    stretch.first = k;
    Vector3d recentRate = rates[k];
    Vector3d recentForce = forces[k];
    const auto goesOn = [&] {
      return quiet[k] && (rates[k] - recentRate).norm() < tuning::restGate &&
             forces[k].cross(recentForce).norm() <
                 tuning::restTilting * tuning::lastingTime * squared(gravity().z());
    };
    Vector3d read = Vector3d::Zero();
    Vector3d turned = Vector3d::Zero();
    for (; k < all.size() && goesOn(); ++k) {
      const double dt = intervals[k].duration;
      recentRate += (rates[k] - recentRate) * (dt / tuning::lastingTime);
      recentForce += (forces[k] - recentForce) * (dt / tuning::lastingTime);
      stretch.duration += dt;
      read += rates[k] * dt;
      turned += (rates[k] - knots[k].gyroBias()) * dt;
    }
    stretch.end = k;
    k = (std::max)(k, stretch.first + 1);
    if (stretch.duration >= tuning::restTime) {
      const Vector3d down = knots[stretch.first].down();
      stretch.rate = read.dot(down) / stretch.duration;
      const double filterBias = intervals[stretch.end - 1].guess.gyroBias.dot(down);
      stretch.isFilterBias = std::abs(stretch.rate - filterBias) < tuning::restGate;
      stretch.turnRate = turned.dot(down) / stretch.duration;
      stretch.tiltRate =
          (forces[stretch.end - 1] - forces[stretch.first]).norm() / (gravity().z() * stretch.duration);
      found.push_back(stretch);
    }
  }
  return found;
}

/// rad/s that the gyro reads about the vertical. A large bias moves this, and one steady bend does not.
inline double medianRate(const Intervals& intervals, const std::vector<Knot>& knots) {
  std::vector<double> rates(intervals.size());
  for (std::size_t k = 0; k < rates.size(); ++k) {
    rates[k] = intervals[k].rateLess(Vector3d::Zero()).dot(knots[k].down());
  }
  return median(std::move(rates));
}

/// Rest is a steady stretch in which the gyro reads the estimated bias. Of those that the bias's deviation
/// allows besides, it takes the likeliest: a small rate, or one that comes back. A slow pan would pass, so
/// the filter must have taken that rate for bias too. Returns whether there was one.
inline bool judgeRest(const Intervals& intervals, const std::vector<Knot>& knots,
                      const std::vector<double>& biasSpreads, std::vector<Conditions>& all) {
  const std::vector<SteadyStretch> steady = findSteady(intervals, knots, all);
  double calmest = std::abs(medianRate(intervals, knots));
  for (const SteadyStretch& stretch : steady) {
    calmest = (std::min)(calmest, std::abs(stretch.rate));
  }
  const double largestBias = tuning::usualBias + calmest;
  const auto agree = [](const SteadyStretch& a, const SteadyStretch& b) {
    return std::abs(a.rate - b.rate) < tuning::restGate;
  };
  const auto mayRest = [&](const SteadyStretch& stretch) {
    return std::any_of(steady.begin(), steady.end(), [&](const SteadyStretch& other) {
      return other.isFilterBias && agree(stretch, other);
    });
  };
  std::vector<SteadyStretch> allowed;
  std::vector<SteadyStretch> resting;
  for (const SteadyStretch& stretch : steady) {
    const double spread = tuning::gate * biasSpreads[(stretch.first + stretch.end) / 2];
    if (stretch.tiltRate < tuning::restTilting && std::abs(stretch.turnRate) < tuning::restGate + spread &&
        mayRest(stretch)) {
      if (spread < tuning::restGate || all[(stretch.first + stretch.end) / 2].atRest) {
        resting.push_back(stretch);
      } else if (std::abs(stretch.rate) < largestBias || std::abs(stretch.turnRate) < tuning::restGate) {
        allowed.push_back(stretch);
      }
    }
  }

  const SteadyStretch* likeliest = nullptr;
  double best = 0;
  for (const SteadyStretch& stretch : allowed) {
    const auto votes = std::count_if(allowed.begin(), allowed.end(),
                                     [&](const SteadyStretch& other) { return agree(stretch, other); });
    const double merit = tuning::usualBias * std::log(static_cast<double>(votes)) - std::abs(stretch.rate);
    if (likeliest == nullptr || merit > best) {
      likeliest = &stretch;
      best = merit;
    }
  }
  for (const SteadyStretch& stretch : allowed) {
    if (agree(stretch, *likeliest)) {
      resting.push_back(stretch);
    }
  }

  for (Conditions& conditions : all) {
    conditions.atRest = false;
  }
  for (const SteadyStretch& stretch : resting) {
    for (std::size_t k = stretch.first; k < stretch.end; ++k) {
      all[k].atRest = true;
    }
  }
  return !allowed.empty();
}

}  // namespace dcm::detail::smoothing
