// What bus.h gives, from an ATmega's own I²C unit, in 2 KB less flash than Wire takes. It relies on the
// pull-up resistors that breakout boards have.
#pragma once

#include <Arduino.h>
#include <util/twi.h>

namespace bus {

inline void begin() {
  constexpr uint32_t clock = 400000;  // Hz
  TWSR = 0;
  TWBR = (F_CPU / clock - 16) / 2;
}

/// Does one step of a transfer, and gives its status. After some 25 ms it gives up, and resets the unit.
__attribute__((noinline)) inline uint8_t step(uint8_t command) {
  TWCR = command | _BV(TWINT) | _BV(TWEN);
  for (uint16_t patience = UINT16_MAX; patience != 0; --patience) {
    const uint8_t control = TWCR;
    if (command == _BV(TWSTO) ? !(control & _BV(TWSTO)) : (control & _BV(TWINT)) != 0) {
      return TW_STATUS;
    }
  }
  TWCR = 0;
  return TW_BUS_ERROR;
}

/// Whether the chip acknowledges it.
__attribute__((noinline)) inline bool send(uint8_t byte) {
  TWDR = byte;
  const uint8_t status = step(0);
  return status == TW_MT_SLA_ACK || status == TW_MT_DATA_ACK || status == TW_MR_SLA_ACK;
}

inline bool start(uint8_t address, uint8_t direction) {
  return step(_BV(TWSTA)) != TW_BUS_ERROR && send(static_cast<uint8_t>(address << 1 | direction));
}

/// The registers of one chip.
struct Registers {
  uint8_t address;

  bool write(uint8_t reg, uint8_t value) const {
    const bool isDone = start(address, TW_WRITE) && send(reg) && send(value);
    step(_BV(TWSTO));
    return isDone;
  }

  bool read(uint8_t first, uint8_t* bytes, uint8_t count) const {
    bool isDone = start(address, TW_WRITE) && send(first) && start(address, TW_READ);
    while (isDone && count-- > 0) {
      isDone = count > 0 ? step(_BV(TWEA)) == TW_MR_DATA_ACK : step(0) == TW_MR_DATA_NACK;
      *bytes++ = TWDR;
    }
    step(_BV(TWSTO));
    return isDone;
  }
};

}  // namespace bus
