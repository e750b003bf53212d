#pragma once

#include "encoding.hpp"
#include "multiplier.hpp"

namespace dcm {

/// Converts single readings to one quantity, such as Speed<T> or Angle<T>, and back.
/// A constexpr Scale that is given integers uses no floating point in a fixed-point build.
template <class Quantity>
class Scale {
 public:
  explicit constexpr Scale(Encoding encoding)
      : unit_(encoding.unit), offset_(static_cast<Product>(encoding.unit * encoding.zero)) {}

  template <class Reading>
  Quantity operator()(Reading reading) const {
    return unit_.times(reading) - offset_;
  }

  /// The nearest whole reading, to print or to drive a servo with.
  int32_t counts(Quantity value) const { return unit_.countsIn(offset_ + value); }

 private:
  using Product = typename detail::Multiplier<Quantity>::Product;

  detail::Multiplier<Quantity> unit_;
  Product offset_;
};

}  // namespace dcm
