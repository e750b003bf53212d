// The names that a snippet in the docs may use without declaring them.
#pragma once

#include <cstdint>
#include <cstdio>
#include <dcm/dcm.hpp>

namespace given {

using T = float;
extern float gx, gy, gz, ax, ay, az, mx, my, mz, dt;
extern float north, east, down, course, speed, airspeed;
extern dcm::Filter<float, dcm::GpsVelocity, dcm::Airspeed, dcm::WheelSpeed, dcm::ExternalHeading> filter;
uint32_t micros();

}  // namespace given
