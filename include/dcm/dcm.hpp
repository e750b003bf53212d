// dcm: attitude from gyroscope, accelerometer, magnetometer and GPS. This header brings the whole core.
#pragma once

#include "presets.hpp"
#include "sensors/sensors.hpp"
