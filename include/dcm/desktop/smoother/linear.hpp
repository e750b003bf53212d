// A linear Kalman smoother in the modified Bryson-Frazier form. It inverts no matrix, so a part of the state
// may be known exactly, or not at all.
#pragma once

#include <cstddef>
#include <deque>

#include "state.hpp"

namespace dcm::detail::smoothing {

/// x ← matrix·x + offset + noise
struct Transition {
  StateMatrix matrix = StateMatrix::Identity();
  StateVector offset = StateVector::Zero();
  StateVector variance = StateVector::Zero();
};

class LinearSmoother {
 public:
  LinearSmoother(const StateVector& mean, const StateVector& variance) {
    mean_ = mean;
    covariance_ = variance.asDiagonal();
    remember();
  }

  /// sensitivity·x = value at the present knot.
  void observe(const StateVector& sensitivity, double value, double variance) {
    const StateVector spread = covariance_.lazyProduct(sensitivity);
    const double weight = 1 / (sensitivity.dot(spread) + variance);
    const double surprise = value - sensitivity.dot(mean_);
    const StateVector gain = spread * weight;
    mean_ += gain * surprise;
    covariance_ -= gain.lazyProduct(spread.transpose());
    observations_.push_back({sensitivity, gain, surprise, weight});
  }

  void advance(const Transition& step) {
    mean_ = StateVector(step.matrix.lazyProduct(mean_)) + step.offset;
    covariance_ = sandwich(step.matrix, covariance_);
    covariance_.diagonal() += step.variance;
    remember();
  }

  /// From the last knot to the first, calls `take(k, mean, variance of the attitude)`. `matrixAfter(k)` gives
  /// the transition from knot k once more, which halves what must be stored.
  template <class MatrixAfter, class Take>
  void sweepBack(const MatrixAfter& matrixAfter, const Take& take) const {
    // The slope and the curvature of the later observations' log-likelihood.
    StateVector pull = StateVector::Zero();
    StateMatrix stiffness = StateMatrix::Zero();
    std::size_t next = observations_.size();
    for (std::size_t k = priors_.size(); k-- > 0;) {
      const Prior& prior = priors_[k];
      for (; next > prior.firstObservation; --next) {
        const Observation& seen = observations_[next - 1];
        const StateVector felt = stiffness.lazyProduct(seen.gain);
        const StateVector kept = seen.sensitivity * (seen.weight + seen.gain.dot(felt)) - felt;
        pull += seen.sensitivity * (seen.surprise * seen.weight - seen.gain.dot(pull));
        stiffness +=
            seen.sensitivity.lazyProduct(kept.transpose()) - felt.lazyProduct(seen.sensitivity.transpose());
      }
      Vector3d variance;
      for (int i = 0; i < 3; ++i) {
        const StateVector column = prior.covariance.col(part::attitude + i);
        variance(i) = column(part::attitude + i) - column.dot(StateVector(stiffness.lazyProduct(column)));
      }
      take(k, StateVector(prior.mean + prior.covariance.lazyProduct(pull)), Vector3d(variance.cwiseMax(0)));
      if (k > 0) {
        const StateMatrix back = matrixAfter(k - 1).transpose();
        pull = StateVector(back.lazyProduct(pull));
        stiffness = sandwich(back, stiffness);
      }
    }
  }

 private:
  struct Prior {
    StateVector mean;
    StateMatrix covariance;
    std::size_t firstObservation;
  };

  struct Observation {
    StateVector sensitivity;
    StateVector gain;
    double surprise;
    double weight;
  };

  /// a·bᵀ, for a `b` that is mostly zeros.
  static StateMatrix timesTransposed(const StateMatrix& a, const StateMatrix& b) {
    StateMatrix product = StateMatrix::Zero();
    for (int j = 0; j < part::count; ++j) {
      for (int i = 0; i < part::count; ++i) {
        if (b(i, j) != 0) {
          product.col(i) += a.col(j) * b(i, j);
        }
      }
    }
    return product;
  }

  /// outer·symmetric·outerᵀ, kept symmetric against rounding.
  static StateMatrix sandwich(const StateMatrix& outer, const StateMatrix& symmetric) {
    const StateMatrix product = timesTransposed(timesTransposed(symmetric, outer).transpose(), outer);
    return (product + product.transpose()) / 2;
  }

  void remember() { priors_.push_back({mean_, covariance_, observations_.size()}); }

  StateVector mean_;
  StateMatrix covariance_;
  std::deque<Prior> priors_;
  std::deque<Observation> observations_;
};

}  // namespace dcm::detail::smoothing
