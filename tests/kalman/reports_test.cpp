// What a corrector of the user's can do through the loop.
#include <random>

#include "reporter.hpp"
#include "support/catch.hpp"

using namespace dcm;
using namespace dcm::test;

namespace {

struct Drive {
  double heading;
  bool compass;
  bool noisy;
  bool inBodyAxes;  ///< as from odometry, which the corrector turns by the estimate's own heading
  double drift;     ///< rad/s of gyro bias about the vertical, which comes once the car moves
};

/// A car stands for 10 s. Then, each at 0.3 g, it speeds up, turns right, brakes, speeds up and turns left.
/// Returns the largest tilt error from when it moves off.
template <class T>
double worstTilt(const Drive& drive) {
  struct Leg {
    int seconds;
    double forward, sideways;  // g
  };
  constexpr Leg legs[] = {{10, 0, 0},   {7, 0.3, 0}, {3, 0, 0},   {20, 0, 0.3},
                          {7, -0.3, 0}, {3, 0, 0},   {5, 0.3, 0}, {20, 0, -0.3}};
  constexpr int rate = 50;
  constexpr double dt = 1.0 / rate;
  std::mt19937 engine(1);
  const auto noise = [&](double deviation) {
    const double uniform = static_cast<double>(engine()) / static_cast<double>(std::mt19937::max()) - 0.5;
    return drive.noisy ? deviation * std::sqrt(12.0) * uniform : 0;
  };
  const double bias = drive.noisy ? 0.3 * degree : 0;

  Filter<T, Reporter> filter;
  double heading = drive.heading;
  double speed = 0;
  double worst = 0;
  for (const Leg& leg : legs) {
    for (int i = 1; i <= leg.seconds * rate; ++i) {
      const double turnRate = leg.sideways == 0 ? 0 : leg.sideways * gravity / speed;
      const double drift = &leg == legs ? 0 : drive.drift;
      heading += turnRate * dt;
      speed += leg.forward * gravity * dt;
      filter.update(
          {bias + noise(0.003), -bias + noise(0.003), turnRate + bias + drift + noise(0.003)},
          {leg.forward * gravity + noise(0.1), leg.sideways * gravity + noise(0.1), noise(0.1) - gravity},
          TimeStep<T>(dt));
      if (drive.compass) {
        filter.updateMagnetometer(
            {20 * std::cos(heading) + noise(0.3), -20 * std::sin(heading) + noise(0.3), 44 + noise(0.3)});
      }
      if (i % 5 == 0) {
        const double course = drive.inBodyAxes ? real(filter.heading()) : heading;
        filter.feed(VelocityReport{speed * std::cos(course) + noise(0.1),
                                   speed * std::sin(course) + noise(0.1), 0.1, 5 * dt});
      }
      worst = &leg == legs ? 0 : worse(worst, tiltOf(filter));
    }
  }
  return worst;
}

enum class Camera : uint8_t { tilt, attitude, lateAttitude };

}  // namespace

TEMPLATE_TEST_CASE(
    "A camera good to 0.1 degrees holds the tilt within 3 under a steady 0.39 g, with no reset", "", double,
    float, Fixed32) {
  constexpr double dt = 0.02;
  constexpr double deviation = 0.1 * degree;
  for (const Camera camera : {Camera::tilt, Camera::attitude, Camera::lateAttitude}) {
    for (const double turnRate : {0.0, 0.3}) {
      CAPTURE(camera, turnRate);
      Filter<TestType, Reporter> filter;
      const double age = camera == Camera::lateAttitude ? 0.3 : 0;
      const auto headingAt = [&](double time) { return 1 + turnRate * std::max(time - 10, 0.0); };
      int resets = 0;
      int flagged = 0;
      double worst = 0;
      for (int i = 1; i <= 3500; ++i) {
        const bool isPushed = i > 500;
        filter.update({0.003, -0.003, isPushed ? turnRate : 0}, {0, isPushed ? 0.39 * gravity : 0, -gravity},
                      TimeStep<TestType>(dt));
        if (i % 5 == 0 && camera == Camera::tilt) {
          filter.feed(LevelReport{deviation, 5 * dt});
        } else if (i % 5 == 0) {
          filter.feed(AttitudeReport{headingAt(i * dt - age), deviation, 5 * dt, age});
        }
        resets = isPushed ? resets : filter.resetCount();
        flagged += filter.status().has(Flag::badReport) ? 1 : 0;
        worst = worse(worst, tiltOf(filter));
      }
      CHECK(worst / degree < 3);
      CHECK(filter.resetCount() == resets);
      CHECK(flagged == 0);
      if (camera != Camera::tilt) {
        CHECK(headingError(filter, headingAt(3500 * dt)) / degree < 1);  // the age is worth 5
      }
    }
  }
}

TEMPLATE_TEST_CASE("The first whole attitude mends the tilt, whatever it does to the heading", "", double,
                   float, Fixed32) {
  for (const double heading : {0.0, 1.5, 3.0}) {
    CAPTURE(heading);
    Filter<TestType, Reporter> filter;
    filter.update({0, 0, 0}, {1.5, 0, -gravity}, TimeStep<TestType>(0.02));
    REQUIRE(tiltOf(filter) / degree > 8);
    filter.feed(AttitudeReport{heading, 0.1 * degree, 0.1, 0});
    coast(filter, 1);
    CHECK(tiltOf(filter) / degree < 1);
    CHECK(headingError(filter, heading) / degree < 1);
  }
}

TEMPLATE_TEST_CASE("One wild tilt moves nothing, and is flagged until a good one comes", "", double, float,
                   Fixed32) {
  Filter<TestType, Reporter> filter;
  for (int i = 0; i < 100; ++i) {
    coast(filter, 0.1);
    filter.feed(LevelReport{0.1 * degree, 0.1});
  }
  auto spared = filter;
  filter.feed(TiltReport{0.5, -0.4, 0.1 * degree, 0.1});
  coast(filter, 1);
  coast(spared, 1);
  CHECK(filter.status().has(Flag::badReport));
  CHECK(tiltOf(filter) == tiltOf(spared));
  CHECK(real(filter.tiltUncertainty()) == real(spared.tiltUncertainty()));
  CHECK(filter.resetCount() == spared.resetCount());
  filter.feed(LevelReport{0.1 * degree, 0.1});
  CHECK_FALSE(filter.status().has(Flag::badReport));
}

TEST_CASE("A good tilt leaves a bad heading's flag") {
  Filter<double, Reporter> filter;
  for (int i = 0; i < 50; ++i) {
    coast(filter, 0.1);
    filter.feed(HeadingReport{1, 0.02, 0.1});
  }
  for (const double bad : {3.0, double{NAN}}) {
    filter.feed(HeadingReport{bad, 0.02, 0.1});
    filter.feed(LevelReport{0.02, 0.1});
    coast(filter, 0.2);
    CHECK(filter.status().has(Flag::badReport));
    filter.feed(HeadingReport{1, 0.02, 0.1});
    CHECK_FALSE(filter.status().has(Flag::badReport));
  }
}

TEMPLATE_TEST_CASE("A corrector reads the real velocity and gyro bias", "", double, float, Fixed32) {
  Filter<TestType, Reporter> filter;
  filter.setHeading(Angle<TestType>());
  for (int i = 1; i <= 1500; ++i) {
    filter.update({0.01, -0.005, 0.003}, {0, 0, -gravity}, TimeStep<TestType>(0.02));
    if (i % 5 == 0) {
      filter.feed(VelocityReport{6, -2, 0.1, 0.1});
      filter.feed(HeadingReport{0, 0.01, 0.1});
    }
  }
  Sight sight = {};
  filter.feed(Look{0, &sight});
  CHECK(sight.north == Approx(6).margin(0.2));
  CHECK(sight.east == Approx(-2).margin(0.2));
  CHECK(sight.bias[0] == Approx(0.01).margin(5e-4));
  CHECK(sight.bias[1] == Approx(-0.005).margin(5e-4));
  CHECK(sight.bias[2] == real(filter.gyroBias().z));
}

TEMPLATE_TEST_CASE("A corrector reads the attitude of any moment of the last second and a half", "", double,
                   float, Fixed32) {
  const auto headingAt = [](double time) { return 0.6 * time + 0.5 * std::sin(0.5 * time); };
  for (const double age : {0.0, 0.03, 0.25, 1.5}) {
    CAPTURE(age);
    Filter<TestType, Reporter> filter;
    coast(filter, 3, 0.01);
    double worst = 0;
    for (int i = 1; i <= 800; ++i) {
      const double time = 0.01 * i;
      filter.update({0, 0, (headingAt(time) - headingAt(time - 0.01)) / 0.01}, {0, 0, -gravity},
                    TimeStep<TestType>(0.01));
      Sight sight = {};
      filter.feed(Look{age, &sight});
      worst = time < 2
                  ? 0
                  : worse(worst, std::abs(std::remainder(sight.headingThen - headingAt(time - age), 2 * pi)));
    }
    CHECK(worst / degree < 0.3);
  }
}

TEMPLATE_TEST_CASE("A reported ground velocity holds a car's tilt within 2 degrees at 0.3 g", "", double,
                   float, Fixed32) {
  for (const bool compass : {false, true}) {
    for (const bool noisy : {false, true}) {
      for (const double heading : {0, 45, 90, 180, 250}) {
        CAPTURE(compass, noisy, heading);
        CHECK(worstTilt<TestType>({heading * degree, compass, noisy, false, 0}) / degree < 2);
      }
      CAPTURE(compass, noisy);
      CHECK(worstTilt<TestType>({2, compass, noisy, true, 0.2 * degree}) / degree < 2);
    }
  }
}

TEST_CASE("With no compass, a reported velocity keeps a drifting heading from leaning the tilt") {
  // Left alone, the heading would end 13° off, and the tilt 4°.
  CHECK(worstTilt<double>({2, false, false, false, 0.2 * degree}) / degree < 2);
}

TEST_CASE("A fixed gain settles on headings that come half a minute apart") {
  PremerlaniFilter<double, FirstOrderIntegrator, Reporter> filter;
  for (int i = 0; i < 20; ++i) {
    coast(filter, 30, 0.1);
    filter.feed(HeadingReport{i == 0 ? 1.0 : 1.1, 0.02, 30});
  }
  CHECK(headingError(filter, 1.1) < 0.05);
}

TEMPLATE_TEST_CASE("A wild velocity is flagged and left out, until it is all there is", "", double, float,
                   Fixed32) {
  Filter<TestType, Reporter> filter;
  const auto report = [&](double north, int count) {
    for (int i = 0; i < count; ++i) {
      filter.feed(VelocityReport{north, 0, 0.1, 0.1});
      coast(filter, detail::tuning::period + 0.02);  // it is fused at the end of its period
    }
    return filter.status().has(Flag::badReport);
  };
  CHECK_FALSE(report(0, 100));
  CHECK(report(30, 10));
  CHECK(tiltOf(filter) < 0.1 * degree);
  CHECK_FALSE(report(0, 10));
  CHECK_FALSE(report(30, 100));
  CHECK(tiltOf(filter) < 1 * degree);
}

TEMPLATE_TEST_CASE("A heading reported every 7 s is followed, with a finite uncertainty", "", double, float,
                   Fixed32) {
  Filter<TestType, Reporter> filter;
  for (int i = 0; i < 20; ++i) {
    coast(filter, 7);
    filter.feed(HeadingReport{i == 0 ? 1.0 : 1.1, 0.02, 7});
    CHECK_FALSE(filter.status().has(Flag::badReport));
    CHECK(real(filter.headingUncertainty()) < 1);
    CHECK(real(filter.tiltUncertainty()) < 0.1);
  }
  CHECK(headingError(filter, 1.1) < 0.02);
  CHECK(real(filter.headingUncertainty()) < 0.1);
}

TEMPLATE_TEST_CASE("One heading far from the estimate is left out, and a run of them sets it", "", double,
                   float, Fixed32) {
  Filter<TestType, Reporter> filter;
  const auto report = [&](double heading, int count) {
    for (int i = 0; i < count; ++i) {
      coast(filter, 0.2);
      filter.feed(HeadingReport{heading, 0.02, 0.2});
    }
    return filter.status().has(Flag::badReport);
  };
  CHECK_FALSE(report(1, 1));
  CHECK(headingError(filter, 1) < 0.001);
  CHECK_FALSE(report(1, 50));
  CHECK(report(3, 1));
  CHECK(headingError(filter, 1) < 0.001);
  CHECK_FALSE(report(3, 50));
  CHECK(headingError(filter, 3) < 0.01);
}

TEMPLATE_TEST_CASE("A report that is not a number is flagged, and changes nothing", "", double, float,
                   Fixed32) {
  Filter<TestType, Reporter> filter;
  coast(filter, 5);
  const auto refuses = [&](const auto& report) {
    auto fed = filter;
    fed.feed(report);
    const bool flagged = fed.status().has(Flag::badReport);
    coast(fed, 1);
    return flagged && tiltOf(fed) < 1e-4 && headingError(fed, 0) < 1e-4 && real(fed.tiltUncertainty()) < 0.1;
  };
  for (const double bad : {NAN, INFINITY}) {
    CHECK(refuses(TiltReport{bad, 0, 0.02, 0.1}));
    CHECK(refuses(TiltReport{0.1, 0, bad, 0.1}));
    CHECK(refuses(HeadingReport{bad, 0.02, 0.1}));
    CHECK(refuses(HeadingReport{1, 0.02, bad}));
    CHECK(refuses(VelocityReport{0, bad, 0.1, 0.1}));
  }
  CHECK(refuses(HeadingReport{1, 0.02, -0.1}));
}
