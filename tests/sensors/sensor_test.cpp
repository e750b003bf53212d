#include <array>
#include <set>
#include <utility>
#include <vector>

#include "scalars.hpp"

namespace {

using dcm::Axis;
namespace units = dcm::units;

constexpr double accelerationStep = 1.0 / 64;  // m/s², in Fixed16

constexpr std::array<Axis, 6> axes = {Axis::x, Axis::y, Axis::z, -Axis::x, -Axis::y, -Axis::z};

struct Mountings {
  std::vector<dcm::Mounting> turned;
  std::vector<dcm::Mounting> mirrored;

  template <size_t... Index>
  explicit Mountings(std::index_sequence<Index...> /*triples*/) {
    (add<axes[Index / 36], axes[Index / 6 % 6], axes[Index % 6]>(), ...);
  }

  template <Axis X, Axis Y, Axis Z>
  void add() {
    if constexpr (dcm::detail::handedness(X, Y, Z) > 0) {
      turned.push_back(dcm::mounting<X, Y, Z>());
    } else if constexpr (dcm::detail::handedness(X, Y, Z) < 0) {
      mirrored.push_back(dcm::mirroredMounting<X, Y, Z>());
    }
  }
};

double determinant(dcm::Mounting mounting) {
  const dcm::Gyroscope<double> sensor(1, mounting);
  return dot(cross(sensor(1, 0, 0), sensor(0, 1, 0)), sensor(0, 0, 1));
}

}  // namespace

TEST_CASE("There are 24 mountings, all rotations, and 24 mirror images") {
  const Mountings all(std::make_index_sequence<216>{});
  std::set<std::array<double, 3>> images;
  for (const auto& [list, sign] : {std::pair(all.turned, 1), std::pair(all.mirrored, -1)}) {
    CHECK(list.size() == 24);
    for (const dcm::Mounting mounting : list) {
      CHECK(determinant(mounting) == sign);
      const auto image = dcm::Gyroscope<double>(1, mounting)(1, 2, 3);
      images.insert({image.x, image.y, image.z});
    }
  }
  CHECK(images.size() == 48);
}

TEMPLATE_TEST_CASE("A mounting names the chip axis along each body axis", "", EVERY_SCALAR) {
  constexpr dcm::Gyroscope<TestType> turned(1, dcm::mounting<Axis::y, -Axis::z, -Axis::x>());
  constexpr dcm::Gyroscope<TestType> mirrored(1, dcm::mirroredMounting<Axis::x, -Axis::y, Axis::z>());
  CHECK(distance(turned(1, 2, 3), {2, -3, -1}) == 0);
  CHECK(distance(mirrored(-1, 2U, 3.0F), {-1, -2, 3}) == 0);
}

TEMPLATE_TEST_CASE("Digital counts span the full scale", "", EVERY_SCALAR) {
  constexpr dcm::Gyroscope<TestType> gyro(dcm::digitalCounts(16, 2000 * units::degreePerSecond),
                                          dcm::mounting<-Axis::x, -Axis::y, Axis::z>());
  const dcm::Vector3<int16_t> counts(-32768, 16384, 0);
  CHECK(distance(gyro(counts), {34.906585, -17.453293, 0}) < 6e-4);
  CHECK(distance(gyro(0, 0, 1), {0, 0, 0.00106526}) < 2e-7);

  constexpr dcm::Accelerometer<TestType> fine(dcm::digitalCounts(24, 8 * units::g));
  CHECK(distance(fine(1 << 20, -(1 << 22), 0), {9.80665, -39.2266, 0}) < accelerationStep);
}

TEMPLATE_TEST_CASE("ADC counts are taken against a reference or the supply", "", EVERY_SCALAR) {
  // 300 mV/g about 1.65 V, read against 5 V: 0 V, 1.875 V and 2.5 V.
  constexpr dcm::Accelerometer<TestType> referenced(dcm::adcCounts(10, 5, 1.65, 0.3 / units::g),
                                                    dcm::mounting<Axis::x, -Axis::y, -Axis::z>());
  CHECK(distance(referenced(0U, 384U, 512U), {-53.9366, -7.35499, -27.7855}) < accelerationStep);

  // The top of the range is beyond the format until the zero is taken off.
  constexpr dcm::Accelerometer<TestType> ratiometric(dcm::ratiometricCounts(12, 0.0125 / units::g));
  CHECK(distance(ratiometric(2048, 4096, 1024), {0, 392.266, -196.133}) < accelerationStep);
}

TEMPLATE_TEST_CASE("Floating readings convert as integers do", "", EVERY_SCALAR) {
  constexpr dcm::Magnetometer<TestType> teslas(units::tesla);
  CHECK(distance(teslas(20e-6, -4.5e-6F, 0), {20, -4.5, 0}) < 1e-3);
  constexpr dcm::Gyroscope<TestType> degrees(units::degreePerSecond);
  CHECK(distance(degrees(0.5F, -180.0F, 90.0F), {0.00872665, -3.14159265, 1.57079633}) < 5e-5);
}

TEMPLATE_TEST_CASE("A correction applies in body axes after unit and mounting", "", EVERY_SCALAR) {
  constexpr auto turned = dcm::mounting<Axis::y, -Axis::x, Axis::z>();
  using Magnetometer = dcm::Magnetometer<TestType>;
  constexpr Magnetometer hardIron(0.15, turned, dcm::Correction({50, -70, -400}));
  constexpr Magnetometer gains(0.15, turned, dcm::Correction({50, -70, -400}, {2, 0.5, 1.1}));
  constexpr Magnetometer softIron(0.15, turned,
                                  dcm::Correction({50, -70, -400}, {1, 0.1, 0}, {0.2, 1, 0}, {0, -0.3, 0.9}));
  CHECK(distance(hardIron(600, 400, -2400), {10, -20, 40}) < 0.01);
  CHECK(distance(gains(600, 400, -2400), {20, -10, 44}) < 0.01);
  CHECK(distance(softIron(600, 400, -2400), {8, -18, 42}) < 0.01);
}

TEMPLATE_TEST_CASE("A reading that is absurd or not a number stays out of range", "", EVERY_SCALAR) {
  constexpr dcm::Gyroscope<TestType> gyro(1, dcm::mounting<-Axis::x, -Axis::y, Axis::z>(),
                                          dcm::Correction({-1, 1, 1}));
  for (const auto& rate : {gyro(NAN, 0, 0), gyro(0, INFINITY, 0), gyro(INT32_MIN, 0, 0),
                           gyro(0U, 0U, UINT32_MAX), gyro(INT64_MAX, 0, 0)}) {
    CHECK_FALSE(distance(rate, {}) < 127.9);
  }
}

TEMPLATE_TEST_CASE("A scale converts one number and back", "", EVERY_SCALAR) {
  constexpr dcm::Scale<dcm::Speed<TestType>> speed(units::knot / 100);
  CHECK(static_cast<double>(speed(3600)) == Approx(18.52).epsilon(2e-5));

  constexpr dcm::Scale<dcm::Angle<TestType>> tenths(units::degree / 10);
  CHECK(tenths.counts(-1.0F) == -573);
  for (int count = -3600; count <= 3600; count += 7) {
    REQUIRE(tenths.counts(tenths(count)) == count);
  }

  constexpr dcm::Scale<dcm::Unit<TestType>> servo({1.0 / 500, 1500});
  CHECK(servo.counts(-0.5F) == 1250);
  CHECK(static_cast<double>(servo(2000)) == Approx(1).margin(1e-4));
}

TEST_CASE("Units have their defined sizes") {
  CHECK(180 * units::degree == Approx(std::acos(-1.0)));
  CHECK(units::revolutionPerMinute == Approx(6 * units::degreePerSecond));
  CHECK(units::knot == Approx(1.852 * units::kilometrePerHour));
  CHECK(36 * units::kilometrePerHour == Approx(10));
  CHECK(units::tesla == Approx(1e4 * units::gauss));
  CHECK(units::milligauss == Approx(100 * units::nanotesla));
  CHECK(1000 * units::milliG == Approx(9.80665));
}
