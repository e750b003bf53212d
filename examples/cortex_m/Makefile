# Needs arm-none-eabi-g++ with newlib, and qemu-system-arm for `make run`.
DCM ?= ../..
FLAGS = -std=c++11 -mcpu=cortex-m0 -Os -Wall -Wextra -fno-exceptions -fno-rtti -ffunction-sections \
        -fdata-sections -nostartfiles --specs=nano.specs -Wl,--gc-sections -T memory.ld -I$(DCM)/include

attitude.elf: main.cpp board.cpp board.hpp memory.ld
	arm-none-eabi-g++ $(FLAGS) $(CXXFLAGS) main.cpp board.cpp -o $@

.PHONY: run
run: attitude.elf
	qemu-system-arm -machine microbit -display none -semihosting -icount shift=6,sleep=off -kernel $<
