// A Cortex-M in QEMU, where `-icount shift=10` makes every instruction take 1.024 µs of SysTick's time.
#include "board.hpp"

namespace {

enum Request : uint32_t { openFile = 0x01, writeFile = 0x05, readFile = 0x06, leave = 0x18 };
enum Reason : uint32_t { failed = 0x20023, finished = 0x20026 };
enum Mode : uint32_t { forReading = 0, forWriting = 4 };

struct SysTick {
  uint32_t control;
  uint32_t reload;
  uint32_t current;
};

constexpr uint32_t tickMask = 0xFFFFFF;
constexpr uint32_t onProcessorClock = 5;
constexpr uint32_t ticksPerThousand = 1024 * BOARD_MEGAHERTZ;

volatile SysTick& sysTick() { return *reinterpret_cast<volatile SysTick*>(0xE000E010); }

uint32_t semihost(Request request, uint32_t argument) {
  register uint32_t r0 asm("r0") = request;
  register uint32_t r1 asm("r1") = argument;
  asm volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
  return r0;
}

uint32_t semihost(Request request, uint32_t first, uint32_t second, uint32_t third) {
  const uint32_t block[] = {first, second, third};
  return semihost(request, reinterpret_cast<uint32_t>(block));
}

uint32_t console(Mode mode) { return semihost(openFile, reinterpret_cast<uint32_t>(":tt"), mode, 3); }

constexpr char paint = 0x5A;

__attribute__((always_inline)) inline char* stackPointer() {
  char* pointer;
  asm volatile("mov %0, sp" : "=r"(pointer));
  return pointer;
}

const char* measuredFrom;  ///< The stack pointer before a measured call.

void fault() { semihost(leave, failed); }

}  // namespace

extern "C" {

using Function = void (*)();

// From arm.ld.
extern char stackTop[], dataInFlash[], dataStart[], dataEnd[], bssEnd[];
extern Function constructorsStart[], constructorsEnd[];

int run() asm("main");

void reset() {
#ifdef __ARM_FP
  *reinterpret_cast<volatile uint32_t*>(0xE000ED88) |= 0xFU << 20;  // CPACR: allow floating point
#endif
  // Byte by byte, or an empty program would link memcpy and memset, and a filter would get them for free.
  const char* source = dataInFlash;
  for (volatile char* byte = dataStart; byte != bssEnd; ++byte) {
    *byte = byte < dataEnd ? *source++ : '\0';
  }
  for (volatile char* byte = bssEnd; byte != stackPointer(); ++byte) {
    *byte = paint;
  }
  for (Function* constructor = constructorsStart; constructor != constructorsEnd; ++constructor) {
    (*constructor)();
  }
  sysTick().reload = tickMask;
  sysTick().current = 0;
  sysTick().control = onProcessorClock;
  run();
}

__attribute__((section(".vectors"), used)) const struct {
  char* stack;
  Function handlers[3];
} vectors = {stackTop, {reset, fault, fault}};
}

namespace board {

bool read(void* bytes, size_t size) {
  static const uint32_t input = console(forReading);
  return semihost(readFile, input, reinterpret_cast<uint32_t>(bytes), size) == 0;
}

void write(int32_t word) {
  static const uint32_t output = console(forWriting);
  semihost(writeFile, output, reinterpret_cast<uint32_t>(&word), sizeof word);
}

void measure(void (*function)(const void*), const void* argument) {
  measuredFrom = stackPointer();
  const uint32_t before = sysTick().current;
  function(argument);
  const uint64_t ticks = (before - sysTick().current) & tickMask;
  write(static_cast<int32_t>((ticks * 1000 + ticksPerThousand / 2) / ticksPerThousand));
}

void knownLoop(const void* /*unused*/) {
  asm volatile(".syntax unified\n movs r0, #250\n 1: subs r0, #1\n bne 1b" : : : "r0", "cc");
}

int32_t deepestStack() {
  const volatile char* touched = bssEnd;
  while (*touched == paint) {
    ++touched;
  }
  return measuredFrom - touched;
}

void stop() {
  for (;;) {
    semihost(leave, finished);
  }
}

}  // namespace board
