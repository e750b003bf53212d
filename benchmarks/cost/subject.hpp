// The filter under measurement. It has a translation unit of its own, so nothing of it leaks into a harness.
#pragma once

#include <dcm/geometry/euler.hpp>

namespace cost {

using T = COST_SCALAR;

struct Input {
  dcm::Vector3<dcm::Rate<T>> rate;
  dcm::Vector3<dcm::Acceleration<T>> specificForce;
  dcm::Vector3<dcm::Field<T>> field;
  dcm::TimeStep<T> dt;
  dcm::Vector3<dcm::Speed<T>> gpsVelocity;
  bool hasFix;
};

void start();

/// `input` is an Input.
void step(const void* input);

/// The same in two parts, of which the first calls `integrate` and nothing else.
void fastStep(const void* input);
void finishStep(const Input& input);

dcm::Quaternion<dcm::Unit<T>> attitude();

dcm::EulerAngles<dcm::Angle<T>> angles();

}  // namespace cost
