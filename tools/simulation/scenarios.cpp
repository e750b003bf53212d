#include "simulation/scenarios.hpp"

#include <dcm/sensors/units.hpp>
#include <stdexcept>
#include <utility>

namespace dcm::tools {
namespace {

using units::degree;

Simulation nineAxes(Motion motion, double duration) {
  Simulation simulation;
  simulation.motion = std::move(motion);
  simulation.duration = duration;
  return simulation;
}

/// With GPS, and shaken by a motor.
Simulation onVehicle(Motion motion, double duration, const SensorModel& airspeed = sensors::absent()) {
  Simulation simulation = nineAxes(std::move(motion), duration);
  simulation.gyro.noiseDensity *= 2;
  simulation.accelerometer.noiseDensity *= 8;
  simulation.gps = sensors::gps();
  simulation.airspeed = airspeed;
  return simulation;
}

Simulation tumble() {
  Simulation simulation = nineAxes(motions::tumbling(), 76);
  simulation.magnetometer.bias = {18, -25, 32};
  simulation.softIron = {{1.06, 0.03, -0.02}, {0.03, 0.95, 0.04}, {-0.02, 0.04, 0.996}};
  simulation.accelerometer.bias = {0.25, -0.15, 0.35};
  simulation.accelerometer.scaleError = {0.015, -0.01, 0.02};
  return simulation;
}

Simulation turntable() { return nineAxes(motions::spinning({0, 0, 1}, {{10, 0}, {11, 1.5 * degree}}), 180); }

Simulation flight() {
  motions::Flight flight;
  flight.heading = 30 * degree;
  flight.wind = {-5.6, -2.1, 0};
  flight.launch = {{5, 0}, {5.78, 1}};  // 2 g at its peak
  flight.turnRate = Schedule{{14, 0}, {16, 0.35}, {25, 0.35}, {27, 0},   {35, 0},   {37, -0.5}, {50, -0.5},
                             {52, 0}, {60, 0},    {62, 0.2},  {70, 0.2}, {72, 0.0}, {74, 0}}
                        .repeatedFrom(14);
  flight.climb = Schedule{{6, 0},     {8, 0.2},   {18, 0.2}, {21, 0},   {40, 0},
                          {43, -0.1}, {53, -0.1}, {56, 0.1}, {66, 0.1}, {69, 0}}
                     .repeatedFrom(21);
  return onVehicle(motions::flying(flight), 135, sensors::airspeed());
}

Simulation turn() {
  motions::Flight flight;
  flight.airspeed = 20;
  flight.wind = {0, 4, 0};
  flight.launch = {{5, 0}, {9, 1}};
  const double turnRate = units::g / flight.airspeed;  // at 45° of bank the turn takes 1 g
  flight.turnRate = {{18, 0}, {20, turnRate}, {140, turnRate}, {142, 0}};
  return onVehicle(motions::flying(flight), 150, sensors::airspeed());
}

Simulation car() {
  const Schedule speed{{5, 0},  {12.5, 15}, {20, 15}, {25, 7},  {32, 7},  {38, 18}, {60, 18}, {66, 6},
                       {73, 6}, {77, 0},    {82, 0},  {85, -3}, {92, -3}, {95, 0},  {100, 0}};
  const Schedule turnRate{{25, 0},     {27, 0.35}, {29.5, 0.35}, {31.5, 0},  {42, 0},    {45, -0.12},
                          {54, -0.12}, {57, 0},    {66, 0},      {68, -0.4}, {70, -0.4}, {72, 0},
                          {85, 0},     {87, 0.3},  {90, 0.3},    {92, 0},    {100, 0}};
  Simulation simulation =
      onVehicle(motions::driving(speed.repeatedFrom(0), turnRate.repeatedFrom(0), -70 * degree), 100);
  simulation.wheelSpeed = sensors::wheelSpeed();
  return simulation;
}

}  // namespace

const std::vector<Scenario>& scenarios() {
  static const std::vector<Scenario> all{
      {"rest", "lying still, a little tilted", "free",
       nineAxes(motions::resting(eulerRotation(10 * degree, -5 * degree, 40 * degree)), 60)},
      {"handheld", "picked up and waved about", "free", nineAxes(motions::handheld(), 60)},
      {"walk", "switched on while carried along", "free", nineAxes(motions::walking(), 60)},
      {"tumble", "uncalibrated sensors, turned every way and held still between", "free", tumble()},
      {"turntable", "a slow, steady turn", "free", turntable()},
      {"flight", "a hand launch into the wind, a climb and turns", "plane", flight()},
      {"turn", "two minutes at 45 degrees of bank", "plane", turn()},
      {"copter", "flying forward, sideways and backward", "copter", onVehicle(motions::hovering(), 120)},
      {"car", "pulling away, cornering, stopping and reversing", "car", car()},
  };
  return all;
}

const Scenario& scenario(const std::string& name) {
  for (const Scenario& candidate : scenarios()) {
    if (candidate.name == name) {
      return candidate;
    }
  }
  throw std::invalid_argument("there is no scenario '" + name + "'");
}

}  // namespace dcm::tools
