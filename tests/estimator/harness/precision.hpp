// What the tests need to know of each scalar.
#pragma once

#include <cmath>
#include <dcm/arithmetic/scalar.hpp>
#include <type_traits>

namespace dcm::test {

constexpr double pi = 3.14159265358979323846;
constexpr double degree = pi / 180;

template <class Number>
double real(Number number) {
  return static_cast<double>(number);
}

/// The greater error. Unlike std::max it never drops a NaN.
inline double worse(double a, double b) { return std::isnan(a) || a > b ? a : b; }

template <class T>
constexpr const char* scalarName = std::is_same_v<T, float>     ? "float"
                                   : std::is_same_v<T, double>  ? "double"
                                   : std::is_same_v<T, Fixed32> ? "Fixed32"
                                                                : "Fixed16";

/// What a matrix element may be off by after a few operations. Fixed32 is given its inputs by way of float,
/// and its roots have 25 bits.
template <class T>
constexpr double precision = std::is_same_v<T, double>    ? 1e-14
                             : std::is_same_v<T, Fixed16> ? 4e-4
                                                          : 1e-6;

}  // namespace dcm::test
