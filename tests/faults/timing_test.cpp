// Faults of time: bad steps, jitter, gaps, rates and long runs.
#include <cmath>

#include "limits.hpp"

namespace dcm::test {
namespace {

/// Stamps every sample with a 32-bit counter, and takes the steps from the filter's clock.
Recording stamped(const Kind& kind, const Recording& recording, std::uint32_t firstStamp) {
  const auto clock = kind.make();
  return recording.changed(0, forever, [&](Sample& sample) {
    sample.dt = clock->clockStep(firstStamp + static_cast<std::uint32_t>(std::llround(sample.time * 1e6)));
  });
}

Recording withGap(Recording recording, double from, double length) {
  auto& samples = recording.samples;
  const auto next =
      samples.erase(samples.begin() + static_cast<std::ptrdiff_t>(recording.indexAt(from)),
                    samples.begin() + static_cast<std::ptrdiff_t>(recording.indexAt(from + length)));
  next->dt += length;
  return recording;
}

/// Loops ten seconds of wobbling at 1 kHz, stamped by a counter that first wraps after a minute.
void checkLongRun(const Kinds& kinds, double hours) {
  const Motion wobble = [](double t) {
    const double phase = 2 * pi * t / 10;
    return tools::Pose{eulerRotation(0.8 * std::sin(3 * phase), 0.6 * std::sin(2 * phase), phase)};
  };
  Simulation simulation = nineAxes(wobble, 10);
  simulation.rate = 1000;
  std::vector<Sample> loop = record(simulation).samples;
  loop.resize(10000);

  for (const Kind& kind : kinds) {
    const auto filter = kind.make();
    std::uint32_t stamp = 0U - 60000000U;
    double skew = 0;
    double error = 0;
    std::uint32_t flags = 0;
    for (int lap = 0; lap < hours * 360; ++lap) {
      for (Sample& sample : loop) {
        sample.dt = filter->clockStep(stamp += 1000);
        feed(*filter, sample);
        flags |= lap >= 3 ? filter->status().bits() : 0;
      }
      const Outputs now = filter->outputs();
      skew = std::max(skew, distanceFromRotation(now.matrix));
      error = std::max(error, lap >= 12 ? angleBetween(now.quaternion, loop.back().truth) : 0);
    }
    INFO(kind.name);
    CHECK(skew <= std::max(4 * kind.precision, kind.isPublished() ? 1e-7 : 1e-9));
    CHECK(error <= (kind.isPublished() ? 5 : 2));
    CHECK(flags == 0);
  }
}

TEST_CASE("A step of zero or less moves nothing, and is reported", "[time]") {
  const Recording recording = record(nineAxes(motions::handheld(), 8));
  for (const Kind& kind : everyPreset()) {
    const auto filter = kind.make();
    const Trace warmUp(*filter, recording);
    for (const double dt : {0.0, -0.0, -1e-6, -0.01, -4294.967, -forever}) {
      INFO(kind.name << ", dt " << dt);
      filter->update({1, -2, 3}, recording.samples.back().force, dt);
      CHECK(filter->status().has(Flag::badTimeStep));
      CHECK(angleBetween(filter->quaternion(), warmUp.last().quaternion) < 1e-9);
    }
  }
}

TEST_CASE("Repeated stamps cause no jump and no lasting harm", "[time]") {
  const Recording clean = record(nineAxes(motions::handheld(), 30));
  for (const Kind& kind : everyPreset()) {
    const Trace cleanRun(kind, stamped(kind, clean, 0));
    for (const int every : {2, 7, 100}) {
      // The device sends some of its samples twice.
      Recording repeats = clean;
      repeats.samples.clear();
      for (const Sample& sample : clean.samples) {
        const bool twice = std::lround(sample.time * 100) % every == 0 && sample.time < 15;
        repeats.samples.insert(repeats.samples.end(), twice ? 2 : 1, sample);
      }
      const Run run(kind, text("one sample in ", every, " twice"), stamped(kind, repeats, 0));
      run.checkReported(Flag::badTimeStep, 1, 15);
      run.checkAtMost("jump", run.largestJump(total, 2), jump);
      run.checkAtMost("from the clean run", run.worstAgainst(cleanRun, total, 25), 0.5);
    }
  }
}

TEST_CASE("A microsecond counter that wraps changes nothing", "[time]") {
  const Recording recording = record(nineAxes(motions::handheld(), 8));
  for (const Kind& kind : everyPreset()) {
    const Trace plain(kind, stamped(kind, recording, 0));
    for (const std::uint32_t first : {0U - 6000000U, 0U - 6000001U, 0xFFFFFFFFU, 0x80000000U - 6000000U}) {
      INFO(kind.name << ", first stamp " << first);
      CHECK(Trace(kind, stamped(kind, recording, first)).last().numbers() == plain.last().numbers());
    }
  }
}

TEST_CASE("Jitter of half a step causes no jump", "[time]") {
  for (const double rate : {50, 200, 1000}) {
    Simulation simulation = nineAxes(motions::handheld(), 20);
    simulation.rate = rate;
    const Recording steady = record(simulation);
    simulation.jitter = 0.5;
    for (const Run& run : runs(plainFilters(), text(rate, " Hz"), record(simulation))) {
      run.checkAtMost("jump", run.largestJump(total, 2), jump);
      run.checkAtMost("added error", run.worst(total, 2) - run.over(steady).worst(total, 2), 1);
    }
  }
}

TEST_CASE("Ten seconds after a gap, tilt is within 2 degrees and heading within 4", "[gap]") {
  const auto checkGap = [](const Kinds& kinds, const char* name, const Recording& clean, double from,
                           double length) {
    const double end = from + length;
    Recording recording = withGap(clean, from, length);
    recording.samples.resize(recording.indexAt(end + 25));
    for (const Run& run :
         runsOnNineAndSixAxes(kinds, text(name, ", ", length, " s lost at ", from), recording)) {
      run.checkReported(Flag::gap, end, end + 0.005);
      run.checkRecovery("tilt", tilt, end, 10, 2);
      if (run.hasCompass) {
        run.checkRecovery("heading", heading, end, 10, 4);
      }
    }
  };
  for (const auto& [name, motion] : handMotions()) {
    const Recording clean = record(nineAxes(motion, 65));
    for (const auto& [from, length] :
         {std::pair{20.0, 5.0}, {33.3, 5.0}, {24.0, 0.4}, {27.5, 0.9}, {15.0, 20.0}}) {
      checkGap(plainFilters(), name, clean, from, length);
    }
  }
  const Recording flight =
      record(onVehicle(motions::flying(circling(18, 30 * degree, 1)), 70), Vehicle::plane);
  checkGap(aidedFilters(), "circling", flight, 40, 5);
}

TEST_CASE("From 10 Hz to 8 kHz the result is within a degree of that at 200 Hz", "[rate]") {
  for (const auto& [name, motion] : handMotions()) {
    Simulation simulation = nineAxes(motion, 25);
    simulation.rate = 200;
    const Recording usual = record(simulation);
    for (const double rate : {10, 25, 50, 1000, 8000}) {
      simulation.rate = rate;
      const Recording recording = record(simulation);
      for (const Run& run : runs(plainFilters(), text(name, ", ", rate, " Hz, 9 axes"), recording)) {
        run.checkAtMost("total", run.worstAgainst(run.over(usual), total, 10), 1);
      }
      for (const Run& run :
           runs(plainFilters(), text(name, ", ", rate, " Hz, 6 axes"), recording.withoutMagnetometer())) {
        run.checkAtMost("tilt", run.worstAgainst(run.over(usual.withoutMagnetometer()), tilt, 10), 1);
      }
    }
  }
}

TEST_CASE("A slow or silent magnetometer changes the result by under a degree", "[rate]") {
  for (const auto& [name, motion] : handMotions()) {
    Simulation simulation = nineAxes(motion, 130);
    simulation.rate = simulation.magnetometer.rate = 200;
    const Recording usual = record(simulation);
    const auto check = [](const Run& run, const Trace& at200) {
      run.checkAtMost("total", run.worstAgainst(at200, total, 20), 1);
    };
    for (const int every : {4, 25, 100}) {
      const Recording slow = usual.changed(0, forever, [&](Sample& sample) {
        if (std::lround(sample.time * 200) % every != 0) {
          sample.field.reset();
        }
      });
      for (const Run& run : runs(plainFilters(), text(name, ", at ", 200 / every, " Hz"), slow)) {
        check(run, run.over(usual));
      }
    }
    for (const Run& run :
         runs(plainFilters(), text(name, ", silent for a minute"), usual.withoutMagnetometer(60, 120))) {
      check(run, run.over(usual));
    }
  }
}

TEST_CASE("Five minutes at 1 kHz leave a rotation, and the right one", "[long]") {
  checkLongRun(everyPreset(), 5.0 / 60);
}

TEST_CASE("A day at 1 kHz leaves a rotation, and the right one", "[.day]") {
  checkLongRun(plainFilters(), 24);
}

}  // namespace
}  // namespace dcm::test
