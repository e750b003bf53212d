// A sensor that lies is outvoted by those that agree, is flagged, and is taken back when it agrees again.
#include <random>

#include "motions.hpp"

namespace dcm::test {
namespace {

TEST_CASE("A frozen magnetometer is flagged and left out", "[lie]") {
  std::vector<Named<Motion>> all = handMotions();
  all.push_back({"panned", motions::spinning({0, 0, 1}, {{45, 0}, {46, 0.1}, {60, 0.1}, {61, 0}})});
  for (const auto& [name, motion] : all) {
    const Recording clean = record(nineAxes(motion, 100));
    const Recording faulty = clean.changed(40, 80, [held = std::optional<Vector>()](Sample& sample) mutable {
      held = held ? held : sample.field;
      sample.field = sample.field ? held : std::nullopt;
    });
    for (const Run& run : runs(withFullFilters(plainFilters()), name, faulty)) {
      run.checkReported(Flag::magnetometerFrozen, 40, 80);
      run.checkAtMost("heading", run.worstAgainst(run.over(clean.withoutMagnetometer(40, 80)), heading, 30),
                      3);
      CHECK(run.share(Flag::magnetometerFrozen, 81) == 0);
      CHECK(run.share(Flag::magneticDisturbance, 90) == 0);
    }
  }
}

TEST_CASE("A magnetometer that reads noise sets the heading once, and not again and again", "[lie]") {
  for (const int hertz : {2, 10, 50}) {
    std::mt19937 random(static_cast<unsigned>(hertz));
    std::normal_distribution<double> noise;
    const Recording faulty =
        record(nineAxes(motions::resting(), 60)).changed(0, forever, [&](Sample& sample) {
          const bool due = std::lround(sample.time * 100) % (100 / hertz) == 0;
          sample.field = due ? std::optional(Vector{20 + 20 * noise(random), 10 * noise(random),
                                                    45 + 120 * noise(random)})
                             : std::nullopt;
        });
    for (const Run& run : runs(plainFilters(), text(hertz, " Hz"), faulty)) {
      run.checkAtMost("share of resets", run.share(Flag::attitudeReset, 10), 0);
    }
  }
}

TEST_CASE("A gyro that reads zero while the device is rocked is flagged, and is no rest", "[lie]") {
  for (const auto& [size, seconds] : {std::pair{0.3, 4.0}, {0.7, 2.5}, {0.6, 10.0}}) {
    const Motion rocked = [size = size, seconds = seconds](double t) {
      return tools::Pose{eulerRotation(t > 20 ? size * std::sin(2 * pi * (t - 20) / seconds) : 0, 0, 1)};
    };
    const Recording faulty =
        record(nineAxes(rocked, 90)).changed(25, 50, [](Sample& sample) { sample.rate = {}; });
    for (const Run& run : runsOnNineAndSixAxes(withFullFilters(plainFilters()),
                                               text(size, " rad in ", seconds, " s"), faulty)) {
      run.checkAtMost("share not flagged", 1 - run.share(Flag::gyroFrozen, 30, 50), 0);
      CHECK(run.share(Flag::atRest, 25, 50) == 0);
      CHECK(run.share(Flag::gyroFrozen, 51) == 0);
      run.checkRecovery("tilt", tilt, 50, 20, 2);
      if (run.kind.preset == Preset::filter) {
        run.checkAtMost("share understated", run.shareUnderstated(tilt, 25, 70), 0.2);
      }
    }
  }
}

Recording withCompassAskew(const Recording& clean, double angle) {
  return clean.changed(0, forever, [&](Sample& sample) {
    sample.field =
        sample.field ? std::optional(eulerRotation(0, 0, angle * degree) * *sample.field) : std::nullopt;
  });
}

TEST_CASE("GPS outvotes a compass that is mounted askew", "[lie]") {
  for (const double angle : {90, -60, 180}) {
    for (const Vehicle vehicle : {Vehicle::plane, Vehicle::car, Vehicle::free}) {
      const Motion motion = vehicle == Vehicle::plane ? motions::flying(circling(16, 25 * degree, 2))
                            : vehicle == Vehicle::car
                                ? motions::driving({{5, 0}, {13, 10}}, {{20, 0}, {22, 0.1}}, 1)
                                : motions::hovering();
      const Recording faulty = withCompassAskew(record(onVehicle(motion, 90), vehicle), angle);
      for (const Run& run : runs(withFullFilters(aidedFilters()),
                                 text(angle, " on vehicle ", static_cast<int>(vehicle)), faulty)) {
        run.checkAtMost("tilt", run.worst(tilt, 60), 3);
        run.checkAtMost("heading", run.worst(heading, 60), 10);
        run.checkReported(Flag::compassOutvoted, 60, 90);
      }
    }
  }
}

TEST_CASE("An outvoted compass stays out while GPS reports, though a car that stands shows no heading",
          "[lie]") {
  const Motion motion = motions::driving({{5, 0}, {8, 6}, {11, 0}}, {{0, 0}}, 1);
  const Recording faulty = withCompassAskew(record(onVehicle(motion, 60), Vehicle::car), 90);
  for (const Run& run : runs(aidedFilters(), "a short drive", faulty)) {
    run.checkAtMost("heading", run.worst(heading, 15), 10);
  }
}

TEST_CASE("A heading that overrules the compass and soon falls silent does not have the last word", "[lie]") {
  // A small difference that lasts is the compass's offset, and a large one outvotes it.
  for (const auto& [angle, end] : {std::pair{10, 31}, {50, 36}, {-70, 36}}) {
    const Recording faulty =
        record(nineAxes(motions::handheld(), 100)).changed(30, end, [angle = angle](Sample& sample) {
          sample.heading = toEuler(sample.truth).yaw + angle * degree;
        });
    for (const Run& run : runs(aidedFilters(), text("a heading ", angle, " off"), faulty)) {
      CHECK(run.worst(heading, 30, 40) > 5);
      run.checkAtMost("heading", run.worst(heading, 80), 5);
    }
  }
}

TEST_CASE("Hard iron that appears, or follows the throttle, leaves heading within 10 degrees", "[lie]") {
  for (const auto& [axisName, axis] : someAxes()) {
    const auto withIron = [axis = axis](const Recording& clean, const tools::Schedule& size) {
      return clean.changed(0, forever, [&](Sample& sample) {
        sample.field = sample.field ? std::optional(*sample.field + axis * size(sample.time)) : std::nullopt;
      });
    };
    const Recording waved = record(nineAxes(motions::handheld(), 130));
    for (const double size : {12, 20, 60}) {
      for (const Run& run :
           runs(withFullFilters(plainFilters()), text(size, " uT of battery along ", axisName),
                withIron(waved, {{40, 0}, {40.1, size}}))) {
        run.checkAtMost("heading", run.worst(heading, 10), 10);
      }
    }
    for (const Run& run : runs(plainFilters(), text("a battery that is taken out, along ", axisName),
                               withIron(waved, {{40, 0}, {40.1, 12}, {80, 12}, {80.1, 0}}))) {
      run.checkReported(Flag::magneticDisturbance, 40, 80);  // Filter soon learns it
      run.checkAtMost("share still flagged", run.share(Flag::magneticDisturbance, 90), 0.02);
    }
    const tools::Schedule throttle{{3, 0}, {5, 12}, {30, 8}, {45, 13}, {70, 9}};
    for (const Run& run : runs(withFullFilters(aidedFilters()), text("motors along ", axisName),
                               withIron(record(onVehicle(motions::hovering(), 90)), throttle))) {
      run.checkAtMost("heading", run.worst(heading, 30), 10);
      run.checkAtMost("tilt", run.worst(tilt, 30), 2);
    }
  }
}

TEST_CASE("One stray fix does not end rest, or set a heading", "[lie]") {
  for (const Vehicle vehicle : {Vehicle::free, Vehicle::car}) {
    const Recording clean = record(nineAxes(motions::resting(), 60), vehicle).withoutMagnetometer();
    for (const double speed : {1.2, 20.0}) {
      const Recording faulty =
          clean.changed(10, 10.005, [&](Sample& sample) { sample.gps = Vector(0, speed, 0); });
      for (const Run& run : runs(withFullFilters(aidedFilters()), text(speed, " m/s"), faulty)) {
        run.checkAtMost("effect", run.worstAgainst(run.over(clean), total, 0), noEffect);
        CHECK(run.share(Flag::atRest, 20) > 0.9);
      }
    }
  }
}

TEST_CASE("One wild external heading is left out, and a lasting change is followed", "[lie]") {
  const Recording clean =
      record(nineAxes(motions::handheld(), 60)).withoutMagnetometer().changed(0, forever, [](Sample& sample) {
        sample.heading =
            std::lround(sample.time * 100) % 20 == 0 ? std::optional(headingOf(sample)) : std::nullopt;
      });
  for (const double angle : {90, -40, 180}) {
    const auto turned = [&](double until) {
      return clean.changed(30, until, [&](Sample& sample) {
        sample.heading = sample.heading ? std::optional(*sample.heading + angle * degree) : std::nullopt;
      });
    };
    for (const Run& run : runs(withFullFilters(aidedFilters()), text(angle, " degrees out"), turned(30.1))) {
      run.checkReported(Flag::badHeading, 30, 30.1);
      run.checkAtMost("effect", run.worstAgainst(run.over(clean), total, 0), 0.5);
      CHECK(run.over(turned(forever)).at(heading, 40) == Approx(std::abs(angle)).margin(5));
    }
  }
}

TEST_CASE("The paper's filter gives up a speed that nothing renews, and says that GPS is lost", "[lie]") {
  // The car stops after the last fix, and is then turned on the spot.
  const Motion motion = motions::driving({{3, 0}, {13, 20}, {25, 20}, {35, 0}}, {{70, 0}, {72, 0.3}});
  Simulation simulation = onVehicle(motion, 120);
  simulation.wheelSpeed = sensors::wheelSpeed();
  const Recording lost = record(simulation, Vehicle::car).changed(20, forever, [](Sample& sample) {
    sample.gps.reset();
    sample.wheelSpeed.reset();
  });
  for (const Run& run : runs(premerlaniFilters(), "a car", lost)) {
    CHECK(run.share(Flag::gpsLost, 0, 20) == 0);
    CHECK(run.share(Flag::gpsLost, 23) == 1);
    run.checkAtMost("tilt", run.worst(tilt, 90), 2);
  }
}

}  // namespace
}  // namespace dcm::test
