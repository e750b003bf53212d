// Tells the earth's field from disturbances: it is the one whose strength and dip are the most usual.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "../../models/noise.hpp"
#include "conditions.hpp"

namespace dcm::detail::smoothing {

/// The horizontal and the vertical part of a field, which do not depend on heading.
inline Vector2d profileOf(const Vector3d& field) { return {field.head<2>().norm(), field.z()}; }

/// The middle of the densest cluster, in a window around one profile that keeps its width at the ends. A
/// magnet that turns with the device scatters its profiles, so it loses even if it is there most of the time.
inline Vector2d usualProfile(const std::vector<Vector2d>& profiles, std::size_t centre) {
  const std::size_t width = (std::min)(static_cast<std::size_t>(tuning::fieldWindow), profiles.size());
  const std::size_t first = (std::min)(centre - (std::min)(centre, width / 2), profiles.size() - width);
  Vector2d usual = profiles[first];
  double densest = 0;
  for (std::size_t i = first; i < first + width; ++i) {
    const double reach = squared(tuning::sameField) * profiles[i].squaredNorm();
    Vector2d sum = Vector2d::Zero();
    double density = 0;
    for (std::size_t j = first; j < first + width; ++j) {
      const double distance = (profiles[j] - profiles[i]).squaredNorm();
      if (distance < reach) {
        sum += profiles[j] * (1 - distance / reach);
        density += 1 - distance / reach;
      }
    }
    if (density > densest) {
      densest = density;
      usual = sum / density;
    }
  }
  return usual;
}

/// Takes the doubt about the hard iron across the field. It holds on where the magnetometer is silent.
inline void judgeIronDoubt(const Intervals& intervals, const std::vector<Knot>& knots,
                           std::vector<Conditions>& all) {
  double doubt = 0;
  for (std::size_t k = 0; k < all.size(); ++k) {
    if (all[k].hasField()) {
      const Vector3d field = earthField(intervals[k], knots[k], all[k]);
      const Vector3d across = knots[k].attitude.conjugate() * Vector3d::UnitZ().cross(field);
      const double horizontal = across.squaredNorm();
      doubt = horizontal > 0 ? across.dot(all[k].hardIronCovariance * across) / squared(horizontal) : 0;
    }
    all[k].ironDoubt = doubt;
  }
}

/// Gives each value the sum of those around it, which count for less with their distance in time.
template <class Value>
void gather(const Intervals& intervals, double timeConstant, std::vector<Value>& values) {
  sweepBothWays(intervals, [&](std::size_t from, std::size_t to, double dt) {
    values[to] += values[from] * (timeConstant / (timeConstant + dt));
  });
}

/// Among steel, the field is bent even where its strength and dip are the usual ones. The gyro shows by how
/// much its direction varies there, whatever the heading's error.
inline void judgeScatter(const Intervals& intervals, const std::vector<Knot>& knots,
                         std::vector<Conditions>& all) {
  std::vector<Vector2d> directions(all.size(), Vector2d::Zero());  // each as long as its weight
  for (std::size_t k = 0; k < all.size(); ++k) {
    if (all[k].hasField() && !all[k].isDisturbed()) {
      const double weight = all[k].fieldSpan / squared(noise::zeroBend(all[k].deviation));
      directions[k] = earthField(intervals[k], knots[k], all[k]).head<2>().normalized() * weight;
    }
  }
  std::vector<Vector2d> lasting = directions;
  gather(intervals, tuning::scatterTime, lasting);
  std::vector<double> weights(all.size());
  std::vector<double> squares(all.size());
  for (std::size_t k = 0; k < all.size(); ++k) {
    weights[k] = directions[k].norm();
    squares[k] = (directions[k].normalized() - lasting[k].normalized()).squaredNorm() * weights[k];
  }
  gather(intervals, tuning::fieldWindow, weights);
  gather(intervals, tuning::fieldWindow, squares);
  for (std::size_t k = 0; k < all.size(); ++k) {
    all[k].scatter = weights[k] > 0 ? std::sqrt(squares[k] / weights[k]) : 0;
  }
}

inline void judgeField(const Intervals& intervals, const std::vector<Knot>& knots,
                       std::vector<Conditions>& all) {
  // One profile for each second of turning. Lying still beside steel says little about the earth's field.
  std::vector<Vector2d> profiles;
  std::vector<std::size_t> latest(all.size());
  double evidence = 1;
  for (std::size_t k = 0; k < all.size(); ++k) {
    const Interval& interval = intervals[k];
    if (all[k].hasField()) {
      const bool turning = interval.rateLess(knots[k].gyroBias()).norm() > tuning::turningRate;
      evidence += all[k].fieldSpan * (turning ? 1 : tuning::stillWorth);
      if (evidence >= 1) {
        profiles.push_back(profileOf(earthField(interval, knots[k], all[k])));
        evidence = 0;
      }
      latest[k] = profiles.size() - 1;
    }
  }

  constexpr std::size_t batch = 10;  // profiles that share a window
  std::vector<Vector2d> usual;
  for (std::size_t i = 0; i < profiles.size(); i += batch) {
    usual.push_back(usualProfile(profiles, i + batch / 2));
  }
  for (std::size_t k = 0; k < all.size(); ++k) {
    all[k].deviation = 0;
    if (all[k].hasField()) {
      const Vector3d field = earthField(intervals[k], knots[k], all[k]);
      const Vector2d& expected = usual[latest[k] / batch];
      const double off = (profileOf(field) - expected).norm();
      all[k].deviation = off < expected.norm() ? off / expected.norm() : 1;
    }
  }
  judgeIronDoubt(intervals, knots, all);
  // A disturbance is there a little before and after it shows.
  sweepBothWays(intervals, [&all](std::size_t from, std::size_t to, double dt) {
    all[to].deviation = (std::max)(all[to].deviation,
                                   all[from].deviation * tuning::activityTime / (tuning::activityTime + dt));
  });
  judgeScatter(intervals, knots, all);
}

}  // namespace dcm::detail::smoothing
