#pragma once

#include <Wire.h>

#include "stand_in.h"

struct sensors_event_t {
  float data[4];
};

struct Adafruit_Sensor {
  virtual bool getEvent(sensors_event_t* event) = 0;

  static bool fill(sensors_event_t* event, const dcm::Vector3<float>& v) {
    return stand_in::give(v, 1, event->data[0], event->data[1], event->data[2]);
  }
};

struct Adafruit_LIS3MDL : Adafruit_Sensor {
  mpu::Compass compass;

  bool begin_I2C() { return compass.connect(); }
  bool getEvent(sensors_event_t* event) override {
    return compass.read() && fill(event, stand_in::fieldOf(compass.field));
  }
};
