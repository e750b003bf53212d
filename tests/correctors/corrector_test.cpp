// The laws that every corrector keeps, in every preset and scalar that has it. Eigen makes the readings.
#include "estimator/harness/oracle.hpp"
#include "estimator/harness/spread.hpp"
#include "support/catch.hpp"

namespace dcm::test {
namespace {

constexpr double step = 0.02;  // s

/// A vehicle that goes straight on, and one sensor that says so.
struct Reference {
  const char* name;
  Part corrects;
  Vehicle vehicle;
  bool (*isIn)(const Kind&);
  void (*report)(Sample&, const Matrix3d& attitude);
};

bool always(const Kind& /*kind*/) { return true; }
bool isAided(const Kind& kind) { return kind.aided; }

const std::vector<Reference> references{
    {"accelerometer", tilt, Vehicle::free, always, [](Sample& /*sample*/, const Matrix3d& /*attitude*/) {}},
    {"airspeed", tilt, Vehicle::plane, isAided,
     [](Sample& sample, const Matrix3d& /*attitude*/) { sample.airspeed = 15; }},
    {"wheel speed", tilt, Vehicle::car, isAided,
     [](Sample& sample, const Matrix3d& /*attitude*/) { sample.wheelSpeed = 15; }},
    {"GPS on a copter", tilt, Vehicle::free, isAided,
     [](Sample& sample, const Matrix3d& /*attitude*/) { sample.gps = Vector(3, -8, 1); }},
    {"GPS on a car", heading, Vehicle::car, isAided,
     [](Sample& sample, const Matrix3d& attitude) { sample.gps = ours(attitude * Vector3d(15, 0, 0)); }},
    {"magnetometer", heading, Vehicle::free, always,
     [](Sample& sample, const Matrix3d& attitude) {
       sample.field = ours(attitude.transpose() * Vector3d(20, 0, 44));
     }},
    {"external heading", heading, Vehicle::free, [](const Kind& kind) { return kind.takesHeading(); },
     [](Sample& sample, const Matrix3d& attitude) {
       sample.heading = std::atan2(attitude(1, 0), attitude(0, 0));
     }}};

Quaternion<double> quaternionOf(const Matrix3d& attitude) {
  const Eigen::Quaterniond q(attitude);
  return {q.w(), q.x(), q.y(), q.z()};
}

/// The reference reports in one sample out of `every`.
Recording steady(const Reference& reference, const Matrix3d& attitude, double duration, int every = 5) {
  Sample quiet;
  quiet.dt = step;
  quiet.force = ours(attitude.transpose() * Vector3d(0, 0, -gravity));
  quiet.truth = quaternionOf(attitude);
  Sample reporting = quiet;
  reference.report(reporting, attitude);

  Recording recording;
  recording.setup.vehicle = reference.vehicle;
  for (int i = 0; i * step < duration; ++i) {
    recording.samples.push_back(i % every == 0 ? reporting : quiet);
    recording.samples.back().time = i * step;
  }
  return recording;
}

/// Runs from an estimate that is off by `error`, about the earth's axes.
Trace runFrom(const Kind& kind, const Recording& recording, const Matrix3d& attitude, const Vector3d& error) {
  const auto filter = kind.make(recording.setup);
  filter->setAttitude(quaternionOf(turnedBy(error) * attitude));
  return {*filter, recording};
}

/// Calls `check(reference, kind, attitude)`. No nose is steep enough to have no heading.
template <class Check>
void forEveryReference(Check check) {
  for (const Reference& reference : references) {
    for (const Vector3d& turn : {Vector3d(0, 0, 0), Vector3d(0.2, -0.15, 3), Vector3d(2.4, -1.2, 0.3)}) {
      for (const Kind& kind : everyPreset()) {
        const bool isOnItsRoof = reference.vehicle == Vehicle::car && turnedBy(turn)(2, 2) < 0.8;
        if (reference.isIn(kind) && !isOnItsRoof) {
          INFO(reference.name << ", turned by " << turn.x() << ' ' << turn.y() << ' ' << turn.z());
          INFO(kind.name);
          check(reference, kind, turnedBy(turn));
        }
      }
    }
  }
}

/// Degrees. Fixed16 holds a force to 1/64 m/s², and passes over a turn of less than its last bit a step.
double floorOf(const Kind& kind) { return kind.precision > 1e-4 ? 0.5 : 0.01; }

/// To a speed sensor alone a wrong bank looks like a slow turn, so it is given an error of pitch.
Vector3d errorFor(const Reference& reference, const Matrix3d& attitude, double size) {
  const Vector3d pitchAxis = Vector3d::UnitZ().cross(attitude.col(0)).normalized();
  const Vector3d tiltAxis = reference.vehicle == Vehicle::free ? Vector3d(0.6, -0.8, 0) : pitchAxis;
  return (reference.corrects == tilt ? tiltAxis : Vector3d(0, 0, 1)) * (size * degree);
}

TEST_CASE("A reference that agrees with the estimate leaves it alone") {
  forEveryReference([](const Reference& reference, const Kind& kind, const Matrix3d& attitude) {
    // A vehicle's speeds across its nose start as unknown, and move the estimate while they settle.
    const double settling = reference.vehicle == Vehicle::free ? 0 : 1;
    CHECK(runFrom(kind, steady(reference, attitude, 20), attitude, Vector3d::Zero()).worst(total, 0) <
          settling + floorOf(kind));
  });
}

TEST_CASE("A reference takes out an error of either sign in what it sees") {
  forEveryReference([](const Reference& reference, const Kind& kind, const Matrix3d& attitude) {
    const Recording recording = steady(reference, attitude, 90);
    for (const double size : {4, -4}) {
      const Trace trace = runFrom(kind, recording, attitude, errorFor(reference, attitude, size));
      CHECK(trace.worst(reference.corrects, 0) < 4.1 + floorOf(kind));  // it does not grow to speak of
      // On a straight course a velocity cannot tell a tilt from an offset of the accelerometer. A set
      // attitude and a cheap part are about as doubtful as each other, so half may stay.
      const double left = reference.corrects == tilt && reference.isIn == isAided ? 2 : 0.4;
      CHECK(trace.worst(reference.corrects, 85) < left + floorOf(kind));
    }
  });
}

TEST_CASE("A heading reference leaves tilt alone, and a tilt reference leaves heading alone") {
  forEveryReference([](const Reference& reference, const Kind& kind, const Matrix3d& attitude) {
    if (reference.vehicle != Vehicle::free) {
      return;  // a velocity along the nose depends on both
    }
    const Trace trace =
        runFrom(kind, steady(reference, attitude, 20), attitude, errorFor(reference, attitude, 4));
    CHECK(trace.worst(reference.corrects == tilt ? heading : tilt, 0) < 0.1 + floorOf(kind));
  });
}

TEST_CASE("The first report of a heading reference sets the heading outright") {
  forEveryReference([](const Reference& reference, const Kind& kind, const Matrix3d& attitude) {
    if (reference.corrects == heading) {
      CHECK(Trace(kind, steady(reference, attitude, 6)).worst(total, 2) < 1);
    }
  });
}

TEST_CASE("How often a reference reports hardly changes how hard it pulls") {
  forEveryReference([](const Reference& reference, const Kind& kind, const Matrix3d& attitude) {
    const Vector3d error = errorFor(reference, attitude, 4);
    const Trace often = runFrom(kind, steady(reference, attitude, 30, 1), attitude, error);
    const Trace seldom = runFrom(kind, steady(reference, attitude, 30, 10), attitude, error);
    // Rest begins when the compass has shown the bias, and for a while it matters who is first.
    CHECK(often.worstAgainst(seldom, total, 20) < 1);
  });
}

TEST_CASE("The magnetometer may come in any unit") {
  const Recording microtesla = record(nineAxes(motions::handheld(), 15));
  for (const Kind& kind : everyPreset()) {
    const Trace expected(kind, microtesla);
    for (const double scale : {1e-6, 0.01, 1000.0}) {
      if (scale < 0.01 && kind.isFixedPoint) {
        continue;  // a field in tesla is below its last bit
      }
      const Recording scaled = microtesla.changed(0, forever, [&](Sample& sample) {
        sample.field = sample.field ? std::optional(*sample.field * scale) : std::nullopt;
      });
      INFO("times " << scale);
      INFO(kind.name);
      CHECK(Trace(kind, scaled).worstAgainst(expected, total, 0) < 0.05 + floorOf(kind));
    }
  }
}

TEST_CASE("GPS as course and speed does what its velocity does") {
  const Recording drive =
      record(onVehicle(motions::driving({{3, 0}, {9, 12}}, {{12, 0}, {14, 0.3}}, 2), 40), Vehicle::car)
          .withoutMagnetometer()
          .changed(0, forever, [](Sample& sample) {
            sample.gps = sample.gps ? std::optional(Vector(sample.gps->x, sample.gps->y, 0)) : std::nullopt;
          });
  for (const Kind& kind : everyPreset()) {
    const auto filter = kind.make(drive.setup);
    for (Sample sample : drive.samples) {
      const std::optional<Vector> fix = std::exchange(sample.gps, std::nullopt);
      feed(*filter, sample);
      if (fix) {
        filter->updateGpsCourse(std::fmod(std::atan2(fix->y, fix->x) + 2 * pi, 2 * pi), norm(*fix));
      }
    }
    INFO(kind.name);
    // A course says nothing of the climb.
    CHECK(angleBetween(filter->quaternion(), Trace(kind, drive).last().quaternion) < 0.1 + floorOf(kind));
  }
}

TEST_CASE("An accelerometer at a rate of its own does nearly what one in every sample does") {
  Simulation simulation = nineAxes(motions::handheld(), 40);
  simulation.rate = 400;
  const Recording recording = record(simulation);
  for (const Kind& kind : everyPreset()) {
    const auto filter = kind.make();
    for (std::size_t i = 0; i < recording.samples.size(); ++i) {
      const Sample& sample = recording.samples[i];
      if (i % 4 == 0) {
        filter->updateAccelerometer(sample.force);
      }
      filter->updateGyro(sample.rate, sample.dt);
    }
    INFO(kind.name);
    CHECK(angleBetween(filter->quaternion(), Trace(kind, recording.withoutMagnetometer()).last().quaternion,
                       tilt) < 1);
  }
}

}  // namespace
}  // namespace dcm::test
