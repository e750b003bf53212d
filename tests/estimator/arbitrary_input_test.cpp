// Seeded, arbitrary calls and settings: whatever comes in, a rotation comes out, and the filter recovers.
#include <algorithm>

#include "estimator/harness/spread.hpp"
#include "support/catch.hpp"

namespace dcm::test {
namespace {

/// Makes calls at random. Its temper changes now and then, so that there are spells of plausible input, of
/// input at the edge of what is accepted, of rubbish, and of one call over and over.
class Abuser {
 public:
  explicit Abuser(std::uint64_t seed) : noise_(seed) {}

  void call(AnyFilter& filter) {
    if (chance(0.01)) {
      rubbish_ = std::array{0.0, 0.0, 0.02, 0.3}.at(below(4));
      stuck_ = chance(0.3) ? std::optional(noise_) : std::nullopt;
      size_ = std::array{1e-6, 0.02, 0.3, 1.0}.at(below(4));
    }
    if (chance(0.002)) {
      filter.configure(setup());
    }
    const std::size_t which = below(200);
    const tools::Noise onward = noise_;
    noise_ = stuck_.value_or(noise_);
    make(which, filter);
    noise_ = stuck_ ? onward : noise_;
  }

  Setup setup() {
    Setup chosen;
    chosen.frame = static_cast<Frame>(below(3));
    chosen.vehicle = static_cast<Vehicle>(below(3));
    chosen.refined = chance(0.5);
    const std::pair<std::optional<double>*, double> ranges[] = {
        {&chosen.declination, 8},     {&chosen.gyroRange, 130},   {&chosen.accelerometerRange, 520},
        {&chosen.gpsDelay, 3},        {&chosen.gpsSmoothing, 3},  {&chosen.gyroNoise, 0.5},
        {&chosen.gyroBiasWalk, 0.03}, {&chosen.recoveryTime, 30}, {&chosen.biasTime, 30},
        {&chosen.tiltWeight, 2},      {&chosen.yawWeight, 2},     {&chosen.accelerometerTime, 3},
        {&chosen.magnetometerTime, 3}};
    for (const auto& [setting, range] : ranges) {
      if (chance(0.25)) {
        *setting = chance(0.3) ? special() : noise_.uniform(-0.2, 1) * range;
      }
    }
    return chosen;
  }

 private:
  void make(std::size_t which, AnyFilter& filter) {
    // Drawn here and in order, since that of a call's arguments differs between compilers.
    const double dt = std::abs(number(chance(0.9) ? 0.25 : 1.2)) * (chance(0.98) ? 1 : -1);
    const double angle = number(7.9);
    const double other = number(1);
    const Vector v = vector();
    const Vector force = vector() * 320;
    if (which < 100) {
      filter.update(v * 70, force, dt);
    } else if (which < 110) {
      filter.updateGyro(v * 70, dt);
    } else if (which < 115) {
      filter.updateAccelerometer(force);
    } else if (which < 145) {
      filter.updateMagnetometer(v * (chance(0.9) ? 60 : 1e5));
    } else if (which < 165) {
      filter.updateGpsVelocity(v * 520);
    } else if (which < 170) {
      filter.updateGpsCourse(angle, 520 * other);
    } else if (which < 180) {
      filter.updateAirspeed(520 * other);
    } else if (which < 188) {
      filter.updateWheelSpeed(520 * other);
    } else if (which < 197) {
      filter.updateHeading(angle, 8 * other);
    } else if (which == 197) {
      filter.setHeading(angle);
    } else if (which == 198) {
      filter.setGyroBias(v * 0.6);
    } else {
      filter.setAttitude({other, v.x, v.y, v.z});
    }
  }

  bool chance(double probability) { return noise_.uniform() < probability; }
  std::size_t below(std::size_t count) { return static_cast<std::size_t>(noise_.uniform(0, real(count))); }

  double special() {
    constexpr std::array values{notANumber, forever, 0.0, 1e-44, 1e-30, 1e-9, 1.0, 2.0, pi, 1e9, 1e19, 3e38};
    const double value = values.at(below(values.size()));
    return chance(0.5) ? value : -value;
  }

  double number(double range) { return chance(rubbish_) ? special() : noise_.uniform(-range, range) * size_; }
  Vector vector() { return {number(1), number(1), number(1)}; }

  tools::Noise noise_;
  std::optional<tools::Noise> stuck_;  ///< where each call's arguments are drawn from, over and over
  double rubbish_ = 0;
  double size_ = 0.02;
};

constexpr int callsEach = 2000;

TEST_CASE("Under arbitrary input and settings the matrix stays a rotation and every output is a number") {
  for (const Kind& kind : everyPreset()) {
    // One pass of the published renormalizers leaves some of what a first-order step of half a radian adds.
    const double atRest = std::max(1e-3, 10 * kind.precision);
    const double allowed = kind.isPublished() ? 0.1 : atRest;
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
      Abuser abuser(seed);
      const auto filter = kind.make(abuser.setup());
      int call = 0;
      double skew = 0;
      bool finite = true;
      bool inRange = true;
      for (; call < callsEach && skew <= allowed && finite && inRange; ++call) {
        abuser.call(*filter);
        const Outputs now = filter->outputs();
        const std::vector<double> numbers = now.numbers();
        skew = distanceFromRotation(now.matrix);
        finite = std::all_of(numbers.begin(), numbers.end(), [](double x) { return std::isfinite(x); });
        inRange = now.heading >= 0 && now.heading < 2 * pi + 1e-6 && now.tiltUncertainty >= 0 &&
                  now.headingUncertainty >= 0;
      }
      INFO("seed " << seed << ", call " << call);
      INFO(kind.name);
      CHECK(skew <= allowed);
      CHECK(finite);
      CHECK(inRange);

      for (int i = 0; i < 3; ++i) {
        filter->update({}, {0, 0, -gravity}, 0.001);
      }
      CHECK(distanceFromRotation(filter->outputs().matrix) <= atRest);
    }
  }
}

TEST_CASE("After arbitrary input and settings, good samples bring the filter back") {
  // The paper's integral term takes half an hour to unlearn the largest bias, and the tutorial's filter
  // learns none.
  Simulation simulation = nineAxes(motions::tumbling(), 1800);
  simulation.rate = 25;
  const Recording slow = record(simulation);
  Recording quick = slow;
  quick.samples.resize(quick.indexAt(240));

  for (const Kind& kind : everyPreset()) {
    const Recording& good = kind.preset == Preset::premerlani ? slow : quick;
    const Quaternion<double> clean = Trace(kind, good).last().quaternion;
    for (std::uint64_t seed = 0; seed < 24; ++seed) {
      Abuser abuser(seed);
      const auto filter = kind.make(abuser.setup());
      for (int call = 0; call < callsEach; ++call) {
        abuser.call(*filter);
      }
      filter->configure({});
      if (kind.preset == Preset::starlino) {
        filter->setGyroBias({});
      }
      for (const Sample& sample : good.samples) {
        feed(*filter, sample);
      }
      INFO("seed " << seed);
      INFO(kind.name << " recovery");
      CHECK(angleBetween(filter->quaternion(), clean) < (kind.preset == Preset::filter ? 3 : 10));
      CHECK_FALSE(filter->status().has(Flag::settling));
    }
  }
}

}  // namespace
}  // namespace dcm::test
