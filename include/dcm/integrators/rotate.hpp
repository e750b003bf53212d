#pragma once

#include "../geometry/attitude.hpp"

namespace dcm {
namespace detail {

/// ±64 rad: all that the fastest gyro turns in the longest step.
template <class T>
using Sweep = Wide<T, 6>;

template <class Integrator, class Renormalizer, class T>
DCM_FAST_INLINE void rotateOnce(Attitude<T>& attitude, const Vector3<Turn<T>>& angle) {
  Integrator::turn(attitude, angle);
  if (!Integrator::keepsRotation) {
    Renormalizer::renormalize(attitude);
  }
}

/// Whether an integrator can take it in one step: less than 0.47 rad. What was cut off to fit the format is
/// not.
template <class S>
DCM_INLINE bool isOneStep(const Vector3<S>& angle) {
  const auto rough = coarse(angle);
  return !(dot(rough, rough) > Like<S, -1>(0.22F));
}

/// Turns the attitude by a rotation vector of any size in the body's axes, in pieces that an integrator
/// takes.
template <class Integrator, class Renormalizer, class T>
DCM_OUT_OF_LINE void rotate(Attitude<T>& attitude, const Vector3<Sweep<T>>& angle) {
  Vector3<Turn<T>> piece = angle;
  uint16_t pieces = 1;
  for (Unit<T> share(1); !isOneStep(piece); pieces = static_cast<uint16_t>(2 * pieces)) {
    share = half(share);
    piece = angle * share;
  }
  do {
    rotateOnce<Integrator, Renormalizer>(attitude, piece);
  } while (--pieces != 0);
}

/// The same for every gyro sample: in a build for speed, one that takes a single step is in line.
template <class Integrator, class Renormalizer, class T>
DCM_INLINE void rotateOften(Attitude<T>& attitude, const Vector3<Sweep<T>>& angle) {
  if (DCM_FOR_SIZE || DCM_RARELY(!isOneStep(Vector3<Turn<T>>(angle)))) {
    rotate<Integrator, Renormalizer>(attitude, DCM_FOR_SIZE ? angle : Vector3<Sweep<T>>(angle));
  } else {
    rotateOnce<Integrator, Renormalizer>(attitude, Vector3<Turn<T>>(angle));
  }
}

}  // namespace detail
}  // namespace dcm
