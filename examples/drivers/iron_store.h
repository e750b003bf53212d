// Keeps a learned hard iron in EEPROM, for the sketches. It is an example to copy, and no part of dcm's API.
//
// The record has nine bytes: the version, 1; x, y and z in quarters of a µT, each in 16 bits with the low
// byte first; and two Fletcher sums of those seven. One that a power cut has torn is passed over.
#pragma once

#include <dcm.h>

// The Arduino tools find a library by its #include, so __has_include cannot tell whether there is one.
#if defined(ARDUINO_ARCH_AVR) || defined(ARDUINO_ARCH_MEGAAVR) || defined(ARDUINO_ARCH_RENESAS_UNO) || \
    defined(TEENSYDUINO)
#include <EEPROM.h>
namespace store {
constexpr bool hasEeprom = true;
inline uint8_t readByte(int address) { return EEPROM.read(address); }
inline void writeByte(int address, uint8_t value) { EEPROM.update(address, value); }
inline void commit() {}
}  // namespace store
#elif defined(ARDUINO_ARCH_ESP32) || defined(ARDUINO_ARCH_ESP8266) || \
    (defined(ARDUINO_ARCH_RP2040) && !defined(ARDUINO_ARCH_MBED))
// Here the EEPROM is a copy in RAM of a block of flash.
#include <EEPROM.h>
namespace store {
constexpr bool hasEeprom = true;
inline uint8_t readByte(int address) {
  constexpr int wholeBlock = 4096;  // with less, what others keep further on would be lost
  if (EEPROM.length() == 0) {
    EEPROM.begin(wholeBlock);
  }
  return EEPROM.read(address);
}
inline void writeByte(int address, uint8_t value) { EEPROM.write(address, value); }
inline void commit() { EEPROM.commit(); }
}  // namespace store
#else
// Other boards learn afresh at each start, unless these are given some storage.
namespace store {
constexpr bool hasEeprom = false;
inline uint8_t readByte(int /*address*/) { return 0xFF; }
inline void writeByte(int /*address*/, uint8_t /*value*/) {}
inline void commit() {}
}  // namespace store
#endif

namespace store {

template <int Address = 0>
class HardIron {
 public:
  /// Gives the filter what was stored, if anything sound was.
  template <class Filter>
  bool load(Filter& filter) {
    dcm::Vector3<dcm::Field<typename Filter::Scalar>> iron;
    return read(iron) && filter.setHardIron(iron);
  }

  /// The same for a filter that learns none: take `iron` off each reading yourself.
  template <class Field>
  bool read(dcm::Vector3<Field>& iron) {
    for (uint8_t i = 0; i < sizeof record_; ++i) {
      bytes()[i] = readByte(Address + i);
    }
    if (record_.version != version || record_.sums != sums()) {
      record_.version = 0;
      return false;
    }
    Field parts[3];
    for (uint8_t axis = 0; axis < 3; ++axis) {
      parts[axis] = static_cast<Field>(Quarters::fromRaw(record_.parts[axis]));
    }
    iron = {parts[0], parts[1], parts[2]};
    return true;
  }

  /// Call it after each magnetometer sample. A byte takes 3 ms to write, so a call starts one at most.
  template <class Filter>
  void keep(const Filter& filter) {
    if (unwritten_ > 0) {
      --unwritten_;
      writeByte(Address + unwritten_, bytes()[unwritten_]);
      if (unwritten_ == 0) {
        commit();
      }
    } else if (filter.status().has(dcm::Flag::compassUncalibrated)) {
      wait_ = betweenLooks;
    } else if (--wait_ == 0) {
      wait_ = betweenLooks;
      offer(filter.hardIron().value);
    }
  }

 private:
  using Quarters = dcm::Fixed<int16_t, 2>;

  /// Every Arduino puts the low byte first.
  struct __attribute__((packed)) Record {
    uint8_t version;
    int16_t parts[3];
    uint16_t sums;
  };

  static constexpr uint8_t version = 1;
  static constexpr uint16_t leastChange = 4;  // quarters

  // In samples. At 100 Hz they are 5 s and 10 min: a cell lasts for 100,000 writes.
  static constexpr uint16_t betweenLooks = 500;
  static constexpr uint16_t betweenWrites = 60000;

  uint8_t* bytes() { return reinterpret_cast<uint8_t*>(&record_); }

  /// Modulo 256.
  uint16_t sums() {
    uint8_t first = 0;
    uint8_t second = 0;
    for (uint8_t i = 0; i < sizeof record_ - sizeof record_.sums; ++i) {
      first = static_cast<uint8_t>(first + bytes()[i]);
      second = static_cast<uint8_t>(second + first);
    }
    return static_cast<uint16_t>(uint16_t{second} << 8 | first);
  }

  /// Starts to write it, unless the record is close enough.
  template <class Field>
  void offer(const dcm::Vector3<Field>& iron) {
    const Field parts[] = {iron.x, iron.y, iron.z};
    Record next = {version, {}, 0};
    bool differs = record_.version != version;
    for (uint8_t axis = 0; axis < 3; ++axis) {
      next.parts[axis] = Quarters(parts[axis]).raw();
      const auto shifted = static_cast<uint16_t>(leastChange + next.parts[axis] - record_.parts[axis]);
      differs = differs || shifted > 2 * leastChange;
    }
    if (differs) {
      record_ = next;
      record_.sums = sums();
      unwritten_ = sizeof record_;
      wait_ = betweenWrites;
    }
  }

  Record record_ = {};
  uint8_t unwritten_ = 0;
  uint16_t wait_ = betweenLooks;
};

}  // namespace store
