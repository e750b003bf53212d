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
  badHeading,              ///< The external heading was not an angle. Left out.
};

/// A set of flags.
class Status {
 public:
  constexpr Status() : bits_(0) {}
  explicit constexpr Status(Flag flag) : bits_(static_cast<uint16_t>(bitOf(flag))) {}

  DCM_INLINE constexpr bool has(Flag flag) const { return (bits_ & bitOf(flag)) != 0; }

  /// Bit n is the flag whose value is n.
  constexpr uint32_t bits() const { return bits_; }

  DCM_INLINE void set(Flag flag, bool raised = true) {
    bits_ = static_cast<uint16_t>(raised ? bits_ | bitOf(flag) : bits_ & ~bitOf(flag));
  }

  /// Saved in 32 bits, which leaves room for more flags.
  template <class Archive>
  void archive(Archive& fields) {
    uint32_t saved = bits_;
    fields(saved);
    if (saved != bits_) {
      bits_ = static_cast<uint16_t>(saved);
    }
  }

 private:
  static DCM_INLINE constexpr unsigned bitOf(Flag flag) { return 1U << static_cast<unsigned>(flag); }

  uint16_t bits_;
};

/// The flag's name as the source spells it, or an empty string past the last flag.
inline const char* name(Flag flag) {
  static const char* const names[] = {"settling",         "atRest",
                                      "badTimeStep",      "gap",
                                      "badGyro",          "gyroSaturated",
                                      "badAccelerometer", "accelerometerSaturated",
                                      "badMagnetometer",  "magneticDisturbance",
                                      "badGps",           "gpsLost",
                                      "badSpeed",         "badHeading"};
  const auto index = static_cast<unsigned>(flag);
  return index < sizeof(names) / sizeof(names[0]) ? names[index] : "";
}

}  // namespace dcm
