#pragma once

#include "../geometry/turning.hpp"
#include "../renormalizers/none.hpp"
#include "series.hpp"

namespace dcm {
namespace detail {

/// ±64 rad: all that the fastest gyro turns in the longest step.
template <class T>
using Sweep = Wide<T, 6>;

/// An integrator that keeps a rotation needs no renormalizer after each step.
template <class Renormalizer, bool KeepsRotation>
struct Needed {
  using Type = Renormalizer;
};

template <class Renormalizer>
struct Needed<Renormalizer, true> {
  using Type = NoRenormalizer;
};

template <class Integrator, class Renormalizer, class T>
DCM_FAST_INLINE void rotateOnce(Attitude<T>& attitude, const Vector3<Turn<T>>& angle) {
  Integrator::turn(attitude, angle);
  Renormalizer::renormalize(attitude);
}

/// Whether an integrator can take it in one step: less than half a radian.
template <class S>
DCM_INLINE bool isOneStep(const Vector3<S>& angle) {
  return !(dot(angle, angle) > S(0.24F));
}

/// An angle that was cut off to fit its format is not.
template <class Int, int FractionBits>
DCM_INLINE bool isOneStep(const Vector3<Fixed<Int, FractionBits>>& angle) {
  return taxicabLength(angle) < Fixed<Int, FractionBits>(0.49F);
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
  using AfterStep = typename Needed<Renormalizer, Integrator::keepsRotation>::Type;
  if (DCM_FOR_SIZE && !DCM_HAS_FPU) {
    rotate<Integrator, AfterStep>(attitude, angle);
  } else if (DCM_RARELY(!isOneStep(Vector3<Turn<T>>(angle)))) {
    // A copy made here lets the angle stay in registers on the usual path.
    rotate<Integrator, AfterStep>(attitude, {angle.x, angle.y, angle.z});
  } else {
    rotateOnce<Integrator, AfterStep>(attitude, Vector3<Turn<T>>(angle));
  }
}

/// Turns the attitude about the north, east and down axes.
template <class T>
DCM_OUT_OF_LINE void turnInEarth(Attitude<T>& attitude, const Vector3<Angle<T>>& angle) {
  if (DCM_RARELY(!isSlight(angle))) {
    rotate<SeriesIntegrator, NoRenormalizer>(attitude, Vector3<Sweep<T>>(attitude.toBody(angle)));
    return;
  }
  const Vector3<Turn<T>> slight = angle;
  const typename Attitude<T>::Row down = attitude.down();
  auto northward = down * slight.y;
  subtractProduct(northward, attitude.east, slight.z);
  addProduct(attitude.east, attitude.north, slight.z);
  subtractProduct(attitude.east, down, slight.x);
  attitude.north += northward;
}

}  // namespace detail
}  // namespace dcm
