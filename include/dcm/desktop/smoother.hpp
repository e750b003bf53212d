// The attitude through a whole log, from what came both before and after each sample. Needs C++17 and Eigen.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "smoother/recording.hpp"
#include "smoother/solution.hpp"

namespace dcm {

/// The estimate at one gyro sample. Each member means what `Filter`'s function of that name does.
struct SmoothedSample {
  Quaternion<double> quaternion;
  Vector3<double> gyroBias;
  Vector2<double> wind;
  double tiltUncertainty = 0;
  double headingUncertainty = 0;
  Status status;
  Vector3<double> hardIron;  ///< taken off the magnetometer's readings, in their unit and axes
};

/// Takes a log through the same calls as `Filter`, and then gives every sample the benefit of hindsight.
/// Time and memory grow in proportion to the log.
class Smoother {
  using Online = Filter<double, GpsVelocity, Airspeed, WheelSpeed, ExternalHeading, LeverArm>;

 public:
  using Settings = Online::Settings;

  Smoother() = default;
  explicit Smoother(const Settings& initial) : settings_(initial) {}

  /// They hold for the whole log: set them before the first sample.
  Settings& settings() { return settings_; }
  const Settings& settings() const { return settings_; }

  /// A known offset of the magnetometer, in its unit. Give it before the first sample. Returns false, and
  /// changes nothing, for one that makes no sense.
  bool setHardIron(const Vector3<double>& offset) {
    const bool isValid = isWithin(offset, largestField);
    if (isValid) {
      givenIron_ = offset;
      online_.setHardIron(offset);
    }
    return isValid;
  }

  void update(const Vector3<double>& rate, const Vector3<double>& specificForce, double dt) {
    updateAccelerometer(specificForce);
    updateGyro(rate, dt);
  }

  void updateAccelerometer(const Vector3<double>& specificForce) {
    applySettings();
    online_.updateAccelerometer(specificForce);
    if (accepted(Flag::badAccelerometer)) {
      recording_.addForce(toEigen(specificForce), online_.status().has(Flag::accelerometerSaturated));
    }
  }

  void updateGyro(const Vector3<double>& rate, double dt) {
    if (recording_.isDue()) {
      recording_.close(guess());
    }
    applySettings();
    online_.updateGyro(rate, dt);
    if (online_.status().has(Flag::gap) && size() > 0) {
      recording_.addGap(dt, guess());
    }
    rateIsBad_ = !isWithin(rate, largestRate);
    recording_.addRate(toEigen(rate), dt, verdicts());
  }

  void updateMagnetometer(const Vector3<double>& field) {
    applySettings();
    online_.updateMagnetometer(field);
    recording_.noteStatus(verdicts());
    if (isWithin(field, largestField) && !toEigen(field).isZero(0)) {
      recording_.addField(toEigen(field - givenIron()));
    }
  }

  void updateGpsVelocity(const Vector3<double>& velocity) {
    isAided_ = true;
    applySettings();
    online_.updateGpsVelocity(velocity);
    recording_.noteStatus(verdicts());
    // A fix that only surprised the filter gets a second hearing.
    if (isWithin(velocity, largestSpeed)) {
      recording_.addFix(toEigen(velocity), settings().gpsDelay);
    }
  }

  void updateGpsCourse(double courseOverGround, double groundSpeed) {
    const double speed =
        groundSpeed >= 0 && std::abs(courseOverGround) < largestAngle ? groundSpeed : std::nan("");
    updateGpsVelocity({speed * std::cos(courseOverGround), speed * std::sin(courseOverGround), 0});
  }

  void updateAirspeed(double airspeed) {
    isAided_ = true;
    applySettings();
    online_.updateAirspeed(airspeed);
    recording_.noteStatus(verdicts());
    if (accepted(Flag::badSpeed) && airspeed > detail::smoothing::tuning::leastAirspeed) {
      recording_.addSpeed(airspeed, Vehicle::plane);
    }
  }

  void updateWheelSpeed(double speed) {
    isAided_ = true;
    applySettings();
    online_.updateWheelSpeed(speed);
    recording_.noteStatus(verdicts());
    if (accepted(Flag::badSpeed)) {
      recording_.addSpeed(speed, Vehicle::car);
    }
  }

  void updateHeading(double compassHeading, double accuracy = 0.035) {
    applySettings();
    online_.updateHeading(compassHeading, accuracy);
    recording_.noteStatus(verdicts());
    if (accepted(Flag::badHeading)) {
      recording_.addHeading(compassHeading, accuracy);
    }
  }

  /// The calls of `update` and `updateGyro` so far, bad ones included.
  std::size_t size() const { return recording_.samples().size(); }

  /// Calls `visit(const SmoothedSample&)` for each of them, in order. More samples may be added afterwards.
  /// Until the first is ready, `poll` is called many times a second, and may throw to give up.
  template <class Visitor>
  void smooth(Visitor&& visit, const std::function<void()>& poll = {}) const {
    const std::function<void()> pollIfGiven = poll ? poll : [] {};
    const detail::smoothing::Solution solution(
        recording_, guess(), {settings().vehicle, settings().declination, givenIron_.has_value()},
        pollIfGiven);
    auto sample = recording_.samples().begin();
    for (std::size_t k = 0; k < recording_.intervals().size(); ++k) {
      const detail::smoothing::Interval& interval = recording_.intervals()[k];
      const detail::smoothing::Knot& start = solution.knot(k);
      const detail::smoothing::Knot& end = solution.knot(k + 1);
      const detail::smoothing::Conditions& conditions = solution.conditions(k);
      const detail::smoothing::Uncertainty uncertainty = solution.uncertainty(k);
      // The gyro gives the shape of the motion between two knots; what it leaves over is spread evenly.
      const Eigen::Vector3d leftOver = detail::smoothing::rotationVector(
          start.attitude.conjugate() * end.attitude * interval.turn.conjugate());

      SmoothedSample result;
      result.gyroBias = fromEigen(start.gyroBias());
      result.wind = {start.wind().x(), start.wind().y()};
      result.hardIron = fromEigen(conditions.hardIron) + givenIron();
      result.tiltUncertainty = uncertainty.tilt;
      result.headingUncertainty = uncertainty.heading;
      for (std::size_t i = 0; i < interval.sampleCount; ++i, ++sample) {
        const Eigen::Quaterniond share =
            detail::smoothing::rotation(leftOver * (static_cast<double>(sample->time) / interval.span()));
        result.quaternion = inUsersFrame(start.attitude * share * sample->turn.cast<double>());
        result.status = withHindsight(sample->status, conditions);
        result.status.set(Flag::compassUncalibrated, solution.isUncalibrated(k));
        visit(static_cast<const SmoothedSample&>(result));
      }
    }
  }

  std::vector<SmoothedSample> smooth() const {
    std::vector<SmoothedSample> all;
    all.reserve(size());
    smooth([&all](const SmoothedSample& sample) { all.push_back(sample); });
    return all;
  }

 private:
  static constexpr double largestField = 1e9;  // in any unit
  static constexpr double largestRate = 70;    // rad/s
  static constexpr double largestSpeed = 520;  // m/s: past where civil receivers stop
  static constexpr double largestAngle = 7.9;  // rad
  static constexpr double longestArm = 100;    // m

  static bool isWithin(const Vector3<double>& v, double limit) {
    return (toEigen(v).array().abs() < limit).all();
  }

  /// Keeps the filter's verdicts on the inputs, and none of those on its own estimate.
  static Status withHindsight(Status online, const detail::smoothing::Conditions& conditions) {
    Status status;
    for (const Flag flag : {Flag::badTimeStep, Flag::gap, Flag::gyroSaturated, Flag::badAccelerometer,
                            Flag::accelerometerSaturated, Flag::badMagnetometer, Flag::badGps, Flag::gpsLost,
                            Flag::badSpeed, Flag::badHeading}) {
      status.set(flag, online.has(flag));
    }
    status.set(Flag::badGyro, online.has(Flag::badGyro) || conditions.gyroIsFrozen);
    status.set(Flag::vehicleMismatch, conditions.isMismatched);
    status.set(Flag::compassOutvoted, conditions.compassIsOutvoted);
    status.set(Flag::atRest, conditions.atRest);
    status.set(Flag::magneticDisturbance, conditions.isDisturbed());
    return status;
  }

  Vector3<double> givenIron() const { return givenIron_.value_or(Vector3<double>()); }

  /// The filter also doubts a sudden rate. Hindsight knows whether it was real.
  Status verdicts() const {
    Status status = online_.status();
    status.set(Flag::badGyro, rateIsBad_);
    return status;
  }

  bool accepted(Flag bad) const { return !online_.status().has(bad); }

  /// `settings()` hands out a reference, so any sample may be the first to meet a new value.
  void applySettings() {
    online_.settings() = settings_;
    // A vehicle's model alone may not fit, and would then spoil the guess that the free body starts from.
    online_.settings().vehicle = isAided_ ? settings_.vehicle : Vehicle::free;
    const auto latency = [](double seconds) {
      constexpr double longest = detail::smoothing::longestLatency;
      return std::isnan(seconds) ? 0 : std::clamp(seconds, -longest, longest);
    };
    const Vector3<double>& arm = settings().leverArm;
    recording_.install({latency(settings().accelerometerLatency), latency(settings().magnetometerLatency),
                        toEigen(isWithin(arm, longestArm) ? arm : Vector3<double>())});
  }

  /// The half turn, if any, that takes the user's earth frame to north-east-down, and back.
  Eigen::Quaterniond frameChange() const {
    if (settings().frame == Frame::ned) {
      return Eigen::Quaterniond::Identity();
    }
    return settings().frame == Frame::nwu ? Eigen::Quaterniond(0, 1, 0, 0)
                                          : Eigen::Quaterniond(0, 1, 1, 0).normalized();
  }

  detail::smoothing::Guess guess() const {
    return {frameChange() * toEigen(online_.quaternion()).normalized(),
            toEigen(online_.gyroBias()),
            online_.headingUncertainty(),
            online_.mounting().value.z,
            online_.status().has(Flag::compassOutvoted),
            online_.status().has(Flag::vehicleMismatch),
            online_.status().has(Flag::atRest)};
  }

  /// Through the matrix, which gives the quaternion the sign that the filter's has.
  Quaternion<double> inUsersFrame(const Eigen::Quaterniond& bodyToNed) const {
    return toQuaternion(toMatrix(fromEigen(frameChange() * bodyToNed)));
  }

  std::optional<Vector3<double>> givenIron_;
  Settings settings_;
  bool rateIsBad_ = false;
  bool isAided_ = false;  ///< There has been a fix or a speed.
  Online online_;         ///< judges each input, and makes the first guess
  detail::smoothing::Recording recording_;
};

}  // namespace dcm
