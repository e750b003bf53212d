#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "log/row.hpp"
#include "simulation/motion.hpp"
#include "simulation/noise.hpp"
#include "simulation/sensor_model.hpp"

namespace dcm::tools {

/// A motion, and the sensors that record it.
struct Simulation {
  Motion motion = motions::resting();
  double duration = 60;  ///< s
  double rate = 200;     ///< rows a second
  double jitter = 0;     ///< each time step is off by up to this fraction, below 1; the stamps are true
  std::uint64_t seed = 1;

  SensorModel gyro = sensors::gyro();                    ///< rad/s, the mean since the row before
  SensorModel accelerometer = sensors::accelerometer();  ///< m/s², at the row's time
  SensorModel magnetometer = sensors::magnetometer();    ///< µT; its bias is the hard iron
  SensorModel gps = sensors::absent();                   ///< m/s north, east and down
  SensorModel airspeed = sensors::absent();              ///< m/s along the nose, never negative
  SensorModel wheelSpeed = sensors::absent();            ///< m/s along the nose

  Vector3<double> field = {20, 0, 44};  ///< the earth's: µT north, east and down
  Matrix3<double> softIron;
  /// µT north, east and down that add to the earth's field at a time; may be empty.
  std::function<Vector3<double>(double time)> magneticDisturbance;
};

/// Makes the rows of a simulation one at a time, from time 0, each with the true attitude as its reference.
class Simulator {
 public:
  /// Throws std::invalid_argument for a duration, rate or jitter that makes no sense.
  explicit Simulator(Simulation simulation);

  /// False once the duration is over.
  bool next(Row& row);

 private:
  /// The state of one sensor. Each has its own noise, so that changing one leaves the others' samples alone.
  class Sensor {
   public:
    Sensor(const SensorModel& model, const Simulation& simulation, std::uint64_t stream);

    /// A sample of `truth(time)`, if one is due.
    template <class Truth>
    std::optional<Triple> read(double time, const Truth& truth);

   private:
    SensorModel model_;
    double period_;
    bool inEveryRow_;
    Noise noise_;
    double due_ = 0;
  };

  Vector3<double> fieldAt(double time) const;

  Simulation simulation_;
  Sensor gyro_;
  Sensor accelerometer_;
  Sensor magnetometer_;
  Sensor gps_;
  Sensor airspeed_;
  Sensor wheelSpeed_;
  Noise timing_;
  double periods_ = 0;
  double lastGyroTime_;
};

/// All the rows at once.
std::vector<Row> simulate(const Simulation& simulation);

}  // namespace dcm::tools
