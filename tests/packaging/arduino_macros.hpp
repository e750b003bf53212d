// The names that Arduino cores and their C libraries take as macros, defined so that any use is an error.
#pragma once

#include <math.h>
#include <stdlib.h>
#include <string.h>

#undef abs
#define abs(...) @
#define min(...) @
#define max(...) @
#define round(...) @
#define sq(...) @
#define constrain(...) @
#define radians(...) @
#define degrees(...) @
#define bit(...) @
#define word(...) @
#define F(...) @
#define lowByte(...) @
#define highByte(...) @
#define bitRead(...) @
#define bitSet(...) @
#define bitClear(...) @
#define interrupts(...) @
#define noInterrupts(...) @
#define PI @
#define HALF_PI @
#define TWO_PI @
#define EULER @
#define DEG_TO_RAD @
#define RAD_TO_DEG @
#define DEFAULT @
#define DISABLED @
#define EXTERNAL @
#define INTERNAL @
#define HIGH @
#define LOW @
#define INPUT @
#define OUTPUT @
#define CHANGE @
#define SERIAL @
#define DISPLAY @
#define B0 @
#define B1 @
#define B10 @
#define B11 @
#define SP @
#define ADC @
#define EPS @
#undef _B
#define _B @
#undef _N
#define _N @
