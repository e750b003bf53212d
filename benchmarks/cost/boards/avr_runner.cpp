// avr-runner FIRMWARE NOTES < INPUT > OUTPUT
// Runs a program for the ATmega328P in simavr. NOTES gets "stack BYTES", the deepest that a counted call
// went, and "ADDRESS CYCLES" for each instruction that ran while counting.
#include <sim_avr.h>
#include <sim_elf.h>
#include <sim_io.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include "avr_ports.hpp"

namespace {

// More than the chip has, so that a filter that would not fit is counted too. targets.sh links for these.
constexpr uint32_t flashSize = 0x20000;
constexpr uint16_t ramEnd = 0x10FF;

struct Counter {
  bool counting = false;
  bool finished = false;
  avr_cycle_count_t start = 0;
  int stackStart = 0;
  int deepest = 0;
  std::vector<uint64_t> cycles = std::vector<uint64_t>(flashSize);
};

int stackPointer(const avr_t* avr) { return avr->data[R_SPL] | avr->data[R_SPH] << 8; }

void onCommand(avr_t* avr, avr_io_addr_t /*port*/, uint8_t command, void* context) {
  Counter& counter = *static_cast<Counter*>(context);
  counter.counting = command == board::startCounting;
  counter.finished = command == board::leave;
  if (command == board::startCounting) {
    counter.start = avr->cycle;
    counter.stackStart = stackPointer(avr);
  } else if (command == board::stopCounting) {
    const auto cycles = static_cast<uint32_t>(avr->cycle - counter.start);
    std::fwrite(&cycles, sizeof cycles, 1, stdout);
  }
}

uint8_t onInput(avr_t* avr, avr_io_addr_t /*port*/, void* /*context*/) {
  const int byte = std::getchar();
  avr->data[board::endPort] = byte == EOF ? 1 : 0;
  return static_cast<uint8_t>(byte);
}

void onOutput(avr_t* /*avr*/, avr_io_addr_t /*port*/, uint8_t byte, void* /*context*/) { std::putchar(byte); }

/// The stack pointer is set a byte at a time, and means nothing until the low one has followed the high one.
bool isSettingStack(const avr_t* avr, avr_flashaddr_t address, bool was) {
  const int opcode = (avr->flash[address] | avr->flash[address + 1] << 8) & 0xFE0F;
  constexpr int outHigh = 0xBE0E;
  constexpr int outLow = 0xBE0D;
  return opcode == outHigh || (was && opcode != outLow);
}

bool run(avr_t* avr, Counter& counter) {
  bool settingStack = false;
  while (!counter.finished) {
    const avr_flashaddr_t address = avr->pc;
    const avr_cycle_count_t before = avr->cycle;
    if (avr_run(avr) != cpu_Running) {
      return false;
    }
    if (counter.counting) {
      counter.cycles[address] += avr->cycle - before;
      settingStack = isSettingStack(avr, address, settingStack);
      if (!settingStack) {
        counter.deepest = std::max(counter.deepest, counter.stackStart - stackPointer(avr));
      }
    }
  }
  return true;
}

void logErrors(avr_t* /*avr*/, int level, const char* format, va_list arguments) {
  if (level <= LOG_ERROR) {
    std::vfprintf(stderr, format, arguments);
  }
}

}  // namespace

int main(int argc, char** argv) {
  avr_global_logger_set(logErrors);
  elf_firmware_t firmware{};
  std::FILE* notes = argc == 3 ? std::fopen(argv[2], "w") : nullptr;
  if (notes == nullptr || elf_read_firmware(argv[1], &firmware) != 0) {
    std::fputs("usage: avr-runner FIRMWARE NOTES < INPUT > OUTPUT\n", stderr);
    return 2;
  }

  avr_t* avr = avr_make_mcu_by_name("atmega328p");
  avr->flashend = flashSize - 1;
  avr->ramend = ramEnd;
  avr_init(avr);
  avr_load_firmware(avr, &firmware);
  Counter counter;
  avr_register_io_write(avr, board::commandPort, onCommand, &counter);
  avr_register_io_write(avr, board::dataPort, onOutput, nullptr);
  avr_register_io_read(avr, board::dataPort, onInput, nullptr);
  if (!run(avr, counter)) {
    std::fprintf(stderr, "%s crashed at 0x%x\n", argv[1], avr->pc);
    return 1;
  }

  std::fprintf(notes, "stack %d\n", counter.deepest);
  for (uint32_t address = 0; address < flashSize; ++address) {
    if (counter.cycles[address] != 0) {
      std::fprintf(notes, "%x %llu\n", address, static_cast<unsigned long long>(counter.cycles[address]));
    }
  }
  return std::fclose(notes) == 0 ? 0 : 1;
}
