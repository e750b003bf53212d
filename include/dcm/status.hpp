#pragma once

#include <stdint.h>

#include "arithmetic/compiler.hpp"

namespace dcm {

/// What the filter has to say. A flag about a sample holds until the same sensor's next one.
enum class Flag : uint8_t {
  settling,                ///< The attitude is not to be trusted yet, after a start or an upset.
  atRest,                  ///< The device is still, and the gyro bias is being measured.
  badTimeStep,             ///< The step was not a positive number. The gyro sample was left out.
  gap,                     ///< The step was longer than 0.25 s.
  badGyro,                 ///< Not a number, or beyond 70 rad/s. The rate before it stood in.
  gyroSaturated,           ///< At the end of `gyroRange`.
  badAccelerometer,        ///< Not a number, zero, or beyond 32 g. Left out.
  accelerometerSaturated,  ///< At the end of `accelerometerRange`.
  badMagnetometer,         ///< Not a number, or zero. Left out.
  magneticDisturbance,     ///< The field is not the one learned so far, and is being ignored.
  badGps,                  ///< Not a number, or far from what the accelerometer allows. Left out.
  gpsLost,                 ///< There were fixes, and there has been none for a while.
  badSpeed,                ///< The same as badGps, for airspeed and wheel speed.
  badHeading,              ///< The external heading was not an angle, or is far from the estimate. Left out.
  attitudeReset,           ///< The attitude was set afresh since the last gyro sample, by `lastReset()`.
  gyroFrozen,              ///< The gyro repeats one reading while gravity moves.
  magnetometerFrozen,      ///< The magnetometer repeats one reading while the device turns. Left out.
  compassOutvoted,         ///< GPS or an external heading contradicts the compass. Left out.
  compassUncalibrated,     ///< The hard iron is not known well enough yet to trust the compass.
  badReport,               ///< What a corrector of the user's reported was not a number, or wild. Left out.
  vehicleMismatch,         ///< The motion does not fit `vehicle`. But for a skid, the body counts as free.
};

/// A set of flags.
class Status {
 public:
  constexpr Status() : low_(0), high_(0) {}
  explicit constexpr Status(Flag flag)
      : low_(isLow(flag) ? bitOf(flag) : 0), high_(static_cast<uint8_t>(isLow(flag) ? 0 : bitOf(flag))) {}

  DCM_INLINE constexpr bool has(Flag flag) const { return ((isLow(flag) ? low_ : high_) & bitOf(flag)) != 0; }

  /// Bit n is the flag whose value is n.
  constexpr uint32_t bits() const { return low_ | static_cast<uint32_t>(high_) << 16; }

  DCM_INLINE void set(Flag flag, bool raised = true) {
#if defined(__AVR__)
    uint8_t& byte = reinterpret_cast<uint8_t*>(this)[static_cast<unsigned>(flag) / 8];
    const auto bit = static_cast<uint8_t>(1U << (static_cast<unsigned>(flag) % 8));
    byte = static_cast<uint8_t>(raised ? byte | bit : byte & ~bit);
#else
    if (isLow(flag)) {
      low_ = static_cast<uint16_t>(raised ? low_ | bitOf(flag) : low_ & ~bitOf(flag));
    } else {
      high_ = static_cast<uint8_t>(raised ? high_ | bitOf(flag) : high_ & ~bitOf(flag));
    }
#endif
  }

  /// The flags that either has.
  DCM_INLINE Status operator|(Status other) const {
    other.low_ |= low_;
    other.high_ |= high_;
    return other;
  }

  /// Saved in 32 bits, which leaves room for more flags.
  template <class Archive>
  void archive(Archive& fields) {
    uint32_t saved = bits();
    fields(saved);
    if (saved != bits()) {
      low_ = static_cast<uint16_t>(saved);
      high_ = static_cast<uint8_t>(saved >> 16);
    }
  }

 private:
  // In two parts, so that an 8-bit chip never handles all the bits to change one.
  static DCM_INLINE constexpr bool isLow(Flag flag) { return static_cast<unsigned>(flag) < 16; }
  static DCM_INLINE constexpr uint16_t bitOf(Flag flag) {
    return static_cast<uint16_t>(1U << (static_cast<unsigned>(flag) % 16));
  }

  uint16_t low_;
  uint8_t high_;
};

/// The flag's name as the source spells it, or an empty string past the last flag.
inline const char* name(Flag flag) {
  static const char* const names[] = {"settling",
                                      "atRest",
                                      "badTimeStep",
                                      "gap",
                                      "badGyro",
                                      "gyroSaturated",
                                      "badAccelerometer",
                                      "accelerometerSaturated",
                                      "badMagnetometer",
                                      "magneticDisturbance",
                                      "badGps",
                                      "gpsLost",
                                      "badSpeed",
                                      "badHeading",
                                      "attitudeReset",
                                      "gyroFrozen",
                                      "magnetometerFrozen",
                                      "compassOutvoted",
                                      "compassUncalibrated",
                                      "badReport",
                                      "vehicleMismatch"};
  const auto index = static_cast<unsigned>(flag);
  return index < sizeof(names) / sizeof(names[0]) ? names[index] : "";
}

}  // namespace dcm
