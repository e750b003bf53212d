// Motors or a rough road that shake the accelerometer by 0.4 g in each sample.
#include "motions.hpp"

namespace dcm::test {
namespace {

Recording shaken(const Motion& motion, Vehicle vehicle, int variant) {
  Simulation simulation = onVehicle(motion, 100, variant);
  simulation.accelerometer.noise = 4;
  return record(simulation, vehicle);
}

std::array<std::pair<Named<Motion>, Vehicle>, 3> vehicles() {
  return {{{{"car", inTown(1)}, Vehicle::car},
           {{"plane", turningBothWays(25, 2)}, Vehicle::plane},
           {{"copter", motions::hovering()}, Vehicle::copter}}};
}

TEST_CASE("A vehicle that vibrates still fits its model, and does better than a free body", "[vibration]") {
  for (const auto& [motion, vehicle] : vehicles()) {
    for (int variant = 0; variant < 3; ++variant) {
      const Recording free = shaken(motion.value, Vehicle::free, variant).withoutGps();
      Recording declared = free;
      declared.setup.vehicle = vehicle;
      for (const Run& run : runs(withCovariance(aidedFilters()), text(motion.name, ' ', variant), declared)) {
        run.checkAtMost("share flagged", run.share(Flag::vehicleMismatch, 0), 0);
        run.checkAtMost("added tilt", run.worst(tilt, 30) - run.over(free).worst(tilt, 30), 0);
        run.checkAtMost("share understated", run.shareUnderstated(tilt, 0), 0.15);
      }
    }
  }
}

TEST_CASE("With GPS, vibration leaves the tilt within 5 degrees, and no error understated", "[vibration]") {
  for (const auto& [motion, vehicle] : vehicles()) {
    for (const Run& run :
         runs(withCovariance(aidedFilters()), text(motion.name, " with GPS"),
              shaken(motions::joinedAt(20, motion.value), vehicle, 3).withoutMagnetometer())) {
      run.checkAtMost("tilt", run.worst(tilt, 30), 5);
      run.checkAtMost("share of tilt understated", run.shareUnderstated(tilt, 0), 0.1);
      run.checkAtMost("share of heading understated", run.shareUnderstated(heading, 0), 0.1);
      run.checkAtMost("share flagged", run.share(Flag::vehicleMismatch, 0), 0);
    }
  }
}

TEST_CASE("A vehicle's tilt does not hang on its first sample", "[vibration]") {
  for (const auto& [motion, vehicle] : vehicles()) {
    const Motion underWay = motions::joinedAt(32, motion.value);
    const Recording clean = record(onVehicle(underWay, 40), vehicle).withoutGps().withoutMagnetometer();
    for (const Vector& jolt : {Vector(9, -9, 3), Vector(-14, 0, 4), Vector(0, 16, 6)}) {
      Recording jolted = clean;
      jolted.samples.front().force += jolt;
      for (const Run& run :
           runs(withCovariance(aidedFilters()), text(motion.name, " jolted by ", jolt.x), jolted)) {
        run.checkAtMost("added tilt", run.worst(tilt, 10) - run.over(clean).worst(tilt, 10), 5);
        run.checkAtMost("share flagged", run.share(Flag::vehicleMismatch, 0), 0);
      }
    }
  }
}

}  // namespace
}  // namespace dcm::test
