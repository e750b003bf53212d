// The estimator as users spell it, and as they extend it.
#include <dcm/dcm.hpp>

#include "estimator/harness/adapter.hpp"
#include "estimator/harness/spread.hpp"
#include "support/catch.hpp"

namespace {

/// A number type that the library has never heard of, with no conversion that it could lean on unasked.
class Boxed {
 public:
  constexpr Boxed() = default;
  constexpr explicit Boxed(double value) : value_(value) {}
  constexpr explicit operator double() const { return value_; }

  Boxed operator+(Boxed other) const { return Boxed(value_ + other.value_); }
  Boxed operator-(Boxed other) const { return Boxed(value_ - other.value_); }
  Boxed operator*(Boxed other) const { return Boxed(value_ * other.value_); }
  Boxed operator/(Boxed other) const { return Boxed(value_ / other.value_); }
  Boxed operator-() const { return Boxed(-value_); }
  Boxed& operator+=(Boxed other) { return *this = *this + other; }
  Boxed& operator-=(Boxed other) { return *this = *this - other; }

  bool operator==(Boxed other) const { return value_ == other.value_; }
  bool operator!=(Boxed other) const { return value_ != other.value_; }
  bool operator<(Boxed other) const { return value_ < other.value_; }
  bool operator>(Boxed other) const { return value_ > other.value_; }
  bool operator<=(Boxed other) const { return value_ <= other.value_; }
  bool operator>=(Boxed other) const { return value_ >= other.value_; }

 private:
  double value_ = 0;
};

}  // namespace

template <>
struct dcm::ScalarTraits<Boxed> {
  template <int Range>
  using Real = Boxed;
  template <int Range>
  using Wide = Boxed;
  static Boxed squareRoot(Boxed x) { return Boxed(std::sqrt(static_cast<double>(x))); }
};

namespace dcm::test {
namespace {

/// The direction of the sun in the body's axes.
struct Sunbeam {
  Vector direction;
};

/// A corrector as a user writes one, from public names alone.
template <class T>
struct SunSensor {
  struct Settings {
    double sunAzimuth = 0;  ///< rad
  };

  template <class Loop>
  void receive(const Sunbeam& beam, Loop& loop) {
    const Vector2<double> seen = loop.attitude.horizontal(Vector3<Unit<T>>(beam.direction));
    loop.observeHeading(Angle<T>(loop.settings.sunAzimuth - std::atan2(seen.y, seen.x)), Noise<T>(0.02),
                        waited);
    waited = TimeStep<T>();
  }

  template <class Loop>
  void correct(const Period<T>& period, Loop& /*loop*/) {
    waited += period.duration;
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(waited);
  }

  TimeStep<T> waited = TimeStep<T>();
};

/// Says that the body is level, as a horizon sensor on a level table would.
template <class T>
struct SpiritLevel {
  template <class Loop>
  void correct(const Period<T>& period, Loop& loop) {
    const Vector2<Unit<T>> lean = loop.attitude.horizontal(Vector3<Unit<T>>(0, 0, 1));
    loop.observeTilt({lean.y, -lean.x}, Noise<T>(0.01), period.duration);
  }
};

template <class T>
using PremerlaniWithSun = PremerlaniFilter<T, FirstOrderIntegrator, SunSensor>;

TEST_CASE("The four lines that most users see give the attitude") {
  const float gx = 0, gy = 0, gz = 0, ax = 0, ay = -9.81F, az = 0, dt = 0.01F;  // right wing down
  const float mx = 0, my = 44, mz = 20;                                         // facing east

  dcm::Filter<float> filter;
  filter.update({gx, gy, gz}, {ax, ay, az}, dt);  // every IMU sample
  filter.updateMagnetometer({mx, my, mz});        // whenever one arrives
  const auto q = filter.quaternion();             // q.w, q.x, q.y, q.z

  CHECK(angleBetween({q.w, q.x, q.y, q.z}, {0.5, 0.5, 0.5, 0.5}) < 0.01);
}

TEST_CASE("Fixed point takes plain numbers, and settings can be given at the start") {
  LightFilter<Fixed32>::Settings settings;
  settings.frame = Frame::enu;
  settings.declination = 0.5;
  LightFilter<Fixed32> filter(settings);
  filter.update({0, 0, 0}, {0, 0, 9.81}, 0.01);
  filter.updateMagnetometer({200, 0, -440});
  CHECK(real(filter.heading()) == Approx(0.5).margin(1e-4));
  CHECK(real(filter.euler().yaw) == Approx(pi / 2 - 0.5).margin(1e-4));
}

TEMPLATE_TEST_CASE("A user's own corrector holds the heading, with its own setting and saved state", "",
                   (Filter<float, SunSensor>), (LightFilter<Fixed32, SunSensor>),
                   PremerlaniWithSun<Fixed16>) {
  const Recording recording = record(nineAxes(motions::handheld(), 90));
  const Vector sun = eulerRotation(0, 0.6, 2.5) * Vector(1, 0, 0);
  TestType filter;
  filter.settings().sunAzimuth = 2.5;
  int count = 0;
  for (const Sample& sample : recording.samples) {
    filter.update(sample.rate, sample.force, TimeStep<typename TestType::Scalar>(sample.dt));
    if (++count % 20 == 0) {
      filter.feed(Sunbeam{toMatrix(sample.truth).transposed() * sun});
    }
  }
  CHECK(angleBetween(filter.quaternion(), recording.samples.back().truth, heading) < 2);

  std::array<std::uint8_t, TestType::savedCapacity> bytes{};
  const std::size_t size = filter.save(bytes.data(), bytes.size());
  CHECK(TestType().restore(bytes.data(), size) == Restore::done);
  CHECK(Filter<float>().restore(bytes.data(), size) == Restore::otherFilter);
}

TEST_CASE("An estimator can be put together from parts, with a user's own tilt reference") {
  Estimator<float, SeriesIntegrator, ExactRenormalizer<>, PiController, SpiritLevel> filter;
  filter.setAttitude(toQuaternion(eulerRotation(0.3, -0.2, 1)));
  for (int i = 0; i < 2000; ++i) {
    filter.updateGyro({}, 0.01F);
  }
  CHECK(angleBetween(filter.quaternion(), {}, tilt) < 1);
}

TEST_CASE("A user's own scalar gives what double gives") {
  const Recording recording =
      record(onVehicle(motions::flying(circling(16, 30 * degree, 1)), 40), Vehicle::plane);
  const Kind own =
      kindOf<Filter<Boxed, GpsVelocity, Airspeed, WheelSpeed, ExternalHeading>, Preset::filter, true>(
          "Filter");
  const Kind& builtIn = everyPreset().front();
  REQUIRE(builtIn.name == "Filter<double, aided>");
  CHECK(Trace(own, recording).worstAgainst(Trace(builtIn, recording), total, 0) < 0.01);
}

TEST_CASE("A sensor that is composed in but never reports changes no result") {
  for (const auto& [name, motion] : handMotions()) {
    const Recording nine = record(nineAxes(motion, 30));
    for (const Recording& recording : {nine, nine.withoutMagnetometer()}) {
      for (std::size_t i = 0; i < plainFilters().size(); ++i) {
        INFO(name << ", " << aidedFilters()[i].name);
        const Trace plain(plainFilters()[i], recording);
        CHECK(Trace(aidedFilters()[i], recording).worstAgainst(plain, total, 0) < 0.01);
      }
    }
  }
}

TEST_CASE("Saving into too little room writes nothing") {
  const Filter<float> filter;
  Bytes bytes(Filter<float>::savedCapacity, 0xAA);
  const std::size_t size = filter.save(Bytes(bytes).data(), bytes.size());
  REQUIRE(size > 0);
  CHECK(filter.save(bytes.data(), size - 1) == 0);
  CHECK(filter.save(nullptr, size) == 0);
  CHECK(bytes == Bytes(bytes.size(), 0xAA));
  CHECK(filter.save(bytes.data(), size) == size);
  CHECK(Filter<float>().restore(nullptr, size) == Restore::damaged);
}

TEMPLATE_TEST_CASE("The state is small, and plain data", "", float, Fixed32) {
  // Half of an Uno's RAM, and two thirds. scripts/cost has the exact sizes.
  CHECK(sizeof(LightFilter<TestType>) <= 2048 / 2);
  CHECK(sizeof(Filter<TestType>) <= 2048 * 2 / 3);
  CHECK(std::is_trivially_copyable_v<Filter<TestType, GpsVelocity, Airspeed>>);
  CHECK(std::is_trivially_destructible_v<LightFilter<TestType>>);
}

}  // namespace
}  // namespace dcm::test
