#pragma once

#include "../geometry/attitude.hpp"

namespace dcm {

/// Leaves the matrix to drift from a rotation: to see what renormalizing is for.
struct NoRenormalizer {
  template <class T>
  static void renormalize(Attitude<T>& /*attitude*/) {}
};

}  // namespace dcm
