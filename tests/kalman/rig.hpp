// The library's loop in a seeded random state, read and written as dense matrices in SI units.
#pragma once

#include <dcm/dcm.hpp>

#include "dense.hpp"
#include "estimator/harness/precision.hpp"

namespace dcm::test {

using detail::Rank;

constexpr unsigned cases = 12;
constexpr double oneG = 9.80665;

/// In standard deviations. Fixed32 holds an innovation's variance to about three digits.
template <class T>
constexpr double tolerance = std::is_same_v<T, double>  ? 2e-5
                             : std::is_same_v<T, float> ? 1e-4
                                                        : 5e-3;

/// Keeps what the compass says, in place of fusing it.
template <class T>
struct Listening : KalmanController<T> {
  template <class Loop>
  void observeCompass(Loop& /*loop*/, const detail::CompassReading<T>& reading) {
    heard = reading;
  }
  detail::CompassReading<T> heard = {};
};

template <class T>
using EveryState =
    typename detail::Composer<T, SeriesIntegrator, TaylorRenormalizer, Listening<T>, GuardedCompass<T>,
                              GpsVelocity<T>, GyroGain<T>, SensorLatency<T>>::Type;

/// Where a block begins in the error state.
template <class Block>
constexpr int at = detail::indexOf<Block>(EveryState<double>::States::Blocks());
constexpr int stateCount = EveryState<double>::States::count;

/// The attitude's three states, about north, east and down.
constexpr int attitudeStates[] = {at<state::Tilt>, at<state::Tilt> + 1, at<state::Heading>};

inline double real(detail::RoughNumber x) {
  return std::ldexp(x.scaled().mantissa, -x.scaled().fractionBits);
}

template <class S>
VectorXd dense(S x) {
  return VectorXd::Constant(1, real(x));
}
template <class S>
VectorXd dense(const Vector2<S>& v) {
  return Eigen::Vector2d(real(v.x), real(v.y));
}
template <class S>
VectorXd dense(const Vector3<S>& v) {
  return Vector3d(real(v.x), real(v.y), real(v.z));
}

template <class T>
Matrix3d dense(const Attitude<T>& attitude) {
  Matrix3d rows;
  rows << dense(attitude.north).transpose(), dense(attitude.east).transpose(),
      dense(attitude.down()).transpose();
  return rows;
}

template <class S>
void assign(S& to, const VectorXd& v) {
  to = S(v(0));
}
template <class S>
void assign(Vector2<S>& to, const VectorXd& v) {
  to = {S(v(0)), S(v(1))};
}
template <class S>
void assign(Vector3<S>& to, const VectorXd& v) {
  to = {S(v(0)), S(v(1)), S(v(2))};
}

template <class Value>
Value as(const VectorXd& v) {
  Value value;
  test::assign(value, v);
  return value;
}

inline MatrixXd identity() { return MatrixXd::Identity(stateCount, stateCount); }

template <class... Listed, class Visit>
void eachBlock(detail::List<Listed...> /*blocks*/, Visit visit) {
  (visit(Listed()), ...);
}

/// 2^scale of every state.
inline VectorXd scales() {
  VectorXd unit(stateCount);
  eachBlock(EveryState<double>::States::Blocks(), [&](auto block) {
    unit.segment(at<decltype(block)>, block.size).setConstant(std::ldexp(1, block.scale));
  });
  return unit;
}

/// What is true, or what the filter takes to be.
struct World {
  Matrix3d attitude;  ///< body to north, east, down
  VectorXd values;    ///< in the order of the error state; the attitude's places are not used
  bool isInvariant;   ///< whether the velocity's error is taken in the estimate's own axes

  template <class Block>
  VectorXd operator[](Block /*block*/) const {
    return values.segment(at<Block>, Block::size);
  }

  Vector3d velocity() const {
    return {values(at<state::Velocity>), values(at<state::Velocity> + 1), values(at<state::SinkRate>)};
  }

  void setVelocity(const Vector3d& v) {
    values.segment(at<state::Velocity>, 2) = v.head(2);
    values(at<state::SinkRate>) = v.z();
  }

  /// The truth, if this is the estimate.
  World plus(const VectorXd& error) const {
    const Matrix3d turn =
        rotationBy({error(attitudeStates[0]), error(attitudeStates[1]), error(attitudeStates[2])});
    World truth{turn * attitude, values + error, isInvariant};
    if (isInvariant) {
      truth.setVelocity(turn * truth.velocity());
    }
    return truth;
  }

  VectorXd less(const World& estimate) const {
    const Matrix3d turn = attitude * estimate.attitude.transpose();
    World own = *this;
    if (isInvariant) {
      own.setVelocity(turn.transpose() * velocity());
    }
    VectorXd error = own.values - estimate.values;
    for (int axis = 0; axis < 3; ++axis) {
      error(attitudeStates[axis]) = angleOf(turn)(axis);
    }
    return error;
  }
};

template <class T>
class Rig {
 public:
  using Scalar = T;
  using Parts = EveryState<T>;
  using Loop = detail::Loop<T, Parts>;
  using N = detail::Rough<T>;

  /// `velocity` is the source that holds it. GPS has shown true north too.
  explicit Rig(unsigned seed, Rank velocity = Rank::gps, Vehicle vehicle = Vehicle::free) : random(seed) {
    const Matrix3d rows = rotationBy(random.within(2, 3));
    test::assign(loop.attitude.north, rows.row(0));
    test::assign(loop.attitude.east, rows.row(1));
    loop.now.velocity = velocity;
    loop.now.vehicle = vehicle;
    loop.status.set(Flag::settling, false);
    loop.arbiter.tiltWasSet(N(0.1), loop);
    loop.arbiter.headingWasSet(velocity == Rank::gps ? Rank::gps : Rank::compass, Angle<T>(), N(0.1), loop);
    loop.controller.setBias(as<Vector3<Rate<T>>>(random.within(0.02, 3)));
    eachBlock(typename Parts::Brought(),
              [&](auto block) { set(block, random.within(0.1 * std::ldexp(1, block.scale), block.size)); });
    set(state::Velocity(), random.within(20, 2));
    shuffleCovariance();
  }

  template <class Block>
  void set(Block block, const VectorXd& value) {
    loop.states.set(block, as<detail::ValueOf<T, Block>>(value));
  }

  void setVelocity(const Vector3d& v) {
    set(state::Velocity(), v.head(2));
    set(state::SinkRate(), v.tail(1));
  }

  void shuffleCovariance() {
    VectorXd deviations = scales();
    for (int i = 0; i < stateCount; ++i) {
      deviations(i) *= random.between(0.04, 0.2);
    }
    setCovariance(random.covariance(deviations));
  }

  /// An earlier measurement of this period leaves something in every state of x.
  void leaveCorrectionPending() {
    Measurement<Loop> z;
    z.jacobian.byAttitude(as<Vector3<Unit<T>>>(random.within(1, 3)));
    z.innovation = N(0.05);
    z.noiseVariance = N(0.02);
    loop.fuse(z);
  }

  void setCovariance(const MatrixXd& p) {
    const VectorXd unit = units();
    for (uint8_t i = 0; i < stateCount; ++i) {
      for (uint8_t j = 0; j <= i; ++j) {
        loop.states.covariance.element(i, j) = detail::Wide<T, 1>(p(i, j) / (unit(i) * unit(j)));
      }
    }
  }

  MatrixXd covariance() {
    const VectorXd unit = units();
    MatrixXd p(stateCount, stateCount);
    for (uint8_t i = 0; i < stateCount; ++i) {
      for (uint8_t j = 0; j < stateCount; ++j) {
        p(i, j) = real(loop.states.covariance.element(i, j)) * unit(i) * unit(j);
      }
    }
    return p;
  }

  World estimate() const {
    World world{dense(loop.attitude), VectorXd::Zero(stateCount), detail::velocityFollowsTurn(loop)};
    world.values.segment(at<state::GyroBias>, 3) = dense(loop.controller.bias());
    world.values.segment(at<state::Velocity>, 2) = dense(loop.estimate(state::Velocity()));
    eachBlock(typename Parts::Brought(), [&](auto block) {
      world.values.segment(at<decltype(block)>, block.size) = dense(loop.estimate(block));
    });
    return world;
  }

  /// x, as the end of the period would apply it, and P.
  DenseFilter filter() {
    Rig after = *this;
    Vector3<Angle<T>> turn;
    Vector3<Rate<T>> bias = loop.controller.bias();
    after.loop.states.apply(turn, bias);
    after.loop.controller.setBias(bias);
    DenseFilter both{after.estimate().values - estimate().values, covariance()};
    for (int axis = 0; axis < 3; ++axis) {
      both.x(attitudeStates[axis]) = dense(turn)(axis);
    }
    return both;
  }

  static MatrixXd rowOf(const Measurement<Loop>& z) {
    const auto& row = z.jacobian.row;
    MatrixXd h = MatrixXd::Zero(1, stateCount);
    for (int k = 0; k < row.size; ++k) {
      h(0, row.states[k]) = real(row.elements[k]) / units()(row.states[k]);
    }
    return h;
  }

  /// A period at the present attitude, with no acceleration.
  Period<T> period(double duration, const Vector3d& rate) const {
    Period<T> last;
    last.duration = TimeStep<T>(duration);
    last.frequency = Rate<T>(1 / duration);
    last.span = N(duration);
    last.axes = {loop.attitude.north, loop.attitude.east, loop.attitude.down()};
    last.impulse.z = Speed<T>(-oneG * duration);
    last.hasForce = true;
    test::assign(last.rate, rate);
    test::assign(last.turn, dense(loop.attitude) * rate * duration);
    return last;
  }

  template <template <class> class Corrector>
  Corrector<T>& the() {
    return correctors;
  }

  Random random;
  Loop loop = Loop();
  typename Parts::Set correctors;

 private:
  static VectorXd units() { return std::is_floating_point_v<T> ? VectorXd::Ones(stateCount) : scales(); }
};

}  // namespace dcm::test
