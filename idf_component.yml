version: "0.1.0"
description: Attitude from a gyro, an accelerometer, a magnetometer and GPS
license: MIT
