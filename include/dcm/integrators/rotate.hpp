#pragma once

#include "../geometry/attitude.hpp"

namespace dcm {
namespace detail {

/// ±64 rad: all that the fastest gyro turns in the longest step.
template <class T>
using Sweep = Wide<T, 6>;

/// Turns the attitude by a rotation vector of any size in the body's axes, in pieces that an integrator
/// takes.
template <class Integrator, class Renormalizer, class T>
inline void rotate(Attitude<T>& attitude, Vector3<Sweep<T>> angle) {
  uint16_t pieces = 1;
  while (taxicabLength(angle) > Sweep<T>(0.49F)) {
    angle = timesTwoTo<-1>(angle);
    pieces = static_cast<uint16_t>(2 * pieces);
  }
  do {
    Integrator::turn(attitude, Vector3<Turn<T>>(angle));
    if (!Integrator::keepsRotation) {
      Renormalizer::renormalize(attitude);
    }
  } while (--pieces != 0);
}

}  // namespace detail
}  // namespace dcm
