#pragma once

#include <stdint.h>

/// The program, which the board starts after reset.
void run();

/// To the debugger's or emulator's console.
void print(const char* text);
void print(const char* label, int32_t number);
