version: "0.2.0"
description: Attitude from a gyro, an accelerometer, a magnetometer and GPS
license: MIT
