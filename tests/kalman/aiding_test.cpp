// The life cycle of an aiding source, its gate and monitor, and timeouts in seconds.
#include "reporter.hpp"
#include "rig.hpp"
#include "support/catch.hpp"

using namespace dcm;
using namespace dcm::test;
namespace tuning = detail::tuning;

namespace {

template <class T>
using Aided = Filter<T, GpsVelocity, Airspeed, WheelSpeed, ExternalHeading>;

template <class T>
void wait(detail::Presence<T>& source, double seconds) {
  for (long i = std::lround(seconds / 0.1); i > 0; --i) {
    source.advance(TimeStep<T>(0.1));
  }
}

/// An innovation of so many standard deviations. S is 4.
template <class T>
detail::Weighing<T> weigh(detail::Source<T>& source, double north, double east, double span) {
  using N = detail::Rough<T>;
  return source.weigh({{N(2 * north), N(2 * east)}, N(4)}, N(span));
}

double secondsToRest(double dt) {
  Aided<double> filter;
  double time = 0;
  while (time < 10 && !filter.status().has(Flag::atRest)) {
    coast(filter, dt, dt);
    time += dt;
  }
  return time;
}

}  // namespace

TEMPLATE_TEST_CASE("A source goes from absent through its verdicts to timed out, and back", "", double, float,
                   Fixed32) {
  detail::Presence<TestType> source;
  wait(source, 10);
  CHECK(source.state() == Aiding::absent);
  source.hearOrAlign();
  CHECK(source.state() == Aiding::aligning);
  CHECK_FALSE(source.isLive());
  CHECK_FALSE(source.isDue());
  wait(source, 0.3);
  CHECK(source.isDue());
  CHECK(real(source.hearOrAlign()) == Approx(0.3));
  wait(source, tuning::patience - 0.1);
  CHECK(source.state() == Aiding::inUse);
  wait(source, 0.2);
  CHECK(source.state() == Aiding::timedOut);
  wait(source, 3000);
  CHECK(source.state() == Aiding::timedOut);
  CHECK(real(source.hearOrAlign()) <= 1);  // one report does not stand for the whole silence
  CHECK(source.state() == Aiding::aligning);
  source.judge(Aiding::rejected);
  CHECK(source.state() == Aiding::rejected);
  CHECK(source.isLive());
}

TEMPLATE_TEST_CASE("The gate weighs a report by its distance, half at the gate, and leaves a wild one out",
                   "", double, float, Fixed32) {
  for (const double share : {0.0, 0.5, 1.0, -1.3, 2.0, 1e6}) {
    CAPTURE(share);
    detail::Source<TestType> source;
    const auto weighing = weigh(source, 0.6 * share * tuning::gate, 0.8 * share * tuning::gate, 0.1);
    CHECK(weighing.isFused == (share < 2));
    CHECK(source.state() == (share < 2 ? Aiding::inUse : Aiding::rejected));
    if (share < 2) {
      CHECK(real(weighing.addedNoise) == Approx(4 * std::pow(share, 8)).epsilon(0.002));
    }
  }
}

TEMPLATE_TEST_CASE("One report, however wild, neither widens nor alarms", "", double, float, Fixed32) {
  for (const double span : {0.05, 1.0, 30.0}) {
    for (const double east : {0.0, 1e3}) {
      CAPTURE(span, east);
      detail::Source<TestType> source;
      CHECK(real(weigh(source, 1e3, east, span).widening) == 0);
      CHECK(source.agrees());
    }
  }
}

TEMPLATE_TEST_CASE("The monitor passes noise, widens for a lasting misfit, and is alarmed after its patience",
                   "", double, float, Fixed32) {
  for (const double span : {0.02, 0.1, 0.5}) {
    CAPTURE(span);
    detail::Source<TestType> source;
    Random random(1);
    double widening = 0;
    for (int i = 0; i < 1000; ++i) {
      widening +=
          real(weigh(source, random.between(-1.73, 1.73), random.between(-1.73, 1.73), span).widening);
      REQUIRE(source.agrees());
    }
    CHECK(widening / (1000 * span) < 0.004);  // a thousandth of S in a second

    for (int i = 0; i < 20; ++i) {
      widening = real(weigh(source, 0.9 * tuning::gate, 0, span).widening);
    }
    CHECK(widening > 0);
    CHECK(source.state() == Aiding::inUse);

    source.calm();
    int count = 0;
    for (; count < 1000 && !source.isAlarmed(); ++count) {
      weigh(source, 100, 0, span);
    }
    CHECK(count * span == Approx(tuning::patience).margin(1.01 * span));
    CHECK_FALSE(source.agrees());
    source.calm();
    for (int i = 0; i < 3; ++i) {
      CHECK_FALSE(source.agrees());
      CHECK(real(weigh(source, 0, 0, span).widening) == 0);
    }
    CHECK(source.agrees());
  }
}

TEST_CASE("GPS, the compass and an external heading go through the same life cycle") {
  Aided<double> filter;
  int count = 0;
  const auto run = [&](double seconds, double speed, double heading, double strength) {
    for (long i = std::lround(seconds / 0.2); i > 0; --i) {
      coast(filter, 0.2);
      filter.updateGpsVelocity({speed, 0, 0});
      filter.updateHeading(heading);
      filter.updateMagnetometer({20 * strength + 0.01 * (++count % 2), 0, 44 * strength});
    }
    coast(filter, 0.2);
  };
  const auto allAre = [&](Aiding state) {
    CAPTURE(count);
    CHECK(filter.aiding<GpsVelocity>() == state);
    CHECK(filter.aiding<GuardedCompass>() == state);
    CHECK(filter.aiding<ExternalHeading>() == state);
    CHECK(filter.status().has(Flag::gpsLost) == (state == Aiding::timedOut));
  };
  coast(filter, 5);
  allAre(Aiding::absent);
  run(0.2, 0, 0, 1);
  CHECK(filter.aiding<GpsVelocity>() == Aiding::aligning);
  run(10, 0, 0, 1);
  allAre(Aiding::inUse);
  run(0.4, 50, 2, 2);
  allAre(Aiding::rejected);
  run(10, 0, 0, 1);
  allAre(Aiding::inUse);
  coast(filter, tuning::patience + 0.5);
  allAre(Aiding::timedOut);
  run(2, 0, 0, 1);
  allAre(Aiding::inUse);
}

TEST_CASE("A clean field is no disturbance, though the heading was set before its first sample") {
  Aided<double> filter;
  filter.setHeading(0);
  int flagged = 0;
  for (int i = 0; i < 500; ++i) {
    coast(filter, 0.02);
    filter.updateMagnetometer({20 + 0.01 * (i % 2), 0, 44});
    flagged += filter.status().has(Flag::magneticDisturbance) ? 1 : 0;
  }
  CHECK(flagged == 0);
}

TEST_CASE("When GPS falls silent, the accelerometer takes the tilt back") {
  Aided<double> filter;
  for (int i = 0; i < 50; ++i) {
    coast(filter, 0.2);
    filter.updateGpsVelocity({0, 0, 0});
  }
  coast(filter, 5);
  for (int i = 0; i < 5; ++i) {
    filter.update({2, 0, 0}, {0, 0, -gravity}, 0.02);  // a turn that never was
  }
  REQUIRE(tiltOf(filter) > 5 * degree);
  coast(filter, 60);
  CHECK(tiltOf(filter) < 0.5 * degree);
}

TEST_CASE("A good wheel speed leaves a bad airspeed's flag, and the other way round") {
  Aided<double> filter;
  coast(filter, 1);
  filter.updateAirspeed(NAN);
  filter.updateWheelSpeed(0);
  CHECK(filter.status().has(Flag::badSpeed));
  filter.updateAirspeed(0);
  CHECK_FALSE(filter.status().has(Flag::badSpeed));
  filter.updateWheelSpeed(NAN);
  filter.updateAirspeed(0);
  CHECK(filter.status().has(Flag::badSpeed));
  filter.updateWheelSpeed(0);
  CHECK_FALSE(filter.status().has(Flag::badSpeed));
}

TEST_CASE("Rest takes the same seconds at 5 Hz and at 100 Hz") {
  REQUIRE(secondsToRest(0.01) < tuning::restTime + 2);
  CHECK(secondsToRest(0.2) == Approx(secondsToRest(0.01)).margin(0.4));  // two samples
}

TEST_CASE("A late fix is compared with the velocity of its own time") {
  Aided<double> filter;
  filter.settings().gpsDelay = 1;
  filter.setHeading(0);
  const auto speedAt = [](double time) { return time < 10 ? 0 : 6 * (1 - std::cos((time - 10) / 2)); };
  double worst = 0;
  for (int i = 1; i <= 3000; ++i) {
    const double time = 0.02 * i;
    filter.update({0, 0, 0}, {(speedAt(time) - speedAt(time - 0.02)) / 0.02, 0, -gravity}, 0.02);
    if (i % 10 == 0) {
      filter.updateGpsVelocity({speedAt(time - 1), 0, 0});
    }
    worst = worse(worst, tiltOf(filter));
  }
  CHECK(worst < 0.5 * degree);
}

TEST_CASE("At rest the gyro's bias about the vertical is measured, with no compass") {
  Aided<double> filter;
  for (int i = 0; i < 500; ++i) {
    filter.update({0, 0, 0.002}, {0, 0, -gravity}, 0.02);
  }
  CHECK(filter.gyroBias().z == Approx(0.002).epsilon(0.1));
}

TEST_CASE("A turn that the gyro may have missed adds to the uncertainty") {
  Aided<double> filter;
  filter.setHeading(0);
  coast(filter, 10);
  const double before = filter.headingUncertainty();
  filter.update({0, 0, 0}, {0, 0, -gravity}, 0.8);
  coast(filter, 0.2);
  CHECK(filter.headingUncertainty() > 2 * before);
}
