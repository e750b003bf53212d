#include "replay/learned_calibration.hpp"

#include <algorithm>
#include <cmath>

#include "replay/feed.hpp"
#include "replay/replay.hpp"
#include "simulation/rotations.hpp"

namespace dcm::tools {
namespace {

using LearnedVector = LearnedValues::Entry<Vector3<double>>;

/// A value counts as learned once its variance is half of what it was at the start.
bool isLearned(double uncertainty, double first) { return 2 * uncertainty * uncertainty < first * first; }

std::optional<double> ifLearned(const LearnedValues::Entry<double>& entry,
                                const LearnedValues::Entry<double>& first) {
  return entry.uncertainty && isLearned(*entry.uncertainty, first.uncertainty.value_or(0)) ? entry.value
                                                                                           : std::nullopt;
}

/// What the filter that learns everything says before its first row.
LearnedValues firstValues() {
  ReplayOptions options;
  options.filter = "full";
  return makeRunner(options)->update(Row()).learned.value_or(LearnedValues());
}

/// What undoes the gain of each axis, and leaves alone those that were not learned.
std::optional<Matrix3<double>> undoneGain(const LearnedVector& gain, const LearnedVector& first) {
  bool any = false;
  const auto undone = [&](double Vector3<double>::*axis) {
    if (!gain.value || !gain.uncertainty || !first.uncertainty ||
        !isLearned((*gain.uncertainty).*axis, first.uncertainty->x)) {
      return 1.0;
    }
    any = true;
    return 1 / (*gain.value).*axis;
  };
  const Matrix3<double> matrix({undone(&Vector3<double>::x), 0, 0}, {0, undone(&Vector3<double>::y), 0},
                               {0, 0, undone(&Vector3<double>::z)});
  return any ? std::optional(matrix) : std::nullopt;
}

/// A filter says by a flag whether it knows the hard iron. The smoother takes none off unless it does.
std::optional<Vector3<double>> hardIronOf(const ReplayOptions& options, const Estimate& estimate) {
  const auto iron = estimate.learned.value_or(LearnedValues()).hardIron;
  const bool isKnown = options.smooth ? iron.value && tripleOf(*iron.value) != Triple{}
                                      : iron.uncertainty && !std::isnan(iron.uncertainty->x) &&
                                            !estimate.status.has(Flag::compassUncalibrated);
  return isKnown ? iron.value : std::nullopt;
}

}  // namespace

LearnedCalibration learnedCalibration(const ReplayOptions& options, const Estimate& estimate) {
  LearnedCalibration result = {calibrationOf(options), {"gyro bias"}, {}};
  Calibration& calibration = result.calibration;
  const LearnedValues learned = estimate.learned.value_or(LearnedValues());
  const LearnedValues first = firstValues();
  const auto note = [&result](const char* name, bool isLearned) {
    (isLearned ? result.learned : result.unseen).emplace_back(name);
  };

  const Triple trim = options.trim.value_or(Triple{});
  const Matrix3<double> toVehicle = toMatrix(
      EulerAngles<double>{trim[0] * units::degree, trim[1] * units::degree, trim[2] * units::degree});
  const auto onBoard = [&](const Vector3<double>& v) {
    return toVehicle.transposed() * inBody(frameOf(options), v);
  };

  Correction gyro = withOffset(calibration.gyro.value_or(Correction()), onBoard(estimate.gyroBias));
  const auto undone = undoneGain(learned.gyroGain, first.gyroGain);
  if (undone) {
    gyro.gain = composed(turnedGain(*undone, toVehicle.transposed()), gyro.gain);
  }
  calibration.gyro = gyro;
  note("gyro gain", undone.has_value());

  const auto iron = hardIronOf(options, estimate);
  if (iron) {
    calibration.magnetometer = withOffset(calibration.magnetometer.value_or(Correction()), onBoard(*iron));
  }
  note("hard iron", iron.has_value());

  const auto keepLatency = [&](const char* name, std::optional<double> found, std::optional<double> given,
                               std::optional<double>& saved) {
    if (const std::optional<double> latency = found ? found : given) {
      saved = std::clamp(*latency, -largestLatency, largestLatency);
    }
    note(name, found.has_value());
  };
  keepLatency("accelerometer latency", ifLearned(learned.accelerometerLatency, first.accelerometerLatency),
              options.accelerometerLatency, calibration.accelerometerLatency);
  keepLatency("magnetometer latency", ifLearned(learned.magnetometerLatency, first.magnetometerLatency),
              options.magnetometerLatency, calibration.magnetometerLatency);

  const auto offset = ifLearned(learned.compassOffset, first.compassOffset);
  if (offset) {
    calibration.compassOffset =
        std::remainder(calibration.compassOffset.value_or(0) + *offset, 360 * units::degree);
  }
  note("compass offset", offset.has_value());
  return result;
}

}  // namespace dcm::tools
