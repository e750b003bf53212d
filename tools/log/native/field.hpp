#pragma once

#include <cstddef>
#include <cstdint>

#include "log/bytes/input.hpp"

namespace dcm::tools::native {

/// How a number is stored in a packed, little-endian message.
struct NumberType {
  std::size_t size = 0;
  double (*read)(const char*) = nullptr;
};

template <class Stored>
constexpr NumberType numberType = {
    sizeof(Stored), [](const char* bytes) { return static_cast<double>(load<Stored>(bytes)); }};

}  // namespace dcm::tools::native
