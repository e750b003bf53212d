// References that are better than gravity or the compass, slow, silent, or not quite what the settings say.
#include "motions.hpp"

namespace dcm::test {
namespace {

TEST_CASE("Filter learns hard iron, and until then says that its heading is a guess", "[iron]") {
  int variant = 0;
  for (const auto& [axisName, axis] : someAxes()) {
    Simulation simulation =
        nineAxes(variant % 2 == 0 ? motions::handheld() : motions::tumbling(), 70, variant);
    simulation.magnetometer.bias = axis * std::array{15.0, 40.0, 90.0, 300.0}.at(variant++);
    const Recording recording = record(simulation);
    for (const Run& run : runs(withCovariance(plainFilters()), text("iron along ", axisName), recording)) {
      CHECK(run.share(Flag::compassUncalibrated, 0.05, 3) == 1);
      CHECK(run.share(Flag::compassUncalibrated, 40) == 0);
      run.checkAtMost("heading", run.worst(heading, 40), 5);
      run.checkAtMost("share understated", run.shareUnderstated(heading, 0), 0.15);
      CHECK(run.over(recording.withoutMagnetometer()).share(Flag::compassUncalibrated, 0) == 0);
    }
  }
}

TEST_CASE("A heading that is being corrected does not pass for hard iron", "[iron]") {
  for (const double angle : {60, -100, 150}) {
    for (const double swing : {0.3, 0.6, 1.0}) {
      const Motion motion = [swing](double t) {
        return tools::Pose{eulerRotation(0.1 * std::pow(std::sin(3 * t), 2), swing * std::sin(6 * t), 0)};
      };
      // The first readings point elsewhere, so the heading starts wrong.
      Simulation simulation = nineAxes(motion, 70);
      simulation.field = {14, 0, 48};
      const Recording recording = record(simulation).changed(0, 0.5, [&](Sample& sample) {
        sample.field = toMatrix(sample.truth).transposed() *
                       (eulerRotation(0, 0, angle * degree) * (simulation.field + Vector(15, 0, -8)));
      });
      for (const Run& run :
           runs(withCovariance(plainFilters()), text(swing, " rad, ", angle, " off"), recording)) {
        run.checkAtMost("heading", run.worst(heading, 45), 5);
      }
    }
  }
}

TEST_CASE("Gravity does not overrule GPS in a steep dive", "[reference]") {
  for (const auto& [steepness, seconds] : {std::pair{80.0, 4.0}, {60.0, 8.0}}) {
    // It speeds up along its nose, and then pulls out.
    const tools::Schedule dive{{40, 0}, {41, 1}, {41 + seconds, 1}, {42 + seconds, 0}};
    const tools::Schedule pullOut{{42 + seconds, 1}, {52 + seconds, 0}};
    const Motion motion = [=, steepness = steepness, hover = motions::hovering()](double t) {
      tools::Pose pose = hover(t);
      pose.attitude = tools::composed(eulerRotation(0, -steepness * degree * dive(t), 0), pose.attitude);
      pose.velocity += Vector(9.5, 0, 8) * (dive.integral(t) * pullOut(t));
      return pose;
    };
    for (const Run& run : runsOnNineAndSixAxes(withFullFilters(aidedFilters()), text(steepness, " degrees"),
                                               record(onVehicle(motion, 80)))) {
      run.checkAtMost("tilt", run.worst(tilt, 35), 3);
    }
  }
}

TEST_CASE("Wheel speed that is slow, or drops out while braking, leaves pitch within a degree",
          "[reference]") {
  Simulation simulation = onVehicle(inTown(), 60);
  simulation.wheelSpeed = sensors::wheelSpeed();
  const Recording dropout =
      record(simulation, Vehicle::car).withoutGps().changed(41, 43.2, [](Sample& sample) {
        sample.wheelSpeed.reset();
      });
  simulation.wheelSpeed.rate = 1;
  for (const auto& [name, recording] :
       {Named<Recording>{"a dropout", dropout}, {"1 Hz", record(simulation, Vehicle::car).withoutGps()}}) {
    for (const Run& run : runs(withFullFilters(aidedFilters()), name, recording)) {
      run.checkAtMost("tilt", run.worst(tilt, 20), 1);
    }
  }
}

TEST_CASE("When an external heading falls silent, the compass's error has been learned", "[reference]") {
  for (const double angle : {20.0, -8.0}) {
    Simulation simulation = nineAxes(motions::handheld(), 150);
    simulation.field = eulerRotation(0, 0, angle * degree) * simulation.field;
    const Recording recording = record(simulation).changed(2, 90, [](Sample& sample) {
      sample.heading =
          std::lround(sample.time * 100) % 20 == 0 ? std::optional(headingOf(sample)) : std::nullopt;
    });
    for (const Run& run : runs(withFullFilters(aidedFilters()), text(angle, " degrees out"), recording)) {
      run.checkAtMost("heading", run.worst(heading, 30), 5);
    }
  }
}

TEST_CASE("Long after an external heading has fallen silent, GPS still holds the tilt and finds north",
          "[reference]") {
  Simulation simulation =
      onVehicle(motions::driving({{0, 20}}, {{150, 0}, {152, 0.2}, {170, 0.2}, {172, 0}}), 190);
  simulation.gyro.bias = Vector(0.5, -1, 1) * degree;
  const Recording recording = record(simulation).withoutMagnetometer().changed(0.5, 1, [](Sample& sample) {
    sample.heading = headingOf(sample);
  });
  for (const Run& run : runs(aidedFilters(), "a straight road", recording)) {
    run.checkAtMost("tilt", run.worst(tilt, 20), 2);
    run.checkAtMost("heading", run.worst(heading, 170), 5);
  }
}

TEST_CASE("With GPS, a declination that was never set is learned", "[reference]") {
  for (const auto& [name, motion] : {Named<Motion>{"copter", motions::hovering()}, {"car", inTown(2)}}) {
    Simulation simulation = onVehicle(motion, 120);
    simulation.field = eulerRotation(0, 0, 10 * degree) * simulation.field;
    for (const Run& run : runs(withCovariance(aidedFilters()), name, record(simulation))) {
      run.checkAtMost("heading", run.worst(heading, 60), 3);
      run.checkAtMost("share understated", run.shareUnderstated(heading, 0), 0.15);
    }
  }
}

TEST_CASE("A receiver's delay that was never given is learned, and allowed for meanwhile", "[reference]") {
  for (const double delay : {0.0, 0.5}) {
    for (const auto& [motion, vehicle] :
         {std::pair{Named<Motion>{"copter", motions::hovering()}, Vehicle::free},
          {{"plane", turningBothWays(18, 1)}, Vehicle::plane}}) {
      Simulation simulation = onVehicle(motion.value, 120);
      simulation.gps.delay = delay;
      Recording recording = record(simulation, vehicle).withoutMagnetometer();
      recording.setup.gpsDelay.reset();
      for (const Run& run :
           runs(withCovariance(aidedFilters()), text(motion.name, ", ", delay, " s"), recording)) {
        run.checkAtMost("total", run.worst(total, 70), 3);
        run.checkAtMost("share understated", run.shareUnderstated(heading, 0), 0.15);
      }
    }
  }
}

TEST_CASE("With GPS and no vehicle declared, the heading is unknown until the motion has shown it",
          "[reference]") {
  for (int variant = 0; variant < 6; ++variant) {
    const double compassHeading = 1.05 * variant;
    const Motion motion = variant % 2 == 0
                              ? inTown(compassHeading)
                              : motions::mountedAt(eulerRotation(0, 0, compassHeading), motions::hovering());
    const Recording recording =
        record(onVehicle(motions::joinedAt(13.0 + 4 * variant, motion), 70, variant)).withoutMagnetometer();
    for (const Run& run : runs(withFullFilters(aidedFilters()), text("start ", variant), recording)) {
      run.checkAtMost("heading", run.worst(heading, 55), 10);
      if (run.kind.preset == Preset::filter) {
        run.checkAtMost("share understated", run.shareUnderstated(heading, 0), 0.1);
      }
    }
  }
}

TEST_CASE("After a start in a steep turn, GPS does not settle the heading sooner than it can",
          "[reference]") {
  for (int variant = 0; variant < 4; ++variant) {
    const Motion motion = motions::joinedAt(24.0 + 5 * variant, turningBothWays(16.0 + 8 * variant, variant));
    const Recording recording =
        record(onVehicle(motion, 50, variant), variant % 2 == 0 ? Vehicle::free : Vehicle::plane);
    for (const Run& run :
         runsOnNineAndSixAxes(withCovariance(aidedFilters()), text("turn ", variant), recording)) {
      run.checkAtMost("share understated", run.shareUnderstated(heading, 0), 0.1);
    }
  }
}

TEST_CASE("GPS does not lead a right compass astray in a vehicle that hardly accelerates", "[reference]") {
  for (int variant = 0; variant < 6; ++variant) {
    const Motion train = motions::driving({{0, 30}, {20, 34}, {50, 34}, {80, 26}},
                                          {{10, 0}, {15, 0.01}, {60, 0.01}, {70, -0.01}}, variant);
    Simulation simulation = onVehicle(train, 100, variant);
    simulation.gyro.bias = Vector(1, -2, variant - 2.5) * degree;
    simulation.accelerometer.bias = Vector(0.2, -0.2, 0.1);
    for (const Run& run : runs(aidedFilters(), text("train ", variant), record(simulation, Vehicle::car))) {
      run.checkAtMost("heading", run.worst(heading, 15), 5);
    }
  }
}

TEST_CASE("In a hover, the compass keeps the heading from fixes that wander", "[reference]") {
  for (const double wander : {0.7, 1.5}) {
    const Recording recording =
        record(onVehicle(motions::resting(askew()), 150)).changed(0, forever, [&](Sample& sample) {
          const double t = sample.time;
          if (sample.gps) {
            *sample.gps += Vector(std::sin(0.31 * t) + 0.5 * std::sin(1.3 * t),
                                  std::cos(0.23 * t) + 0.5 * std::sin(0.9 * t), 0) *
                           wander;
          }
        });
    for (const Run& run : runs(withFullFilters(aidedFilters()), text(wander, " m/s"), recording)) {
      CHECK(run.share(Flag::compassOutvoted, 0) == 0);
      run.checkAtMost("heading", run.worst(heading, 10), 15);  // the dip doubles a tilt that the fixes pull
    }
  }
}

TEST_CASE("A tractor that backs out of its shed has its heading once it has driven and turned",
          "[reference]") {
  for (const double speed : {0.9, 1.8}) {
    const Motion motion =
        motions::driving({{10, 0}, {13, -speed}, {25, -speed}, {28, 0}, {31, 0}, {34, speed}},
                         {{40, 0}, {42, 0.2}, {50, 0.2}, {52, 0}}, 2 * speed);
    for (const Run& run : runs(withFullFilters(aidedFilters()), text(speed, " m/s"),
                               record(onVehicle(motion, 90), Vehicle::car).withoutMagnetometer())) {
      run.checkAtMost("tilt", run.worst(tilt, 55), 1.5);
      run.checkAtMost("heading", run.worst(heading, 55), 5);
    }
  }
}

}  // namespace
}  // namespace dcm::test
