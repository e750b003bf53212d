#include "replay/csv_formats.hpp"

#include "replay/estimate_columns.hpp"

namespace dcm::tools {
namespace {

constexpr int speedDecimals = 3;

void addCell(TimeCell cell, CsvLine& line) { line.time(cell.seconds); }
void addCell(Status status, CsvLine& line) { line.text(statusWords(status)); }

template <int Decimals>
void addCell(const NumberCell<Decimals>& cell, CsvLine& line) {
  line.number<Decimals>(cell.value);
}

template <int Decimals, std::size_t Size>
void addCells(const std::optional<std::array<double, Size>>& values, CsvLine& line) {
  for (std::size_t i = 0; i < Size; ++i) {
    line.number<Decimals>(values ? std::optional((*values)[i]) : std::nullopt);
  }
}

}  // namespace

std::string estimateHeader(const Estimate& first) {
  CsvLine line;
  visitColumns(first, [&line](const char* column, const auto& /*cell*/) { line.text(column); });
  return std::string(line.finish());
}

std::string_view formatEstimate(const Estimate& estimate, CsvLine& line) {
  visitColumns(estimate, [&line](const char* /*column*/, const auto& cell) { addCell(cell, line); });
  return line.finish();
}

std::string_view formatRow(const Row& row, CsvLine& line) {
  // Each is finer than the least bit of a real sensor.
  line.time(row.time);
  addCells<6>(row.gyro, line);
  addCells<5>(row.accelerometer, line);
  addCells<3>(row.magnetometer, line);
  addCells<speedDecimals>(row.gpsVelocity, line);
  line.number<speedDecimals>(row.airspeed);
  addCells<7>(row.reference, line);
  line.number<speedDecimals>(row.wheelSpeed);
  return line.finish();
}

}  // namespace dcm::tools
