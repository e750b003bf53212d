// The three general-purpose registers through which an AVR program talks to avr_runner.cpp.
#pragma once

#include <stdint.h>

namespace board {

constexpr uint16_t commandPort = 0x3E;  ///< GPIOR0: takes a Command
constexpr uint16_t dataPort = 0x4A;     ///< GPIOR1: the next byte of input, or one of output
constexpr uint16_t endPort = 0x4B;      ///< GPIOR2: not zero once a read has run past the input

enum Command : uint8_t { startCounting = 1, stopCounting, leave };

}  // namespace board
