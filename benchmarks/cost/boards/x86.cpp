// The host, by itself or under callgrind.
#include <cstdio>
#include <cstdlib>

#include "board.hpp"

/// Callgrind counts inside this function, and writes a profile each time that it returns.
extern "C" __attribute__((noinline)) void counted(void (*function)(const void*), const void* argument) {
  function(argument);
  asm volatile("");  // no tail call
}

namespace board {

bool read(void* bytes, size_t size) { return std::fread(bytes, size, 1, stdin) == 1; }

void write(int32_t word) { std::fwrite(&word, sizeof word, 1, stdout); }

void measure(void (*function)(const void*), const void* argument) { counted(function, argument); }

void knownLoop(const void* /*unused*/) {
#ifdef __x86_64__
  asm volatile("mov $250, %%eax\n 1: dec %%eax\n jnz 1b" : : : "eax", "cc");
#endif
}

int32_t deepestStack() { return 0; }

void stop() { std::exit(0); }

}  // namespace board
