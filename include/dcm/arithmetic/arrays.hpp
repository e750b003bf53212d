// Operations on short arrays of numbers, such as the rows of a covariance.
#pragma once

#include "kernels_arrays.hpp"

namespace dcm {
namespace detail {

template <class S, uint8_t Count, bool IsPlain = __is_trivially_copyable(S)>
struct Uncleared {
  S at[static_cast<unsigned>(Count)];
};

template <class S, uint8_t Count>
struct Uncleared<S, Count, true> {
  DCM_INLINE Uncleared() {}  // NOLINT(modernize-use-equals-default,cppcoreguidelines-pro-type-member-init)

  union {
    S at[static_cast<unsigned>(Count)];
  };
};

/// Numbers that are written before they are read. An array of them would be cleared first, a byte at a time
/// on a small chip.
template <class S, uint8_t Count>
struct Scratch : Uncleared<S, Count> {
  DCM_INLINE S& operator[](int i) { return this->at[i]; }
  DCM_INLINE const S& operator[](int i) const { return this->at[i]; }
};

/// out[i] += in[i] · factor, for each i below `count`, in that order.
template <class Out, class In, class Factor>
DCM_SHARED void addScaled(Out* out, const In* in, Factor factor, uint8_t count) {
  DCM_UNROLL
  for (uint8_t i = 0; i < count; ++i) {
    out[i] += in[i] * factor;
  }
}

#if DCM_FOR_SIZE

/// In fixed point the product must come in the format of `out`, so that one routine serves them all.
template <int InBits, int FactorBits>
DCM_INLINE void addScaled(Fixed<int32_t, InBits + FactorBits - 32>* out, const Fixed<int32_t, InBits>* in,
                          Fixed<int32_t, FactorBits> factor, uint8_t count) {
  native::addProducts(reinterpret_cast<int32_t*>(out), reinterpret_cast<const int32_t*>(in), factor.raw(),
                      count);
}

#endif

}  // namespace detail
}  // namespace dcm
