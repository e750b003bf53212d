// A sensor that does not point along its vehicle.
#include "motions.hpp"

namespace dcm::test {
namespace {

/// A car and a plane that are switched on at speed, some seconds before a turn.
std::array<std::pair<Named<Motion>, Vehicle>, 2> underWay() {
  return {{{{"car", motions::joinedAt(18, inTown(1))}, Vehicle::car},
           {{"plane", motions::joinedAt(50, turningBothWays(25, 2))}, Vehicle::plane}}};
}

Recording mounted(double pitch, double yaw, const Motion& motion, Vehicle vehicle) {
  const Motion turned = motions::mountedAt(eulerRotation(0, pitch * degree, yaw * degree), motion);
  return record(onVehicle(turned, 80), vehicle).withoutMagnetometer();
}

TEST_CASE("A sensor that sits 15 degrees askew in a plane or a car leaves tilt within 3 degrees", "[askew]") {
  for (const auto& [motion, vehicle] : {std::pair{Named<Motion>{"car", inTown(1)}, Vehicle::car},
                                        {{"plane", turningBothWays(25, 2)}, Vehicle::plane}}) {
    for (const auto& [pitch, yaw] : {std::pair{0.0, 15.0}, {-12.0, -9.0}}) {
      const Motion mounted = motions::mountedAt(eulerRotation(0, pitch * degree, yaw * degree), motion.value);
      const Recording recording = record(onVehicle(mounted, 120), vehicle).withoutMagnetometer();
      const std::string name = text(motion.name, " at ", pitch, " and ", yaw);
      for (const Run& run : runs(withFullFilters(aidedFilters()), name, recording)) {
        run.checkAtMost("tilt", run.worst(tilt, 30), 3);
      }
      for (const Run& run : runs(withCovariance(aidedFilters()), name + ", no GPS", recording.withoutGps())) {
        run.checkAtMost("tilt", run.worst(tilt, 70), 3);
      }
    }
  }
}

TEST_CASE("On a motorway, a sensor that is pitched by 18 degrees is no worse than a free body", "[askew]") {
  const Motion motorway = motions::driving({{0, 22}, {10, 28}, {30, 26}, {50, 29}}, 0);
  for (const double pitch : {18, -18}) {
    const Recording recording = mounted(pitch, 0, motorway, Vehicle::car).withoutGps();
    Recording free = recording;
    free.setup.vehicle = Vehicle::free;
    for (const Run& run : runs(withCovariance(aidedFilters()), text("pitched by ", pitch), recording)) {
      run.checkAtMost("added tilt", run.worst(tilt, 20) - run.over(free).worst(tilt, 20), 2);
    }
  }
}

TEST_CASE("After two bends, a sensor at the front of a bus does as well as one on its rear axle", "[askew]") {
  const Motion front = motions::offsetBy({6, 0, 0}, inTown(1));
  for (const bool hasGps : {false, true}) {
    const auto recorded = [hasGps](const Motion& motion) {
      const Recording recording = mounted(0, 0, motion, Vehicle::car);
      return hasGps ? recording : recording.withoutGps();
    };
    for (const Run& run :
         runs(withCovariance(aidedFilters()), hasGps ? "bus" : "bus, no GPS", recorded(front))) {
      run.checkAtMost("added tilt", run.worst(tilt, 70) - run.over(recorded(inTown(1))).worst(tilt, 70), 0.1);
      CHECK(run.share(Flag::vehicleMismatch, 0) == 0);
    }
  }
}

TEST_CASE("With GPS, the first turn shows a mounting of 20 degrees, and until then the heading is in doubt",
          "[askew]") {
  for (const auto& [motion, vehicle] : underWay()) {
    for (const auto& [pitch, yaw] : {std::pair{0.0, 20.0}, {15.0, -20.0}}) {
      for (const Run& run :
           runs(withCovariance(aidedFilters()), text(motion.name, " under way at ", pitch, " and ", yaw),
                mounted(pitch, yaw, motion.value, vehicle))) {
        run.checkAtMost("heading", run.worst(heading, 30), 5);
        run.checkAtMost("tilt", run.worst(tilt, 30), 2);
        run.checkAtMost("share understated", run.shareUnderstated(heading, 0), 0.1);
        CHECK(run.share(Flag::vehicleMismatch, 0) == 0);
      }
    }
  }
}

TEST_CASE("With GPS, the first turn shows a sensor that sits sideways or backward", "[askew]") {
  for (const auto& [motion, vehicle] : underWay()) {
    for (const double yaw : {50, -90, 135, 180}) {
      for (const Run& run : runs(withCovariance(aidedFilters()), text(motion.name, " turned by ", yaw),
                                 mounted(0, yaw, motion.value, vehicle))) {
        run.checkAtMost("heading", run.worst(heading, 45), 5);
        run.checkAtMost("tilt", run.worst(tilt, 45), 3);
        run.checkReported(Flag::vehicleMismatch, 0, 45);
      }
    }
  }
}

TEST_CASE("With GPS, a sensor that is turned in a moving car keeps its heading", "[askew]") {
  for (const double turn : {10, -20}) {
    for (const double when : {25, 35, 55}) {
      const Motion turned = [yaw = tools::Schedule{{when, 0}, {when + 1, turn * degree}}](double time) {
        return motions::mountedAt(eulerRotation(0, 0, yaw(time)), inTown(1))(time);
      };
      for (const Run& run : runs(withCovariance(aidedFilters()), text("turned by ", turn, " at ", when),
                                 record(onVehicle(turned, 80), Vehicle::car).withoutMagnetometer())) {
        run.checkAtMost("heading", run.worst(heading, 20), 5);
      }
    }
  }
}

}  // namespace
}  // namespace dcm::test
