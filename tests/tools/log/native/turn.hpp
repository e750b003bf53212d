#pragma once

#include <string>

#include "writers.hpp"

/// One motion in every native format: a level turn on the spot, seen by an IMU at 100 Hz, by a magnetometer
/// and the onboard estimate at a half and a fifth of that, and by a GPS that reports a steady drift at 5 Hz.
namespace dcm::test::turn {

constexpr double start = 20;   // s
constexpr double step = 0.01;  // s
constexpr double rate = 0.5;   // rad/s
constexpr Xyz force = {0, 0, -9.75};
constexpr Xyz velocity = {3, 4, -1};  // north, east, down

double timeOf(int row);
double yawOf(int row);

/// In µT, forward, right and down.
Xyz fieldOf(int row);

std::string asUlog(int rows);
std::string asDataFlash(int rows);
std::string asDataFlashText(int rows);
ros::Recording asRos(int rows, ros::Encoding encoding, const std::string& compression = "");

/// `format` is ulog, zip, dataflash, dataflash-text, bag, bag-bz2, bag-lz4, mcap, mcap-lz4 or mcap-zstd.
std::string as(const std::string& format, int rows);

}  // namespace dcm::test::turn
