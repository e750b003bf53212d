#include <dcm/dcm.hpp>

#include "estimator/harness/spread.hpp"
#include "support/catch.hpp"

namespace dcm::test {
namespace {

Quaternion<double> product(const Quaternion<double>& a, const Quaternion<double>& b) {
  const Vector u(a.x, a.y, a.z);
  const Vector v(b.x, b.y, b.z);
  const Vector w = v * a.w + u * b.w + cross(u, v);
  return {a.w * b.w - dot(u, v), w.x, w.y, w.z};
}

/// The root mean square error from 10 s on, when each `correct` comes so many samples after it is due.
double errorWithLateCorrections(const Kind& kind, const Recording& recording, int lateness) {
  const auto filter = kind.make(recording.setup);
  double squares = 0;
  double count = 0;
  int waited = 0;
  for (const Sample& sample : recording.samples) {
    if (filter->integrate(sample.rate, sample.force, sample.dt) && waited++ == lateness) {
      filter->correct();
      waited = 0;
    }
    feedReferences(*filter, sample);
    if (sample.time > 10) {
      squares += std::pow(angleBetween(filter->quaternion(), sample.truth), 2);
      ++count;
    }
  }
  return std::sqrt(squares / count);
}

TEST_CASE("A correction that comes almost a period late costs under 2 % of accuracy") {
  for (const Kind& kind : plainFilters()) {
    double prompt = 0;
    double late = 0;
    for (int variant = 0; variant < 12; ++variant) {
      const Motion motion = handMotions()[static_cast<std::size_t>(variant % 3)].value;
      const Recording recording = record(nineAxes(motion, 60, variant));
      prompt += errorWithLateCorrections(kind, recording, 0);
      late += errorWithLateCorrections(kind, recording, 8);
    }
    INFO(kind.name);
    CHECK(late < prompt * 1.02);
  }
}

TEST_CASE("No turn is lost while the corrections stay away") {
  const Recording recording = record(flawless(motions::handheld(), 30));
  for (const Kind& kind : plainFilters()) {
    const auto filter = kind.make();
    double worst = 0;
    for (const Sample& sample : recording.samples) {
      filter->integrate(sample.rate, sample.force, sample.dt);
      feedReferences(*filter, sample);
      if (sample.time < 15 || sample.time > 20) {
        filter->correct();
      }
      worst = sample.time < 15 ? 0 : std::max(worst, angleBetween(filter->quaternion(), sample.truth));
    }
    INFO(kind.name);
    CHECK(worst < 2);
  }
}

TEST_CASE("The output turns no more than 20 degrees a second beyond the gyro, unless it counts a reset") {
  const auto upset = [](Sample& sample) { sample.rate.x += 2; };
  const Recording flight =
      record(onVehicle(motions::flying(circling(16, 30 * degree, 1)), 60), Vehicle::plane)
          .changed(30, 30.2, upset);
  const Recording hand = record(nineAxes(motions::handheld(), 60)).changed(30, 30.2, upset);
  for (const Recording& recording :
       {flight, flight.withoutMagnetometer(), hand, hand.withoutMagnetometer()}) {
    for (const Kind& kind : aidedFilters()) {
      const auto filter = kind.make(recording.setup);
      double fastest = 0;
      for (const Sample& sample : recording.samples) {
        const Outputs before = filter->outputs();
        const std::uint8_t resets = filter->resetCount();
        feed(*filter, sample);
        if (sample.time > 0.1 && filter->resetCount() == resets) {
          const Vector half = (sample.rate - before.gyroBias) * (sample.dt / 2);
          const Vector axis = half * (std::sin(norm(half)) / norm(half));
          const Quaternion<double> step{std::cos(norm(half)), axis.x, axis.y, axis.z};
          const Quaternion<double> expected = product(before.quaternion, step);
          fastest = std::max(fastest, angleBetween(filter->quaternion(), expected) / sample.dt);
        }
      }
      INFO(kind.name);
      CHECK(fastest <= 20);
    }
  }
}

TEST_CASE("A batch with one time stamp, and increments, give what single samples give") {
  constexpr std::size_t size = 8;
  const Recording recording = record(nineAxes(motions::handheld(), 20));
  LightFilter<float> single;
  LightFilter<float> batched;
  LightFilter<float> incremental;
  Clock<float> clock;
  clock.step(0);
  std::vector<ImuSample<float>> batch;
  std::uint32_t microseconds = 0;
  for (std::size_t i = 0; i < recording.samples.size() / size * size; ++i) {
    const ImuSample<float> sample{recording.samples[i].rate, recording.samples[i].force};
    single.update(sample.rate, sample.specificForce, 0.01F);
    incremental.update(fromIncrements<float>(sample.rate * 0.01F, sample.specificForce * 0.01F, 0.01F),
                       0.01F);
    microseconds += 10000;
    batch.push_back(sample);
    if (batch.size() == size) {
      batched.update(batch.data(), size, clock.step(microseconds, size));
      batch.clear();
    }
  }
  CHECK(angleBetween(batched.quaternion(), single.quaternion()) < 0.05);
  // An increment of velocity is in the axes of its start, which these samples are not.
  CHECK(angleBetween(incremental.quaternion(), single.quaternion()) < 0.3);
}

}  // namespace
}  // namespace dcm::test
