// Start-up, a timer and a console for any Cortex-M, by semihosting: it needs a debugger or an emulator.
#include "board.hpp"

#include <string.h>

using Function = void (*)();

// From memory.ld.
extern "C" char stackTop[], dataInFlash[], dataStart[], dataEnd[], bssEnd[];
extern "C" Function constructorsStart[], constructorsEnd[];

namespace {

enum Request : uint32_t { writeText = 0x04, stop = 0x18 };
enum Reason : uint32_t { failed = 0x20023, finished = 0x20026 };

void askHost(Request request, uintptr_t argument) {
  asm volatile("mov r0, %0; mov r1, %1; bkpt 0xAB" : : "r"(request), "r"(argument) : "r0", "r1", "memory");
}

void fault() { askHost(stop, failed); }

struct SysTick {
  uint32_t control;
  uint32_t reload;
  uint32_t current;
};

constexpr uint32_t interruptOnProcessorClock = 7;

volatile SysTick& sysTick() { return *reinterpret_cast<volatile SysTick*>(0xE000E010); }

volatile Function timerHandler;

void onSysTick() { timerHandler(); }

}  // namespace

extern "C" void reset() {
#ifdef __ARM_FP
  *reinterpret_cast<volatile uint32_t*>(0xE000ED88) |= 0xFU << 20;  // CPACR: allow floating point
#endif
  memcpy(dataStart, dataInFlash, static_cast<size_t>(dataEnd - dataStart));
  memset(dataEnd, 0, static_cast<size_t>(bssEnd - dataEnd));
  for (Function* constructor = constructorsStart; constructor != constructorsEnd; ++constructor) {
    (*constructor)();
  }
  run();
  askHost(stop, finished);
}

__attribute__((section(".vectors"), used)) const struct {
  char* stack;
  Function handlers[14];
  Function sysTickHandler;
} vectors = {stackTop, {reset, fault, fault}, onSysTick};

void startTimer(uint32_t cycles, Function handler) {
  timerHandler = handler;
  sysTick().reload = cycles - 1;
  sysTick().current = 0;
  sysTick().control = interruptOnProcessorClock;
}

void stopTimer() { sysTick().control = 0; }

void waitForInterrupt() { asm volatile("wfi" : : : "memory"); }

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
