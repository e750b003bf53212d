// Runs a filter over simulated samples, and measures how it did.
#pragma once

#include <iosfwd>
#include <limits>

#include "any_filter.hpp"
#include "precision.hpp"
#include "replay/attitude_error.hpp"
#include "simulation/simulator.hpp"

namespace dcm::test {

using tools::AttitudeError;
using tools::eulerRotation;
using tools::Motion;
using tools::Simulation;
namespace motions = tools::motions;
namespace sensors = tools::sensors;

constexpr double forever = std::numeric_limits<double>::infinity();
constexpr double notANumber = std::numeric_limits<double>::quiet_NaN();
constexpr double gravity = 9.81;  // m/s², as simulated

/// What the sensors give at one time.
struct Sample {
  double time = 0;
  double dt = 0;
  Vector rate, force;
  std::optional<Vector> field, gps;
  std::optional<double> airspeed, wheelSpeed, heading;
  Quaternion<double> truth;
};

/// Samples, and the settings that a user would choose for them.
struct Recording {
  std::vector<Sample> samples;
  Setup setup;

  /// The first sample at or after a time.
  std::size_t indexAt(double time) const;
  /// A copy with `change` made to every sample from one time up to another.
  Recording changed(double from, double to, const std::function<void(Sample&)>& change) const;
  Recording withoutMagnetometer(double from = 0, double to = forever) const;
  Recording withoutGps(double from = 0, double to = forever) const;
};

/// Nine axes at 100 Hz, with the simulator's usual noise and bias, and a seed that differs with `variant`.
Simulation nineAxes(Motion motion, double duration, int variant = 0);

/// The same with GPS, and shaken by a motor.
Simulation onVehicle(Motion motion, double duration, int variant = 0);

/// No noise, bias or scale error in the gyro, the accelerometer or the magnetometer.
Simulation flawless(Motion motion, double duration);

Recording record(const Simulation& simulation, Vehicle vehicle = Vehicle::free);

void feed(AnyFilter& filter, const Sample& sample);
/// All of a sample but the gyro and the accelerometer.
void feedReferences(AnyFilter& filter, const Sample& sample);

/// Which angle of an error.
using Part = double AttitudeError::*;
constexpr Part total = &AttitudeError::total;
constexpr Part tilt = &AttitudeError::tilt;
constexpr Part heading = &AttitudeError::heading;

/// The greatest value of a measure, and when it came, if that is known.
struct Peak {
  Peak(double greatest, std::optional<double> when = {}) : value(greatest), time(when) {}
  operator double() const { return value; }

  double value;
  std::optional<double> time;
};

std::ostream& operator<<(std::ostream& stream, const Peak& peak);

/// What a filter made of each sample. Angles are in degrees. A span of time that holds no sample throws, and
/// an estimate that is not a number has an infinite error, so neither can pass a check.
class Trace {
 public:
  Trace(AnyFilter& filter, const Recording& recording);
  Trace(const Kind& kind, const Recording& recording) : Trace(*kind.make(recording.setup), recording) {}

  Peak worst(Part part, double from, double to = forever) const;
  /// The error of the first estimate at or after a time.
  double at(Part part, double time) const;
  /// Against another run, at the times that the two share.
  Peak worstAgainst(const Trace& other, Part part, double from, double to = forever) const;
  /// The most that the estimate moves in one sample, beyond what the device did.
  Peak largestJump(Part part, double from, double to = forever) const;
  /// How far the error moves from what it was at first.
  Peak drift(Part part, double from, double to = forever) const;

  /// The share of the samples, from 0 to 1, after which a flag was up.
  double share(Flag flag, double from, double to = forever) const;

  /// The share of the samples in which the error was over twice the stated uncertainty.
  double shareUnderstated(Part part, double from, double to = forever) const;

  const Outputs& last() const { return last_; }

 private:
  struct Step {
    double time;
    Quaternion<double> estimate;
    Quaternion<double> error;  ///< in the earth's axes
    Status status;
    Vector2<double> uncertainty;
  };

  /// The greatest of `measure(index)` over a span; it returns a negative number to pass a step over.
  Peak greatest(double from, double to, const std::function<double(std::size_t)>& measure) const;
  std::size_t indexAt(double time) const;

  std::vector<Step> steps_;
  Outputs last_;
};

double norm(const Vector& v);
/// The largest element of R·Rᵀ − I, or infinity for a mirror image or what is not a number.
double distanceFromRotation(const Matrix3<double>& matrix);
/// In degrees.
double angleBetween(const Quaternion<double>& a, const Quaternion<double>& b, Part part = total);

}  // namespace dcm::test
