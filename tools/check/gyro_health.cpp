// What spoils a gyro's readings whatever their unit: a bias, and samples too far apart for the motion.
#include <fmt/format.h>

#include <dcm/sensors/units.hpp>

#include "check/steps.hpp"

namespace dcm::tools {

void checkGyroBias(const Recording& recording, const Vector& bias, const CalibrationFit& atRest,
                   Notebook& notes) {
  constexpr double notable = 3;         // deg/s
  constexpr double harmful = 20;        // deg/s; a steady turn that adds so little force is slower
  constexpr double steepestTurn = 1.1;  // g
  // A turn about anything but the vertical would move the force, and one about that may be real.
  std::vector<double> across;
  const double toGravities =
      notes.wanted.layout.accelerometer.unit / notes.given.layout.accelerometer.unit / units::g;
  const std::vector<Rest> rests = restsOf(recording);
  for (const Rest& rest : rests) {
    if (magnitude(rest.force) * toGravities < steepestTurn) {
      across.push_back(magnitude(cross(rest.rate + bias, direction(rest.force))) / units::degreePerSecond);
    }
  }
  if (const double size = median(across); size > harmful && across.size() > 2) {
    notes.add(
        {Severity::fault, Topic::gyroBias, fmt::format("The gyro has a bias of {:.0f} deg/s or more.", size),
         "It reads that while the accelerometer lies still, which is more than a filter learns quickly. "
         "Calibrate the gyro at rest, and make sure that nothing moved while the device last did so."});
  } else if (const double fitted = magnitude(atRest.correction.offset) / units::degreePerSecond;
             fitted > notable) {
    notes.add({Severity::remark, Topic::gyroBias, fmt::format("The gyro reads {:.1f} deg/s at rest.", fitted),
               "The default filter learns that bias, but starts better without it. dcm calibrate gives the "
               "correction."});
  }
}

// What a sample does not share with its neighbours happened between samples too, unseen, and adds up as a
// random walk.
void checkSampling(const Recording& recording, double step, Notebook& notes) {
  constexpr double longestSafeStep = 0.03;  // s
  constexpr double harmfulWalk = 2.5;       // degrees in a second: several times a filter's usual error
  constexpr double liveliestShare = 0.1;
  const std::vector<Sample>& samples = recording.samples;
  std::vector<double> unseen;
  for (std::size_t i = 2; i < samples.size() && step > longestSafeStep; ++i) {
    if (!samples[i].afterGap && !samples[i - 1].afterGap) {
      unseen.push_back(magnitude(samples[i - 1].rate - (samples[i].rate + samples[i - 2].rate) * 0.5));
    }
  }
  const double walk = quantile(unseen, 1 - liveliestShare) * std::sqrt(step / 1.5) / units::degree;
  if (walk > harmfulWalk) {
    notes.add(
        {Severity::fault, Topic::timing,
         fmt::format("At {:.0f} Hz the log is too slow to follow this motion.", 1 / step),
         fmt::format("The gyro jumps so from sample to sample that the attitude can stray by {:.0f} degrees "
                     "in a second. No option cures that: log the IMU at 100 Hz or more.",
                     walk)});
  }
}

}  // namespace dcm::tools
