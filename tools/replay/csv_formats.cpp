#include "replay/csv_formats.hpp"

#include <dcm/sensors/units.hpp>
#include <string>

namespace dcm::tools {
namespace {

constexpr int quaternionDecimals = 9;  // about the last bit of a fixed32 quaternion
constexpr int degreeDecimals = 4;
constexpr int speedDecimals = 3;

std::optional<double> inDegrees(std::optional<double> radians) {
  return radians ? std::optional(*radians / units::degree) : std::nullopt;
}

std::string statusWords(Status status) {
  std::string words;
  for (unsigned bit = 0; status.bits() >> bit != 0; ++bit) {
    const auto flag = static_cast<Flag>(bit);
    if (status.has(flag)) {
      words.append(words.empty() ? "" : "|").append(name(flag));
    }
  }
  return words.empty() ? "ok" : words;
}

template <int Decimals, std::size_t Size>
void addCells(const std::optional<std::array<double, Size>>& values, CsvLine& line) {
  for (std::size_t i = 0; i < Size; ++i) {
    line.number<Decimals>(values ? std::optional((*values)[i]) : std::nullopt);
  }
}

}  // namespace

std::string_view formatEstimate(const Estimate& estimate, CsvLine& line) {
  const auto& [time, q, euler, bias, tiltUncertainty, headingUncertainty, wind, status] = estimate;
  line.time(time);
  for (const double part : {q.w, q.x, q.y, q.z}) {
    line.number<quaternionDecimals>(part);
  }
  for (const std::optional<double> radians : std::initializer_list<std::optional<double>>{
           euler.roll, euler.pitch, euler.yaw, tiltUncertainty, headingUncertainty, bias.x, bias.y, bias.z}) {
    line.number<degreeDecimals>(inDegrees(radians));
  }
  line.number<speedDecimals>(wind ? std::optional(wind->x) : std::nullopt);
  line.number<speedDecimals>(wind ? std::optional(wind->y) : std::nullopt);
  line.text(statusWords(status));
  return line.finish();
}

std::string_view formatRow(const Row& row, CsvLine& line) {
  // Each is finer than the least bit of a real sensor.
  line.time(row.time);
  addCells<6>(row.gyro, line);
  addCells<5>(row.accelerometer, line);
  addCells<3>(row.magnetometer, line);
  addCells<speedDecimals>(row.gpsVelocity, line);
  line.number<speedDecimals>(row.airspeed ? row.airspeed : row.wheelSpeed);
  addCells<7>(row.reference, line);
  return line.finish();
}

}  // namespace dcm::tools
