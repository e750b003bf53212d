// A gyro whose offset was never trimmed, in a device that is switched on under way with GPS.
#include "motions.hpp"

namespace dcm::test {
namespace {

Recording withOffset(const Vector& offset, const Motion& motion, double duration, Vehicle vehicle) {
  Simulation simulation = onVehicle(motion, duration);
  simulation.gyro.bias = offset * degree;
  return record(simulation, vehicle);
}

TEST_CASE("A raw gyro's offset is not taken for a wrong mounting", "[raw]") {
  for (const double offset : {12, -15}) {
    const Motion motorway = motions::driving(25, {{20, 0}, {24, 0.03}, {40, -0.03}}, 1);
    for (const Run& run :
         runs(withCovariance(aidedFilters()), text("offset ", offset),
              withOffset({0, 0, offset}, motorway, 60, Vehicle::car).withoutMagnetometer())) {
      run.checkAtMost("heading", run.worst(heading, 30), 5);
    }
  }
}

TEST_CASE("The course shows the offset of a declared vehicle, or of a car with a compass", "[raw]") {
  const Motion car = motions::joinedAt(18, inTown(1));
  const Motion plane = motions::joinedAt(40, turningBothWays(25, 2));
  for (const double offset : {6, -12, 15, -18}) {
    const Vector bias(3, -4, offset);
    for (const auto& [name, recording] :
         {Named<Recording>{"car ", withOffset(bias, car, 90, Vehicle::car).withoutMagnetometer()},
          {"plane ", withOffset(bias, plane, 90, Vehicle::plane).withoutMagnetometer()},
          {"car with a compass ", withOffset(bias, car, 90, Vehicle::free)}}) {
      for (const Run& run : runs(aidedFilters(), text(name, offset), recording)) {
        run.checkAtMost("heading", run.worst(heading, 55), 10);
      }
    }
  }
}

TEST_CASE("With neither, a car's heading is not understated while the bends find it", "[raw]") {
  for (const double offset : {9, -12, 15}) {
    const Recording recording =
        withOffset({3, -4, offset}, motions::joinedAt(18, inTown(1)), 100, Vehicle::free)
            .withoutMagnetometer();
    for (const Run& run :
         runs(withCovariance(aidedFilters()), text("undeclared, offset ", offset), recording)) {
      run.checkAtMost("heading", run.worst(heading, 80), 10);
      run.checkAtMost("share understated", run.shareUnderstated(heading, 0, 70), 0.1);
    }
  }
}

/// Goes steadily north, and looks about at the scheduled rad/s.
Motion panning(const tools::Schedule& rate) {
  return [rate](double time) {
    const double dash = time > 40 ? 4 * (1 - std::cos(0.6 * (time - 40))) : 0;
    const double tremor = 0.01 * std::sin(5 * time);
    return tools::Pose{eulerRotation(time > 8 ? tremor : 0, 0, rate.integral(time)),
                       {tools::Schedule{{8, 0}, {12, 3}}(time), dash, 0}};
  };
}

TEST_CASE("A steady pan does not overwrite a bias that a rest has measured", "[raw]") {
  const Motion motion = panning({{14, 0}, {15, 0.15}});
  for (const Run& run :
       runs(aidedFilters(), "pan after a rest", record(onVehicle(motion, 90)).withoutMagnetometer())) {
    run.checkAtMost("heading", run.worst(heading, 50), 5);
  }
}

TEST_CASE("A sound gyro that pans or circles from the start gets no offset", "[raw]") {
  const Motion sidling = [](double time) {
    return tools::Pose{eulerRotation(0.01 * std::sin(5 * time), 0, 1),
                       {6 * std::cos(0.2 * time), 6 * std::sin(0.2 * time), 0}};
  };
  for (const auto& [name, motion] :
       {Named<Motion>{"pan", motions::joinedAt(12, panning(0.17))}, {"circle", sidling}}) {
    const Recording recording = record(onVehicle(motion, 20));
    for (const Run& run : runsOnNineAndSixAxes(aidedFilters(), name, recording)) {
      run.checkAtMost("bias", std::abs(run.last().gyroBias.z) / degree, 3);
    }
  }
}

}  // namespace
}  // namespace dcm::test
