#pragma once

#include <dcm/geometry/matrix.hpp>
#include <functional>

#include "simulation/rotations.hpp"
#include "simulation/schedule.hpp"

namespace dcm::tools {

/// Where a body points and how it moves at one moment. Forward-right-down and north-east-down.
struct Pose {
  Matrix3<double> attitude;
  Vector3<double> velocity = {};  ///< m/s over the ground
  Vector3<double> wind = {};      ///< m/s, where the air goes
};

/// A pose for every time in seconds, negative times too. It should be continuous: the rate and the specific
/// force are its derivatives, which keeps them consistent with it.
using Motion = std::function<Pose(double time)>;

/// The mean angular rate between two times: rad/s in body axes.
Vector3<double> meanRate(const Motion& motion, double from, double to);

/// What a perfect accelerometer reads at one moment: m/s² in body axes.
Vector3<double> specificForce(const Motion& motion, double time);

namespace motions {

Motion resting(const Matrix3<double>& attitude = {});

/// Turns about a unit axis of the body at the scheduled rad/s.
Motion spinning(const Vector3<double>& axis, const Schedule& rate, const Matrix3<double>& start = {});

/// Lies still for 3 s, then is waved about at up to 150°/s and 0.4 g.
Motion handheld();

/// Carried at 1.3 m/s along a winding path, from before the start.
Motion walking();

/// Lies still for 3 s, then is turned over by hand, and held still for 1.5 s in every 4 s. The first 24 s
/// put each axis up and down, and 72 s cover the sphere.
Motion tumbling();

/// A fixed-wing aircraft in coordinated flight through light turbulence.
struct Flight {
  double airspeed = 16;  ///< m/s
  double heading = 0;    ///< rad, at the start
  Schedule turnRate;     ///< rad/s; the bank follows from it
  Schedule climb;        ///< rad, of the path through the air
  Schedule launch = 1;   ///< 0 while held still on the ground, 1 in flight
  Vector3<double> wind;  ///< m/s, where the air goes
};
Motion flying(const Flight& flight);

/// Takes off after 3 s, then flies at up to 9 m/s in directions that have nothing to do with its heading.
Motion hovering();

/// A car on a gently rolling road, at the scheduled m/s (negative in reverse) and rad/s.
Motion driving(const Schedule& speed, const Schedule& turnRate, double heading = 0);

/// The same motion, entered `seconds` after its start.
Motion joinedAt(double seconds, const Motion& motion);

/// The same motion, seen by a sensor that is fixed to the body at an angle.
Motion mountedAt(const Matrix3<double>& sensorToBody, const Motion& motion);

/// The same motion, at a point that is `offset` metres from the body's origin, in its axes.
Motion offsetBy(const Vector3<double>& offset, const Motion& motion);

}  // namespace motions
}  // namespace dcm::tools
