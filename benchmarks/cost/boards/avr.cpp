// An ATmega328P in avr_runner.cpp.
#include "avr_ports.hpp"
#include "board.hpp"

namespace board {

static volatile uint8_t& port(uint16_t address) { return *reinterpret_cast<volatile uint8_t*>(address); }

bool read(void* bytes, size_t size) {
  for (size_t i = 0; i < size; ++i) {
    static_cast<uint8_t*>(bytes)[i] = port(dataPort);
  }
  return port(endPort) == 0;
}

void write(int32_t word) {
  for (int shift = 0; shift < 32; shift += 8) {
    port(dataPort) = static_cast<uint8_t>(word >> shift);
  }
}

void measure(void (*function)(const void*), const void* argument) {
  port(commandPort) = startCounting;
  function(argument);
  port(commandPort) = stopCounting;
}

void knownLoop(const void* /*unused*/) { asm volatile("ldi r24, 250\n 1: dec r24\n brne 1b" : : : "r24"); }

int32_t deepestStack() { return 0; }

void stop() {
  for (;;) {
    port(commandPort) = leave;
  }
}

}  // namespace board
