// A gyro bias that moves, and steady turns that look like one.
#include "motions.hpp"

namespace dcm::test {
namespace {

Recording withBias(const Recording& clean, const Vector& bias, const tools::Schedule& share) {
  return clean.changed(0, forever, [&](Sample& sample) { sample.rate += bias * share(sample.time); });
}

Motion panning(const tools::Schedule& rate, int variant) {
  const Motion table = motions::spinning({0, 0, 1}, rate);
  return variant % 2 == 0 ? table : motions::mountedAt(askew(), table);
}

TEST_CASE("At rest with a compass, a bias that moves leaves tilt within 1 degree and heading within 8",
          "[bias]") {
  int variant = 0;
  for (const auto& [axisName, axis] : someAxes()) {
    ++variant;
    Simulation simulation =
        nineAxes(motions::resting(variant % 2 == 0 ? askew() : Matrix3<double>()), 200, variant);
    simulation.rate = 50;
    const Recording clean = record(simulation);
    for (const auto& [name, faulty] :
         {Named<Recording>{"a step", withBias(clean, axis * degree, {{60, 0}, {60.1, 1}})},
          {"warming", withBias(clean, axis * (1.5 * degree), {{30, 0}, {150, 1}})},
          {"an offset", withBias(clean, axis * (20 * degree), 1)}}) {
      for (const Run& run : runs(withFullFilters(plainFilters()), text(name, " about ", axisName), faulty)) {
        run.checkAtMost("tilt", run.worst(tilt, 20), 1);
        run.checkAtMost("heading", run.worst(heading, 20), 8);
      }
    }
  }
}

TEST_CASE("In motion, a minute after the bias has moved, tilt is within 2 degrees and heading within 8",
          "[bias]") {
  int variant = 0;
  for (const auto& [name, motion] : handMotions()) {
    const Recording clean = record(nineAxes(motions::joinedAt(10, motion), 140));
    for (const auto& [size, time] : {std::pair{1.0, 60.0}, {20.0, 0.0}}) {
      const auto [axisName, axis] = someAxes().at(variant++ % 4);
      for (const Run& run :
           runs(withFullFilters(plainFilters()), text(name, ", ", size, " deg/s about ", axisName),
                withBias(clean, axis * (size * degree), {{time - 0.1, 0}, {time, 1}}))) {
        run.checkAtMost("tilt", run.worst(tilt, time + 60), 2);
        run.checkAtMost("heading", run.worst(heading, time + 60), 8);
      }
    }
  }
}

TEST_CASE("On six axes, tilt holds when a shock moves the bias, and the next rest mends it", "[bias]") {
  int variant = 0;
  for (const auto& [axisName, axis] : someAxes()) {
    const Motion knocked = [slide = tools::Schedule{{40, 0}, {40.15, 1.2}, {40.3, 0}}](double t) {
      return tools::Pose{askew(), Vector(1, 0, 0) * slide(t)};
    };
    const Recording faulty = withBias(sixAxes(knocked, 130, ++variant), axis * degree, {{40, 0}, {40.1, 1}});
    for (const Run& run : runs(withFullFilters(plainFilters()), text("a step about ", axisName), faulty)) {
      run.checkRecovery("tilt", tilt, 40, 15, 1);
      run.checkAtMost("drift", run.drift(heading, 70), 2);
    }
  }
}

TEST_CASE("On six axes, a bias that rest has measured is not given up for a steady turn", "[turn]") {
  int variant = 0;
  for (const double rate : {1.0, -2.0, 4.0, -10.0, 15.0}) {
    const Motion pan = panning({{20, 0}, {21, rate * degree}, {100, rate * degree}, {101, 0}}, ++variant);
    for (const Run& run :
         runs(withFullFilters(plainFilters()), text(rate, " deg/s"), sixAxes(pan, 130, variant))) {
      run.checkAtMost("drift", run.drift(heading, 10),
                      3 + 0.002 * 80 * std::abs(rate));  // and the gyro's gain
      run.checkAtMost("tilt", run.worst(tilt, 10), 0.5);
    }
  }
}

TEST_CASE("On six axes, a large offset that was seen at rest holds while the device drives about level",
          "[bias]") {
  for (const double offset : {-4, 15}) {
    const Motion robot = motions::driving({{5, 0}, {7, 0.5}}, {{7, 0}, {9, 0.5}, {30, -0.5}, {60, 0.5}}, 0);
    Simulation simulation = nineAxes(robot, 60);
    simulation.gyro.bias.z = offset * degree;
    for (const Run& run :
         runs(plainFilters(), text(offset, " deg/s"), record(simulation).withoutMagnetometer())) {
      run.checkAtMost("drift", run.drift(heading, 5), 10);
    }
  }
}

TEST_CASE("On six axes, a turn that was taken for bias is given up when it ends", "[turn]") {
  int variant = 0;
  for (const auto& [rate, until] : {std::pair{1.0, 40.0}, {-3.0, 8.0}, {6.0, 60.0}, {-10.0, 15.0}}) {
    const Motion pan = panning({{until, rate * degree}, {until + 1, 0}}, ++variant);
    for (const Run& run :
         runs(withFullFilters(plainFilters()), text(rate, " deg/s"), sixAxes(pan, until + 70, variant))) {
      run.checkAtMost("drift", run.drift(heading, until + 8), 1);
    }
  }
}

TEST_CASE("After a start in a pan, tilt is within 3 degrees 5 s after the device has tipped over", "[turn]") {
  int variant = 0;
  for (const auto& [rate, tipped] : {std::pair{10.0, -60.0}, {-6.0, 45.0}, {15.0, 80.0}}) {
    const Motion gimbal = [rate = rate, pitch = tools::Schedule{{30, 0}, {33, tipped * degree}}](double t) {
      return tools::Pose{eulerRotation(0, pitch(t), rate * degree * t)};
    };
    for (const Run& run : runs(withFullFilters(plainFilters()), text(rate, " deg/s, then ", tipped),
                               sixAxes(gimbal, 70, ++variant))) {
      run.checkRecovery("tilt", tilt, 33, 5, 3);
    }
  }
}

TEST_CASE("In a car on six axes, tilt comes back within 15 s and heading within 10 degrees", "[vehicle]") {
  const std::vector<Named<Motion>> drives{
      {"in town", motions::driving(
                      {{10, 0}, {18, 12}, {40, 12}, {46, 0}, {50, 0}, {58, 10}, {74, 10}, {80, 0}},
                      {{22, 0}, {24, 0.3}, {28, 0.3}, {30, 0}, {60, 0}, {62, -0.35}, {68, -0.35}, {70, 0}})},
      {"a motorway bend", motions::driving({{10, 0}, {25, 28}}, {{35, 0}, {38, 0.03}, {77, 0.03}, {80, 0}})}};
  for (const auto& [name, motion] : drives) {
    const Recording drive = record(onVehicle(motion, 120)).withoutGps().withoutMagnetometer();
    for (const Run& run : runs(withFullFilters(plainFilters()), name, drive)) {
      run.checkRecovery("tilt", tilt, 80, 15, 3);
      run.checkAtMost("drift", std::abs(run.at(heading, 119) - run.at(heading, 9)), 10);
    }
  }
}

}  // namespace
}  // namespace dcm::test
