#pragma once

#include <stdint.h>

/// The program, which the board starts after reset.
void run();

/// Has SysTick interrupt the program with `handler` every so many cycles, counted from now.
void startTimer(uint32_t cycles, void (*handler)());
void stopTimer();

/// Sleeps until an interrupt has run.
void waitForInterrupt();

/// To the debugger's or emulator's console.
void print(const char* text);
void print(const char* label, int32_t number);
