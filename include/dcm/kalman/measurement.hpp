#pragma once

#include "../policy/samples.hpp"
#include "../policy/states.hpp"
#include "covariance.hpp"

namespace dcm {

/// The states that a measurement corrects. The others are "considered": their uncertainty counts, and their
/// estimates stay (the Schmidt-Kalman filter).
enum class Corrects : uint8_t {
  everything,
  headingOnly,    ///< heading and the gyro bias about the vertical, so that tilt never moves
  allButHeading,  ///< for a reference that cannot see those two
  verticalBias,   ///< that bias alone
};

namespace detail {

/// A number for each of some error states, by the blocks' names. Fixed point counts a state in its block's
/// unit, so a derivative by it grows by that unit (`Sense` 1), and an amount of it shrinks (`Sense` −1).
template <class T, class Blocks, int Sense>
class StateRow {
  using N = Rough<T>;

 public:
  /// Sets those of a block, as a number or a vector, of which a block of two takes x and y. One that is not
  /// composed in is passed over.
  template <class Block, class S>
  DCM_INLINE void by(Block block, const S& number) {
    byAxis(block, 0, number);
  }

  template <class Block, class S>
  DCM_INLINE void by(Block block, const Vector2<S>& vector) {
    byAxis(block, 0, vector.x);
    byAxis(block, 1, vector.y);
  }

  template <class Block, class S>
  DCM_INLINE void by(Block block, const Vector3<S>& vector) {
    by(block, Vector2<S>(vector.x, vector.y));
    if (Block::size == 3) {
      byAxis(block, 2, vector.z);
    }
  }

  template <class Block, class S>
  DCM_INLINE void byAxis(Block /*block*/, int axis, const S& number) {
    if (contains<Block>(Blocks())) {
      row.set(static_cast<uint8_t>(indexOf<Block>(Blocks()) + axis),
              inUnitsOf<-Sense * Block::scale>(N(number)));
    }
  }

  /// Those of the attitude error about north, east and down.
  template <class S>
  DCM_INLINE void byAttitude(const Vector3<S>& vector) {
    by(state::Tilt(), vector);
    by(state::Heading(), vector.z);
  }

  SparseRow<T, sizeOf(Blocks())> row;
};

/// The derivatives of one quantity by the error states: a row of H.
template <class T, class Blocks>
using Jacobian = StateRow<T, Blocks, 1>;

/// A scalar measurement z = H·x + noise, of the error state x.
template <class T, class Blocks>
struct BasicMeasurement {
  using N = Rough<T>;

  /// What was measured, less what the estimate predicts.
  template <class S>
  DCM_INLINE void setInnovation(S measuredLessPredicted) {
    innovation = N(measuredLessPredicted);
  }

  /// R = density² / span
  DCM_INLINE void setNoise(Noise<T> density, const TimeStep<T>& span) {
    noiseVariance = squared(N(density)) / N(span);
  }

  bool isValid() const {
    bool valid = isWithin(innovation, N(absurdStep)) && isFiniteSize(noiseVariance);
    for (uint8_t k = 0; k < jacobian.row.size; ++k) {
      valid = valid && isWithin(jacobian.row.elements[k], N(absurdField));
    }
    return valid;
  }

  Jacobian<T, Blocks> jacobian;
  N innovation = N();
  N noiseVariance = N();
};

// With another controller there are none, and it is for `loop.fuse` to say so.
DCM_OPTIONAL_TYPE(BlocksOf, Blocks, AttitudeStates);

}  // namespace detail

/// A measurement for `loop.fuse`. It finds its own scale in fixed point, whatever the second argument says.
template <class Loop, int = 0>
using Measurement = detail::BasicMeasurement<typename Loop::Scalar, detail::BlocksOf<typename Loop::States>>;

}  // namespace dcm
