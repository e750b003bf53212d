#include "simulation/motion.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <dcm/sensors/units.hpp>

namespace dcm::tools {
namespace {

using Vector = Vector3<double>;

using detail::pi;
using units::degree;

/// Two sines whose frequencies share no period: within ±1, and never quite repeating.
double sway(double time, double hertz, double phase) {
  const double angle = 2 * pi * hertz * time + phase;
  return 0.7 * std::sin(angle) + 0.3 * std::sin(2.236 * angle + phase);
}

/// 0 before `from`, 1 after `to`, with two continuous derivatives.
double ease(double time, double from, double to) {
  const double x = std::clamp((time - from) / (to - from), 0.0, 1.0);
  return x * x * x * (10 + x * (6 * x - 15));
}

template <class Velocity>
Vector acceleration(const Velocity& velocity, double time) {
  constexpr double step = 1e-4;  // s
  return (velocity(time + step) - velocity(time - step)) * (0.5 / step);
}

}  // namespace

Vector3<double> meanRate(const Motion& motion, double from, double to) {
  // Turns this short add as vectors do.
  constexpr double longestStep = 0.0026;  // s
  const int steps = static_cast<int>(std::ceil((to - from) / longestStep));
  Vector turn;
  Matrix3<double> before = motion(from).attitude;
  for (int step = 1; step <= steps; ++step) {
    const Matrix3<double> after = motion(from + (to - from) * step / steps).attitude;
    turn += turnBetween(before, after);
    before = after;
  }
  return turn * (1 / (to - from));
}

Vector3<double> specificForce(const Motion& motion, double time) {
  const auto velocity = [&](double t) { return motion(t).velocity; };
  return motion(time).attitude.transposed() * (acceleration(velocity, time) - Vector(0, 0, units::g));
}

namespace motions {

Motion resting(const Matrix3<double>& attitude) {
  return [=](double) { return Pose{attitude}; };
}

Motion spinning(const Vector3<double>& axis, const Schedule& rate, const Matrix3<double>& start) {
  return [=](double t) { return Pose{composed(start, rotationAbout(axis * rate.integral(t)))}; };
}

Motion handheld() {
  return [](double t) {
    const double moving = ease(t, 3, 5);
    return Pose{
        eulerRotation(0.05 + moving * 0.9 * sway(t, 0.21, 0.3), -0.03 + moving * 0.7 * sway(t, 0.17, 1.9),
                      0.6 + moving * 2.2 * sway(t, 0.06, 4.1)),
        Vector(sway(t, 0.53, 0.7), sway(t, 0.61, 2.9), sway(t, 0.43, 5.0)) * (0.45 * moving)};
  };
}

Motion walking() {
  return [](double t) {
    constexpr double stepsPerSecond = 1.8;
    const double step = 2 * pi * stepsPerSecond * t;
    const double course = 1 + 1.8 * sway(t, 0.02, 0.4);
    const Vector gait(1.3 + 0.12 * std::sin(step + 1), 0.12 * std::sin(step / 2), 0.22 * std::cos(step));
    return Pose{eulerRotation(0.05 * std::sin(step / 2 + 0.5) + 0.15 * sway(t, 0.11, 2.2),
                              0.45 + 0.025 * std::sin(step) + 0.15 * sway(t, 0.08, 3.7),
                              course + 0.06 * std::sin(step / 2)),
                eulerRotation(0, 0, course) * gait};
  };
}

Motion tumbling() {
  // Roll and pitch in degrees: the six faces of a cube, then twelve directions between them.
  static constexpr std::array<std::array<double, 2>, 18> holds{{{0, 0},
                                                                {90, 0},
                                                                {0, 90},
                                                                {180, 0},
                                                                {-90, 0},
                                                                {0, -90},
                                                                {45, 35},
                                                                {135, -35},
                                                                {-135, 35},
                                                                {-45, -35},
                                                                {-45, 35},
                                                                {-135, -35},
                                                                {135, 35},
                                                                {45, -35},
                                                                {180, 50},
                                                                {0, 50},
                                                                {0, -50},
                                                                {180, -50}}};
  const auto hold = [](double index) {
    constexpr double yawStep = 2.4;  // rad: the golden angle, which spreads the headings evenly
    const auto& [roll, pitch] = holds.at(static_cast<std::size_t>(index) % holds.size());
    return eulerRotation(roll * degree, pitch * degree, index * yawStep);
  };
  return [hold](double t) {
    const double index = std::floor(std::max(t - 3, 0.0) / 4);
    const double part = ease(t - 3 - 4 * index, 0, 2.5);
    const Matrix3<double> from = hold(index);
    return Pose{composed(from, rotationAbout(turnBetween(from, hold(index + 1)) * part)),
                Vector(sway(t, 0.5, 0.7), sway(t, 0.6, 2.9), sway(t, 0.4, 5.0)) * (0.3 * part * (1 - part))};
  };
}

Motion flying(const Flight& flight) {
  return [flight](double t) {
    constexpr double angleOfAttack = 3 * degree;
    const double airborne = flight.launch(t);
    const double bank = std::atan(flight.airspeed * flight.turnRate(t) / units::g);
    const Matrix3<double> path =
        eulerRotation(bank, flight.climb(t), flight.heading + flight.turnRate.integral(t));
    const Vector buffet = Vector(3 * sway(t, 0.37, 0.2), sway(t, 0.47, 2.4), sway(t, 0.29, 4.4)) * degree;
    const Vector gust = Vector(sway(t, 0.13, 1.1), sway(t, 0.11, 3.0), sway(t, 0.19, 5.2)) * 0.3;
    return Pose{composed(path, rotationAbout(Vector(0, angleOfAttack, 0) + buffet * airborne)),
                (path * Vector(flight.airspeed, 0, 0) + flight.wind + gust) * airborne, flight.wind + gust};
  };
}

Motion hovering() {
  const auto velocity = [](double t) {
    return Vector(7 * sway(t, 0.043, 0.5), 7 * sway(t, 0.053, 2.8), 1.2 * sway(t, 0.031, 2.2)) *
           ease(t, 3, 9);
  };
  return [velocity](double t) {
    constexpr double drag = 0.2;  // 1/s
    // The rotors push along the body's vertical, against gravity, inertia and drag.
    const Vector down =
        detail::normalized(Vector(0, 0, units::g) - acceleration(velocity, t) - velocity(t) * drag);
    const double yaw = -0.8 + 2 * sway(t, 0.015, 0) * ease(t, 3, 9);
    const Vector right = detail::normalized(cross(down, Vector(std::cos(yaw), std::sin(yaw), 0)));
    return Pose{Matrix3<double>(cross(right, down), right, down).transposed(), velocity(t)};
  };
}

Motion driving(const Schedule& speed, const Schedule& turnRate, double heading) {
  return [=](double t) {
    constexpr double lean = 0.006;  // rad of body roll for each m/s² sideways
    const double kilometres = speed.integral(t) / 1000;
    const double roll = 0.02 * sway(kilometres, 5, 1) - lean * speed(t) * turnRate(t);
    const Matrix3<double> attitude =
        eulerRotation(roll, 0.04 * sway(kilometres, 2, 0), heading + turnRate.integral(t));
    return Pose{attitude, attitude * Vector(speed(t), 0, 0)};
  };
}

Motion joinedAt(double seconds, const Motion& motion) {
  return [=](double t) { return motion(t + seconds); };
}

Motion offsetBy(const Vector3<double>& offset, const Motion& motion) {
  return [offset, motion](double time) {
    constexpr double moment = 0.005;
    Pose pose = motion(time);
    pose.velocity += pose.attitude * cross(meanRate(motion, time - moment, time + moment), offset);
    return pose;
  };
}

Motion mountedAt(const Matrix3<double>& sensorToBody, const Motion& motion) {
  return [=](double t) {
    Pose pose = motion(t);
    pose.attitude = composed(pose.attitude, sensorToBody);
    return pose;
  };
}

}  // namespace motions
}  // namespace dcm::tools
