#include <algorithm>
#include <cmath>
#include <dcm/arithmetic/functions.hpp>

#include "operands.hpp"
#include "support/catch.hpp"

namespace {

using namespace dcm::detail;

template <class Int>
int64_t clamped(int64_t value) {
  return std::clamp<int64_t>(value, lowest<Int>(), highest<Int>());
}

/// value / 2^bits, to nearest with a half going up.
int64_t rounded(int64_t value, int bits) { return (value + (int64_t{1} << (bits - 1))) >> bits; }

int16_t low(int32_t value) { return static_cast<int16_t>(value); }

template <class Law>
void requireOfAll(Law holds) {
  dcm::test::Operands operands(50000);
  int32_t a = 0;
  int32_t b = 0;
  bool all = true;
  while (all && operands.next(a, b)) {
    all = holds(a, b);
  }
  CAPTURE(a, b);
  REQUIRE(all);
}

double valueOf(Scaled x) { return std::ldexp(x.mantissa, -x.fractionBits); }

bool agreesToBits(double got, double expected, int bits) {
  return std::abs(got - expected) <= std::ldexp(std::abs(expected), -bits);
}

}  // namespace

TEST_CASE("sums, differences and magnitudes saturate") {
  requireOfAll([](int32_t a, int32_t b) {
    return add(a, b) == clamped<int32_t>(int64_t{a} + b) &&
           subtract(a, b) == clamped<int32_t>(int64_t{a} - b) && negate(a) == clamped<int32_t>(-int64_t{a}) &&
           magnitude(a) == clamped<int32_t>(std::abs(int64_t{a}));
  });
  requireOfAll([](int32_t a, int32_t b) {
    return add(low(a), low(b)) == clamped<int16_t>(low(a) + low(b)) &&
           subtract(low(a), low(b)) == clamped<int16_t>(low(a) - low(b)) &&
           magnitude(low(a)) == clamped<int16_t>(std::abs(low(a))) &&
           saturate<int16_t>(a) == clamped<int16_t>(a);
  });
}

TEST_CASE("a product keeps its top 32 bits, rounded") {
  requireOfAll([](int32_t a, int32_t b) {
    return multiplyHigh(a, b) == rounded(int64_t{a} * b, 32) &&
           multiplyHigh(a, low(b)) == rounded(int64_t{a} * low(b), 16) &&
           multiplyHigh(low(b), a) == multiplyHigh(a, low(b)) &&
           multiplyHigh(low(a), low(b)) == low(a) * low(b);
  });
}

TEST_CASE("a shift saturates to the left and rounds to the right") {
  requireOfAll([](int32_t a, int32_t b) {
    const int bits = b & 31;
    return shift(a, bits) == clamped<int32_t>(a * (int64_t{1} << bits)) &&
           shift(a, -1 - bits) == rounded(a, bits + 1) && shift(a, -40) == 0 && shift(a, 40) == shift(a, 31);
  });
  requireOfAll([](int32_t a, int32_t /*b*/) {
    return shift<0>(a) == a && shift<5>(a) == shift(a, 5) && shift<-9>(a) == shift(a, -9) &&
           shift<33>(a) == shift(a, 33) && shift<-32>(a) == 0;
  });
}

TEST_CASE("headroom is the longest shift that does not overflow") {
  requireOfAll([](int32_t a, int32_t /*b*/) {
    const int64_t raised = a * (int64_t{1} << headroom(a));
    return raised == clamped<int32_t>(raised) &&
           (a == 0 ? headroom(a) == 31 : 2 * raised != clamped<int32_t>(2 * raised));
  });
}

TEST_CASE("inverses and roots keep their precision at every size") {
  requireOfAll([](int32_t a, int32_t b) {
    const Scaled x{a, b % 40};
    return a == 0 || agreesToBits(valueOf(inverse(x)), 1 / valueOf(x), 26);
  });
  requireOfAll([](int32_t a, int32_t b) {
    const Scaled x{a, b % 40};
    return a <= 0 || agreesToBits(valueOf(inverseRoot(x)), 1 / std::sqrt(valueOf(x)), 24);
  });
  requireOfAll([](int32_t a, int32_t b) {
    using Number = dcm::Fixed<int32_t, 14>;
    const Scaled result = inverseLength(Number::fromRaw(a), Number::fromRaw(b), Number::fromRaw(a / 3));
    const int32_t third = a / 3;
    return (a == 0 && b == 0) || agreesToBits(valueOf(result), 16384 / std::hypot(a, b, third), 24);
  });
}

TEST_CASE("a quotient is right to its last bits, or saturates") {
  requireOfAll([](int32_t a, int32_t b) {
    using Number = dcm::Fixed<int32_t, 20>;
    if (b == 0) {
      return true;
    }
    const Number quotient = Number::fromRaw(a) / Number::fromRaw(b);
    const double exact = std::clamp(std::ldexp(a, 20) / b, -0x1p31, 0x1p31);
    return std::abs(quotient.raw() - exact) <= 1 + std::ldexp(std::abs(exact), -26);
  });
}
