// A linear Kalman smoother in the modified Bryson-Frazier form. It inverts no matrix, so a part of the state
// may be known exactly, or not at all. What is known exactly costs nothing.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <deque>
#include <utility>
#include <vector>

#include "state.hpp"

namespace dcm::detail::smoothing {

/// A list of at most `Capacity` elements, off the heap.
template <class Element, std::size_t Capacity>
class ShortList {
 public:
  void add(const Element& element) { elements_.at(size_++) = element; }
  const Element* begin() const { return elements_.data(); }
  const Element* end() const { return elements_.data() + size_; }

 private:
  std::array<Element, Capacity> elements_;
  std::size_t size_ = 0;
};

/// A row of H: what each state adds to a measurement.
struct Sensitivity {
  struct Term {
    int state;
    double value;
  };
  ShortList<Term, 14> terms;

  Sensitivity& add(int state, double value) {
    terms.add({state, value});
    return *this;
  }

  Sensitivity& add(int first, const Vector3d& values) {
    return add(first, values.x()).add(first + 1, values.y()).add(first + 2, values.z());
  }
};

/// F − I: what each state adds to another in one step.
struct Coupling {
  struct Entry {
    int to;
    int from;
    double value;
  };
  ShortList<Entry, 64> entries;

  void addColumn(int to, int from, const Vector3d& values) {
    for (int row = 0; row < 3; ++row) {
      if (values(row) != 0) {
        entries.add({to + row, from, values(row)});
      }
    }
  }

  void addBlock(int to, int from, const Matrix3d& values) {
    for (int column = 0; column < 3; ++column) {
      addColumn(to, from + column, values.col(column));
    }
  }
};

class LinearSmoother {
  using Column = StateVector;  ///< a value for each slot, and then zeros
  using Square = Eigen::Matrix<double, part::count, part::count>;

 public:
  /// Begins a sweep over so many knots. States with no spread are left out of it.
  void restart(const StateVector& mean, const StateVector& spread, std::size_t knotCount) {
    size_ = 0;
    mean_.setZero();
    covariance_.setZero();
    for (int state = 0; state < part::count; ++state) {
      slots_[state] = spread(state) > 0 ? size_++ : absent;
      if (const int slot = slots_[state]; slot != absent) {
        mean_[slot] = mean(state);
        covariance_(slot, slot) = squared(spread(state));
      }
    }
    observations_.clear();
    terms_.clear();
    firstObservations_.clear();
    if (knotCount * priorSize() > priors_.size()) {
      priors_ = {};  // so that the old and the new are never both held
      priors_.resize(knotCount * priorSize());
    }
  }

  /// Adds noise along a direction within one of the state's vectors. A negative variance takes some away.
  void widen(int first, const Vector3d& direction, double variance) {
    covariance_.block<3, 3>(slots_[first], slots_[first]) += direction * direction.transpose() * variance;
  }

  /// Arrives at a knot: after `restart` or `advance` and any `widen`, and before its observations.
  void arrive() {
    double* next = &priors_[firstObservations_.size() * priorSize()];
    next = std::copy_n(mean_.data(), size_, next);
    for (int j = 0; j < size_; ++j) {
      next = std::copy_n(&covariance_(0, j), j + 1, next);
    }
    firstObservations_.push_back(observations_.size());
  }

  /// sensitivity·x = value at the present knot.
  void observe(const Sensitivity& sensitivity, double value, double variance) {
    const Sensitivity bySlot = inSlots(sensitivity);
    const Column spread = times(covariance_, bySlot);
    const double weight = 1 / (measure(bySlot, spread) + variance);
    const Observation seen{spread * weight, value - measure(bySlot, mean_), weight, terms_.size()};
    observations_.push_back(seen);
    terms_.insert(terms_.end(), bySlot.terms.begin(), bySlot.terms.end());
    mean_ += seen.gain * seen.surprise;
    const Column root = spread * std::sqrt(std::abs(weight));  // keeps the covariance exactly symmetric
    for (int j = 0; j < size_; ++j) {
      covariance_.col(j) -= root * root(j);
    }
  }

  /// The same for an angle, which is known only up to whole turns.
  void observeAngle(const Sensitivity& sensitivity, double value, double variance) {
    const double expected = measure(inSlots(sensitivity), mean_);
    observe(sensitivity, expected + std::remainder(value - expected, 2 * halfTurn), variance);
  }

  /// x ← x + coupling·x + offset + noise of that variance
  void advance(const Coupling& coupling, const StateVector& offset, const StateVector& variance) {
    transform(inSlots(coupling, false), mean_, covariance_);
    for (int state = 0; state < part::count; ++state) {
      if (const int slot = slots_[state]; slot != absent) {
        mean_[slot] += offset(state);
        covariance_(slot, slot) += variance(state);
      }
    }
  }

  /// What the whole log says about one knot.
  class Posterior {
   public:
    StateVector mean() const {
      const Column packed = priorMean_ + owner_.times(prior_, pull_);
      StateVector all;
      for (int state = 0; state < part::count; ++state) {
        all(state) = owner_.slots_[state] == absent ? 0 : packed[owner_.slots_[state]];
      }
      return all;
    }

    /// The variance along a direction within one of the state's vectors.
    double variance(int first, const Vector3d& direction) const {
      const Sensitivity along = owner_.inSlots(Sensitivity().add(first, direction));
      const Column spread = times(prior_, along);
      return (std::max)(measure(along, spread) - spread.dot(owner_.times(stiffness_, spread)), 0.0);
    }

    /// The slope of the log-likelihood in a jump of up to three states, just before the knot.
    Vector3d pull(int first, int count = 3) const {
      Vector3d slope = Vector3d::Zero();
      for (int i = 0; i < count && owner_.slots_[first] != absent; ++i) {
        slope(i) = pull_[owner_.slots_[first] + i];
      }
      return slope;
    }

    /// And its curvature.
    Matrix3d stiffness(int first, int count = 3) const {
      Matrix3d curvature = Matrix3d::Zero();
      for (int i = 0; i < count && owner_.slots_[first] != absent; ++i) {
        for (int j = 0; j < count; ++j) {
          curvature(i, j) = stiffness_(owner_.slots_[first] + i, owner_.slots_[first] + j);
        }
      }
      return curvature;
    }

    /// The score test for such a jump: the χ² that it would explain, if `size` is the deviation of jumps.
    double jumpStatistic(int first, double size, int count = 3) const {
      const Vector3d slope = pull(first, count);
      const Matrix3d curvature = stiffness(first, count) + Matrix3d::Identity() / squared(size);
      return slope.dot(curvature.inverse() * slope);
    }

   private:
    friend class LinearSmoother;
    explicit Posterior(const LinearSmoother& owner) : owner_(owner) {}

    const LinearSmoother& owner_;
    Column priorMean_ = Column::Zero();
    Square prior_ = Square::Zero();  ///< the covariance from earlier observations alone
    Column pull_ = Column::Zero();
    Square stiffness_ = Square::Zero();
  };

  /// From the last knot to the first, calls `take(k, const Posterior&)`. `couplingAfter(k)` gives the step
  /// from knot k once more, which saves storing it.
  template <class CouplingAfter, class Take>
  void sweepBack(const CouplingAfter& couplingAfter, const Take& take) const {
    Posterior at(*this);
    std::size_t next = observations_.size();
    std::size_t termsEnd = terms_.size();
    for (std::size_t k = firstObservations_.size(); k-- > 0;) {
      for (; next > firstObservations_[k]; --next) {
        const Observation& seen = observations_[next - 1];
        absorb(seen, std::exchange(termsEnd, seen.firstTerm), at);
      }
      recall(k, at);
      take(k, static_cast<const Posterior&>(at));
      if (k > 0) {
        transform(inSlots(couplingAfter(k - 1), true), at.pull_, at.stiffness_);
      }
    }
  }

 private:
  static constexpr int absent = -1;

  struct Observation {
    Column gain;
    double surprise;
    double weight;
    std::size_t firstTerm;  ///< of its sensitivity
  };

  std::size_t priorSize() const { return static_cast<std::size_t>(size_ * (size_ + 3) / 2); }

  Column times(const Square& matrix, const Column& column) const {
    Column product = Column::Zero();
    product.head(size_).noalias() = matrix.topLeftCorner(size_, size_) * column.head(size_);
    return product;
  }

  static Column times(const Square& matrix, const Sensitivity& bySlot) {
    Column product = Column::Zero();
    for (const auto& term : bySlot.terms) {
      product += matrix.col(term.state) * term.value;
    }
    return product;
  }

  static double measure(const Sensitivity& bySlot, const Column& column) {
    double sum = 0;
    for (const auto& term : bySlot.terms) {
      sum += term.value * column[term.state];
    }
    return sum;
  }

  Sensitivity inSlots(const Sensitivity& byState) const {
    Sensitivity bySlot;
    for (const auto& term : byState.terms) {
      if (slots_[term.state] != absent && term.value != 0) {
        bySlot.add(slots_[term.state], term.value);
      }
    }
    return bySlot;
  }

  Coupling inSlots(const Coupling& byState, bool transposed) const {
    Coupling bySlot;
    for (const auto& entry : byState.entries) {
      const int to = slots_[transposed ? entry.from : entry.to];
      const int from = slots_[transposed ? entry.to : entry.from];
      if (to != absent && from != absent) {
        bySlot.entries.add({to, from, entry.value});
      }
    }
    return bySlot;
  }

  /// With F = I + coupling: column ← F·column and symmetric ← F·symmetric·Fᵀ, kept symmetric against
  /// rounding.
  void transform(const Coupling& coupling, Column& column, Square& symmetric) const {
    const auto apply = [&coupling](const Column& before) {
      Column after = before;
      for (const auto& entry : coupling.entries) {
        after(entry.to) += before(entry.from) * entry.value;
      }
      return after;
    };
    column = apply(column);
    // Only the rows and the columns of the states that gain something change.
    std::array<bool, part::count> changes{};
    Square half;
    for (const auto& entry : coupling.entries) {
      if (!std::exchange(changes[entry.to], true)) {
        half.col(entry.to) = symmetric.col(entry.to);
      }
      half.col(entry.to) += symmetric.col(entry.from) * entry.value;
    }
    for (int j = 0; j < size_; ++j) {
      if (changes[j]) {
        const Column whole = apply(half.col(j));
        symmetric.col(j) = whole;
        symmetric.row(j) = whole;
      }
    }
  }

  /// Takes the backward sweep past one observation.
  void absorb(const Observation& seen, std::size_t termsEnd, Posterior& at) const {
    Sensitivity bySlot;
    for (std::size_t i = seen.firstTerm; i < termsEnd; ++i) {
      bySlot.terms.add(terms_[i]);
    }
    const Column felt = times(at.stiffness_, seen.gain);
    const double own = seen.weight + seen.gain.dot(felt);
    const double pull = seen.surprise * seen.weight - seen.gain.dot(at.pull_);
    for (const auto& term : bySlot.terms) {
      at.pull_[term.state] += term.value * pull;
      at.stiffness_.col(term.state) -= felt * term.value;
      at.stiffness_.row(term.state) -= felt * term.value;
      for (const auto& other : bySlot.terms) {
        at.stiffness_(term.state, other.state) += term.value * other.value * own;
      }
    }
  }

  void recall(std::size_t k, Posterior& at) const {
    const double* next = &priors_[k * priorSize()];
    std::copy_n(next, size_, at.priorMean_.data());
    next += size_;
    for (int j = 0; j < size_; ++j) {
      for (int i = 0; i <= j; ++i, ++next) {
        at.prior_(j, i) = at.prior_(i, j) = *next;
      }
    }
  }

  std::array<int, part::count> slots_{};  ///< where each state is kept, or `absent`
  int size_ = 0;
  Column mean_ = Column::Zero();
  Square covariance_ = Square::Zero();
  std::vector<double> priors_;  ///< for each knot, the mean and half of the covariance
  std::vector<std::size_t> firstObservations_;
  std::deque<Observation> observations_;
  std::deque<Sensitivity::Term> terms_;  ///< of each of those in turn, by slot
};

using Posterior = LinearSmoother::Posterior;

}  // namespace dcm::detail::smoothing
