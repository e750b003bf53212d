#pragma once

#include <string>
#include <string_view>

#include "log/row.hpp"
#include "replay/csv_line.hpp"
#include "replay/estimate.hpp"

namespace dcm::tools {

// The two tables that the command writes.

std::string estimateHeader(const Estimate& first);

/// Angles are in degrees, the bias in degrees a second and the wind in m/s.
std::string_view formatEstimate(const Estimate& estimate, CsvLine& line);

constexpr std::string_view logHeader =
    "time,gyr_x,gyr_y,gyr_z,acc_x,acc_y,acc_z,mag_x,mag_y,mag_z,gps_vn,gps_ve,gps_vd,airspeed,"
    "ref_qw,ref_qx,ref_qy,ref_qz,wheel_speed\n";

std::string_view formatRow(const Row& row, CsvLine& line);

}  // namespace dcm::tools
