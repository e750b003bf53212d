// What passes for rest and is none, and what happens to a device that is truly still.
#include <random>

#include "motions.hpp"

namespace dcm::test {
namespace {

TEST_CASE("A wearer who breathes, or a slow aim, leaves the bias that rest has measured", "[rest]") {
  const auto from15 = tools::Schedule{{15, 0}, {18, 1}};
  const Motion breathing = [=](double t) {
    const double breath = from15(t) * std::sin(2 * pi * t / 4.3);
    return tools::Pose{
        eulerRotation(0.002 * breath, 0.006 * breath, 0.004 * breath + 0.02 * from15(t) * std::sin(t / 9))};
  };
  const Motion aiming = [=](double t) {
    const double tremor = 0.0015 * from15(t) * (std::sin(5.1 * t) + std::sin(13.7 * t));
    return tools::Pose{eulerRotation(tremor, -tremor, 0.5 * degree * from15.integral(t) + tremor)};
  };
  int variant = 0;
  for (const auto& [name, motion] : {Named<Motion>{"breathing", breathing}, {"aiming", aiming}}) {
    for (const Run& run : runs(withFullFilters(plainFilters()), name, sixAxes(motion, 300, ++variant))) {
      run.checkAtMost("tilt", run.worst(tilt, 10), 1.5);
      run.checkAtMost("drift", run.drift(heading, 14), 5);
    }
  }
}

TEST_CASE("A copter that laps for minutes on six axes lands with its heading", "[rest]") {
  int variant = 0;
  for (const auto& [speed, rate] : {std::pair{14.0, -0.7}, {20.0, 0.45}, {9.0, 1.1}}) {
    const auto flying = tools::Schedule{{10, 0}, {18, 1}, {210, 1}, {218, 0}};
    const Motion laps = [flying, top = speed, turnRate = rate](double t) {
      const double effort = flying(t) * (0.65 + 0.35 * std::sin(0.33 * t));
      const double course = turnRate * (flying.integral(t) - 0.6 * flying(t) * std::cos(0.33 * t));
      const double bank = std::atan(effort * effort * top * turnRate / gravity);
      return tools::Pose{
          eulerRotation(bank, -0.3 * effort, course),
          Vector(top * std::cos(course), top * std::sin(course), 3 * std::sin(0.9 * t)) * effort};
    };
    for (const Run& run :
         runs(plainFilters(), text("laps at ", speed, " m/s"), sixAxes(laps, 245, ++variant))) {
      run.checkAtMost("tilt", run.worst(tilt, 233), 2);
      run.checkAtMost("drift", run.drift(heading, 9), 15);
    }
  }
}

TEST_CASE("One gyro sample of noise on a still board is not integrated", "[rest]") {
  for (const auto& [size, rate] : {std::pair{3.0, 25.0}, {12.0, 50.0}, {33.0, 400.0}}) {
    Simulation simulation = nineAxes(motions::resting(askew()), 50);
    simulation.rate = rate;
    Recording recording = record(simulation).withoutMagnetometer();
    double time = 10;
    for (const auto& [axisName, axis] : someAxes()) {
      recording.samples[recording.indexAt(time += 8)].rate = axis * size;
    }
    for (const Run& run : runs(withFullFilters(plainFilters()), text(size, " rad/s"), recording)) {
      run.checkReported(Flag::badGyro, 18, 18.1);
      run.checkAtMost("drift", run.drift(total, 10), 0.5);
    }
  }
}

TEST_CASE("A knock that turns a still board is not taken for noise", "[rest]") {
  const Motion knocked = motions::spinning({0, 0, 1}, {{20, 0}, {20.005, 6}, {20.06, 6}, {20.08, 0}});
  for (const Run& run : runs(plainFilters(), "knocked", sixAxes(knocked, 25))) {
    run.checkAtMost("drift", std::abs(run.at(heading, 22) - run.at(heading, 19)), 0.5);
  }
}

TEST_CASE("A noiseless gyro that reads zero while the body is pushed about is not frozen", "[rest]") {
  for (const double push : {1.0, 3.0, 6.0}) {
    const Motion shaken = [=, effort = tools::Schedule{{5, 0}, {6, 1}}](double t) {
      return tools::Pose{askew(), Vector(std::sin(6 * t), 0.7 * std::cos(4.3 * t), 0.3 * std::sin(5 * t)) *
                                      (effort(t) * push / 6)};
    };
    for (const Run& run :
         runsOnNineAndSixAxes(plainFilters(), text(push, " m/s²"), record(flawless(shaken, 40)))) {
      CHECK(run.share(Flag::gyroFrozen, 0) == 0);
      run.checkAtMost("tilt", run.worst(tilt, 2), 2);
    }
  }
}

TEST_CASE("An accelerometer that reads a third of a g low is no load: tilt and heading hold", "[rest]") {
  for (const double gain : {0.67, 1.3}) {
    Simulation simulation =
        nineAxes(motions::spinning({0, 0, 1}, {{30, 0}, {31, 0.3}, {40, 0.3}, {41, 0}}), 120);
    simulation.accelerometer.scaleError = {0, 0, gain - 1};
    for (const Run& run :
         runs(withFullFilters(plainFilters()), text("a gain of ", gain), record(simulation))) {
      run.checkAtMost("tilt", run.worst(tilt, 10), 1);
      run.checkAtMost("heading", run.worst(heading, 10), 3);
    }
  }
}

TEST_CASE("An accelerometer at 10 Hz beside a fast gyro holds the tilt", "[rest]") {
  Simulation simulation = nineAxes(motions::tumbling(), 60);
  simulation.rate = 200;
  const Recording recording = record(simulation);
  for (const Kind& kind : plainFilters()) {
    const auto filter = kind.make();
    double worst = 0;
    for (std::size_t i = 0; i < recording.samples.size(); ++i) {
      const Sample& sample = recording.samples[i];
      if (i % 20 == 0) {
        filter->updateAccelerometer(sample.force);
      }
      filter->updateGyro(sample.rate, sample.dt);
      worst = std::max(worst, sample.time > 3 ? angleBetween(filter->quaternion(), sample.truth, tilt) : 0);
    }
    INFO(kind.name);
    CHECK(worst < 2);
  }
}

/// Random numbers up to a share of full scale at every input, from 30 s to 40 s.
Recording withGarbage(const Motion& motion, double size, int variant) {
  std::mt19937 random(static_cast<unsigned>(variant));
  const auto any = [&](double limit) {
    const auto part = [&] { return size * limit * (static_cast<double>(random()) / 2147483648.0 - 1); };
    return Vector{part(), part(), part()};
  };
  return record(nineAxes(motion, 140, variant)).changed(30, 40, [&](Sample& sample) {
    sample.rate = any(34);
    sample.force = any(150);
    sample.field = any(1000);
    sample.gps = any(300);
    sample.airspeed = sample.wheelSpeed = any(100).x;
    sample.heading = any(3).x;
  });
}

TEST_CASE("A minute after ten seconds of garbage at every input, every preset is right again", "[garbage]") {
  int variant = 0;
  for (const auto& [name, motion] : handMotions()) {
    for (const double size : {0.2, 1.0}) {
      for (const Run& run : runs(withFullFilters(aidedFilters()), text(name, ", ", size, " of full scale"),
                                 withGarbage(motion, size, ++variant))) {
        run.checkAtMost("tilt", run.worst(tilt, 100), 2);
        run.checkAtMost("heading", run.worst(heading, 100), 5);
      }
    }
  }
}

TEST_CASE("Garbage teaches no hard iron, which a walk would take minutes to undo", "[garbage]") {
  for (int variant = 50; variant < 60; ++variant) {
    for (const Run& run :
         runs(aidedFilters(), text("garbage ", variant), withGarbage(motions::walking(), 1, variant))) {
      run.checkAtMost("heading", run.worst(heading, 100), 5);
    }
  }
}

TEST_CASE("Once tilts have shown the bias, a first steady pan is not taken for it", "[rest]") {
  for (const double rate : {6.0, -15.0}) {
    const tools::Schedule swing{{40, 1}, {42, 0}};
    const Motion motion = [=](double t) {
      return tools::Pose{
          eulerRotation(swing(t) * std::sin(t), swing(t) * std::sin(0.7 * t), rate * degree * t)};
    };
    for (const Run& run : runs(withCovariance(plainFilters()), text(rate, " deg/s"), sixAxes(motion, 60))) {
      run.checkAtMost("drift", run.drift(heading, 40), 5);
    }
  }
}

TEST_CASE("A rail is flagged whether or not it was stated, and stating it does no harm", "[saturation]") {
  for (const double range : {130.0, 250.0}) {
    Simulation simulation = nineAxes(
        [swing = tools::Schedule{{5, 0}, {8, 1}}, range](double t) {
          const double reach = swing(t) * 1.25 * range * degree / 7;
          return tools::Pose{eulerRotation(reach * std::sin(7 * t), 0.3 * swing(t) * std::sin(2 * t),
                                           reach * std::sin(6.1 * t))};
        },
        40);
    simulation.gyro.range = range * degree;
    const Recording unstated = record(simulation);
    Recording stated = unstated;
    stated.setup.gyroRange = simulation.gyro.range;
    for (const Run& run : runs(plainFilters(), text(range, " deg/s"), unstated)) {
      run.checkReported(Flag::gyroSaturated, 10, 40);
      run.checkAtMost("added by stating it", run.over(stated).worst(total, 10) - run.worst(total, 10), 1);
    }

    // A driver's calibration mixes a little of the other axes into the one that is on the rail.
    const Recording calibrated = unstated.changed(0, forever, [](Sample& sample) {
      sample.rate += Vector(sample.rate.z, sample.rate.x, sample.rate.y) * 0.002;
    });
    for (const Run& run : runs(plainFilters(), text(range, " deg/s, calibrated"), calibrated)) {
      CHECK(run.share(Flag::gyroSaturated, 10) > 0.8 * run.over(unstated).share(Flag::gyroSaturated, 10));
    }
  }
}

}  // namespace
}  // namespace dcm::test
