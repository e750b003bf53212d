// Prints the lines that the live page and the dcm command read. It is an example to copy, and no part of
// dcm's API.
#pragma once

#include <Arduino.h>
#include <dcm.h>

namespace lines {

struct Sample {
  uint32_t time;                      ///< µs
  dcm::Vector3<float> rate;           ///< rad/s
  dcm::Vector3<float> specificForce;  ///< m/s²
  dcm::Vector3<float> field;          ///< µT
  bool hasField;
};

inline void printHeader() {
  Serial.println(F("time_us,gyr_x,gyr_y,gyr_z,acc_x,acc_y,acc_z,mag_x,mag_y,mag_z"));
}

inline void printCells(const dcm::Vector3<float>& v, int decimals) {
  const float cells[] = {v.x, v.y, v.z};
  for (const float cell : cells) {
    Serial.print(',');
    Serial.print(cell, decimals);
  }
}

inline void printSample(const Sample& sample) {
  Serial.print(sample.time);
  printCells(sample.rate, 4);
  printCells(sample.specificForce, 2);
  if (sample.hasField) {
    printCells(sample.field, 1);
  } else {
    Serial.print(F(",,,"));
  }
  Serial.println();
}

/// Twice a second, as a comment, which the page shows and the command passes over.
template <class Filter>
void printAttitude(const Filter& filter) {
  constexpr uint32_t period = 500;  // ms
  constexpr float degree = dcm::units::degree;
  static uint32_t printedAt = 0;
  if (millis() - printedAt < period) {
    return;
  }
  printedAt = millis();
  const auto angles = filter.euler();
  Serial.print(F("# roll:"));
  Serial.print(angles.roll / degree, 1);
  Serial.print(F(" pitch:"));
  Serial.print(angles.pitch / degree, 1);
  Serial.print(F(" heading:"));
  Serial.println(filter.heading() / degree, 1);
}

}  // namespace lines
