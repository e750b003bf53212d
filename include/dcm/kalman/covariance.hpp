// The arithmetic of a Kalman filter with scalar measurements. It knows nothing of what the states are.
#pragma once

#include "../arithmetic/arrays.hpp"
#include "../arithmetic/rough.hpp"
#include "../policy/meta.hpp"

namespace dcm {
namespace detail {

/// A row of H or of F − I, or a direction among the states. Few of its elements are other than zero, and only
/// those are kept.
template <class T, uint8_t Count>
struct SparseRow {
  DCM_SHARED void set(uint8_t state, Rough<T> element) {
    uint8_t k = 0;
    while (k < size && states[k] != state) {
      ++k;
    }
    if (k == size) {
      if (element == Rough<T>()) {
        return;
      }
      states[size++] = state;
    }
    elements[k] = element;
  }

  // NOLINTNEXTLINE(modernize-use-equals-default,cppcoreguidelines-pro-type-member-init): `size` guards them
  DCM_INLINE SparseRow() {}

  uint8_t size = 0;
  uint8_t states[static_cast<unsigned>(Count)];
  Rough<T> elements[static_cast<unsigned>(Count)];
};

/// The symmetric matrix P, of which the lower triangle is kept row by row. Every variance is below 1 in fixed
/// point, so that one format holds all the elements.
template <class T, uint8_t Count>
class Covariance {
  static_assert(Count <= 64, "dcm: too many error states.");
  using N = Rough<T>;
  using Weight = Wide<T, -1>;

 public:
  using Element = Wide<T, 1>;
  using Root = Wide<T, 0>;  ///< of an element
  using Row = SparseRow<T, Count>;

  /// P·hᵀ in units of 2^power, and h·P·hᵀ.
  struct Projection {
    Element at[static_cast<unsigned>(Count)];
    int power;
    N spread;
  };

  /// P·hᵀ/√S, where S = h·P·hᵀ + R is the innovation's variance. The gain is K = u/√S. No element of u can
  /// exceed its own state's standard deviation, which is what makes this form safe in fixed point.
  struct Whitened {
    Root at[static_cast<unsigned>(Count)];
  };

  DCM_SHARED_ON_AVR Element variance(uint8_t i) const { return elements_[rowStart(i) + i]; }
  DCM_SHARED Element& element(uint8_t i, uint8_t j) { return elements_[indexOf(i, j)]; }

  DCM_HOT DCM_OUT_OF_LINE void project(const Row& h, Projection& p) const {
    Weight weights[static_cast<unsigned>(Count)];
    p.power = scale(h, weights);
    if (DCM_RARELY(h.size == 0)) {
      weights[0] = Weight();
    }
    column(p.at, h.size == 0 ? uint8_t{0} : h.states[0], weights[0], Bool<false>());
    for (uint8_t k = 1; k < h.size; ++k) {
      column(p.at, h.states[k], weights[k], Bool<true>());
    }
    Element sum = Element();
    for (uint8_t k = 0; k < h.size; ++k) {
      sum += p.at[h.states[k]] * weights[k];
    }
    p.spread = raisedBy(N(larger(sum, Element())), 2 * p.power);
  }

  /// h·P·hᵀ alone.
  DCM_HOT DCM_OUT_OF_LINE N spread(const Row& h) const {
    Weight weights[static_cast<unsigned>(Count)];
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

  /// P ← F·P·Fᵀ, for an F that adds f·x to state i and leaves the others. Any transition is a few of these.
  DCM_HOT DCM_OUT_OF_LINE void propagate(uint8_t i, const Row& f) {
    Projection p;
    project(f, p);
    Element* at = elements_ + rowStart(i);
    for (uint8_t j = 0; j < i; ++j) {
      *at++ += moved(p.at[j], p.power);
    }
    *at += moved(p.at[i], p.power) + as<Element>(p.spread);
    for (uint8_t j = i; j < Count; ++j) {
      elements_[rowStart(j) + i] += moved(p.at[j], p.power);
    }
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
  DCM_HOT DCM_OUT_OF_LINE N whiten(const Row& h, N noiseVariance, Whitened& u) const {
    Projection p;
    project(h, p);
    const N scale = inverseRoot(p.spread + noiseVariance + roundingOf(p, N()));
    const auto each = factor(raisedBy(scale, p.power));
    DCM_UNROLL
    for (uint8_t i = 0; i < Count; ++i) {
      u.at[i] = p.at[i] * each;
    }
    return scale;
  }

  /// The update P ← P − K·S·Kᵀ, which is P − u·uᵀ, after a correction by k in place of u (Schmidt's):
  /// P ← P − u·uᵀ + (u − k)·(u − k)ᵀ. It is Joseph's form, and so holds for any gain.
  DCM_HOT DCM_OUT_OF_LINE void update(const Whitened& u, const Whitened& k) {
    Element* row = elements_;
    DCM_UNROLL
    for (uint8_t length = 1; length <= Count; row += length, ++length) {
      const Root used = k.at[length - 1];
      if (used != Root()) {
        addScaled(row, u.at, -used, length);
      }
      const Root withheld = used - u.at[length - 1];
      if (withheld != Root()) {
        addScaled(row, k.at, withheld, length);
      }
    }
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(elements_);
  }

 private:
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

  template <class Int, int FractionBits>
  static DCM_INLINE Element moved(Fixed<Int, FractionBits> x, int power) {
    return x.fromRaw(shift(x.raw(), power));
  }
  template <class S>
  static DCM_INLINE S moved(S x, int /*power*/) {
    return x;
  }

  static DCM_SHARED void rotatePair(Element& x, Element& y, Element cosine, Element sine) {
    const Element first = x * cosine - y * sine;
    y = x * sine + y * cosine;
    x = first;
  }

  /// Brings a row within ±½, and returns by what power of two.
  static DCM_INLINE int scale(const Row& h, Weight* weights) {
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

  /// Column i times a weight, in place of the sum or added to it.
  template <bool Adds>
  DCM_INLINE void column(Element* sum, uint8_t i, Weight weight, Bool<Adds> /*adds*/) const {
    DCM_UNROLL
    for (uint8_t j = 0; j < Count; ++j) {
      const Element part = elements_[j < i ? rowStart(i) + j : rowStart(j) + i] * weight;
      sum[j] = Adds ? sum[j] + part : part;
    }
  }

  Element elements_[static_cast<unsigned>(Count * (Count + 1) / 2)] = {};
};

}  // namespace detail
}  // namespace dcm
