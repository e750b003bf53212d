// Knowing whether to trust the result: the flags and the stated uncertainty.
#include <set>

#include "estimator/harness/spread.hpp"
#include "support/catch.hpp"

namespace dcm::test {
namespace {

const Vector still(0, 0, -gravity);

std::uint32_t bitOf(Flag flag) { return 1U << static_cast<unsigned>(flag); }

/// A bad sample, and a good one of the same sensor.
struct Cause {
  Flag flag;
  void (*bad)(AnyFilter&);
  void (*good)(AnyFilter&);
};

void goodImu(AnyFilter& filter) { filter.update({}, still, 0.001); }
void goodFix(AnyFilter& filter) { filter.updateGpsCourse(1, 0); }

const std::vector<Cause> causes{
    {Flag::badTimeStep, [](AnyFilter& f) { f.update({}, still, 0); }, goodImu},
    {Flag::gap, [](AnyFilter& f) { f.update({}, still, 0.26); }, goodImu},
    {Flag::badGyro,
     [](AnyFilter& f) {
       f.update({0, 71, 0}, still, 0.001);
     },
     goodImu},
    {Flag::gyroSaturated,
     [](AnyFilter& f) {
       f.update({0, 0, -1999 * degree}, still, 0.001);
     },
     goodImu},
    {Flag::badAccelerometer, [](AnyFilter& f) { f.update({}, {}, 0.001); }, goodImu},
    {Flag::badAccelerometer,
     [](AnyFilter& f) {
       f.update({}, {33 * gravity, 0, 0}, 0.001);
     },
     goodImu},
    {Flag::accelerometerSaturated,
     [](AnyFilter& f) {
       f.update({}, {0, 0, -15.99 * gravity}, 0.001);
     },
     goodImu},
    {Flag::badMagnetometer, [](AnyFilter& f) { f.updateMagnetometer({}); },
     [](AnyFilter& f) {
       f.updateMagnetometer({20, 0, 44});
     }},
    {Flag::badGps,
     [](AnyFilter& f) {
       f.updateGpsVelocity({0, 600, 0});
     },
     goodFix},
    {Flag::badGps, [](AnyFilter& f) { f.updateGpsCourse(notANumber, 5); }, goodFix},
    {Flag::badGps, [](AnyFilter& f) { f.updateGpsCourse(270, 5); }, goodFix},
    {Flag::badGps, [](AnyFilter& f) { f.updateGpsCourse(1, -5); }, goodFix},
    {Flag::badSpeed, [](AnyFilter& f) { f.updateAirspeed(notANumber); },
     [](AnyFilter& f) { f.updateAirspeed(0); }},
    {Flag::badSpeed, [](AnyFilter& f) { f.updateWheelSpeed(forever); },
     [](AnyFilter& f) { f.updateWheelSpeed(0); }},
    {Flag::badHeading, [](AnyFilter& f) { f.updateHeading(90, 0.1); },
     [](AnyFilter& f) { f.updateHeading(0, 0.1); }},
    {Flag::badHeading, [](AnyFilter& f) { f.updateHeading(0, -1); },
     [](AnyFilter& f) { f.updateHeading(0, 0.1); }}};

TEST_CASE("A bad sample raises its own flag and no other, until the same sensor's next good one") {
  const Recording warmUp = record(flawless(motions::resting(), 5));
  const std::uint32_t aboutMotion =
      bitOf(Flag::atRest) | bitOf(Flag::settling) | bitOf(Flag::compassUncalibrated);
  for (const Kind& kind : aidedFilters()) {
    for (const Cause& cause : causes) {
      INFO(kind.name << ' ' << name(cause.flag));
      const auto filter = kind.make();
      REQUIRE((Trace(*filter, warmUp).last().status.bits() & ~aboutMotion) == 0);
      cause.bad(*filter);
      CHECK((filter->status().bits() & ~aboutMotion) == bitOf(cause.flag));
      if (cause.good != goodImu) {
        goodImu(*filter);
        CHECK(filter->status().has(cause.flag));
      }
      cause.good(*filter);
      CHECK((filter->status().bits() & ~aboutMotion) == 0);
    }
  }
}

TEST_CASE("Readings within each axis's range raise no flag, however large their sum") {
  for (const Kind& kind : everyPreset()) {
    INFO(kind.name);
    const auto filter = kind.make();
    filter->update({30, -30, 30}, {150, 150, -150}, 0.25);
    CHECK((filter->status().bits() & ~bitOf(Flag::settling)) == 0);
  }
}

TEST_CASE("Every flag has a name of its own") {
  std::set<std::string> names;
  unsigned count = 0;
  for (; *name(static_cast<Flag>(count)) != '\0'; ++count) {
    names.insert(name(static_cast<Flag>(count)));
  }
  CHECK(names.size() == count);
  CHECK(count > static_cast<unsigned>(Flag::badHeading));
  CHECK(std::string(name(Flag::settling)) == "settling");
  CHECK(std::string(name(Flag::badHeading)) == "badHeading");
}

TEST_CASE("Settling ends within five seconds, and never while the tilt is far off") {
  for (const auto& [name, motion] : handMotions()) {
    for (const double joined : {0.0, 12.0, 17.5}) {
      const Recording recording = record(nineAxes(motions::joinedAt(joined, motion), 20));
      for (const Kind& kind : plainFilters()) {
        INFO(name << " from " << joined << " s, " << kind.name);
        const Trace trace(kind, recording);
        const double settled = 20 * trace.share(Flag::settling, 0);
        CHECK(trace.share(Flag::settling, 0, 0.1) == 1);
        // In LightFilter it waits for the heading too.
        CHECK(trace.share(Flag::settling, kind.preset == Preset::light ? 10 : 5) == 0);
        CHECK(trace.worst(tilt, settled) < 10);
      }
    }
  }
}

TEST_CASE("Without an accelerometer a filter goes on settling") {
  for (const Kind& kind : everyPreset()) {
    const auto filter = kind.make();
    for (int i = 0; i < 2000; ++i) {
      filter->updateGyro({}, 0.01);
    }
    INFO(kind.name);
    CHECK(filter->status().has(Flag::settling));
  }
}

TEST_CASE("A device is at rest when it lies still, and not when it is carried or turns") {
  for (const Kind& kind : plainFilters()) {
    INFO(kind.name);
    const auto shareAtRest = [&](const Motion& motion) {
      return Trace(kind, record(nineAxes(motion, 30))).share(Flag::atRest, 20);
    };
    CHECK(shareAtRest(motions::resting(askew())) > 0.95);
    CHECK(shareAtRest(motions::walking()) == 0);
    CHECK(shareAtRest(motions::handheld()) == 0);
    CHECK(shareAtRest(motions::spinning({0, 0, 1}, 20 * degree)) == 0);
  }
}

TEST_CASE("Filter's uncertainty covers its error without being far above it") {
  for (const auto& [name, motion] : handMotions()) {
    const Recording recording = record(nineAxes(motion, 60));
    for (const Kind& kind : plainFilters()) {
      if (kind.preset != Preset::filter) {
        continue;
      }
      INFO(name << ", " << kind.name);
      const auto filter = kind.make();
      CHECK(filter->outputs().tiltUncertainty == Approx(pi));
      double covered = 0;
      for (const Sample& sample : recording.samples) {
        feed(*filter, sample);
        const Outputs now = filter->outputs();
        const AttitudeError error = tools::attitudeError(now.quaternion, sample.truth);
        covered += error.tilt * degree < 2 * now.tiltUncertainty &&
                           error.heading * degree < 2 * now.headingUncertainty
                       ? 1
                       : 0;
      }
      CHECK(covered > 0.8 * real(recording.samples.size()));
      CHECK(filter->outputs().tiltUncertainty < 2 * degree);
      CHECK(filter->outputs().headingUncertainty < 4 * degree);
    }
  }
}

TEST_CASE("Filter's heading uncertainty is a half turn with no reference, and grows when one goes silent") {
  const Recording recording = record(nineAxes(motions::handheld(), 200));
  for (const Kind& kind : plainFilters()) {
    if (kind.preset == Preset::filter) {
      INFO(kind.name);
      CHECK(Trace(kind, recording.withoutMagnetometer()).last().headingUncertainty == Approx(pi));
      CHECK(Trace(kind, recording.withoutMagnetometer(20)).last().headingUncertainty >
            1.5 * Trace(kind, recording).last().headingUncertainty);
    }
  }
}

}  // namespace
}  // namespace dcm::test
