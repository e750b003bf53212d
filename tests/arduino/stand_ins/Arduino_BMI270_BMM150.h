// Declarations alone.
#pragma once

struct BoschSensorClass {
  int begin();
  int gyroscopeAvailable();
  int magneticFieldAvailable();
  int readGyroscope(float& x, float& y, float& z);
  int readAcceleration(float& x, float& y, float& z);
  int readMagneticField(float& x, float& y, float& z);
};

extern BoschSensorClass IMU;
