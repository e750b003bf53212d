#pragma once

#include <stdint.h>

namespace dcm {

/// One of a chip's axes. A minus sign reverses it.
enum class Axis : int8_t { x = 1, y = 2, z = 3 };

constexpr Axis operator-(Axis axis) { return static_cast<Axis>(-static_cast<int>(axis)); }

/// Which of a chip's axes lies along each of the body's. By default they are the same.
class Mounting {
 public:
  constexpr Mounting() : x_(Axis::x), y_(Axis::y), z_(Axis::z) {}

  constexpr Axis x() const { return x_; }
  constexpr Axis y() const { return y_; }
  constexpr Axis z() const { return z_; }

 private:
  constexpr Mounting(Axis alongX, Axis alongY, Axis alongZ) : x_(alongX), y_(alongY), z_(alongZ) {}

  template <Axis X, Axis Y, Axis Z>
  friend constexpr Mounting mounting();
  template <Axis X, Axis Y, Axis Z>
  friend constexpr Mounting mirroredMounting();

  Axis x_;
  Axis y_;
  Axis z_;
};

namespace detail {

constexpr int cosine(Axis a, Axis b) { return a == b ? 1 : a == -b ? -1 : 0; }

/// The cosine of c with a × b, where that product is the given axis and `next` and `last` follow it.
constexpr int tripleTerm(Axis a, Axis b, Axis c, Axis axis, Axis next, Axis last) {
  return cosine(c, axis) * (cosine(a, next) * cosine(b, last) - cosine(a, last) * cosine(b, next));
}

/// (a × b) · c: 1 for a rotation, −1 for a mirror image, 0 where an axis is named twice.
constexpr int handedness(Axis a, Axis b, Axis c) {
  return tripleTerm(a, b, c, Axis::x, Axis::y, Axis::z) + tripleTerm(a, b, c, Axis::y, Axis::z, Axis::x) +
         tripleTerm(a, b, c, Axis::z, Axis::x, Axis::y);
}

}  // namespace detail

/// One of the 24 ways to mount a chip: the body's x, y and z are the chip's X, Y and Z.
template <Axis X, Axis Y, Axis Z>
constexpr Mounting mounting() {
  static_assert(detail::handedness(X, Y, Z) != 0, "dcm: a mounting names each of the chip's axes once.");
  static_assert(detail::handedness(X, Y, Z) >= 0,
                "dcm: these axes are a mirror image, which no turning of a chip gives. Check the signs; if "
                "the sensor does report an axis reversed, use dcm::mirroredMounting.");
  return {X, Y, Z};
}

/// The same for a sensor with left-handed axes, or an accelerometer that reports gravity, not specific force.
template <Axis X, Axis Y, Axis Z>
constexpr Mounting mirroredMounting() {
  static_assert(detail::handedness(X, Y, Z) != 0, "dcm: a mounting names each of the chip's axes once.");
  static_assert(detail::handedness(X, Y, Z) <= 0, "dcm: these axes are not mirrored. Use dcm::mounting.");
  return {X, Y, Z};
}

}  // namespace dcm
