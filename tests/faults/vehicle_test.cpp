// Faults on planes, copters and cars: lasting acceleration, and GPS or a speed sensor that misleads.
#include <cmath>

#include "limits.hpp"

namespace dcm::test {
namespace {

constexpr double started = 1;  // s: the time that a start at rest is given

struct Receiver {
  double rate;   ///< Hz
  double delay;  ///< s
};

constexpr std::array<Receiver, 5> receivers{{{5, 0.2}, {10, 0}, {1, 0.2}, {10, 1}, {1, 1}}};

/// Runs the motion that `motionFor(heading, variant)` gives with each receiver, each on another heading.
template <class MotionFor>
void checkTiltWithEveryReceiver(const char* title, Vehicle vehicle, double duration, MotionFor motionFor) {
  int variant = 0;
  for (const Receiver& receiver : receivers) {
    const double compassHeading = std::fmod(0.5 + 2.4 * variant, 2 * pi);
    Simulation simulation = onVehicle(motionFor(compassHeading, variant), duration, variant);
    simulation.gps.rate = receiver.rate;
    simulation.gps.delay = receiver.delay;
    const std::string name = text(title, ", GPS ", receiver.rate, " Hz ", receiver.delay, " s late, heading ",
                                  std::lround(compassHeading / degree));
    for (const Run& run : runsOnNineAndSixAxes(aidedFilters(), name, record(simulation, vehicle))) {
      run.checkAtMost("tilt", run.worst(tilt, started), 2);
    }
    ++variant;
  }
}

/// At 45° of bank, to alternate sides, at 15 to 27 m/s in 4 m/s of wind.
Motion steepTurn(double compassHeading, int variant) {
  motions::Flight flight = circling(15 + 3 * variant, (variant % 2 == 0 ? 45 : -45) * degree, compassHeading);
  flight.wind = {0, 4, 0};
  return motions::flying(flight);
}

Recording turnWith(const tools::SensorModel& pitot, int variant, double duration) {
  Simulation simulation = onVehicle(steepTurn(2.0 * variant, variant), duration, variant);
  simulation.airspeed = pitot;
  return record(simulation, Vehicle::plane);
}

TEST_CASE("With GPS, tilt stays within 2 degrees through two minutes at 45 degrees of bank",
          "[acceleration]") {
  checkTiltWithEveryReceiver("turn", Vehicle::plane, 150, steepTurn);
}

TEST_CASE("With GPS, tilt stays within 2 degrees through a hand launch at 2 g", "[acceleration]") {
  checkTiltWithEveryReceiver("launch", Vehicle::plane, 30, [](double compassHeading, int variant) {
    motions::Flight flight;
    flight.airspeed = 10 + variant;
    flight.heading = compassHeading;
    const double throwTime =
        1.5 * flight.airspeed / (2 * gravity);  // a schedule's peak slope is 1.5 times its mean
    flight.launch = {{8, 0}, {8 + throwTime, 1}};
    flight.climb = {{9, 0}, {11, 0.2}};
    return motions::flying(flight);
  });
}

TEST_CASE("With GPS, tilt stays within 2 degrees while a car pulls away at 0.3 g", "[acceleration]") {
  checkTiltWithEveryReceiver("pulling away", Vehicle::car, 35, [](double compassHeading, int variant) {
    const double speed = 10 + 4 * variant;
    return motions::driving({{8, 0}, {8 + 1.5 * speed / (0.3 * gravity), speed}}, 0, compassHeading);
  });
}

TEST_CASE("With airspeed alone, tilt stays within 3 degrees through the turn", "[acceleration]") {
  for (const int variant : {0, 1, 4}) {
    for (const Run& run : runsOnNineAndSixAxes(aidedFilters(), text("turn ", variant),
                                               turnWith(sensors::airspeed(), variant, 150).withoutGps())) {
      run.checkAtMost("tilt", run.worst(tilt, 18), 3);
    }
  }
}

TEST_CASE("With wheel speed alone, tilt stays within 3 degrees through the turn", "[acceleration]") {
  for (const auto& [speed, turnRate] : {std::pair{20.0, 0.49}, {8.0, -0.6}, {30.0, -0.1}}) {
    Simulation simulation =
        onVehicle(motions::driving({{5, 0}, {16, speed}}, {{18, 0}, {20, turnRate}}, speed), 140);
    simulation.wheelSpeed = sensors::wheelSpeed();
    for (const Run& run : runsOnNineAndSixAxes(aidedFilters(), text(speed, " m/s, ", turnRate, " rad/s"),
                                               record(simulation, Vehicle::car).withoutGps())) {
      run.checkAtMost("tilt", run.worst(tilt, started), 3);
    }
  }
}

TEST_CASE("Thirty seconds without a fix in a turn keep tilt within 4 degrees, with no jump after", "[gps]") {
  for (const int variant : {0, 1, 4}) {
    for (const bool pitot : {false, true}) {
      const double lost = 30 + 10 * variant;
      const Recording recording =
          turnWith(pitot ? sensors::airspeed() : sensors::absent(), variant, lost + 45);
      for (const Run& run :
           runsOnNineAndSixAxes(aidedFilters(), text("turn ", variant, pitot ? " with airspeed" : ""),
                                recording.withoutGps(lost, lost + 30))) {
        run.checkReported(Flag::gpsLost, lost, lost + 30);
        run.checkAtMost("tilt", run.worst(tilt, lost), 4);
        run.checkAtMost("jump", run.largestJump(total, lost + 30), jump);
        CHECK(run.share(Flag::gpsLost, lost + 32) == 0);
      }
    }
  }
}

TEST_CASE("One fix that is 30 m/s off is ignored", "[gps]") {
  for (const auto& [axes, clean] : nineAndSixAxes(turnWith(sensors::absent(), 1, 60))) {
    const std::string name = text("turn, ", axes);
    for (const auto& wild :
         {std::pair{4.0, Vector(0, -30, 0)}, {15.0, {30, 0, 0}}, {35.0, {-21, 21, 0}}, {40.0, {0, 0, 30}}}) {
      const double time = wild.first;
      const Recording faulty = clean.changed(time, time + 0.2, [&](Sample& sample) {
        if (sample.gps) {
          *sample.gps += wild.second;
        }
      });
      // Leaving a fix out is all that a filter can do, so that is what it is compared with.
      for (const Run& run : runs(aidedFilters(), text(name, ", at ", time, " s"), faulty)) {
        if (wild.second.z == 0) {
          run.checkReported(Flag::badGps, time, time + 0.4);
        }
        run.checkAtMost("effect", run.worstAgainst(run.over(clean.withoutGps(time, time + 0.2)), total, time),
                        0.5);
      }
    }
  }
}

TEST_CASE("Once a plane has turned in a crosswind, heading is within 5 degrees and the wind within 1.5 m/s",
          "[course]") {
  for (const int variant : {0, 1, 2, 3}) {
    motions::Flight flight = circling(14 + 2 * variant, (variant < 2 ? 30 : -30) * degree, 1.7 * variant, 40);
    flight.wind = eulerRotation(0, 0, flight.heading) * Vector(0, variant % 3 == 0 ? 8 : -8, 0);
    Simulation simulation = onVehicle(motions::flying(flight), 80, variant);
    const bool pitot = variant % 2 == 1;
    simulation.airspeed = pitot ? sensors::airspeed() : sensors::absent();
    for (const Run& run :
         runsOnNineAndSixAxes(aidedFilters(), text("flight ", variant, pitot ? " with airspeed" : ""),
                              record(simulation, Vehicle::plane))) {
      const Vector2<double> wind = run.last().wind;
      run.checkAtMost("heading", run.worst(heading, 42), 5);
      run.checkAtMost("wind", std::hypot(wind.x - flight.wind.x, wind.y - flight.wind.y), 1.5);
    }
  }
}

TEST_CASE("A copter that flies sideways keeps its heading within 5 degrees", "[course]") {
  for (const int variant : {0, 1, 2}) {
    const Motion motion = motions::mountedAt(eulerRotation(0, 0, 1.9 * variant), motions::hovering());
    for (const Run& run : runsOnNineAndSixAxes(aidedFilters(), text("copter ", variant),
                                               record(onVehicle(motion, 90, variant)))) {
      // Without a compass it has to accelerate for a while first.
      run.checkAtMost("heading", run.worst(heading, run.hasCompass ? started : 30), 5);
    }
  }
}

TEST_CASE("A car that reverses keeps its heading within 5 degrees", "[course]") {
  const auto check = [](const std::string& name, const Motion& motion, double known) {
    for (const bool wheels : {false, true}) {
      Simulation simulation = onVehicle(motion, 60);
      simulation.wheelSpeed = wheels ? sensors::wheelSpeed() : sensors::absent();
      for (const Run& run : runsOnNineAndSixAxes(aidedFilters(), name + (wheels ? " with wheel speed" : ""),
                                                 record(simulation, Vehicle::car))) {
        run.checkAtMost("heading", run.worst(heading, run.hasCompass ? started : known), 5);
      }
    }
  };
  for (const double speed : {2, 7}) {
    check(text("forward, then back at ", speed, " m/s"),
          motions::driving({{5, 0}, {11, 12}, {20, 12}, {26, 0}, {30, 0}, {35, -speed}}, {{38, 0}, {40, 0.2}},
                           speed),
          20);
    check(text("back at ", speed, " m/s, then forward"),
          motions::driving({{5, 0}, {10, -speed}, {20, -speed}, {24, 0}, {26, 0}, {32, 12}}, 0, -speed), 35);
  }
}

TEST_CASE("A random course at standstill leaves the heading within 5 degrees", "[course]") {
  for (const auto& [name, vehicle] :
       {Named<Vehicle>{"free", Vehicle::free}, {"plane", Vehicle::plane}, {"car", Vehicle::car}}) {
    for (const double noise : {0.1, 0.4}) {
      Simulation simulation = onVehicle(motions::resting(eulerRotation(0.03, 0.05, 10 * noise)), 90);
      simulation.gps.noise = noise;
      for (const Run& run : runsOnNineAndSixAxes(aidedFilters(), text(name, ", ", noise, " m/s of noise"),
                                                 record(simulation, vehicle))) {
        run.checkAtMost("heading", run.hasCompass ? run.worst(heading, started) : run.drift(heading, 10), 5);
      }
    }
  }
}

TEST_CASE("GPS does not hold an estimate upside down", "[gps]") {
  const Motion hovering = [](double time) {
    return tools::Pose{eulerRotation(0.02 * std::sin(time), 0.02 * std::cos(2 * time), 1),
                       {0.2 * std::sin(time), 0, 0}};
  };
  for (const Vehicle vehicle : {Vehicle::free, Vehicle::copter}) {
    for (const Vector& axis : {Vector(1, 0, 0), Vector(0, 1, 0)}) {
      const Recording flipped = record(onVehicle(hovering, 60), vehicle).changed(30, 31, [&](Sample& sample) {
        sample.rate += axis * (175 * degree);
      });
      for (const Run& run : runs(aidedFilters(), text("flipped about ", axis.y), flipped)) {
        run.checkRecovery("tilt", tilt, 31, 12, 5);
      }
    }
  }
}

TEST_CASE("A pitot that reads 5 m/s on the ground has no effect", "[airspeed]") {
  for (const auto& [name, motion] :
       {Named<Motion>{"parked", motions::resting(askew())}, {"carried", motions::handheld()}}) {
    Simulation simulation = onVehicle(motion, 40);
    const Recording clean = record(simulation, Vehicle::plane);
    tools::Noise noise(1);
    const Recording breezy =
        clean.changed(0, forever, [&](Sample& sample) { sample.airspeed = 5 + 0.5 * noise.normal(); });
    const auto check = [](const Run& run, const Trace& without) {
      run.checkAtMost("effect", run.worstAgainst(without, total, 0), noEffect);
    };
    for (const Run& run : runs(aidedFilters(), text(name, ", GPS"), breezy)) {
      check(run, run.over(clean));
    }
    for (const Run& run : runs(aidedFilters(), text(name, ", no GPS"), breezy.withoutGps())) {
      check(run, run.over(clean.withoutGps()));
    }
  }
}

TEST_CASE("One spike of airspeed has no effect", "[airspeed]") {
  const Recording withGps = turnWith(sensors::airspeed(), 1, 50);
  for (const bool gps : {true, false}) {
    const Recording clean = gps ? withGps : withGps.withoutGps();
    for (const auto& spike : {std::pair{3.0, 30.0}, {15.0, 0.0}, {30.0, 80.0}, {33.0, 25.0}, {36.0, -20.0}}) {
      const Recording faulty = clean.changed(spike.first, spike.first + 0.05, [&](Sample& sample) {
        sample.airspeed = sample.airspeed ? std::optional(spike.second) : std::nullopt;
      });
      for (const Run& run :
           runs(aidedFilters(), text(spike.second, " m/s at ", spike.first, gps ? " s, GPS" : " s, no GPS"),
                faulty)) {
        run.checkAtMost("effect", run.worstAgainst(run.over(clean), total, 0), noEffect);
      }
    }
  }
}

}  // namespace
}  // namespace dcm::test
