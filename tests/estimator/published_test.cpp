// What the paper and the tutorial claim of their filters.
#include "estimator/harness/adapter.hpp"
#include "estimator/harness/spread.hpp"
#include "support/catch.hpp"

namespace dcm::test {
namespace {

/// The paper's plane: 40 Hz, GPS once a second, no magnetometer, no wind.
Simulation papersPlane(const motions::Flight& flight, double duration) {
  Simulation simulation = nineAxes(motions::flying(flight), duration);
  simulation.rate = 40;
  simulation.gps = sensors::gps();
  simulation.gps.rate = 1;
  simulation.magnetometer = sensors::absent();
  simulation.gyro.bias = {0.001, -0.001, 0.001};  // what the offset at power-up leaves
  return simulation;
}

template <class Estimator>
Kind starlino(const std::string& name) {
  return kindOf<Estimator, Preset::starlino, false>(name);
}

TEST_CASE("On the gyro alone the paper's filter drifts a few degrees a minute at most") {
  Simulation simulation = flawless(motions::handheld(), 60);
  simulation.rate = 40;
  simulation.gyro.noiseDensity = sensors::gyro().noiseDensity;
  const Recording recording = record(simulation);
  for (const Kind& kind : premerlaniFilters()) {
    const auto filter = kind.make();
    filter->setAttitude(recording.samples.front().truth);
    for (const Sample& sample : recording.samples) {
      filter->updateGyro(sample.rate, sample.dt);
    }
    INFO(kind.name);
    CHECK(angleBetween(filter->quaternion(), recording.samples.back().truth) < 3);
    CHECK(distanceFromRotation(filter->outputs().matrix) < kind.precision + 1e-5);
  }
}

TEST_CASE("The paper's filter recovers from an upset in about ten seconds") {
  const Recording recording = record(nineAxes(motions::resting(), 20)).withoutMagnetometer();
  for (const Kind& kind : premerlaniFilters()) {
    for (const double upset : {20, -60}) {
      const auto filter = kind.make();
      filter->setAttitude(toQuaternion(eulerRotation(upset * degree, 0, 0)));
      const Trace trace(*filter, recording);
      INFO(kind.name << ", " << upset << " degrees");
      CHECK(trace.at(tilt, 3) > 0.25 * std::abs(upset));
      CHECK(trace.worst(tilt, 10) < 0.1 * std::abs(upset));
    }
  }
}

TEST_CASE("GPS locks the paper's yaw to the course, where the gyro alone drifts away") {
  motions::Flight flight;
  flight.heading = 2;
  Simulation simulation = papersPlane(flight, 300);
  simulation.gyro.bias.z = 0.5 * degree;
  const Recording recording = record(simulation, Vehicle::plane);
  for (const Kind& kind : premerlaniFilters()) {
    INFO(kind.name);
    CHECK(Trace(kind, recording).worst(heading, 200) < 2);
    CHECK(Trace(kind, recording.withoutGps(2)).at(heading, 200) > 60);
  }
}

TEST_CASE("The paper's filter takes no heading from the course of a free vehicle, or of one that stands") {
  const Recording copter = record(onVehicle(motions::hovering(), 30)).withoutMagnetometer();
  const Recording parked =
      record(onVehicle(motions::resting(askew()), 30), Vehicle::car).withoutMagnetometer();
  for (const Kind& kind : premerlaniFilters()) {
    INFO(kind.name);
    CHECK(Trace(kind, copter).worstAgainst(Trace(kind, copter.withoutGps()), total, 0) < 1e-9);
    CHECK(Trace(kind, parked).worstAgainst(Trace(kind, parked.withoutGps()), total, 0) < 0.1);
  }
}

TEST_CASE("With the centrifugal part taken out, the paper's filter holds a sustained turn") {
  for (const double bank : {30, -45}) {
    Simulation simulation = papersPlane(circling(18, bank * degree, 1), 140);
    simulation.airspeed = sensors::airspeed();
    const Recording both = record(simulation, Vehicle::plane);
    const Recording gpsAlone = both.changed(0, forever, [](Sample& sample) { sample.airspeed.reset(); });
    for (const Kind& kind : premerlaniFilters()) {
      INFO(kind.name << ", " << bank << " degrees of bank");
      CHECK(Trace(kind, gpsAlone).worst(total, 60) < 4);
      CHECK(Trace(kind, both.withoutGps()).worst(tilt, 60) < 4);
      CHECK(Trace(kind, gpsAlone.withoutGps()).worst(tilt, 60) > 10);
    }
  }
}

TEST_CASE("Matching the receiver's delay and smoothing keeps the paper's yaw from lagging in a turn") {
  Simulation simulation = papersPlane(circling(18, 30 * degree, 1), 140);
  simulation.gps.rate = 5;
  simulation.gps.delay = 0.8;
  Vector smoothed;
  const Recording late = record(simulation, Vehicle::plane);
  const Recording lateAndSmoothed = late.changed(0, forever, [&](Sample& sample) {
    if (sample.gps) {
      sample.gps = smoothed += (*sample.gps - smoothed) * (0.2 / (0.6 + 0.2));  // a time constant of 0.6 s
    }
  });
  for (const Kind& kind : premerlaniFilters()) {
    INFO(kind.name);
    const auto worstWith = [&](const Recording& recording, double delay, double smoothing) {
      Setup setup = recording.setup;
      setup.gpsDelay = delay;
      setup.gpsSmoothing = smoothing;
      return Trace(*kind.make(setup), recording).worst(heading, 80);
    };
    CHECK(worstWith(late, 0.8, 0) < 3);
    CHECK(worstWith(late, 0, 0) > 10);
    CHECK(worstWith(lateAndSmoothed, 0.8, 0.6) < 3);
    CHECK(worstWith(lateAndSmoothed, 0.8, 0) > 7);
  }
}

TEST_CASE("The tutorial's filter tracks a device that is turned over, with each orthogonalization") {
  using First = ExactRenormalizer<Orthogonalization::keepFirstRow>;
  using Second = ExactRenormalizer<Orthogonalization::keepSecondRow>;
  Kinds kinds = starlinoFilters();
  kinds.push_back(starlino<StarlinoFilter<float, FirstOrderIntegrator, First>>("keepFirstRow"));
  kinds.push_back(starlino<StarlinoFilter<Fixed32, FirstOrderIntegrator, Second>>("keepSecondRow"));
  Simulation simulation = nineAxes(motions::tumbling(), 40);
  simulation.rate = 400;
  simulation.gyro.bias = {0.001, -0.001, 0.001};
  const Recording recording = record(simulation);
  for (const Kind& kind : kinds) {
    INFO(kind.name);
    CHECK(Trace(kind, recording).worst(total, 2) < 3);
    CHECK(Trace(kind, recording.withoutMagnetometer()).worst(tilt, 2) < 2);
  }
}

TEST_CASE("With six axes the tutorial's heading drifts, unless the virtual magnetometer holds it") {
  Simulation simulation = nineAxes(motions::resting(), 120);
  simulation.gyro.bias = {0, 0, 0.5 * degree};
  const Recording recording = record(simulation).withoutMagnetometer();
  CHECK(Trace(starlinoFilters().front(), recording).at(heading, 100) == Approx(50).margin(2));

  StarlinoFilter<Fixed32, FirstOrderIntegrator, ExactRenormalizer<>, VirtualMagnetometer> held;
  for (const Sample& sample : recording.samples) {
    held.update(sample.rate, sample.force, sample.dt);
  }
  const double lag = 0.5 * real(held.settings().magnetometerTime);
  CHECK(real(held.euler().yaw) / degree == Approx(lag).margin(0.3));
}

TEST_CASE("The tutorial's refinement passes whole a turn that the accelerometer cannot see") {
  Recording recording = record(flawless(motions::spinning({0, 0, 1}, 1), 10)).withoutMagnetometer();
  recording.setup.accelerometerTime = 0.2;
  for (const Kind& kind : starlinoFilters()) {
    INFO(kind.name);
    recording.setup.refined = true;
    CHECK(Trace(kind, recording).drift(heading, 0) < 0.1);

    // The plain blend gives the gyro a weight of 1 against dt / 0.2 s.
    recording.setup.refined = false;
    CHECK(Trace(kind, recording).drift(heading, 0, 9) == Approx(9 / degree * 0.05 / 1.05).epsilon(0.02));
  }
}

TEST_CASE("The series integrator can be swapped into either filter, and then follows a fast spin") {
  const Recording recording = record(flawless(motions::spinning({0, 0, 1}, 20), 2)).withoutMagnetometer();
  const Kind paper = kindOf<PremerlaniFilter<Fixed16, SeriesIntegrator>, Preset::premerlani, true>("paper");
  CHECK(Trace(paper, recording).drift(total, 0) < 0.5);
  CHECK(Trace(starlino<StarlinoFilter<float, SeriesIntegrator>>("tutorial"), recording).drift(total, 0) <
        0.01);
  CHECK(Trace(premerlaniFilters().front(), recording).drift(total, 0) > 10);
}

}  // namespace
}  // namespace dcm::test
