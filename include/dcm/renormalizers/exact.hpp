#pragma once

#include "taylor.hpp"

namespace dcm {

/// The tutorial's three ways to set the rows at a right angle.
enum class Orthogonalization : uint8_t {
  keepFirstRow,   ///< north stays, and the second row gives way
  keepSecondRow,  ///< the second row stays, and north gives way
  shareError,     ///< each row takes half
};

/// The tutorial's renormalization: orthogonalize, then divide each row by its length.
template <Orthogonalization Way = Orthogonalization::shareError>
struct ExactRenormalizer {
  template <class T>
  static void renormalize(Attitude<T>& attitude) {
    if (Way == Orthogonalization::keepFirstRow) {
      giveWay<T>(attitude.east, attitude.north);
    } else if (Way == Orthogonalization::keepSecondRow) {
      giveWay<T>(attitude.north, attitude.east);
    } else {
      // Halving the error is exact only between rows of one length.
      normalizeRows(attitude);
      detail::shareSkew(attitude);
    }
    normalizeRows(attitude);
  }

 private:
  template <class T>
  static void giveWay(Vector3<Unit<T>>& row, const Vector3<Unit<T>>& kept) {
    const Vector3<Unit<T>> along = detail::normalized(kept);
    row -= along * dot(row, along);
  }

  template <class T>
  static void normalizeRows(Attitude<T>& attitude) {
    attitude.north = detail::normalized(attitude.north);
    attitude.east = detail::normalized(attitude.east);
  }
};

}  // namespace dcm
