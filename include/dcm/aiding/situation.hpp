#pragma once

#include "../policy/period.hpp"
#include "../policy/settings.hpp"

namespace dcm {
namespace detail {

/// The sources, the better after the worse.
enum class Rank : uint8_t {
  none,
  gravity,
  compass,
  vehicle,
  speedSensor,
  reportedVelocity,  ///< by a corrector of the user's
  gps,
  instrument,  ///< an external heading, or a tilt or a heading of the user's
  user,        ///< a call that sets the attitude
};

DCM_INLINE void raiseTo(Rank& best, Rank rank) { best = rank > best ? rank : best; }

/// What the sources testify before any of them is fused. It is all that one corrector learns of another.
struct Situation {
  Rank tilt = Rank::none;            ///< the best source that sees the tilt, and agrees with the estimate
  Rank heading = Rank::none;         ///< the same for the heading
  Rank velocity = Rank::none;        ///< the best that says what the velocity is. With none, it is about zero
  Vehicle measured = Vehicle::free;  ///< whose speed a sensor gives: a car's or a plane's
  Vehicle vehicle = Vehicle::free;   ///< whose model holds
  bool isUnderWay = false;           ///< a velocity over the ground shows more than creeping
  bool stands = false;               ///< one is live, and is not fused until the tilt has settled
  bool mayBeUnderWay = false;        ///< the very first one shows motion, and may be a stray
  bool refutesVehicle = false;       ///< the heading has failed its trial, and the model may have led to it

  DCM_INLINE bool isAided() const { return velocity != Rank::none; }
  DCM_INLINE bool hasGroundVelocity() const { return velocity >= Rank::reportedVelocity; }
  DCM_INLINE bool seesHeading() const { return heading != Rank::none; }

  /// GPS shows the gyro's bias about the vertical, and so do wheels at a measured speed.
  DCM_INLINE bool travelShowsBias() const {
    return velocity == Rank::gps || (vehicle == Vehicle::car && velocity > Rank::vehicle);
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(tilt, heading, velocity, measured, vehicle, isUnderWay, stands, mayBeUnderWay, refutesVehicle);
  }
};

}  // namespace detail
}  // namespace dcm
