// The arithmetic of a Kalman filter with scalar measurements. It knows nothing of what the states are.
#pragma once

#include "../arithmetic/arrays.hpp"
#include "../arithmetic/rough.hpp"
#include "../policy/meta.hpp"

namespace dcm {
namespace detail {

/// A row of H, or a direction among the states. Few of its elements are other than zero, and only those that
/// have been set are kept.
template <class T, uint8_t Count>
struct SparseRow {
  DCM_SHARED void set(uint8_t state, Rough<T> element) {
    uint8_t k = 0;
    while (k < size && states[k] != state) {
      ++k;
    }
    if (k == size) {
      states[size++] = state;
    }
    elements[k] = element;
  }

  uint8_t size = 0;
  uint8_t states[static_cast<unsigned>(Count)] = {};
  Scratch<Rough<T>, Count> elements;
};

/// The symmetric matrix P, of which the lower triangle is kept row by row. Every variance is below 1 in fixed
/// point, so that one format holds all the elements.
template <class T, uint8_t Count>
class Covariance {
  static_assert(Count <= 64, "dcm: too many error states.");
  using N = Rough<T>;

 public:
  using Weight = Wide<T, -1>;
  using Element = Wide<T, 1>;
  using Root = Wide<T, 0>;  ///< of an element
  using Row = SparseRow<T, Count>;

  /// P·hᵀ in units of 2^power, and h·P·hᵀ.
  struct Projection {
    Scratch<Element, Count> column;
    int power;
    N spread;
  };

  /// P·hᵀ/√S, where S = h·P·hᵀ + R is the innovation's variance. The gain is K = u/√S. No element of u can
  /// exceed its own state's standard deviation, which is what makes this form safe in fixed point.
  using Whitened = Scratch<Root, Count>;

  DCM_SHARED_ON_AVR Element variance(uint8_t i) const { return elements_[rowStart(i) + i]; }
  DCM_SHARED Element& element(uint8_t i, uint8_t j) { return elements_[indexOf(i, j)]; }

  DCM_HOT DCM_OUT_OF_LINE void project(const Row& h, Projection& p) const {
    Weights weights;
    p.power = scale(h, weights);
    Scratch<Element, Count> sum;
    DCM_UNROLL
    for (uint8_t j = 0; j < Count; ++j) {
      sum[j] = Element();
    }
    for (uint8_t k = 0; k < h.size; ++k) {
      if (weights[k] != Weight()) {
        forColumn(h.states[k], [&](uint8_t j, Element element) { sum[j] += element * weights[k]; });
      }
    }
    copy(sum, p.column);
    Element spread = Element();
    for (uint8_t k = 0; k < h.size; ++k) {
      spread += p.column[h.states[k]] * weights[k];
    }
    p.spread = raisedBy(N(larger(spread, Element())), 2 * p.power);
  }

  /// The same for an h that is 1 at state i, and zero elsewhere.
  DCM_INLINE void project(uint8_t i, Projection& p) const {
    forColumn(i, [&p](uint8_t j, Element element) { p.column[j] = element; });
    p.power = 0;
    p.spread = N(larger(p.column[i], Element()));
  }

  /// h·P·hᵀ alone.
  DCM_HOT DCM_OUT_OF_LINE N spread(const Row& h) const {
    Weights weights;
    const int power = scale(h, weights);
    Element sum = Element();
    for (uint8_t k = 0; k < h.size; ++k) {
      Element before = Element();
      for (uint8_t l = 0; l < k; ++l) {
        before += elements_[indexOf(h.states[k], h.states[l])] * weights[l];
      }
      sum += (before + before + variance(h.states[k]) * weights[k]) * weights[k];
    }
    return raisedBy(N(larger(sum, Element())), 2 * power);
  }

  /// P ← F·P·Fᵀ, for an F that adds `weight` times state j to state i. Any transition is a few of these.
  DCM_INLINE void shear(uint8_t i, uint8_t j, Weight weight) {
    isUnrolled ? shearInLine(i, j, weight) : shearOutOfLine(i, j, weight);
  }

  /// P ← P + Q for `count` states from `first` on, up to a ceiling. One that has grown well past it, because
  /// nothing observes it, starts afresh there.
  DCM_SHARED void addNoise(uint8_t first, uint8_t count, Element added, Element ceiling) {
    for (uint8_t i = first; i < first + count; ++i) {
      Element& own = elements_[rowStart(i) + i];
      const Element before = larger(own, Element());
      own = before + added;
      if (DCM_RARELY(own > ceiling)) {
        own = larger(before, ceiling);
        if (before > ceiling + timesTwoTo<-3>(ceiling)) {
          reset(i, 1, ceiling);
        }
      }
    }
  }

  /// P ← P + variance·g·gᵀ: noise that moves several states together.
  DCM_OUT_OF_LINE void addNoise(const Row& g, N variance) {
    for (uint8_t k = 0; k < g.size; ++k) {
      const N weight = g.elements[k] * variance;
      for (uint8_t l = 0; l <= k; ++l) {
        element(g.states[k], g.states[l]) += as<Element>(g.elements[l] * weight);
      }
    }
  }

  /// Gives `count` states from `first` on a variance, and no correlation with any other.
  DCM_OUT_OF_LINE void reset(uint8_t first, uint8_t count, Element own) {
    for (uint8_t i = first; count != 0; ++i, --count) {
      for (uint8_t j = 0; j < Count; ++j) {
        element(i, j) = Element();
      }
      element(i, i) = own;
    }
  }

  /// Turns the states i and i + 1, which are a horizontal vector.
  DCM_OUT_OF_LINE void rotate(uint8_t i, Element cosine, Element sine) {
    const auto next = static_cast<uint8_t>(i + 1);
    Element mirror = element(i, next);
    for (uint8_t j = 0; j < Count; ++j) {
      rotatePair(element(i, j), j == i ? mirror : element(next, j), cosine, sine);
      if (j == i) {
        ++j;
        rotatePair(element(i, j), element(j, j), cosine, sine);
      }
    }
    rotatePair(element(i, i), element(i, next), cosine, sine);
    rotatePair(mirror, element(next, next), cosine, sine);
  }

  /// Fills u, and returns 1/√S.
  DCM_HOT static DCM_SHARED N whiten(const Projection& p, N noiseVariance, Whitened& u) {
    const N scale = inverseRoot(p.spread + noiseVariance + roundingOf(p, N()));
    const auto each = factor(raisedBy(scale, p.power));
    DCM_UNROLL
    for (uint8_t i = 0; i < Count; ++i) {
      u[i] = p.column[i] * each;
    }
    return scale;
  }

  /// The update P ← P − K·S·Kᵀ, which is P − u·uᵀ, after a correction by k in place of u (Schmidt's):
  /// P ← P − u·uᵀ + (u − k)·(u − k)ᵀ. It is Joseph's form, and so holds for any gain.
  DCM_HOT DCM_SHARED void update(const Whitened& u, const Whitened& k) {
    Element* row = elements_;
    DCM_UNROLL
    for (uint8_t length = 1; length <= Count; row += length, ++length) {
      const Root used = k[length - 1];
      if (used != Root()) {
        addScaled(row, u.at, -used, length);
      }
      if (used != u[length - 1]) {
        addScaled(row, k.at, used - u[length - 1], length);
      }
    }
  }

  /// A struct's own copy would go a byte at a time on a small chip.
  template <class S>
  static DCM_INLINE void copy(const Scratch<S, Count>& from, Scratch<S, Count>& to) {
    DCM_UNROLL
    for (uint8_t i = 0; i < Count; ++i) {
      to[i] = from[i];
    }
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(elements_);
  }

 private:
  using Weights = Scratch<Weight, Count>;

  /// A small matrix is worth a copy of each shear, in which every index is known.
  static constexpr bool isUnrolled = Count <= 16 && DCM_FOR_SPEED;

  static DCM_INLINE constexpr int rowStart(uint8_t row) {
    return static_cast<int>(static_cast<unsigned>(row * static_cast<uint8_t>(row + 1)) / 2);
  }

  static DCM_INLINE int indexOf(uint8_t i, uint8_t j) { return i > j ? rowStart(i) + j : rowStart(j) + i; }

  /// What S must have to spare, so that rounding cannot take a variance below zero.
  static DCM_INLINE RoughNumber roundingOf(const Projection& p, RoughNumber /*kind*/) {
    return p.spread.timesTwoTo(-12) + RoughNumber(1).timesTwoTo(2 * p.power - 29);
  }
  template <class S>
  static DCM_INLINE S roundingOf(const Projection& p, S /*kind*/) {
    return p.spread * S(1e-6F) + S(1e-20F);
  }

  /// From element (i, k) to (i, k + 1): along the row up to the diagonal, and then down the column.
  static DCM_INLINE int stride(uint8_t i, uint8_t k) { return k < i ? 1 : k + 1; }

  template <class Visit>
  DCM_INLINE void forColumn(uint8_t i, const Visit& visit) const {
    DCM_UNROLL
    for (uint8_t k = 0; k < Count; ++k) {
      visit(k, elements_[indexOf(i, k)]);
    }
  }

  DCM_INLINE void shearInLine(uint8_t i, uint8_t j, Weight weight) {
    const Element before = elements_[indexOf(i, j)];
    int to = rowStart(i);
    int from = rowStart(j);
    DCM_UNROLL
    for (uint8_t k = 0; k < Count; to += stride(i, k), from += stride(j, k), ++k) {
      elements_[to] += elements_[from] * weight;
    }
    // The variance takes the two states' covariance twice: as it was, and as it has become.
    elements_[indexOf(i, i)] += (j < i ? before : elements_[indexOf(i, j)]) * weight;
  }

  DCM_HOT DCM_OUT_OF_LINE void shearOutOfLine(uint8_t i, uint8_t j, Weight weight) {
    shearInLine(i, j, weight);
  }

  static DCM_SHARED void rotatePair(Element& x, Element& y, Element cosine, Element sine) {
    const Element first = x * cosine - y * sine;
    y = x * sine + y * cosine;
    x = first;
  }

  /// Brings a row within ±½, and returns by what power of two.
  static DCM_INLINE int scale(const Row& h, Weights& weights) {
    int largest = -200;
    for (uint8_t k = 0; k < h.size; ++k) {
      const int power = powerOf(h.elements[k]) + 1;
      largest = power > largest ? power : largest;
    }
    for (uint8_t k = 0; k < h.size; ++k) {
      weights[k] = as<Weight>(h.elements[k], -largest);
    }
    return largest;
  }

  Element elements_[static_cast<unsigned>(Count * (Count + 1) / 2)] = {};
};

}  // namespace detail
}  // namespace dcm
