#pragma once

#include "../policy/period.hpp"

namespace dcm {
namespace detail {

/// The covariance of three errors, each of which drives or hides the one before it.
template <class T>
class Chain {
  using N = Rough<T>;

 public:
  /// The gains, and the variance S of the innovation that they are for.
  struct Gains {
    N of[3];
    N variance;
  };

  constexpr explicit Chain(N lastVariance) : p_{{N(), N(), N()}, {N(), N(), N()}, {N(), N(), lastVariance}} {}

  DCM_INLINE N& variance(int i) { return p_[i][i]; }
  DCM_INLINE N variance(int i) const { return p_[i][i]; }

  DCM_OUT_OF_LINE void reset(uint8_t i, N own) {
    for (uint8_t j = 0; j < 3; ++j) {
      p_[i][j] = p_[j][i] = N();
    }
    p_[i][i] = own;
  }

  DCM_SHARED void addNoise(uint8_t i, N added, N ceiling) {
    if (p_[i][i] < ceiling) {
      p_[i][i] = smaller(p_[i][i] + added, ceiling);
    }
  }

  /// Noise that moves the first two errors against each other.
  DCM_INLINE void addOpposed(N added) {
    p_[0][0] += added;
    p_[1][1] += added;
    p_[0][1] = p_[1][0] = p_[0][1] - added;
  }

  /// Error i grows by `share` of the next.
  DCM_OUT_OF_LINE void propagate(uint8_t i, N share) {
    N* const row = p_[i];
    for (uint8_t j = 0; j < 3; ++j) {
      row[j] += p_[i + 1][j] * share;
    }
    row[i] += row[i + 1] * share;
    for (uint8_t j = 0; j < 3; ++j) {
      p_[j][i] = row[j];
    }
  }

  /// For a measurement of error i plus `next` times the one after it.
  DCM_OUT_OF_LINE void findGains(uint8_t i, N next, N noiseVariance, Gains& gains) const {
    const bool hasNext = next != N();
    for (uint8_t j = 0; j < 3; ++j) {
      gains.of[j] = hasNext ? p_[i][j] + p_[i + 1][j] * next : p_[i][j];
    }
    const N spread = hasNext ? gains.of[i] + gains.of[i + 1] * next : gains.of[i];
    gains.variance = larger(spread, N()) * N(spare) + noiseVariance;
    const N scale = N(1) / gains.variance;
    for (N& gain : gains.of) {
      gain = gain * scale;
    }
  }

  DCM_OUT_OF_LINE void update(const Gains& gains) {
    for (uint8_t i = 0; i < 3; ++i) {
      const N weight = gains.of[i] * gains.variance;
      for (uint8_t j = 0; j <= i; ++j) {
        p_[j][i] = p_[i][j] = p_[i][j] - gains.of[j] * weight;
      }
    }
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(p_);
  }

 private:
  static constexpr float spare = 1.002F;  // so that rounding cannot take a variance below zero

  N p_[3][3];
};

/// What the unknown direction of north adds to a chain of horizontal errors: Friedland's second stage. The
/// vectors multiply as complex numbers do.
template <class T, bool Wanted>
struct NorthStage {
  DCM_INLINE void forget(int /*error*/) {}
  DCM_INLINE void propagate(Rough<T> /*first*/, Rough<T> /*second*/) {}
  template <class Archive>
  void archive(Archive& /*fields*/) {}
};

template <class T>
struct NorthStage<T, true> {
  using N = Rough<T>;
  using Pair = Vector2<N>;

  DCM_INLINE void forget(int error) { sensitivity[error] = {}; }

  DCM_SHARED void propagate(N first, N second) {
    sensitivity[0] += sensitivity[1] * first;
    sensitivity[1] += sensitivity[2] * second;
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(sensitivity, variance);
  }

  Pair sensitivity[3];  ///< of each of the chain's errors to that of north
  N variance = N();
};

}  // namespace detail
}  // namespace dcm
