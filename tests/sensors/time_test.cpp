#include <random>
#include <vector>

#include "scalars.hpp"

namespace {

/// The steps for a run of stamps, in whole microseconds.
template <class T>
std::vector<long> steps(const std::vector<uint32_t>& stamps) {
  dcm::Clock<T> clock;
  std::vector<long> result;
  result.reserve(stamps.size());
  for (const uint32_t stamp : stamps) {
    result.push_back(std::lround(static_cast<double>(clock.step(stamp)) * 1e6));
  }
  return result;
}

using Steps = std::vector<long>;

}  // namespace

TEMPLATE_TEST_CASE("A clock starts at any stamp and runs through the wrap", "", EVERY_SCALAR) {
  CHECK(steps<TestType>({4294967000U, 4294967125U, 704, 10704}) == Steps{0, 125, 875, 10000});
  CHECK(steps<TestType>({0, 1}) == Steps{0, 1});
}

TEMPLATE_TEST_CASE("A repeated or backward stamp gives no step and loses no time", "", EVERY_SCALAR) {
  CHECK(steps<TestType>({1000, 2000, 2000, 3000}) == Steps{0, 1000, 0, 1000});
  CHECK(steps<TestType>({1000, 2000, 5, 4000}) == Steps{0, 1000, 0, 2000});
  CHECK(steps<TestType>({1000, 2000, 5, 2000, 3000}) == Steps{0, 1000, 0, 0, 1000});
}

TEMPLATE_TEST_CASE("A clock follows a counter that restarts", "", EVERY_SCALAR) {
  CHECK(steps<TestType>({900000000, 900001000, 50, 1050, 2050}) == Steps{0, 1000, 0, 1000, 1000});
}

TEMPLATE_TEST_CASE("A long pause stays a long step, and one wild stamp does no lasting harm", "",
                   EVERY_SCALAR) {
  const Steps result = steps<TestType>({0, 2000000000, 2000, 3000});
  CHECK(result[1] > 1900000);
  CHECK(result[2] == 0);
  CHECK(result[3] == 1000);
}

TEMPLATE_TEST_CASE("The gyro offset is the mean of a steady second at any rate", "", EVERY_SCALAR) {
  const double dt = GENERATE(0.1, 0.01, 0.000125);
  std::mt19937 random(1);
  std::normal_distribution<double> noise(0, 0.003);
  dcm::GyroOffset<TestType> offset;
  dcm::Vector3<double> sum;
  int samples = 0;
  for (; !offset.ready() && samples < 10000; ++samples) {
    const dcm::Vector3<double> rate{0.3 + noise(random), -0.1 + noise(random), noise(random)};
    offset.add(rate, static_cast<dcm::TimeStep<TestType>>(dt));
    sum += rate;
  }
  CHECK(samples * dt == Approx(1).margin(dt + 0.005));
  CHECK(distance(offset.value(), sum * (1.0 / samples)) < 1e-5);
}

TEMPLATE_TEST_CASE("The gyro offset waits out movement and bad samples, then holds", "", EVERY_SCALAR) {
  dcm::GyroOffset<TestType> offset(0.5F);
  const auto feed = [&offset](int samples, const dcm::Vector3<double>& rate, float dt = 0.01F) {
    for (int i = 0; i < samples; ++i) {
      offset.add(rate, dt);
    }
  };
  feed(40, {0.02, 0, 0});
  feed(40, {0.4, 0, 0});
  feed(100, {NAN, 0, 0});
  feed(100, {0, 3, 0});
  feed(100, {0, 0, 0}, NAN);
  feed(2, {0, 0, 0}, 1);
  CHECK_FALSE(offset.ready());

  feed(51, {0.02, 0, -0.01});
  feed(10, {0.5, 0.5, 0.5});
  CHECK(offset.ready());
  CHECK(distance(offset.value(), {0.02, 0, -0.01}) < 1e-6);
}
