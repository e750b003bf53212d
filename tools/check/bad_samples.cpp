#include "check/bad_samples.hpp"

#include <fmt/format.h>

#include <cmath>

#include "check/vectors.hpp"

namespace dcm::tools {

void SampleSurvey::sift(Row& row) {
  constexpr double absurdField = 1e9;  // The filter leaves out what is beyond these.
  constexpr double absurdSpeed = 520;
  constexpr double absurdAngle = 7.9;
  const auto count = [](Tally& tally, const std::optional<double>& size, double limit) {
    (std::abs(size.value_or(0)) < limit ? tally.good : tally.bad) += size ? 1 : 0;
  };
  count(aids_[0], row.gpsVelocity ? std::optional(magnitude(vectorOf(*row.gpsVelocity))) : std::nullopt,
        absurdSpeed);
  count(aids_[1], row.airspeed, absurdSpeed);
  count(aids_[2], row.wheelSpeed, absurdSpeed);
  count(aids_[3], row.heading, absurdAngle);
  for (std::size_t sensor = 0; sensor < sensorCount; ++sensor) {
    std::optional<Triple>& sample = row.*sensorColumns[sensor].reading;
    Tally& tally = tallies_[sensor];
    if (!sample) {
      continue;
    }
    const double size = magnitude(vectorOf(*sample));
    if (!(size < absurdField && (size > 0 || sensor == gyroIndex))) {
      ++tally.bad;
      sample.reset();
      continue;
    }
    ++tally.good;
    const double rounding = 1e-6 * size;
    tally.changes += *sample != tally.last ? 1 : 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double change = (*sample)[axis] - tally.last[axis];
      tally.reversals += change * tally.change[axis] < -rounding * rounding ? 1 : 0;
      tally.change[axis] = change;
    }
    tally.last = *sample;
  }
}

// White noise reverses each axis two times in three, so twice a sample; smooth motion a few times a second.
bool SampleSurvey::isNoisy(std::size_t sensor) const {
  const Tally& tally = tallies_[sensor];
  return tally.reversals * 4 > tally.changes && tally.reversals * 20 > tally.good;
}

void SampleSurvey::report(Notebook& notes) const {
  constexpr const char* aidNames[] = {"GPS velocity", "airspeed", "wheel speed", "external heading"};
  for (std::size_t aid = notes.fault(Topic::gpsVelocity) != nullptr ? 1 : 0; aid < aids_.size(); ++aid) {
    if (aids_[aid].bad > 9 * aids_[aid].good) {
      notes.add({Severity::fault, Topic::badSamples, fmt::format("The {} gives no readings.", aidNames[aid]),
                 "Its samples are not a number, or absurd in m/s or rad, and the filter leaves them out."});
    }
  }
  for (const std::string& sentence : notes.given.layout.leftOut) {
    notes.add({Severity::undecided, Topic::missingSensor, "A sensor in the log is not used.",
               "In it, " + sentence + "."});
  }
  for (std::size_t sensor = 0; sensor < sensorCount; ++sensor) {
    const Tally& tally = tallies_[sensor];
    const char* const name = sensorColumns[sensor].name;
    const std::string count = fmt::format("{} of its {} samples are {}not a number or absurd.", tally.bad,
                                          tally.bad + tally.good, sensor == gyroIndex ? "" : "all zeros, ");
    if (tally.bad > 9 * tally.good) {
      notes.add({Severity::fault, Topic::badSamples, fmt::format("The {} gives no readings.", name),
                 count + " Check its wiring and its address, and that the driver switches it on."});
    } else if (tally.bad > 0) {
      notes.add({Severity::remark, Topic::badSamples, fmt::format("The {} has bad samples.", name),
                 count + " The filter flags them and leaves them out."});
    } else if (tally.good == 0 && sensor != magnetometerIndex) {
      notes.add({Severity::fault, Topic::missingSensor, fmt::format("The log has no {}.", name),
                 "The filter needs a gyro and an accelerometer. If the log has its columns, name them with "
                 "--columns."});
    }
  }
}

}  // namespace dcm::tools
