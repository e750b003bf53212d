// H: each measurement as an innovation and a Jacobian. kalman/process_model.hpp says what θ and δv are.
#pragma once

#include "../models/observations.hpp"
#include "../models/travel.hpp"
#include "../tuning.hpp"
#include "measurement.hpp"

namespace dcm {
namespace detail {

template <class Loop>
struct MeasurementModels {
  using T = typename Loop::Scalar;
  using N = Rough<T>;
  using Z = Measurement<Loop>;

  /// z = one state itself
  template <class Block>
  static DCM_INLINE void direct(Z& z, Block block, int axis, N innovation, N variance) {
    z.innovation = innovation;
    z.noiseVariance = variance;
    z.jacobian.byAxis(block, axis, N(1));
  }

  /// z = θ about down + the bend. The offset shows only beside a source of true north.
  static DCM_INLINE void compass(Z& z, const CompassReading<T>& reading) {
    direct(z, state::Heading(), 0, reading.innovation, reading.variance);
    z.jacobian.by(state::FieldBend(), N(1));
    z.jacobian.by(state::Tilt(), reading.byTilt);
    z.jacobian.by(state::MagnetometerLatency(), reading.byLatency);
    z.jacobian.by(state::CompassOffset(), reading.seesOffset ? N(-1) : N());
  }

  /// A fix w, taken τ ago: z = δv + θ × (v then + g·τ) − δnorth·w − a·δτ. North and w multiply as complex
  /// numbers do.
  static DCM_SHARED void groundVelocity(Z& z, int axis, const VelocityFix<T>& fix, const Loop& loop) {
    direct(z, state::Velocity(), axis, partOf(fix.innovation, axis), fix.variance);
    Vector3<N> arm(-fix.since.x, -fix.since.y, fix.age * N(standardGravity));
    if (velocityFollowsTurn(loop)) {
      arm += Vector3<N>(velocityOf(loop));
    }
    const Vector3<N> byAttitude = cross(arm, unitVector<N>(axis));
    z.jacobian.by(state::Tilt(), byAttitude);
    z.jacobian.by(state::Heading(), fix.seesHeading ? byAttitude.z : N());
    const Vector2<N>& w = fix.byNorth;
    z.jacobian.by(state::North(), axis == 0 ? Vector2<N>(-w.x, w.y) : Vector2<N>(-w.y, -w.x));
    z.jacobian.by(state::GpsDelay(), -partOf(fix.acceleration, axis));
  }

  /// The variance of that model's next term, θ × (θ × v). Without it a few fixes would seem to settle any
  /// heading.
  static DCM_SHARED N beyondLinear(const Loop& loop) {
    const N ofTurn = loop.controller.headingVariance(loop) + loop.controller.tiltVariance(loop);
    return squared(smaller(ofTurn, N(tuning::vehicleTilt * tuning::vehicleTilt)) *
                   N(roughLength(loop.states[state::Velocity()])));
  }

  /// z = (δv + θ × v) down
  static DCM_INLINE void sinkRate(Z& z, N innovation, N variance, const Loop& loop) {
    direct(z, state::SinkRate(), 0, innovation, variance);
    if (velocityFollowsTurn(loop)) {
      const Vector2<N> v = loop.states[state::Velocity()];
      z.jacobian.by(state::Tilt(), Vector2<N>(v.y, -v.x));
    }
  }

  /// The travel along one of the vehicle's axes n, times `gain`: z = n·(δv − δw + θ × w) + (δm × travel)
  /// along it. Only a velocity over the ground can tell the wind w apart.
  static DCM_SHARED N travel(Z& z, int axis, N gain, const Loop& loop) {
    const Vector3<Unit<T>> along = vehicleAxis(axis, loop);
    const Vector3<N> n = Vector3<N>(along) * gain;
    z.jacobian.by(state::Velocity(), n);
    z.jacobian.by(state::SinkRate(), n.z);
    if (isAirborne(loop) && loop.now.hasGroundVelocity()) {
      const Vector2<N> wind = loop.states[state::Wind()];
      z.jacobian.by(state::Wind(), -n);
      z.jacobian.byAttitude(cross(Vector3<N>(wind.x, wind.y, N()), n));
    }
    return N(dot(along, travelOf(loop)));
  }

  /// With a speed of zero across the nose, this is the non-holonomic constraint. A forward speed that is only
  /// a guess shows nothing of the mounting.
  static DCM_SHARED void bodySpeed(Z& z, const BodySpeed<T>& reading, const Loop& loop) {
    z.innovation =
        reading.speed + reading.byAxle * N(loop.states[state::Axle()]) - travel(z, reading.axis, N(1), loop);
    z.noiseVariance = reading.variance;
    if (reading.axis != 0) {
      const N speed(forwardSpeed(loop));
      z.jacobian.byAxis(state::Mounting(), 3 - reading.axis, reading.axis == 1 ? speed : -speed);
      z.jacobian.by(state::Axle(), -reading.byAxle);
    }
  }

  /// The vehicle's forward or right axis n is level: z = (n + θ × n − δm × n) down.
  static DCM_SHARED void levelAxis(Z& z, int axis, N variance, const Loop& loop) {
    const Vector3<N> n(vehicleAxis(axis, loop));
    const N upright(vehicleAxis(2, loop).z);
    z.innovation = -n.z;
    z.noiseVariance = variance;
    z.jacobian.by(state::Tilt(), Vector2<N>(n.y, -n.x));
    z.jacobian.byAxis(state::Mounting(), 1 - axis, axis == 0 ? upright : -upright);
  }

  /// The acceleration a along the nose n is zero, times `gain`: z = n·(a − θ × g).
  static DCM_INLINE void surge(Z& z, const Period<T>& period, N gain, N variance, const Loop& loop) {
    const Vector2<N> n = Vector2<N>(horizontal(vehicleAxis(0, loop))) * gain;
    z.innovation = -dot(n, Vector2<N>(period.acceleration)) * N(1 / standardGravity);
    z.noiseVariance = variance;
    z.jacobian.by(state::Tilt(), Vector2<N>(n.y, -n.x));
  }

  /// Across a copter's thrust, the specific force f is drag: f + drag·travel = 0. Vibration in a derivative
  /// would pass for motion that shows the drag or the mounting, so only the clear share of each counts.
  static DCM_SHARED void rotorDrag(Z& z, int axis, const DragReading<T>& reading, const Loop& loop) {
    const N drag = dragOf(loop);
    const Vector3<N> force = inVehicle(reading.force, loop);
    const N speed = travel(z, axis, drag, loop);
    const N ofSpeed = loop.controller.velocityVariance(loop);
    z.innovation = -(partOf(force, axis) + drag * speed);
    z.noiseVariance =
        reading.variance + loop.states.variance(state::Drag()) * ofSpeed * N(tuning::dragTimesSpeed);
    z.jacobian.by(state::Drag(), speed * reading.clearShare);
    // The thrust also meets the drag along it. A speed that is only a guess shows nothing of the mounting.
    const N along(dot(vehicleAxis(2, loop), travelOf(loop)));
    const N doubt = N(1e-3F) + timesTwoTo<2>(ofSpeed);
    const N thrust = N(standardGravity) - (force.z + N(standardGravity)) * reading.clearShare -
                     drag * along * squared(along) / (squared(along) + doubt);
    z.jacobian.byAxis(state::Mounting(), 1 - axis, axis == 0 ? -thrust : thrust);
    z.jacobian.by(state::AccelerometerBias(), -loop.attitude.toBody(vehicleAxis(axis, loop)));
  }
};

}  // namespace detail
}  // namespace dcm
