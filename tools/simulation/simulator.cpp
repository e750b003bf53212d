#include "simulation/simulator.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace dcm::tools {
namespace {

constexpr double timeTolerance = 1e-9;  // s, for the rounding of times that should be equal

Simulation checked(Simulation simulation) {
  if (!(simulation.rate >= 1 && simulation.rate <= 1e5)) {
    throw std::invalid_argument("the rate must be from 1 to 100000 Hz");
  }
  if (!(simulation.duration > 0)) {
    throw std::invalid_argument("the duration must be above 0 s");
  }
  if (!(simulation.jitter >= 0 && simulation.jitter < 1)) {
    throw std::invalid_argument("the jitter must be at least 0 and below 1");
  }
  return simulation;
}

std::optional<double> forwardPart(const std::optional<Triple>& sample) {
  return sample ? std::optional(sample->front()) : std::nullopt;
}

}  // namespace

Simulator::Sensor::Sensor(const SensorModel& model, const Simulation& simulation, std::uint64_t stream)
    : model_(model),
      period_(model.rate > 0 ? 1 / std::min(model.rate, simulation.rate) : 0),
      inEveryRow_(model.rate >= simulation.rate),
      noise_(simulation.seed, stream) {}

template <class Truth>
std::optional<Triple> Simulator::Sensor::read(double time, const Truth& truth) {
  if (period_ == 0 || (!inEveryRow_ && time + timeTolerance < due_)) {
    return std::nullopt;
  }
  due_ = (std::floor((time + timeTolerance) / period_) + 1) * period_;

  if (model_.biasWalk > 0) {
    model_.bias += noise_.normalVector() * (model_.biasWalk * std::sqrt(period_));
  }
  const double deviation = std::hypot(model_.noise, model_.noiseDensity / std::sqrt(period_));
  const Vector3<double> error = model_.bias + noise_.normalVector() * deviation;
  const Vector3<double> value = truth(time - model_.delay);
  const auto clipped = [&](double reading) { return std::clamp(reading, -model_.range, model_.range); };
  return Triple{clipped(value.x * (1 + model_.scaleError.x) + error.x),
                clipped(value.y * (1 + model_.scaleError.y) + error.y),
                clipped(value.z * (1 + model_.scaleError.z) + error.z)};
}

Simulator::Simulator(Simulation simulation)
    : simulation_(checked(std::move(simulation))),
      gyro_(simulation_.gyro, simulation_, 1),
      accelerometer_(simulation_.accelerometer, simulation_, 2),
      magnetometer_(simulation_.magnetometer, simulation_, 3),
      gps_(simulation_.gps, simulation_, 4),
      airspeed_(simulation_.airspeed, simulation_, 5),
      wheelSpeed_(simulation_.wheelSpeed, simulation_, 6),
      timing_(simulation_.seed, 7),
      lastGyroTime_(-1 / simulation_.rate - simulation_.gyro.delay) {}

bool Simulator::next(Row& row) {
  const double time = periods_ / simulation_.rate;
  if (time + timeTolerance >= simulation_.duration) {
    return false;
  }
  periods_ += 1 + timing_.uniform(-simulation_.jitter, simulation_.jitter);

  const Motion& motion = simulation_.motion;
  row = {};
  row.time = time;
  row.gyro = gyro_.read(time, [&](double t) { return meanRate(motion, std::exchange(lastGyroTime_, t), t); });
  row.accelerometer = accelerometer_.read(time, [&](double t) { return specificForce(motion, t); });
  row.magnetometer = magnetometer_.read(time, [&](double t) { return fieldAt(t); });
  row.gpsVelocity = gps_.read(time, [&](double t) { return motion(t).velocity; });
  row.airspeed = forwardPart(airspeed_.read(time, [&](double t) {
    const Pose pose = motion(t);
    return pose.attitude.transposed() * (pose.velocity - pose.wind);
  }));
  if (row.airspeed) {
    row.airspeed = std::max(*row.airspeed, 0.0);
  }
  row.wheelSpeed = forwardPart(wheelSpeed_.read(time, [&](double t) {
    const Pose pose = motion(t);
    return pose.attitude.transposed() * pose.velocity;
  }));
  const Quaternion<double> truth = toQuaternion(motion(time).attitude);
  row.reference = {truth.w, truth.x, truth.y, truth.z};
  return true;
}

Vector3<double> Simulator::fieldAt(double time) const {
  Vector3<double> field = simulation_.field;
  if (simulation_.magneticDisturbance) {
    field += simulation_.magneticDisturbance(time);
  }
  return simulation_.softIron * (simulation_.motion(time).attitude.transposed() * field);
}

std::vector<Row> simulate(const Simulation& simulation) {
  std::vector<Row> rows;
  Simulator simulator(simulation);
  for (Row row; simulator.next(row);) {
    rows.push_back(row);
  }
  return rows;
}

}  // namespace dcm::tools
