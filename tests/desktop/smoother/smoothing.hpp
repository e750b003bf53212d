// Smooths simulated logs, and measures the errors in degrees.
#pragma once

#include <algorithm>
#include <cmath>
#include <dcm/desktop/smoother.hpp>
#include <functional>
#include <optional>
#include <vector>

#include "replay/attitude_error.hpp"
#include "replay/feed.hpp"
#include "simulation/scenarios.hpp"
#include "support/catch.hpp"

namespace dcm::tools::smoothing {

using Rows = std::vector<Row>;
using Samples = std::vector<SmoothedSample>;

constexpr double degree = units::degree;

/// A scenario at 50 Hz, which keeps the tests quick.
inline Simulation shortened(const char* name, double duration) {
  Simulation simulation = scenario(name).simulation;
  simulation.duration = duration;
  simulation.rate = 50;
  return simulation;
}

inline Smoother::Settings on(Vehicle vehicle) {
  Smoother::Settings settings;
  settings.vehicle = vehicle;
  settings.gpsDelay = sensors::gps().delay;
  return settings;
}

template <class Target>
void feedRow(const Rows& rows, std::size_t i, Target& target) {
  feed<Preset::standard, double>(rows[i], i == 0 ? 0 : rows[i].time - rows[i - 1].time, target);
}

inline Samples smoothed(const Rows& rows, Smoother::Settings settings = {}, const Vector3<double>& arm = {}) {
  settings.leverArm = arm;
  Smoother smoother(settings);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    feedRow(rows, i, smoother);
  }
  Samples samples = smoother.smooth();
  REQUIRE(samples.size() == rows.size());
  return samples;
}

inline AttitudeError errorAt(const Row& row, const Quaternion<double>& estimate) {
  return attitudeError(estimate, quaternionOf(row.reference.value_or(std::array<double, 4>{})));
}

/// Over every row, the first included. A NaN stays.
inline AttitudeError worstError(const Rows& rows, const Samples& samples) {
  AttitudeError worst;
  const auto keep = [](double& kept, double error) {
    kept = error > kept || std::isnan(error) ? error : kept;
  };
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const AttitudeError error = errorAt(rows[i], samples[i].quaternion);
    keep(worst.total, error.total);
    keep(worst.tilt, error.tilt);
    keep(worst.heading, error.heading);
  }
  return worst;
}

inline AttitudeError worstError(const Rows& rows, const Smoother::Settings& settings = {}) {
  return worstError(rows, smoothed(rows, settings));
}

/// Degrees by which the heading's error changed from the first row to the last.
inline double drift(const Rows& rows, const Samples& samples) {
  const auto turn = [&](std::size_t i) {
    return toEigen(samples[i].quaternion) *
           toEigen(quaternionOf(rows[i].reference.value_or(std::array<double, 4>{}))).conjugate();
  };
  return attitudeError(fromEigen(turn(rows.size() - 1)), fromEigen(turn(0))).heading;
}

inline double shareFlagged(const Samples& samples, Flag flag) {
  const auto isFlagged = [flag](const SmoothedSample& sample) { return sample.status.has(flag); };
  return static_cast<double>(std::count_if(samples.begin(), samples.end(), isFlagged)) /
         static_cast<double>(samples.size());
}

inline void add(std::optional<Triple> Row::*sensor, const Vector3<double>& extra, double from, double until,
                Rows& rows) {
  for (Row& row : rows) {
    if (std::optional<Triple>& reading = row.*sensor; reading && row.time >= from && row.time < until) {
      *reading = {(*reading)[0] + extra.x, (*reading)[1] + extra.y, (*reading)[2] + extra.z};
    }
  }
}

inline Simulation sixAxes(const Motion& motion, double duration) {
  Simulation simulation = shortened("rest", duration);
  simulation.motion = motion;
  simulation.magnetometer = sensors::absent();
  return simulation;
}

/// Six axes in a copter of that drag, in 1/s, whose velocity is given. Its nose turns at a steady rate.
inline Simulation copterWith(const std::function<Eigen::Vector3d(double)>& velocity, double drag,
                             double yawRate) {
  return sixAxes(
      [=](double time) {
        constexpr double instant = 1e-3;  // s
        const Eigen::Vector3d acceleration =
            (velocity(time + instant) - velocity(time - instant)) / (2 * instant);
        const Eigen::Vector3d down =
            Eigen::AngleAxisd(-yawRate * time, Eigen::Vector3d::UnitZ()) *
            (Eigen::Vector3d(0, 0, units::g) - acceleration - velocity(time) * drag).normalized();
        return Pose{eulerRotation(-std::asin(down.y()), std::atan2(down.x(), down.z()), yawRate * time),
                    fromEigen(velocity(time))};
      },
      50);
}

inline Simulation dashingCopter() {
  return copterWith(
      [](double time) { return Eigen::Vector3d(7 * std::sin(0.2 * time), 5 * std::sin(0.45 * time + 1), 0); },
      0.3, 0.1);
}

}  // namespace dcm::tools::smoothing
