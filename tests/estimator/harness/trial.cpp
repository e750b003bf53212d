#include "trial.hpp"

#include <algorithm>
#include <cmath>
#include <ostream>
#include <stdexcept>
#include <utility>

#include "replay/row_values.hpp"

namespace dcm::test {
namespace {

constexpr double sameTime = 1e-6;  // s

template <class Timed>
std::size_t firstFrom(const std::vector<Timed>& all, double time) {
  const auto isEarlier = [&](const Timed& one) { return one.time < time - sameTime; };
  return static_cast<std::size_t>(std::partition_point(all.begin(), all.end(), isEarlier) - all.begin());
}

/// a · b⁻¹
Quaternion<double> quotient(const Quaternion<double>& a, const Quaternion<double>& b) {
  const Vector u(a.x, a.y, a.z);
  const Vector v(b.x, b.y, b.z);
  const Vector part = u * b.w - v * a.w - cross(u, v);
  return {a.w * b.w + dot(u, v), part.x, part.y, part.z};
}

std::optional<Vector> vectorIfAny(const std::optional<tools::Triple>& values) {
  return values ? std::optional(tools::vectorOf(*values)) : std::nullopt;
}

Sample sampleOf(const tools::Row& row) {
  if (!row.gyro || !row.accelerometer || !row.reference) {
    throw std::invalid_argument("every row of a recording needs the gyro, the accelerometer and the truth");
  }
  Sample sample;
  sample.time = row.time;
  sample.rate = tools::vectorOf(*row.gyro);
  sample.force = tools::vectorOf(*row.accelerometer);
  sample.field = vectorIfAny(row.magnetometer);
  sample.gps = vectorIfAny(row.gpsVelocity);
  sample.airspeed = row.airspeed;
  sample.wheelSpeed = row.wheelSpeed;
  sample.truth = tools::quaternionOf(*row.reference);
  return sample;
}

}  // namespace

std::size_t Recording::indexAt(double time) const { return firstFrom(samples, time); }

Recording Recording::changed(double from, double to, const std::function<void(Sample&)>& change) const {
  Recording copy = *this;
  for (std::size_t i = indexAt(from), end = indexAt(to); i < end; ++i) {
    change(copy.samples[i]);
  }
  return copy;
}

Recording Recording::withoutMagnetometer(double from, double to) const {
  return changed(from, to, [](Sample& sample) { sample.field.reset(); });
}

Recording Recording::withoutGps(double from, double to) const {
  return changed(from, to, [](Sample& sample) { sample.gps.reset(); });
}

Simulation nineAxes(Motion motion, double duration, int variant) {
  Simulation simulation;
  simulation.motion = std::move(motion);
  simulation.duration = duration;
  simulation.rate = 100;
  simulation.seed += static_cast<std::uint64_t>(variant);
  return simulation;
}

Simulation onVehicle(Motion motion, double duration, int variant) {
  Simulation simulation = nineAxes(std::move(motion), duration, variant);
  simulation.gyro.noiseDensity *= 2;
  simulation.accelerometer.noiseDensity *= 8;
  simulation.gps = sensors::gps();
  return simulation;
}

Simulation flawless(Motion motion, double duration) {
  Simulation simulation = nineAxes(std::move(motion), duration);
  simulation.gyro = simulation.accelerometer = simulation.magnetometer = {};
  return simulation;
}

Recording record(const Simulation& simulation, Vehicle vehicle) {
  Recording recording;
  recording.setup.vehicle = vehicle;
  recording.setup.gpsDelay = simulation.gps.delay;
  tools::Simulator simulator(simulation);
  double before = -1 / simulation.rate;
  for (tools::Row row; simulator.next(row);) {
    Sample sample = sampleOf(row);
    sample.dt = sample.time - std::exchange(before, sample.time);
    recording.samples.push_back(sample);
  }
  return recording;
}

void feed(AnyFilter& filter, const Sample& sample) {
  filter.update(sample.rate, sample.force, sample.dt);
  feedReferences(filter, sample);
}

void feedReferences(AnyFilter& filter, const Sample& sample) {
  constexpr double headingAccuracy = 2 * degree;
  if (sample.field) {
    filter.updateMagnetometer(*sample.field);
  }
  if (sample.gps) {
    filter.updateGpsVelocity(*sample.gps);
  }
  if (sample.airspeed) {
    filter.updateAirspeed(*sample.airspeed);
  }
  if (sample.wheelSpeed) {
    filter.updateWheelSpeed(*sample.wheelSpeed);
  }
  if (sample.heading) {
    filter.updateHeading(*sample.heading, headingAccuracy);
  }
}

std::ostream& operator<<(std::ostream& stream, const Peak& peak) {
  stream << peak.value;
  return peak.time ? stream << " at " << *peak.time << " s" : stream;
}

Trace::Trace(AnyFilter& filter, const Recording& recording) {
  steps_.reserve(recording.samples.size());
  for (const Sample& sample : recording.samples) {
    feed(filter, sample);
    const Quaternion<double> estimate = filter.quaternion();
    steps_.push_back(
        {sample.time, estimate, quotient(estimate, sample.truth), filter.status(), filter.uncertainty()});
  }
  last_ = filter.outputs();
}

Peak Trace::worst(Part part, double from, double to) const {
  return greatest(from, to, [&](std::size_t i) { return angleBetween(steps_[i].error, {}, part); });
}

double Trace::at(Part part, double time) const {
  return angleBetween(steps_.at(indexAt(time)).error, {}, part);
}

Peak Trace::worstAgainst(const Trace& other, Part part, double from, double to) const {
  std::size_t twin = other.indexAt(from);
  return greatest(from, to, [&](std::size_t i) {
    while (twin < other.steps_.size() && other.steps_[twin].time < steps_[i].time - sameTime) {
      ++twin;
    }
    const bool shared = twin < other.steps_.size() && other.steps_[twin].time < steps_[i].time + sameTime;
    return shared ? angleBetween(steps_[i].estimate, other.steps_[twin].estimate, part) : -1;
  });
}

Peak Trace::largestJump(Part part, double from, double to) const {
  return greatest(from, to, [&](std::size_t i) {
    return i > 0 ? angleBetween(steps_[i].error, steps_[i - 1].error, part) : -1;
  });
}

Peak Trace::drift(Part part, double from, double to) const {
  const Quaternion<double> first = steps_.at(indexAt(from)).error;
  return greatest(from, to, [&](std::size_t i) { return angleBetween(steps_[i].error, first, part); });
}

double Trace::share(Flag flag, double from, double to) const {
  double count = 0;
  const double raised = greatest(from, to, [&, sum = 0.0](std::size_t i) mutable {
    ++count;
    return sum += steps_[i].status.has(flag) ? 1 : 0;
  });
  return raised / count;
}

double Trace::shareUnderstated(Part part, double from, double to) const {
  double count = 0;
  const double understated = greatest(from, to, [&, sum = 0.0](std::size_t i) mutable {
    ++count;
    const double stated = part == tilt ? steps_[i].uncertainty.x : steps_[i].uncertainty.y;
    return sum += angleBetween(steps_[i].error, {}, part) * degree > 2 * stated ? 1 : 0;
  });
  return understated / count;
}

Peak Trace::greatest(double from, double to, const std::function<double(std::size_t)>& measure) const {
  Peak most = -1;
  for (std::size_t i = indexAt(from), end = indexAt(to); i < end; ++i) {
    if (const double value = measure(i); value > most) {
      most = {value, steps_[i].time};
    }
  }
  if (most < 0) {
    throw std::out_of_range("there is no sample in the span");
  }
  return most;
}

std::size_t Trace::indexAt(double time) const { return firstFrom(steps_, time); }

double norm(const Vector& v) { return std::sqrt(dot(v, v)); }

double distanceFromRotation(const Matrix3<double>& matrix) {
  const auto& [x, y, z] = matrix;
  if (!(dot(cross(x, y), z) > 0)) {
    return forever;
  }
  return std::max({std::abs(dot(x, x) - 1), std::abs(dot(y, y) - 1), std::abs(dot(z, z) - 1),
                   std::abs(dot(x, y)), std::abs(dot(y, z)), std::abs(dot(z, x))});
}

double angleBetween(const Quaternion<double>& a, const Quaternion<double>& b, Part part) {
  const bool isAttitude = a.w * a.w + a.x * a.x + a.y * a.y + a.z * a.z > 0.5;
  const double angle = tools::attitudeError(a, b).*part;
  return isAttitude && angle >= 0 ? angle : forever;
}

}  // namespace dcm::test
