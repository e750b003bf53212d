// Between a log's rows and estimates, and the plain numbers that Python holds.
#pragma once

#include <algorithm>
#include <cmath>
#include <type_traits>
#include <vector>

#include "replay/estimate_columns.hpp"
#include "replay/row_values.hpp"

namespace dcm::python {

using tools::Triple;

/// NaN is no sample.
inline std::optional<double> sampleOf(double value) {
  return std::isnan(value) ? std::nullopt : std::optional(value);
}

/// Three NaNs are no sample. One or two make a bad sample, which the filter flags.
inline std::optional<Triple> sampleOf(const Triple& v) {
  return std::isnan(v[0]) && std::isnan(v[1]) && std::isnan(v[2]) ? std::nullopt : std::optional(v);
}

/// The time, then each sensor's values in the order of Row, with NaN for no sample.
constexpr std::size_t numbersInRow = 20;
inline void appendRow(const tools::Row& row, std::vector<double>& numbers) {
  numbers.push_back(row.time);
  for (const auto* sample : {&row.gyro, &row.accelerometer, &row.magnetometer, &row.gpsVelocity}) {
    const Triple values = sample->value_or(Triple{NAN, NAN, NAN});
    numbers.insert(numbers.end(), values.begin(), values.end());
  }
  numbers.insert(numbers.end(),
                 {row.airspeed.value_or(NAN), row.wheelSpeed.value_or(NAN), row.heading.value_or(NAN)});
  const std::array<double, 4> reference = row.reference.value_or(std::array<double, 4>{NAN, NAN, NAN, NAN});
  numbers.insert(numbers.end(), reference.begin(), reference.end());
}

/// Calls `visit(number)` for each column but the status. An empty cell is NaN.
template <class Visit>
void visitNumbers(const tools::Estimate& estimate, Visit visit) {
  tools::visitColumns(estimate, [&visit](const char* /*column*/, [[maybe_unused]] const auto& cell) {
    if constexpr (std::is_same_v<decltype(cell), const tools::TimeCell&>) {
      visit(cell.seconds);
    } else if constexpr (!std::is_same_v<decltype(cell), const Status&>) {
      visit(cell.value.value_or(NAN));
    }
  });
}

inline std::vector<std::string> columnsOf(const tools::Estimate& estimate) {
  std::vector<std::string> names;
  tools::visitColumns(estimate,
                      [&names](const char* column, const auto& /*cell*/) { names.emplace_back(column); });
  return names;
}

/// Without gravity, in m/s²: in the body's axes of the frame, then in the earth's. The row is as prepared.
inline std::array<double, 6> accelerationsOf(const tools::Row& row, const Quaternion<double>& attitude,
                                             bool isZDown) {
  const Triple f = row.accelerometer.value_or(Triple{NAN, NAN, NAN});
  const double down = isZDown ? 1 : -1;
  const Matrix3<double> toEarth = toMatrix(attitude);
  const Vector3<double> body =
      Vector3<double>(f[0], down * f[1], down * f[2]) + toEarth.z * (down * units::g);
  const Vector3<double> earth = toEarth * body;
  return {body.x, body.y, body.z, earth.x, earth.y, earth.z};
}

/// Writes the numbers of one estimate after another into a table that holds each column in one piece. A
/// column that stays empty is never touched, and so costs neither time nor memory.
class ColumnWriter {
 public:
  ColumnWriter(double* table, std::size_t columns, std::size_t rows)
      : table_(table), rows_(rows), begun_(columns) {}

  void write(std::size_t row, const tools::Estimate& estimate) {
    double* cells = table_;
    auto begun = begun_.begin();
    visitNumbers(estimate, [&](double number) {
      if (*begun != 0) {
        cells[row] = number;
      } else if (!std::isnan(number)) {
        std::fill_n(cells, row, NAN);
        cells[row] = number;
        *begun = 1;
      }
      cells += rows_;
      ++begun;
    });
  }

  /// Which columns have been written.
  const std::vector<int>& written() const { return begun_; }

 private:
  double* table_;
  std::size_t rows_;
  std::vector<int> begun_;
};

}  // namespace dcm::python
