// The attitude through a whole log, from what came both before and after each sample. Needs C++17 and Eigen.
#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "smoother/recording.hpp"
#include "smoother/solve.hpp"

namespace dcm {

/// The estimate at one gyro sample. Each member means what `Filter`'s function of that name does.
struct SmoothedSample {
  Quaternion<double> quaternion;
  Vector3<double> gyroBias;
  Vector2<double> wind;
  double tiltUncertainty = 0;
  double headingUncertainty = 0;
  Status status;
};

/// Takes a log through the same calls as `Filter`, and then gives every sample the benefit of hindsight.
/// Time and memory grow in proportion to the log.
class Smoother {
  using Online = Filter<double, GpsVelocity, Airspeed, WheelSpeed, ExternalHeading>;

 public:
  using Settings = Online::Settings;

  Smoother() = default;
  explicit Smoother(const Settings& initial) : online_(initial) {}

  /// They hold for the whole log: set them before the first sample.
  Settings& settings() { return online_.settings(); }
  const Settings& settings() const { return online_.settings(); }

  void update(const Vector3<double>& rate, const Vector3<double>& specificForce, double dt) {
    updateAccelerometer(specificForce);
    updateGyro(rate, dt);
  }

  void updateAccelerometer(const Vector3<double>& specificForce) {
    online_.updateAccelerometer(specificForce);
    if (accepted(Flag::badAccelerometer)) {
      recording_.addForce(toEigen(specificForce), online_.status().has(Flag::accelerometerSaturated));
    }
  }

  void updateGyro(const Vector3<double>& rate, double dt) {
    if (recording_.isDue()) {
      recording_.close(guess());
    }
    online_.updateGyro(rate, dt);
    if (online_.status().has(Flag::gap) && size() > 0) {
      recording_.addGap(dt, guess());
    }
    recording_.addRate(toEigen(rate), dt, online_.status());
  }

  void updateMagnetometer(const Vector3<double>& field) {
    online_.updateMagnetometer(field);
    recording_.noteStatus(online_.status());
    if (accepted(Flag::badMagnetometer)) {
      recording_.addField(toEigen(field));
    }
  }

  void updateGpsVelocity(const Vector3<double>& velocity) {
    online_.updateGpsVelocity(velocity);
    recording_.noteStatus(online_.status());
    // A fix that only surprised the filter gets a second hearing.
    if (detail::GpsSample<double>{velocity}.isValid()) {
      recording_.addFix(toEigen(velocity), settings().gpsDelay);
    }
  }

  void updateGpsCourse(double courseOverGround, double groundSpeed) {
    const double speed = groundSpeed >= 0 && detail::isAngle(courseOverGround) ? groundSpeed : std::nan("");
    updateGpsVelocity({speed * std::cos(courseOverGround), speed * std::sin(courseOverGround), 0});
  }

  void updateAirspeed(double airspeed) {
    online_.updateAirspeed(airspeed);
    recording_.noteStatus(online_.status());
    if (accepted(Flag::badSpeed) && detail::Pitot<double>::works(airspeed, false)) {
      recording_.addSpeed(airspeed, Vehicle::plane);
    }
  }

  void updateWheelSpeed(double speed) {
    online_.updateWheelSpeed(speed);
    recording_.noteStatus(online_.status());
    if (accepted(Flag::badSpeed)) {
      recording_.addSpeed(speed, Vehicle::car);
    }
  }

  void updateHeading(double compassHeading, double accuracy = 0.035) {
    online_.updateHeading(compassHeading, accuracy);
    recording_.noteStatus(online_.status());
    if (accepted(Flag::badHeading)) {
      recording_.addHeading(compassHeading, accuracy);
    }
  }

  /// The calls of `update` and `updateGyro` so far, bad ones included.
  std::size_t size() const { return recording_.samples().size(); }

  /// Calls `visit(const SmoothedSample&)` for each of them, in order. More samples may be added afterwards.
  template <class Visitor>
  void smooth(Visitor&& visit) const {
    const detail::smoothing::Solution solution =
        detail::smoothing::solve(recording_, guess(), {settings().vehicle, settings().declination});
    auto sample = recording_.samples().begin();
    for (std::size_t k = 0; k < recording_.intervals().size(); ++k) {
      const detail::smoothing::Interval& interval = recording_.intervals()[k];
      const detail::smoothing::Knot& start = solution.knots[k];
      const detail::smoothing::Knot& end = solution.knots[k + 1];
      // The gyro gives the shape of the motion between two knots; what it leaves over is spread evenly.
      const Eigen::Vector3d leftOver = detail::smoothing::rotationVector(
          start.attitude.conjugate() * end.attitude * interval.turn.conjugate());

      SmoothedSample result;
      result.gyroBias = fromEigen(start.gyroBias());
      result.wind = {start.wind().x(), start.wind().y()};
      result.tiltUncertainty = solution.uncertainties[k].tilt;
      result.headingUncertainty = solution.uncertainties[k].heading;
      for (std::size_t i = 0; i < interval.sampleCount; ++i, ++sample) {
        const Eigen::Quaterniond share =
            detail::smoothing::rotation(leftOver * (static_cast<double>(sample->time) / interval.span()));
        result.quaternion = inUsersFrame(start.attitude * share * sample->turn.cast<double>());
        result.status = sample->status;
        result.status.set(Flag::settling, false);
        result.status.set(Flag::atRest, solution.conditions[k].atRest);
        result.status.set(Flag::magneticDisturbance, solution.conditions[k].isDisturbed());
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
  bool accepted(Flag bad) const { return !online_.status().has(bad); }

  detail::smoothing::Guess guess() const {
    const Attitude<double> attitude = detail::toAttitude<double>(online_.matrix(), settings().frame);
    return {toEigen(toQuaternion(detail::toMatrix(attitude, Frame::ned))),
            toEigen(online_.gyroBias()),
            {online_.wind().x, online_.wind().y}};
  }

  Quaternion<double> inUsersFrame(const Eigen::Quaterniond& bodyToNed) const {
    const Attitude<double> attitude = detail::toAttitude<double>(toMatrix(fromEigen(bodyToNed)), Frame::ned);
    return toQuaternion(detail::toMatrix(attitude, settings().frame));
  }

  Online online_;  ///< judges each input, and makes the first guess
  detail::smoothing::Recording recording_;
};

}  // namespace dcm
