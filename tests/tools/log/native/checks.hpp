#pragma once

#include "support/catch.hpp"
#include "tools/log/reading.hpp"
#include "turn.hpp"

namespace dcm::test {

template <std::size_t Size>
bool isNear(const std::optional<std::array<double, Size>>& value, const std::array<double, Size>& expected,
            double tolerance = 1e-5) {
  bool near = value.has_value();
  for (std::size_t i = 0; near && i < Size; ++i) {
    near = std::abs((*value)[i] - expected[i]) <= tolerance;
  }
  return near;
}

/// The first row that is not as the turn was written, or -1.
inline int firstRowOffTheTurn(const Reading& reading) {
  for (int i = 0; i < static_cast<int>(reading.rows.size()); ++i) {
    const tools::Row& row = reading.rows[static_cast<std::size_t>(i)];
    const double half = turn::yawOf(i) / 2;
    const bool isRight =
        std::abs(row.time - turn::timeOf(i)) < 1e-9 && isNear(row.gyro, {0, 0, turn::rate}) &&
        isNear(row.accelerometer, turn::force) &&
        (i % 2 == 0 ? isNear(row.magnetometer, turn::fieldOf(i), 0.051) : !row.magnetometer) &&
        (i % 20 == 0 ? isNear(row.gpsVelocity, turn::velocity) : !row.gpsVelocity) &&
        (i % 5 != 0 || isNear(row.reference, {std::cos(half), 0, 0, std::sin(half)}, 1e-4));
    if (!isRight) {
      return i;
    }
  }
  return -1;
}

inline void checkIsTheTurn(const Reading& reading, std::size_t rows) {
  CHECK(reading.rows.size() == rows);
  CHECK(firstRowOffTheTurn(reading) == -1);
}

}  // namespace dcm::test
