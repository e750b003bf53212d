// For the sketches on a chip with 32 KB of flash. It is an example to copy, and no part of dcm's API.
#pragma once

#include <Arduino.h>
#include <dcm.h>

#if defined(FLASHEND) && FLASHEND < 0x8000
#define SMALL_CHIP
#endif

/// The filters that fit have no rest detection, so this gives them the gyro's bias from its first still
/// second.
template <class Filter, class T = typename Filter::Scalar>
void measureBiasOnce(Filter& filter, const dcm::Vector3<dcm::Rate<T>>& rate, dcm::TimeStep<T> dt) {
  static dcm::GyroOffset<T> offset;
  if (!offset.ready()) {
    offset.add(rate, dt);
    if (offset.ready()) {
      filter.setGyroBias(offset.value());
    }
  }
}
