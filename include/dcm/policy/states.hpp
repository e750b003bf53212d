// The error state: every block that the library's policies use, in one table.
#pragma once

#include "meta.hpp"
#include "period.hpp"

namespace dcm {

/// A row of the table: one, two or three errors, each of them truth less estimate.
///
/// In fixed point an error is counted in units of 2^Scale, so that one format holds the whole covariance.
/// In every scalar its standard deviation stays below that unit.
template <int Size, int Scale>
struct StateBlock {
  static_assert(Size >= 1 && Size <= 3, "dcm: a block of states has one, two or three.");
  static constexpr int size = Size;
  static constexpr int scale = Scale;
  static constexpr int range = Scale + 3;  ///< Fixed point holds the estimate within ±2^range.

  static constexpr float first = 0;  ///< The standard deviation at the start: the root of the first variance.
  static constexpr float walk = 0;   ///< The root of its process noise density, per √s.
  static constexpr float limit = 0;  ///< The largest value that makes sense; zero for none.
  static constexpr bool seenByCompass = true;  ///< Whether an update of heading alone corrects it too.
};

/// The blocks that a corrector brings: `using States = dcm::States<MyBlock>;`
template <class... Blocks>
using States = detail::List<Blocks...>;

namespace detail {

/// A block that only velocities show.
template <int Size, int Scale>
struct MotionBlock : StateBlock<Size, Scale> {
  static constexpr bool seenByCompass = false;
};

template <int Size, int Scale>
struct SpeedBlock : MotionBlock<Size, Scale> {
  static constexpr int range = 10;
};

}  // namespace detail

namespace state {

// clang-format off
// Every filter has the first four. The controller gives their process noise.
struct GyroBias             : StateBlock<3, -4>          {};  ///< rad/s; body axes
struct Heading              : StateBlock<1,  0>          { static constexpr float first = 0.85F; };   ///< rad about down
struct Tilt                 : detail::MotionBlock<2,  0> { static constexpr float first = 0.85F; };   ///< rad about north, east
/// m/s north, east. Its error is taken in the estimate's own axes: see kalman/process_model.hpp
struct Velocity             : detail::SpeedBlock<2,  6>  { static constexpr float first = 30.0F, limit = 600.0F; };

/// rad by which steel and magnets turn the field at the moment
struct FieldBend            : StateBlock<1,  0>          { static constexpr float first = 0.1F; };
/// rad that the compass's north lies east of true north, beyond the declination
struct CompassOffset        : StateBlock<1,  0>          { static constexpr float first = 0.15F, walk = 1e-4F, limit = 1.0F; };

/// m/s down
struct SinkRate             : detail::SpeedBlock<1,  4>  { static constexpr float first = 5.0F, limit = 600.0F; };
/// m/s north, east
struct Wind                 : detail::SpeedBlock<2,  4>  { static constexpr float first = 5.0F, walk = 0.03F, limit = 100.0F; };
/// Where true north lies in the estimate's axes, as a vector. GPS is linear in it, however wrong the heading
struct North                : detail::MotionBlock<2,  0> { static constexpr float first = 0.7F, limit = 3.0F; };
/// s, beyond the setting
struct GpsDelay             : detail::MotionBlock<1, -1> { static constexpr float first = 0.15F, walk = 1e-4F, limit = 1.0F; };
/// m/s²; body axes
struct AccelerometerBias    : detail::MotionBlock<3,  0> { static constexpr float first = 0.15F, walk = 0.001F, limit = 0.6F; };
/// The rotation vector that takes the sensor's axes to the vehicle's: rad. The vehicle gives its first variance
struct Mounting             : detail::MotionBlock<3, -1> { static constexpr float first = 0.02F, limit = 0.6F; };
/// m that the sensor sits ahead of a car's rear axle
struct Axle                 : detail::MotionBlock<1,  2> { static constexpr float first = 2.5F, limit = 12.0F; };
/// 1/s, beyond tuning::drag
struct Drag                 : detail::MotionBlock<1,  0> { static constexpr float first = 0.26F, walk = 0.005F, limit = 1.5F; };

/// The share of its reading by which each axis is too high
struct GyroGain             : StateBlock<3, -4>          { static constexpr float first = 0.008F, walk = 4e-5F, limit = 0.1F; };
/// s, beyond the setting
struct AccelerometerLatency : StateBlock<1, -5>          { static constexpr float first = 0.005F, limit = 0.05F; };
struct MagnetometerLatency  : StateBlock<1, -4>          { static constexpr float first = 0.02F, limit = 0.12F; };
// clang-format on

}  // namespace state

namespace detail {

/// The errors whose estimates are the attitude itself and the controller's bias.
using AttitudeStates = List<state::GyroBias, state::Heading, state::Tilt>;

/// A block's worth of numbers: a scalar or a vector.
template <class Block, class S>
using Shaped = Either<Block::size == 1, S, Either<Block::size == 2, Vector2<S>, Vector3<S>>>;

template <class T, class Block>
using ValueOf = Shaped<Block, Wide<T, Block::range>>;

constexpr int sizeOf(List<> /*blocks*/) { return 0; }

template <class First, class... Rest>
constexpr int sizeOf(List<First, Rest...> /*blocks*/) {
  return First::size + sizeOf(List<Rest...>());
}

/// Where a block begins in the state vector.
template <class Block>
constexpr int indexOf(List<> /*blocks*/) {
  return 0;
}

template <class Block, class First, class... Rest>
constexpr int indexOf(List<First, Rest...> /*blocks*/) {
  return IsSame<Block, First>::value ? 0 : First::size + indexOf<Block>(List<Rest...>());
}

template <class T, class Block>
struct Estimated {
  using Value = ValueOf<T, Block>;
  Value estimated = Value();
};

/// The estimates of some blocks.
template <class T, class Blocks>
class Estimates;

template <class T, class... Blocks>
class Estimates<T, List<Blocks...>> : Estimated<T, Blocks>... {
 public:
  template <class Block>
  static constexpr bool has() {
    return contains<Block>(List<Blocks...>());
  }

  template <class Block>
  using Estimate = Either<contains<Block>(List<Blocks...>()), const ValueOf<T, Block>&, ValueOf<T, Block>>;

  /// Zero for a block that is not composed in.
  template <class Block>
  DCM_INLINE Estimate<Block> operator[](Block /*block*/) const {
    return find<Block>(this);
  }

  /// A block that is not composed in is passed over.
  template <class Block>
  DCM_INLINE void set(Block /*block*/, const Same<ValueOf<T, Block>>& value) {
    store<Block>(this, value);
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(static_cast<Estimated<T, Blocks>&>(*this).estimated...);
  }

 private:
  template <class Block>
  static DCM_INLINE void store(Estimated<T, Block>* part, const ValueOf<T, Block>& value) {
    part->estimated = value;
  }

  template <class Block>
  static DCM_INLINE void store(void* /*none*/, const ValueOf<T, Block>& /*value*/) {}

  template <class Block>
  static DCM_INLINE const ValueOf<T, Block>& find(const Estimated<T, Block>* part) {
    return part->estimated;
  }

  template <class Block>
  static DCM_INLINE ValueOf<T, Block> find(const void* /*none*/) {
    return ValueOf<T, Block>();
  }
};

}  // namespace detail
}  // namespace dcm
