// Behaves as the EEPROM of the ESP32's and the Pico's cores does: it is nothing before begin(), it lasts only
// after commit(), and what lies beyond its size is lost.
#pragma once

#include <cstdint>
#include <vector>

static struct {
  std::vector<uint8_t> flash;
  std::vector<uint8_t> copy;
  int commits = 0;

  void begin(std::size_t size) {
    copy = flash;
    copy.resize(size, 0xFF);
  }
  std::size_t length() const { return copy.size(); }
  uint8_t read(std::size_t address) const { return address < length() ? copy[address] : 0; }
  void write(std::size_t address, uint8_t value) {
    if (address < length()) {
      copy[address] = value;
    }
  }
  void commit() {
    flash = copy;
    ++commits;
  }
} EEPROM;
