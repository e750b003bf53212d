#include "scalars.hpp"

namespace {

using Vector = dcm::Vector3<double>;

/// The WGS 84 position in metres.
Vector position(double latitude, double longitude, double height) {
  constexpr double a = 6378137;
  constexpr double b = 6356752.3142;
  const double radius = a * a / std::hypot(a * std::cos(latitude), b * std::sin(latitude));
  const double fromAxis = (radius + height) * std::cos(latitude);
  return {fromAxis * std::cos(longitude), fromAxis * std::sin(longitude),
          (radius * b * b / (a * a) + height) * std::sin(latitude)};
}

Vector direction(const Vector& v) { return v * (1 / std::sqrt(dot(v, v))); }

}  // namespace

TEMPLATE_TEST_CASE("ECEF velocity becomes north, east and down all over the earth", "", EVERY_SCALAR) {
  using Angle = dcm::Angle<TestType>;
  const double latitude = GENERATE(-89.0, -45.0, 0.0, 33.0, 70.0) * dcm::units::degree;
  const double longitude = GENERATE(-179.0, -90.0, 0.0, 11.0, 250.0) * dcm::units::degree;
  const double height = 3000;
  const double nudge = 1e-6;

  const Vector at = position(latitude, longitude, height);
  const Vector north = direction(position(latitude + nudge, longitude, height) - at);
  const Vector east = direction(position(latitude, longitude + nudge, height) - at);
  const Vector velocity = north * 30.0 + east * -12.0 + cross(north, east) * 4.0;
  const Vector expected(30, -12, 4);

  const dcm::Vector3<int32_t> centimetres = at * 100.0;
  CHECK(distance(dcm::ecefToNed<TestType>(velocity, Angle(latitude), Angle(longitude)), expected) < 2e-3);
  CHECK(distance(dcm::ecefToNed<TestType>(velocity, at.x, at.y, at.z), expected) < 2e-3);
  CHECK(distance(dcm::ecefToNed<TestType>(velocity, centimetres.x, centimetres.y, centimetres.z), expected) <
        2e-3);
}

TEMPLATE_TEST_CASE("At the pole the meridian is Greenwich's", "", EVERY_SCALAR) {
  CHECK(distance(dcm::ecefToNed<TestType>({1, 2, 3}, 0, 0, 6356752), {-1, 2, -3}) < 1e-4);
}

TEMPLATE_TEST_CASE("No fix or a NaN gives a velocity that is out of range", "", EVERY_SCALAR) {
  for (const auto& velocity :
       {dcm::ecefToNed<TestType>({1, 2, 3}, 0, 0, 0), dcm::ecefToNed<TestType>({1, 2, 3}, NAN, 4e6F, 4e6F),
        dcm::ecefToNed<TestType>({1, 2, 3}, NAN, 0.5F), dcm::ecefToNed<TestType>({NAN, 2, 3}, 0.7F, 0.8F)}) {
    CHECK_FALSE(distance(velocity, {}) < 1023);
  }
}
