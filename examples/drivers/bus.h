// I²C on any Arduino core, for the sketches. It is an example to copy, and no part of dcm's API.
#pragma once

#include <Arduino.h>

// With 32 KB of flash, the filter needs the room that Wire takes. Define BUS_USES_WIRE to have it all the
// same.
#if defined(TWCR) && FLASHEND < 0x8000 && !defined(BUS_USES_WIRE)
#include "bus_avr.h"
#else
#include <Wire.h>

namespace bus {

/// Where the core can, it gives up on a stalled transfer and resets the bus, which would else stay stuck. No
/// macro tells which cores can, so the compiler chooses between these two.
template <class Bus>
auto limitWaiting(Bus& wire, int /*preferred*/) -> decltype(wire.setWireTimeout(0, true), void()) {
  constexpr uint32_t timeout = 25000;  // µs
  wire.setWireTimeout(timeout, true);
}

template <class Bus>
void limitWaiting(Bus& /*wire*/, long /*otherwise*/) {}

inline void begin() {
  Wire.begin();
  Wire.setClock(400000);
  limitWaiting(Wire, 0);
}

/// The registers of one chip.
struct Registers {
  uint8_t address;

  bool write(uint8_t reg, uint8_t value) const {
    const uint8_t bytes[] = {reg, value};
    Wire.beginTransmission(address);
    Wire.write(bytes, sizeof bytes);
    return Wire.endTransmission() == 0;
  }

  bool read(uint8_t first, uint8_t* bytes, uint8_t count) const {
    Wire.beginTransmission(address);
    Wire.write(first);
    // On megaAVR, requestFrom is ambiguous for two bytes.
    if (Wire.endTransmission(false) != 0 || Wire.requestFrom(int{address}, int{count}) != count) {
      return false;
    }
    for (uint8_t i = 0; i < count; ++i) {
      bytes[i] = static_cast<uint8_t>(Wire.read());
    }
    return true;
  }
};

}  // namespace bus
#endif
