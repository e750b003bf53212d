#pragma once

#include "Adafruit_LIS3MDL.h"

enum { LSM6DS_GYRO_RANGE_2000_DPS, LSM6DS_ACCEL_RANGE_16_G };

struct Adafruit_LSM6DSOX {
  struct : Adafruit_Sensor {
    bool getEvent(sensors_event_t* event) override {
      return stand_in::chip.read() && fill(event, stand_in::rateOf(stand_in::chip.rate));
    }
  } gyro;
  struct : Adafruit_Sensor {
    bool getEvent(sensors_event_t* event) override {
      return fill(event, stand_in::forceOf(stand_in::chip.specificForce));
    }
  } accelerometer;

  bool begin_I2C() { return stand_in::begin(); }
  void setGyroRange(int /*range*/) {}
  void setAccelRange(int /*range*/) {}
  Adafruit_Sensor* getGyroSensor() { return &gyro; }
  Adafruit_Sensor* getAccelerometerSensor() { return &accelerometer; }
};
