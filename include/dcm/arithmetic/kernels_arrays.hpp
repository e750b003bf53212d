// Kernels on short arrays. They know nothing of binary points, so that in a build for size one copy of each
// serves the vectors of every format.
#pragma once

#include "kernels.hpp"

namespace dcm {
namespace detail {
namespace arrays {

/// out = a · 2^bits
template <class Int, class Other>
DCM_OUT_OF_LINE void convert(Int* out, const Other* a, int8_t bits, uint8_t count) {
  do {
    *out++ = saturate<Int>(shift(*a++, bits));
  } while (--count != 0);
}

/// out = a ± b · 2^bits
template <bool Subtract, class Int, class Other>
DCM_OUT_OF_LINE void combine(Int* out, const Int* a, const Other* b, int8_t bits, uint8_t count) {
  do {
    const Int term = saturate<Int>(bits == 0 ? *b : shift(*b, bits));
    *out++ = Subtract ? subtract(*a, term) : add(*a, term);
    ++a;
    ++b;
  } while (--count != 0);
}

template <class Int, class Other>
DCM_OUT_OF_LINE void scale(int32_t* out, const Int* a, Other factor, uint8_t count) {
  do {
    *out++ = multiplyHigh(*a++, factor);
  } while (--count != 0);
}

template <class Int, class Other>
DCM_OUT_OF_LINE int32_t dot(const Int* a, const Other* b, uint8_t count) {
  int32_t sum = multiplyHigh(*a, *b);
  while (--count != 0) {
    sum = add(sum, multiplyHigh(*++a, *++b));
  }
  return sum;
}

template <class Int, class Other>
DCM_OUT_OF_LINE void cross(int32_t* out, const Int* a, const Other* b) {
  out[0] = multiplyHigh(a[1], b[2]) - multiplyHigh(a[2], b[1]);
  out[1] = multiplyHigh(a[2], b[0]) - multiplyHigh(a[0], b[2]);
  out[2] = multiplyHigh(a[0], b[1]) - multiplyHigh(a[1], b[0]);
}

template <class Int>
DCM_OUT_OF_LINE Int taxicabLength(const Int* a) {
  return add(add(magnitude(a[0]), magnitude(a[1])), magnitude(a[2]));
}

template <class Int>
DCM_OUT_OF_LINE Int largestPart(const Int* a) {
  return maximum(maximum(magnitude(a[0]), magnitude(a[1])), magnitude(a[2]));
}

template <class Int>
DCM_OUT_OF_LINE void bound(Int* out, const Int* a, Int limit, uint8_t count) {
  do {
    *out++ = clamp(*a++, limit);
  } while (--count != 0);
}

}  // namespace arrays
}  // namespace detail
}  // namespace dcm
