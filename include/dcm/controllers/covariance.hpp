#pragma once

#include "../arithmetic/functions.hpp"

namespace dcm {
namespace detail {

/// A symmetric covariance of some errors, each in a unit that keeps its variance below 1, so that one
/// fixed-point format holds every element.
template <class T, unsigned Size>
class Covariance {
  static_assert(Size < 16, "dcm: the elements are counted in a byte.");
  static constexpr int count = Size;

 public:
  using Element = Wide<T, 1>;
  using Coupling = Wide<T, -1>;
  using Spread = Wide<T, 0>;

  /// How each error varies with a measurement: P·Hᵀ.
  struct Column {
    Wide<T, 3> of[Size];
  };

  /// The same, over the measurement's standard deviation. None can exceed its own error's, which is what
  /// makes this form safe in fixed point.
  struct Gain {
    Spread of[Size];
  };

  /// The first three errors start with a variance, and the others with none.
  DCM_INLINE explicit constexpr Covariance(Element first = Element())
      : elements_{first, Element(), first, Element(), Element(), first} {}

  DCM_INLINE Element variance(int i) const { return elements_[index(i, i)]; }

  /// For a measurement of a weighted sum of the errors from `first` on: H is zero elsewhere.
  DCM_INLINE void findColumn(Column& column, int first, const Element* weights, int terms) const {
    DCM_UNROLL
    for (int k = 0; k < count; ++k) {
      Wide<T, 3> sum = at(first, k) * weights[0];
      DCM_UNROLL
      for (int i = 1; i < terms; ++i) {
        sum += at(first + i, k) * weights[i];
      }
      column.of[k] = sum;
    }
  }

  /// Error `to` grows by `coupling` times error `from`. A transition is a few of these.
  DCM_SHARED void couple(int to, int from, Coupling coupling) {
    const Element before = at(to, from);
    DCM_UNROLL
    for (int k = 0; k < count; ++k) {
      if (k != to) {
        at(to, k) += at(from, k) * coupling;
      }
    }
    at(to, to) += (before + at(to, from)) * coupling;
  }

  /// Adds process noise. An error that nothing observes starts afresh just short of its unit.
  DCM_SHARED void diffuse(int i, Element added) {
    Element& own = at(i, i);
    own = larger(own, Element()) + added;
    if (DCM_RARELY(own > Element(ceiling))) {
      restart(i, Element(ceiling - 0.1F));
    }
  }

  /// Starts error i afresh, unrelated to the others.
  DCM_OUT_OF_LINE void restart(int i, Element own) {
    for (int k = 0; k < count; ++k) {
      at(i, k) = Element();
    }
    at(i, i) = smaller(own, Element(ceiling));
  }

  /// After a measurement that corrected every error by its gain: P ← P − u·uᵀ.
  DCM_SHARED void learn(const Gain& u) {
    Element* element = elements_;
    DCM_UNROLL
    for (int i = 0; i < count; ++i) {
      DCM_UNROLL
      for (int j = 0; j <= i; ++j) {
        *element++ -= u.of[i] * u.of[j];
      }
    }
  }

  /// After one that corrected only the first few errors, and those by k: P ← P − k·uᵀ − (u − k)·kᵀ.
  template <unsigned Moved>
  DCM_INLINE void learnPartly(const Gain& u, const Spread (&k)[Moved]) {
    constexpr int moved = Moved;
    DCM_UNROLL
    for (int i = 0; i < count; ++i) {
      DCM_UNROLL
      for (int j = 0; j < moved; ++j) {
        if (j <= i) {
          at(i, j) -= i < moved ? k[i] * u.of[j] + (u.of[i] - k[i]) * k[j] : u.of[i] * k[j];
        }
      }
    }
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(elements_);
  }

 private:
  static constexpr float ceiling = 0.9F;

  static DCM_INLINE constexpr int rowStart(uint8_t row) { return static_cast<uint8_t>(row * row + row) / 2; }

  static DCM_INLINE constexpr int index(int i, int j) {
    return i > j ? rowStart(static_cast<uint8_t>(i)) + j : rowStart(static_cast<uint8_t>(j)) + i;
  }

  DCM_SHARED const Element& at(int i, int j) const { return elements_[index(i, j)]; }
  DCM_INLINE Element& at(int i, int j) {
    return const_cast<Element&>(static_cast<const Covariance*>(this)->at(i, j));
  }

  Element elements_[Size * (Size + 1) / 2];
};

}  // namespace detail
}  // namespace dcm
