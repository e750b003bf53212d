// A declared vehicle with no GPS and no speed sensor, and one that is declared wrongly.
#include <algorithm>

#include "motions.hpp"

namespace dcm::test {
namespace {

Recording unaided(const Motion& motion, Vehicle vehicle, int variant = 0) {
  return record(onVehicle(motion, 120, variant), vehicle).withoutGps();
}

TEST_CASE("A vehicle's model holds the tilt within 3 degrees through lasting accelerations", "[model]") {
  int variant = 0;
  for (const auto& [motion, vehicle] : {std::pair{Named<Motion>{"car", inTown(1)}, Vehicle::car},
                                        {{"plane", turningBothWays(20, 2)}, Vehicle::plane},
                                        {{"copter", motions::hovering()}, Vehicle::copter}}) {
    for (const Run& run : runsOnNineAndSixAxes(withFullFilters(withCovariance(aidedFilters())), motion.name,
                                               unaided(motion.value, vehicle, ++variant))) {
      run.checkAtMost("tilt", run.worst(tilt, 30), 3);
      run.checkAtMost("share understated", run.shareUnderstated(tilt, 0), 0.15);
      CHECK(run.share(Flag::vehicleMismatch, 0) == 0);
    }
  }
}

TEST_CASE("A plane that starts in flight and turns gently does not lose its tilt", "[model]") {
  for (int variant = 0; variant < 8; ++variant) {
    motions::Flight flight;
    flight.airspeed = 25.0 + 4 * variant;
    flight.heading = variant;
    flight.turnRate = {{30, 0}, {35, 0.06}, {50, 0.06}, {55, 0}, {70, 0}, {75, -0.1}, {90, -0.1}, {95, 0}};
    flight.climb = {{5, 0}, {10, 0.1}, {20, 0.1}, {25, -0.08}, {40, -0.08}, {45, 0}};
    const Recording recording =
        unaided(motions::flying(flight), Vehicle::plane, variant).withoutMagnetometer();
    for (const Run& run : runs(withCovariance(aidedFilters()), text(flight.airspeed, " m/s"), recording)) {
      run.checkAtMost("tilt", run.worst(tilt, 0), 10);
      run.checkAtMost("share understated", run.shareUnderstated(tilt, 0), 0.15);
    }
  }
}

TEST_CASE("A vehicle with a cheap gyro that is switched on at speed is not sure and wrong", "[model]") {
  for (const auto& [motion, vehicle] : {std::pair{Named<Motion>{"car", inTown(1)}, Vehicle::car},
                                        {{"plane", turningBothWays(45, 2)}, Vehicle::plane}}) {
    for (int variant = 0; variant < 6; ++variant) {
      Simulation simulation = onVehicle(motions::joinedAt(22.0 + 8 * variant, motion.value), 70, variant);
      simulation.gyro.bias = Vector(1, variant % 2 == 0 ? 3 : -3, variant % 3 == 0 ? 2 : -2) * degree;
      for (const Run& run : runs(withCovariance(aidedFilters()), text("cheap ", motion.name, ' ', variant),
                                 record(simulation, vehicle).withoutGps().withoutMagnetometer())) {
        run.checkAtMost("share understated", run.shareUnderstated(tilt, 0), 0.2);
      }
    }
  }
}

TEST_CASE("A car that starts at speed keeps the heading of its gyro", "[model]") {
  for (int variant = 0; variant < 4; ++variant) {
    Simulation simulation = onVehicle(motions::joinedAt(19 + 15 * variant, inTown()), 90, variant);
    simulation.gyro.bias.z = 0;
    const Recording recording = record(simulation, Vehicle::car).withoutGps().withoutMagnetometer();
    for (const Run& run : runs(withCovariance(aidedFilters()), text("from stretch ", variant), recording)) {
      run.checkAtMost("drift", run.drift(heading, 10), 5);
      run.checkAtMost("share understated", run.shareUnderstated(tilt, 0), 0.15);
    }
  }
}

TEST_CASE("A declared vehicle that is switched on at rest learns its bias as soon as a free body",
          "[model]") {
  Simulation simulation = nineAxes(motions::resting(askew()), 20);
  simulation.gyro.bias = Vector(3, -2, 1) * degree;
  for (const Vehicle vehicle : {Vehicle::car, Vehicle::plane, Vehicle::copter}) {
    for (const Run& run :
         runs(withCovariance(aidedFilters()), text("switched on as ", static_cast<int>(vehicle)),
              record(simulation, vehicle).withoutMagnetometer())) {
      run.checkAtMost("tilt", run.worst(tilt, 5), 1);
    }
  }
}

TEST_CASE("A declared vehicle that has been carried about comes to rest when it is put down", "[model]") {
  for (const double carried : {8, 25, 50}) {
    // It slows down over two seconds.
    const Motion motion = [carried, waved = motions::joinedAt(10, motions::handheld())](double time) {
      const double late = std::clamp(time - carried, 0.0, 2.0);
      tools::Pose pose = waved(std::min(time, carried) + late - late * late / 4);
      pose.velocity = pose.velocity * (1 - late / 2);
      return pose;
    };
    for (const Vehicle vehicle : {Vehicle::car, Vehicle::plane, Vehicle::copter}) {
      const Recording recording = record(nineAxes(motion, carried + 60), vehicle).withoutMagnetometer();
      for (const Run& run :
           runs(withCovariance(aidedFilters()),
                text("carried for ", carried, " s as ", static_cast<int>(vehicle)), recording)) {
        run.checkAtMost("tilt", run.worst(tilt, carried + 10), 1);
        run.checkAtMost("share not at rest", 1 - run.share(Flag::atRest, carried + 10), 0.1);
      }
    }
  }
}

TEST_CASE("A declared vehicle that stands is as level as a free body, and at rest", "[model]") {
  for (const Vehicle vehicle : {Vehicle::car, Vehicle::plane, Vehicle::copter}) {
    for (const Run& run :
         runs(aidedFilters(), text("vehicle ", static_cast<int>(vehicle)),
              unaided(motions::resting(eulerRotation(0.1, -0.2, 1)), vehicle).withoutMagnetometer())) {
      run.checkAtMost("tilt", run.worst(tilt, 5), 1);
      run.checkAtMost("drift", run.drift(heading, 20), 2);
    }
  }
}

TEST_CASE("A vehicle that is declared wrongly is not much worse than none", "[model]") {
  std::vector<Named<Motion>> all = handMotions();
  all.push_back({"a copter", motions::hovering()});
  all.push_back({"a car", inTown()});
  all.push_back({"on a ferry, crosswise", motions::mountedAt(eulerRotation(0, 0, 1.4), inTown())});
  for (const auto& [name, motion] : all) {
    const Recording free = unaided(motion, Vehicle::free);
    for (const Vehicle vehicle : {Vehicle::car, Vehicle::plane, Vehicle::copter}) {
      Recording declared = free;
      declared.setup.vehicle = vehicle;
      for (const Run& run :
           runs(withCovariance(aidedFilters()), text(name, " as ", static_cast<int>(vehicle)), declared)) {
        run.checkAtMost("added tilt", run.worst(tilt, 30) - 1.5 * run.over(free).worst(tilt, 30), 3);
      }
    }
  }
}

TEST_CASE("A car or a plane that is declared a copter understates its error no more than a free body",
          "[model]") {
  for (const auto& [name, motion] : {Named<Motion>{"car", inTown(1)}, {"plane", turningBothWays(20, 2)}}) {
    const Recording free = unaided(motion, Vehicle::free);
    for (const Run& run :
         runs(withCovariance(aidedFilters()), text(name, " as a copter"), unaided(motion, Vehicle::copter))) {
      run.checkAtMost("added share understated",
                      run.shareUnderstated(tilt, 0) - run.over(free).shareUnderstated(tilt, 0), 0.05);
    }
  }
}

TEST_CASE("A copter that is carried about says so, and is as level as a free body", "[model]") {
  for (const auto& [name, motion] :
       {Named<Motion>{"waved", motions::handheld()}, {"turned over", motions::tumbling()}}) {
    const Recording free = unaided(motion, Vehicle::free);
    for (const Run& run :
         runs(withCovariance(aidedFilters()), text(name, " copter"), unaided(motion, Vehicle::copter))) {
      run.checkAtMost("share not flagged", 1 - run.share(Flag::vehicleMismatch, 10), 0.05);
      run.checkAtMost("added tilt", run.worst(tilt, 20) - run.over(free).worst(tilt, 20), 0.5);
    }
  }
}

TEST_CASE("A copter that is fast is not taken for a carried one", "[model]") {
  const Motion racing = [](double time) {
    // It leans until its thrust meets gravity, drag and the acceleration.
    const double speed = time > 5 ? 12 * (1 - std::cos(0.3 * (time - 5))) : 0;
    const double push = time > 5 ? 3.6 * std::sin(0.3 * (time - 5)) : 0;
    return tools::Pose{eulerRotation(0, -std::atan2(push + 0.55 * speed, gravity), 0), {speed, 0, 0}};
  };
  for (const Run& run : runs(withCovariance(aidedFilters()), "racing", unaided(racing, Vehicle::copter))) {
    run.checkAtMost("share flagged", run.share(Flag::vehicleMismatch, 0), 0);
    run.checkAtMost("tilt", run.worst(tilt, 30), 5);
  }
}

TEST_CASE("A car that goes round and round is not taken to stand", "[model]") {
  const Motion round = motions::driving({{5, 0}, {15, 9}}, {{5, 0}, {15, 0.38}});
  const Motion smooth = [&](double time) {
    const Vector velocity = round(time).velocity;
    return tools::Pose{eulerRotation(0, 0, toEuler(round(time).attitude).yaw), {velocity.x, velocity.y, 0}};
  };
  const Recording recording = record(flawless(smooth, 80), Vehicle::car);
  for (const Run& run : runs(withCovariance(aidedFilters()), "round", recording.withoutMagnetometer())) {
    run.checkAtMost("tilt", run.worst(tilt, 0), 3);
    run.checkAtMost("share flagged", run.share(Flag::vehicleMismatch, 0), 0);
  }
}

TEST_CASE("A skid is flagged while it sets in, and leaves the tilt within 3 degrees", "[model]") {
  const Motion gripping = inTown(1);
  for (const double angle : {-25, 35}) {
    const tools::Schedule slip{{90, 0}, {91, angle * degree}, {94, angle * degree}, {95, 0}};
    const Motion skidding = [&](double time) {
      return motions::mountedAt(eulerRotation(0, 0, slip(time)), gripping)(time);
    };
    for (const Run& run :
         runs(withCovariance(aidedFilters()), text("skid ", angle), unaided(skidding, Vehicle::car))) {
      run.checkAtMost("share flagged before", run.share(Flag::vehicleMismatch, 0, 90), 0);
      run.checkAtMost("share not flagged", 1 - run.share(Flag::vehicleMismatch, 91.5, 93), 0);
      run.checkAtMost("share flagged after", run.share(Flag::vehicleMismatch, 112), 0);
      run.checkAtMost("tilt", run.worst(tilt, 30), 3);
    }
  }
}

TEST_CASE("A car that is carried about says that its model does not fit", "[model]") {
  for (const Run& run :
       runs(withCovariance(aidedFilters()), "waved about", unaided(motions::handheld(), Vehicle::car))) {
    run.checkReported(Flag::vehicleMismatch, 3, 60);
  }
}

TEST_CASE("So does a filter that has no model for it", "[model]") {
  for (const Run& run : runs(plainFilters(), "no model", unaided(inTown(), Vehicle::car))) {
    CHECK(run.share(Flag::vehicleMismatch, 1) == 1);
  }
}

TEST_CASE("So does one that only its wheel speed declares", "[model]") {
  const Recording carried = record(nineAxes(motions::tumbling(), 60)).changed(0, forever, [](Sample& sample) {
    sample.wheelSpeed = 5;
  });
  for (const Run& run : runs(withCovariance(aidedFilters()), "turned over", carried)) {
    CHECK(run.share(Flag::vehicleMismatch, 10) > 0.5);
  }
}

}  // namespace
}  // namespace dcm::test
