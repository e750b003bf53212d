// Start-up and a console for any Cortex-M, by semihosting: it needs a debugger or an emulator.
#include "board.hpp"

#include <string.h>

extern "C" char stackTop[], dataInFlash[], dataStart[], dataEnd[], bssEnd[];  // from memory.ld

namespace {

enum Request : uint32_t { writeText = 0x04, stop = 0x18 };
enum Reason : uint32_t { failed = 0x20023, finished = 0x20026 };

void askHost(Request request, uintptr_t argument) {
  asm volatile("mov r0, %0; mov r1, %1; bkpt 0xAB" : : "r"(request), "r"(argument) : "r0", "r1", "memory");
}

void fault() { askHost(stop, failed); }

}  // namespace

extern "C" void reset() {
  memcpy(dataStart, dataInFlash, static_cast<size_t>(dataEnd - dataStart));
  memset(dataEnd, 0, static_cast<size_t>(bssEnd - dataEnd));
  run();
  askHost(stop, finished);
}

__attribute__((section(".vectors"), used)) const struct {
  char* stack;
  void (*handlers[3])();
} vectors = {stackTop, {reset, fault, fault}};

void print(const char* text) { askHost(writeText, reinterpret_cast<uintptr_t>(text)); }

void print(const char* label, int32_t number) {
  char digits[12] = {};
  char* first = digits + sizeof digits - 1;
  uint32_t rest = number < 0 ? 0 - static_cast<uint32_t>(number) : static_cast<uint32_t>(number);
  do {
    *--first = static_cast<char>('0' + rest % 10);
    rest /= 10;
  } while (rest != 0);
  print(label);
  print(number < 0 ? "-" : "");
  print(first);
}
