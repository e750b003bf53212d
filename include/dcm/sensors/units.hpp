#pragma once

#include "../arithmetic/trigonometry.hpp"

/// What one of each unit is in the library's own: radians, metres, seconds and microteslas.
/// The names are singular because Arduino has macros for the plurals.
namespace dcm {
namespace units {

constexpr double radian = 1;
constexpr double degree = detail::pi / 180;

constexpr double second = 1;
constexpr double millisecond = 1e-3;
constexpr double microsecond = 1e-6;

constexpr double radianPerSecond = 1;
constexpr double degreePerSecond = degree;
constexpr double revolutionPerMinute = 2 * detail::pi / 60;

constexpr double metrePerSecondSquared = 1;
constexpr double g = 9.80665;
constexpr double milliG = g / 1000;

constexpr double microtesla = 1;
constexpr double nanotesla = 1e-3;
constexpr double tesla = 1e6;
constexpr double gauss = 100;
constexpr double milligauss = 0.1;

constexpr double metrePerSecond = 1;
constexpr double kilometrePerHour = 1000.0 / 3600;
constexpr double knot = 1852.0 / 3600;

}  // namespace units
}  // namespace dcm
