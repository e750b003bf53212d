// In every preset a bad sample is left out and reported, and ten seconds later the result is within half a
// degree of the clean run's.
#include "limits.hpp"

namespace dcm::test {
namespace {

constexpr std::array<double, 5> badValues{notANumber, forever, -forever, 1e30, -3e9};

/// `spoil(sample, value, axis)` makes one sample bad. Each bad value gets a time of its own.
template <class Spoil>
void checkEveryBadValue(const Kinds& kinds, const std::string& name, const Recording& clean, Flag flag,
                        Spoil spoil) {
  for (const Kind& kind : kinds) {
    const Trace cleanRun(kind, clean);
    int axis = 0;
    for (const double value : badValues) {
      const double time = std::array{0.0, 7.0, 11.4, 16.2, 19.0}.at(axis);
      const Run run(
          kind, text(name, ", ", value, " at ", time, " s"),
          clean.changed(time, time + 0.005, [&](Sample& sample) { spoil(sample, value, axis % 3); }));
      run.checkReported(flag, time, time + 0.005);
      run.checkAtMost("share flagged after", run.share(flag, time + 1), 0);
      run.checkAtMost("from the clean run", run.worstAgainst(cleanRun, total, time + 10), 0.5);
      ++axis;
    }
  }
}

Vector withPart(Vector v, int axis, double value) {
  (axis == 0 ? v.x : axis == 1 ? v.y : v.z) = value;
  return v;
}

Kinds presetsThat(bool (*qualifies)(const Kind&)) {
  Kinds kinds;
  std::copy_if(everyPreset().begin(), everyPreset().end(), std::back_inserter(kinds), qualifies);
  return kinds;
}

const Recording& wavedAbout() {
  static const Recording recording = record(nineAxes(motions::handheld(), 30));
  return recording;
}

Recording flight() {
  Simulation simulation = onVehicle(motions::flying(circling(18, 30 * degree, 1)), 30);
  simulation.airspeed = sensors::airspeed();
  return record(simulation, Vehicle::plane);
}

TEST_CASE("A bad gyro sample does no lasting harm", "[sample]") {
  for (const auto& [axes, clean] : nineAndSixAxes(wavedAbout())) {
    const std::string name = text("gyro, ", axes);
    checkEveryBadValue(everyPreset(), name, clean, Flag::badGyro, [](Sample& sample, double value, int axis) {
      sample.rate = withPart(sample.rate, axis, value);
    });
  }
}

TEST_CASE("A bad accelerometer sample does no lasting harm", "[sample]") {
  for (const auto& [axes, clean] : nineAndSixAxes(wavedAbout())) {
    const std::string name = text("accelerometer, ", axes);
    checkEveryBadValue(
        everyPreset(), name, clean, Flag::badAccelerometer,
        [](Sample& sample, double value, int axis) { sample.force = withPart(sample.force, axis, value); });
  }
}

TEST_CASE("A bad magnetometer sample does no lasting harm", "[sample]") {
  checkEveryBadValue(everyPreset(), "magnetometer", wavedAbout(), Flag::badMagnetometer,
                     [](Sample& sample, double value, int axis) {
                       sample.field = withPart({20, 0, 44}, axis, value);
                     });
}

TEST_CASE("A bad fix, speed or heading does no lasting harm", "[sample]") {
  const Kinds aided = presetsThat([](const Kind& kind) { return kind.aided; });
  checkEveryBadValue(aided, "GPS", flight(), Flag::badGps,
                     [](Sample& sample, double value, int axis) { sample.gps = withPart({}, axis, value); });
  checkEveryBadValue(aided, "airspeed", flight(), Flag::badSpeed,
                     [](Sample& sample, double value, int /*axis*/) { sample.airspeed = value; });

  Simulation drive = onVehicle(motions::driving({{3, 0}, {9, 12}}, {{12, 0}, {14, 0.2}}), 30);
  drive.wheelSpeed = sensors::wheelSpeed();
  checkEveryBadValue(aided, "wheel speed", record(drive, Vehicle::car), Flag::badSpeed,
                     [](Sample& sample, double value, int /*axis*/) { sample.wheelSpeed = value; });

  const Recording guided = wavedAbout().withoutMagnetometer().changed(
      0, forever, [](Sample& sample) { sample.heading = toEuler(toMatrix(sample.truth)).yaw; });
  checkEveryBadValue(aidedFilters(), "heading", guided, Flag::badHeading,
                     [](Sample& sample, double value, int /*axis*/) { sample.heading = value; });
}

TEST_CASE("A bad time step does no lasting harm", "[sample]") {
  for (const auto& [axes, clean] : nineAndSixAxes(wavedAbout())) {
    const std::string name = text("time step, ", axes);
    for (const Kind& kind : everyPreset()) {
      const Trace cleanRun(kind, clean);
      for (const double dt : badValues) {
        // It comes on top of the good ones: time that is truly lost is a gap.
        Recording faulty = clean;
        const std::size_t index = faulty.indexAt(12);
        Sample extra = faulty.samples[index];
        extra.dt = dt;
        faulty.samples.insert(faulty.samples.begin() + static_cast<std::ptrdiff_t>(index), extra);
        const Run run(kind, text(name, ", ", dt), faulty);
        if (dt == 1e30 && kind.isFixedPoint) {
          // Fixed point holds no step above 2 s, so to it a long one is a gap.
          run.checkReported(Flag::gap, 12, 12.005);
          run.checkAtMost("tilt from the clean run", run.worstAgainst(cleanRun, tilt, 22), 2);
        } else {
          run.checkReported(Flag::badTimeStep, 12, 12.005);
          run.checkAtMost("from the clean run", run.worstAgainst(cleanRun, total, 22), 0.5);
        }
      }
    }
  }
}

TEST_CASE("An accelerometer or a magnetometer that reads zero does no lasting harm", "[sample]") {
  for (const double length : {0.01, 0.1, 0.5}) {
    const double end = 12 + length;
    const auto checkZero = [&](const std::string& name, const Recording& clean, Flag flag,
                               void (*zero)(Sample&)) {
      for (const Run& run :
           runs(everyPreset(), text(name, ", for ", length, " s"), clean.changed(12, end, zero))) {
        run.checkReported(flag, 12, end);
        run.checkAtMost("from the clean run", run.worstAgainst(run.over(clean), total, end + 10), 0.5);
      }
    };
    for (const auto& [axes, clean] : nineAndSixAxes(wavedAbout())) {
      const std::string name = text("accelerometer, ", axes);
      checkZero(name, clean, Flag::badAccelerometer, [](Sample& sample) { sample.force = {}; });
    }
    checkZero("magnetometer", wavedAbout(), Flag::badMagnetometer,
              [](Sample& sample) { sample.field = Vector(); });
  }
}

TEST_CASE("A magnetometer sample a thousand times too strong does no lasting harm", "[sample]") {
  for (const double time : {0.0, 0.5, 12.0}) {
    const Recording faulty = wavedAbout().changed(time, time + 0.1, [first = true](Sample& sample) mutable {
      if (sample.field && std::exchange(first, false)) {
        sample.field = Vector(-32768, 32767, 4912);
      }
    });
    for (const Run& run : runs(plainFilters(), text("spike at ", time, " s"), faulty)) {
      run.checkAtMost("from the clean run", run.worstAgainst(run.over(wavedAbout()), total, time + 10), 0.5);
    }
  }
}

}  // namespace
}  // namespace dcm::test
