// What a program needs of an emulated chip: the emulator's standard input and output, and a counter.
#pragma once

#include <stddef.h>
#include <stdint.h>

namespace board {

/// False at the end of the input.
bool read(void* bytes, size_t size);

/// Four bytes, the lowest first.
void write(int32_t word);

/// Calls the function, and has its cost written as a word. Under callgrind the cost is in the profile
/// instead.
void measure(void (*function)(const void*), const void* argument);

/// Goes round 250 times: 501 instructions more than an empty function, or 750 cycles on AVR.
void knownLoop(const void* unused);

/// The most bytes of stack that a measured call has written to, on ARM. The AVR's emulator finds its own.
int32_t deepestStack();

[[noreturn]] void stop();

}  // namespace board
