// Motions and changes of a recording that several kinds of fault share.
#pragma once

#include "limits.hpp"

namespace dcm::test {

inline double headingOf(const Sample& sample) { return toEuler(toMatrix(sample.truth)).yaw; }

/// Six axes at 50 Hz.
inline Recording sixAxes(const Motion& motion, double duration, int variant = 0) {
  Simulation simulation = nineAxes(motion, duration, variant);
  simulation.rate = 50;
  simulation.magnetometer = sensors::absent();
  return record(simulation);
}

/// Stands, and then drives through a town: it pulls away, corners both ways, brakes and goes on.
inline Motion inTown(double compassHeading = 0) {
  return motions::driving(
      {{10, 0}, {18, 12}, {40, 12}, {46, 0}, {50, 0}, {58, 10}, {74, 10}, {80, 15}, {100, 15}, {108, 5}},
      {{22, 0},
       {24, 0.3},
       {28, 0.3},
       {30, 0},
       {60, 0},
       {62, -0.35},
       {68, -0.35},
       {70, 0},
       {85, 0},
       {87, 0.15}},
      compassHeading);
}

/// Takes off, and turns steeply to one side and then to the other.
inline Motion turningBothWays(double airspeed, double compassHeading) {
  motions::Flight flight = circling(airspeed, 0, compassHeading);
  const double rate = gravity * std::tan(40 * degree) / airspeed;
  flight.turnRate = {{18, 0}, {21, rate}, {45, rate}, {48, 0}, {60, 0}, {63, -rate}, {95, -rate}, {98, 0}};
  return motions::flying(flight);
}

/// Those of the kinds that are Filter or FullFilter.
inline Kinds withCovariance(const Kinds& kinds) {
  Kinds some;
  std::copy_if(kinds.begin(), kinds.end(), std::back_inserter(some),
               [](const Kind& kind) { return kind.preset == Preset::filter; });
  return some;
}

}  // namespace dcm::test
