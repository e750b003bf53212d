// Fast turns that are in range, and must not be taken for a fault of the gyro.
#include "motions.hpp"

namespace dcm::test {
namespace {

/// The sensor lies `radius` metres from the axis of a table that turns at `rate` from the start.
Motion turntable(double rate, double radius) {
  return [=](double t) {
    const Matrix3<double> attitude = eulerRotation(0, 0, rate * t);
    return tools::Pose{attitude, attitude * Vector(rate * radius, 0, 0)};
  };
}

TEST_CASE("A steady turn is no rail, however noisy the gyro", "[spin]") {
  for (const double sampleRate : {100.0, 400.0, 2000.0}) {
    for (const double rate : {130.0, 205.0}) {
      Simulation simulation = nineAxes(turntable(rate * degree, 0), 20);
      simulation.rate = sampleRate;
      for (const Run& run :
           runs(plainFilters(), text(rate, " deg/s at ", sampleRate, " Hz"), record(simulation))) {
        CHECK(run.share(Flag::gyroSaturated, 0.2) == 0);
        run.checkAtMost("tilt", run.worst(tilt, 5), 2);
      }
    }
  }
}

TEST_CASE("The peak of a swing is no rail", "[spin]") {
  const Motion swinging = [](double t) {
    return tools::Pose{eulerRotation(0.2 * std::sin(5 * t), 0.5 * std::sin(17 * t), 0)};
  };
  for (const Run& run : runs(plainFilters(), "swinging", record(nineAxes(swinging, 30)))) {
    CHECK(run.share(Flag::gyroSaturated, 0) == 0);
  }
}

TEST_CASE("The centripetal force on a turntable is not learned as gyro bias", "[spin]") {
  const Recording recording = record(nineAxes(turntable(6, 0.1), 150));
  for (const Run& run : runsOnNineAndSixAxes(plainFilters(), "10 cm off the axis", recording)) {
    run.checkAtMost("bias", norm(run.last().gyroBias) / degree, 5);
    run.checkAtMost("tilt", run.worst(tilt, 20), 2);
  }
}

}  // namespace
}  // namespace dcm::test
