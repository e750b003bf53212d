#pragma once

#include "../aiding/source.hpp"
#include "../geometry/attitude.hpp"
#include "measurement.hpp"

namespace dcm {
namespace detail {

/// The error state x and its covariance P, by the blocks' names and in their own units, and the estimates of
/// all blocks but the attitude's. Measurements gather in x until the period ends.
template <class T, class Estimated>
class ErrorState;

template <class T, class... Estimated>
class ErrorState<T, List<Estimated...>> : public Estimates<T, List<Estimated...>> {
  static_assert(!anyOf(!(Estimated::first > 0 && Estimated::first < twoTo(Estimated::scale))...),
                "dcm: a block of states needs static constexpr float first, above zero and below 2^Scale.");
  using N = Rough<T>;

 public:
  using Blocks = typename Union<AttitudeStates, List<Estimated...>>::Type;
  static constexpr int count = sizeOf(Blocks());
  using Matrix = Covariance<T, count>;
  using Row = Jacobian<T, Blocks>;
  using Direction = StateRow<T, Blocks, -1>;
  using Scalar = BasicMeasurement<T, Blocks>;

  /// The attitude gets its variances when it is set.
  ErrorState() {
    reset(state::GyroBias(), N(tuning::firstBias * tuning::firstBias));
    Sequence{(reset(Estimated()), 0)...};
  }

  template <class Block>
  DCM_INLINE N variance(Block /*block*/, int axis = 0) const {
    return inUnitsOf<-2 * Block::scale>(N(covariance.variance(at<Block>(axis))));
  }

  /// The mean of those of a block of two.
  template <class Block>
  DCM_SHARED N meanVariance(Block block) const {
    return half(variance(block, 0) + variance(block, 1));
  }

  /// Starts a block afresh, by default with its first variance. Its estimate stays.
  template <class Block>
  DCM_INLINE void reset(Block block) {
    reset(block, N(Block::first * Block::first));
  }

  template <class Block>
  DCM_INLINE void reset(Block /*block*/, N each) {
    if (contains<Block>(Blocks())) {
      restart(at<Block>(), Block::size, toElement<Block>(smaller(each, N(ceilingOf<Block>()))));
    }
  }

  /// Adds to each variance of a block: process noise, or widening.
  template <class Block>
  DCM_INLINE void addNoise(Block /*block*/, N each) {
    if (contains<Block>(Blocks())) {
      covariance.addNoise(at<Block>(), Block::size, toElement<Block>(each), ceilingElement<Block>());
    }
  }

  /// The same for one of its states.
  template <class Block>
  DCM_INLINE void addNoise(Block /*block*/, int axis, N added) {
    covariance.addNoise(at<Block>(axis), 1, toElement<Block>(added), ceilingElement<Block>());
  }

  /// The process noise that the table of states gives.
  DCM_INLINE void addWalks(N time) {
    Sequence{(Estimated::walk > 0 ? (addNoise(Estimated(), N(Estimated::walk * Estimated::walk) * time), 0)
                                  : 0)...};
  }

  /// One state grows by `derivative` times another. In fixed point that must be under ½, in the blocks'
  /// units.
  template <class To, class From, class S>
  DCM_INLINE void propagate(To /*to*/, int toAxis, From /*from*/, int fromAxis, S derivative) {
    if (contains<To>(Blocks()) && contains<From>(Blocks())) {
      shear(at<To>(toAxis), at<From>(fromAxis), inUnitsOf<To::scale - From::scale>(derivative));
    }
  }

  /// The same for each state of a block of three.
  template <class To, class From, class S>
  DCM_INLINE void propagate(To to, int axis, From from, const Vector3<S>& derivatives) {
    propagate(to, axis, from, 0, derivatives.x);
    propagate(to, axis, from, 1, derivatives.y);
    propagate(to, axis, from, 2, derivatives.z);
  }

  /// Turns the errors of a block of two about down.
  template <class Block>
  DCM_INLINE void rotate(Block /*block*/, const Vector2<Unit<T>>& north) {
    if (contains<Block>(Blocks())) {
      covariance.rotate(at<Block>(), north.x, north.y);
      const Vector2<Wide<T, 8>> x =
          turned(Vector2<Wide<T, 8>>(error_[at<Block>(0)], error_[at<Block>(1)]), north);
      error_[at<Block>(0)] = x.x;
      error_[at<Block>(1)] = x.y;
    }
  }

  /// What is left of the innovation after the period's earlier measurements: y − H·x.
  DCM_INLINE N residual(const Scalar& z) const { return z.innovation - product(z.jacobian.row); }

  DCM_SHARED Innovation<T> innovationOf(const Scalar& z) const {
    return {{residual(z), N()}, covariance.spread(z.jacobian.row) + z.noiseVariance};
  }

  /// Returns false, and does nothing, if the innovation is more than `gate` standard deviations; a gate of
  /// zero passes all.
  DCM_OUT_OF_LINE bool update(const Scalar& z, Corrects corrects, const Attitude<T>& attitude, N gate) {
    Projection p;
    covariance.project(z.jacobian.row, p);
    return update(p, residual(z), z.noiseVariance, corrects, attitude, gate);
  }

  /// A measurement of one state itself.
  template <class Block>
  DCM_INLINE void update(Block /*block*/, int axis, N innovation, N noiseVariance, Corrects corrects,
                         const Attitude<T>& attitude) {
    if (contains<Block>(Blocks())) {
      update(at<Block>(axis), inUnitsOf<Block::scale>(innovation), inUnitsOf<2 * Block::scale>(noiseVariance),
             corrects, attitude);
    }
  }

  /// What the period's measurements have made of the attitude's error so far.
  Vector3<N> turn() const {
    return {error_[at<state::Tilt>(0)], error_[at<state::Tilt>(1)], error_[at<state::Heading>()]};
  }

  /// The same of North's, for a filter that has it.
  Vector2<Angle<T>> northError() const { return {error_[at<state::North>(0)], error_[at<state::North>(1)]}; }

  /// Moves x into the estimates, and hands out its parts that they do not hold.
  DCM_INLINE void apply(Vector3<Angle<T>>& turn, Vector3<Rate<T>>& bias) {
    move<state::Tilt>(turn.x, 0);
    move<state::Tilt>(turn.y, 1);
    move<state::Heading>(turn.z);
    move<state::GyroBias>(bias);
    Sequence{(apply(Estimated()), 0)...};
  }

  template <class Archive>
  void archive(Archive& fields) {
    Estimates<T, List<Estimated...>>::archive(fields);
    fields(error_, covariance);
  }

  Matrix covariance;

 private:
  using Element = typename Matrix::Element;
  using Root = typename Matrix::Root;
  using Projection = typename Matrix::Projection;
  using Whitened = typename Matrix::Whitened;

  template <class Block>
  static DCM_INLINE constexpr uint8_t at(int axis = 0) {
    return static_cast<uint8_t>(indexOf<Block>(Blocks()) + axis);
  }

  template <class Block>
  static DCM_INLINE constexpr float ceilingOf() {
    return 0.8F * TwoTo<2 * Block::scale>::value;
  }

  template <class Block>
  static DCM_INLINE Element ceilingElement() {
    return Element(IsSame<N, Element>::value ? ceilingOf<Block>() : 0.8F);
  }

  template <class Block>
  static DCM_INLINE Element toElement(N variance) {
    return as<Element>(inUnitsOf<2 * Block::scale>(variance));
  }

  template <class Sparse>
  DCM_SHARED N product(const Sparse& row) const {
    N sum = N();
    for (uint8_t k = 0; k < row.size; ++k) {
      sum += row.elements[k] * N(error_[row.states[k]]);
    }
    return sum;
  }

  DCM_SHARED void shear(uint8_t i, uint8_t j, typename Matrix::Weight weight) {
    covariance.shear(i, j, weight);
    error_[i] += error_[j] * weight;
  }

  DCM_OUT_OF_LINE void update(uint8_t i, N innovation, N noiseVariance, Corrects corrects,
                              const Attitude<T>& attitude) {
    Projection p;
    covariance.project(i, p);
    update(p, innovation - N(error_[i]), noiseVariance, corrects, attitude, N());
  }

  /// With S = H·P·Hᵀ + R and K = P·Hᵀ/S: x ← x + K·(y − H·x), and P ← P − K·S·Kᵀ.
  DCM_OUT_OF_LINE bool update(const Projection& p, N left, N noiseVariance, Corrects corrects,
                              const Attitude<T>& attitude, N gate) {
    Whitened u;
    const N whitened = Matrix::whiten(p, noiseVariance, u) * left;
    if (gate > N() && !isWithin(whitened, gate)) {
      return false;
    }
    Whitened k;
    Matrix::copy(u, k);
    if (corrects == Corrects::everything && DCM_FOR_SPEED) {
      covariance.update(u, u);  // the same, with half of its work known to be none
    } else {
      restrict(k, corrects, attitude);
      covariance.update(u, k);
    }
    addScaled(error_, k.at, as<Wide<T, 7>>(whitened), count);
    return true;
  }

  DCM_OUT_OF_LINE void restart(uint8_t first, uint8_t size, Element each) {
    covariance.reset(first, size, each);
    for (uint8_t i = 0; i < size; ++i) {
      error_[first + i] = Wide<T, 8>();
    }
  }

  /// The Schmidt update takes the states that are not to be corrected out of the gain.
  static DCM_INLINE void restrict(Whitened& k, Corrects corrects, const Attitude<T>& attitude) {
    if (corrects == Corrects::everything) {
      return;
    }
    const Vector3<Unit<T>> down = attitude.down();
    Root* const bias = k.at + at<state::GyroBias>();
    Root along = bias[0] * down.x + bias[1] * down.y + bias[2] * down.z;
    if (corrects == Corrects::allButHeading) {
      along = -along;
    } else {
      Sequence{(leaveOut<state::GyroBias>(k), 0), (leaveOut<state::Tilt>(k), 0),
               (Estimated::seenByCompass ? 0 : (leaveOut<Estimated>(k), 0))...};
    }
    if (corrects != Corrects::headingOnly) {
      leaveOut<state::Heading>(k);
    }
    bias[0] += down.x * along;
    bias[1] += down.y * along;
    bias[2] += down.z * along;
  }

  template <class Block>
  static DCM_INLINE void leaveOut(Whitened& k) {
    for (int axis = 0; axis < Block::size; ++axis) {
      k[at<Block>(axis)] = Root();
    }
  }

  template <class Block, class S>
  DCM_INLINE void move(S& value, int axis = 0) {
    value += inUnitsOf<-Block::scale>(error_[at<Block>(axis)]);
    error_[at<Block>(axis)] = Wide<T, 8>();
  }

  template <class Block, class S>
  DCM_INLINE void move(Vector2<S>& value) {
    move<Block>(value.x, 0);
    move<Block>(value.y, 1);
  }

  template <class Block, class S>
  DCM_INLINE void move(Vector3<S>& value) {
    move<Block>(value.x, 0);
    move<Block>(value.y, 1);
    move<Block>(value.z, 2);
  }

  template <class Block>
  DCM_INLINE void apply(Block block) {
    ValueOf<T, Block> value = (*this)[block];
    move<Block>(value);
    this->set(block, Block::limit > 0 ? bounded(value, Wide<T, Block::range>(Block::limit)) : value);
  }

  Wide<T, 8> error_[static_cast<unsigned>(count)] = {};
};

}  // namespace detail
}  // namespace dcm
