#include "log/native/frames.hpp"

#include <cmath>
#include <numeric>

#include "log/rotation.hpp"
#include "log/text.hpp"
#include "log/units.hpp"

namespace dcm::tools::native {
namespace {

constexpr double turnInterval = 1;  // s: long beside a receiver's delay and its noise
constexpr double leastSpeed = 1;    // m/s, for a course
constexpr double leastTurn = 0.3;   // rad, as the root of the sum of squares
constexpr double clearCorrelation = 0.8;
constexpr double greatestSlip = 0.1;  // of a vehicle that moves along its nose: sideways over forward

double finiteOrZero(double value) { return std::isfinite(value) ? value : 0; }

bool isNamedDownward(const Stream& stream) {
  return endsWith(stream.frame, "_ned") || endsWith(stream.frame, "_frd") || stream.frame == "ned" ||
         endsWith(stream.name, "_ned");
}

void addVelocity(const Triple& v, double time, double heading, AxisEvidence& evidence) {
  evidence.squareAlongX += v[0] * v[0];
  evidence.squareAlongY += v[1] * v[1];
  const double interval = std::abs(time - evidence.lastTime);
  if (interval < turnInterval) {
    return;
  }
  const Triple& u = evidence.lastVelocity;
  if (interval < 3 * turnInterval && std::min(std::hypot(u[0], u[1]), std::hypot(v[0], v[1])) > leastSpeed) {
    const double course = std::atan2(u[0] * v[1] - u[1] * v[0], u[0] * v[0] + u[1] * v[1]);
    const double turn = heading - evidence.lastHeading;
    evidence.courseByHeading += course * turn;
    evidence.squareCourse += course * course;
    evidence.squareHeading += turn * turn;
  }
  evidence.lastVelocity = v;
  evidence.lastTime = time;
  evidence.lastHeading = heading;
}

}  // namespace

void AxisWitness::add(const Sample& sample) {
  const Row& row = sample.row;
  AxisEvidence& evidence = sample.stream->census.evidence;
  if (row.gpsVelocity) {
    addVelocity(*row.gpsVelocity, sample.recorded, heading_, evidence);
  }
  if (!row.accelerometer || !row.gyro) {
    return;
  }
  const Triple& f = *row.accelerometer;
  evidence.alongZ += finiteOrZero(f[2]) / standardGravity;
  evidence.upward += row.reference ? finiteOrZero(rotated(*row.reference, f)[2]) / standardGravity : 0;
  if (imu_ == sample.stream && std::abs(sample.recorded - time_) < turnInterval) {
    const double aboutUp = std::inner_product(f.begin(), f.end(), row.gyro->begin(), 0.0) / standardGravity;
    heading_ += finiteOrZero(aboutUp * (sample.recorded - time_));
  }
  imu_ = imu_ == nullptr ? sample.stream : imu_;
  time_ = imu_ == sample.stream ? sample.recorded : time_;
}

// However the IMU is mounted, its own attitude turns its force up. Without one, a name has to say so too.
bool hasZDown(const Stream& imu) {
  const Census& census = imu.census;
  const auto attitudes = static_cast<double>(census.present[Part::attitude]);
  return attitudes > 0 ? census.evidence.upward < -attitudes / 2
                       : isNamedDownward(imu) && census.evidence.alongZ < 0;
}

// A course turns with the body: anticlockwise about z if that is up, and clockwise if it is down.
VelocityAxes axesOf(const Stream& velocity, const Stream& imu) {
  const AxisEvidence& evidence = velocity.census.evidence;
  const bool hasTurned = std::min(evidence.squareCourse, evidence.squareHeading) > leastTurn * leastTurn;
  if (hasTurned && std::abs(evidence.courseByHeading) >
                       clearCorrelation * std::sqrt(evidence.squareCourse * evidence.squareHeading)) {
    return evidence.courseByHeading > 0 ? VelocityAxes::eastNorthUp : VelocityAxes::northEastDown;
  }
  if (evidence.squareAlongY < greatestSlip * greatestSlip * evidence.squareAlongX) {
    return VelocityAxes::body;
  }
  return (isNamedDownward(velocity) || hasZDown(imu)) ? VelocityAxes::northEastDown
                                                      : VelocityAxes::eastNorthUp;
}

}  // namespace dcm::tools::native
