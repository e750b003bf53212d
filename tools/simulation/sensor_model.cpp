#include "simulation/sensor_model.hpp"

namespace dcm::tools::sensors {

SensorModel absent() {
  SensorModel model;
  model.rate = 0;
  return model;
}

SensorModel gyro() {
  SensorModel model;
  model.noiseDensity = 1.75e-4;
  model.bias = {0.005, -0.006, 0.004};
  model.biasWalk = 1e-5;
  model.scaleError = {0.002, -0.001, 0.0015};
  model.range = 34.9;
  return model;
}

SensorModel accelerometer() {
  SensorModel model;
  model.noiseDensity = 0.003;
  model.bias = {0.02, -0.015, 0.02};
  model.scaleError = {-0.001, 0.002, 0.001};
  model.range = 157;
  return model;
}

SensorModel magnetometer() {
  SensorModel model;
  model.rate = 50;
  model.noise = 0.4;
  model.bias = {0.1, -0.1, 0.15};
  return model;
}

SensorModel gps() {
  SensorModel model;
  model.rate = 5;
  model.delay = 0.2;
  model.noise = 0.08;
  return model;
}

SensorModel airspeed() {
  SensorModel model;
  model.rate = 20;
  model.noise = 0.3;
  model.scaleError.x = 0.02;
  return model;
}

SensorModel wheelSpeed() {
  SensorModel model;
  model.rate = 20;
  model.noise = 0.03;
  model.scaleError.x = 0.01;
  return model;
}

}  // namespace dcm::tools::sensors
