// Compositions that could go wrong without a word.
#include <utility>
#include <vector>

#include "reporter.hpp"
#include "support/catch.hpp"

using namespace dcm;
using namespace dcm::test;

namespace {

int predictions = 0;

template <class T>
struct Counting : KalmanController<T> {
  template <class Loop>
  void predict(const Period<T>& last, Loop& loop) {
    ++predictions;
    KalmanController<T>::predict(last, loop);
  }
};

template <class T>
struct OneNumber {
  template <class Archive>
  void archive(Archive& fields) {
    fields(number);
  }
  Angle<T> number = Angle<T>();
};

template <class T>
struct SunSensor : OneNumber<T> {};
template <class T>
struct StarTracker : OneNumber<T> {};

namespace moved {
template <class T>
struct SunSensor : OneNumber<T> {};
}  // namespace moved

template <template <class> class Controller, template <class> class... Correctors>
using With = Estimator<double, SeriesIntegrator, TaylorRenormalizer, Controller, Correctors...>;

/// The outcome of giving one filter's state to another, whose own state is of the same size.
template <class From, class To>
Restore handOver() {
  std::vector<uint8_t> bytes(From::savedCapacity + To::savedCapacity);
  const size_t size = To().save(bytes.data(), bytes.size());
  REQUIRE(From().save(bytes.data(), bytes.size()) == size);
  return To().restore(bytes.data(), size);
}

/// Every output of a weaving drive, and then the state that it leaves.
template <class AnyFilter, class Aid>
std::pair<std::vector<double>, std::vector<uint8_t>> traceOf(Aid aid) {
  AnyFilter filter;
  std::vector<double> outputs;
  for (int i = 0; i < 1000; ++i) {
    const double heading = 2 * std::sin(0.005 * i);
    const double rate = 0.5 * std::cos(0.005 * i);
    filter.update({0.002, -0.001, rate}, {0, 8 * rate, -gravity}, 0.02);
    filter.updateMagnetometer({20 * std::cos(heading) + 6, -20 * std::sin(heading), 44});
    if (i % 10 == 0) {
      aid(filter, heading);
    }
    const auto q = filter.quaternion();
    outputs.insert(outputs.end(),
                   {q.w, q.x, q.y, q.z, filter.tiltUncertainty(), real(filter.status().bits())});
  }
  std::vector<uint8_t> bytes(AnyFilter::savedCapacity);
  bytes.resize(filter.save(bytes.data(), bytes.size()));
  REQUIRE_FALSE(bytes.empty());
  return {outputs, bytes};
}

}  // namespace

TEST_CASE("The order in which correctors are listed changes no bit of the results or of the saved state") {
  const auto aid = [](auto& filter, double heading) {
    filter.updateGpsVelocity({8 * std::cos(heading), 8 * std::sin(heading), 0});
    filter.updateAirspeed(9);
    filter.updateWheelSpeed(8);
    filter.updateHeading(heading);
  };
  const auto listed = traceOf<Filter<double, GpsVelocity, Airspeed, WheelSpeed, ExternalHeading>>(aid);
  CHECK((listed == traceOf<Filter<double, ExternalHeading, WheelSpeed, Airspeed, GpsVelocity>>(aid)));
  CHECK((listed == traceOf<With<KalmanController, Airspeed, GuardedCompass, ExternalHeading, VehicleModel,
                                Rest, GpsVelocity, BoundedVelocity, WheelSpeed>>(aid)));
}

TEST_CASE("Filter has HardIron, whether it is named or not") {
  const auto none = [](auto& /*filter*/, double /*heading*/) {};
  CHECK((traceOf<Filter<double>>(none) == traceOf<Filter<double, HardIron>>(none)));
}

TEST_CASE(
    "A controller derived from ours stays beside GpsVelocity, and levels without naming BoundedVelocity") {
  With<Counting, GpsVelocity> filter;
  filter.update({0, 0, 0}, {2, 0, -gravity}, 0.02);
  REQUIRE(tiltOf(filter) > 10 * degree);
  predictions = 0;
  coast(filter, 30);
  CHECK(predictions > 100);
  CHECK(tiltOf(filter) < 0.5 * degree);
}

TEST_CASE("Restore refuses another composition whose fields have the same sizes") {
  CHECK(handOver<With<PiController, SunSensor>, With<PiController, SunSensor>>() == Restore::done);
  CHECK(handOver<With<PiController, SunSensor>, With<PiController, StarTracker>>() == Restore::otherFilter);
  CHECK(handOver<With<PiController, SunSensor, StarTracker>, With<PiController, StarTracker, SunSensor>>() ==
        Restore::otherFilter);
  CHECK(handOver<With<KalmanController, Airspeed>, With<KalmanController, WheelSpeed>>() ==
        Restore::otherFilter);
  CHECK(handOver<With<KalmanController, Airspeed>, With<Counting, Airspeed>>() == Restore::otherFilter);
}

TEST_CASE("A policy of the user's is known by its name, in whatever namespace") {
  CHECK(handOver<With<PiController, SunSensor>, With<PiController, moved::SunSensor>>() == Restore::done);
}
