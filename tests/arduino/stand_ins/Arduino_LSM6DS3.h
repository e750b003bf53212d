// Like the real one, it reads the gyro low.
#pragma once

#include "stand_in.h"

static struct {
  int begin() { return stand_in::begin(); }
  int gyroscopeAvailable() { return stand_in::chip.due() && stand_in::chip.read(); }
  int readGyroscope(float& x, float& y, float& z) {
    return stand_in::give(stand_in::rateOf(stand_in::chip.rate), 1.14688 * dcm::units::degree, x, y, z);
  }
  int readAcceleration(float& x, float& y, float& z) {
    return stand_in::give(stand_in::forceOf(stand_in::chip.specificForce), dcm::units::g, x, y, z);
  }
} IMU;
