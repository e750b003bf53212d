#pragma once

#include <dcm/dcm.hpp>
#include <type_traits>

#include "any_filter.hpp"
#include "precision.hpp"

namespace dcm::test {

template <class Estimator, Preset Which, bool Aided>
class Adapter final : public AnyFilter {
  using T = typename Estimator::Scalar;
  static constexpr bool fullyAided = Aided && (Which == Preset::filter || Which == Preset::light);

 public:
  void configure(const Setup& setup) override {
    auto& settings = filter_.settings();
    settings = {};
    settings.frame = setup.frame;
    settings.vehicle = setup.vehicle;
    assign(settings.declination, setup.declination);
    assign(settings.gyroRange, setup.gyroRange);
    assign(settings.accelerometerRange, setup.accelerometerRange);
    if constexpr (Aided) {
      assign(settings.gpsDelay, setup.gpsDelay);
    }
    if constexpr (Which == Preset::filter || Which == Preset::light) {
      assign(settings.gyroNoise, setup.gyroNoise);
      assign(settings.gyroBiasWalk, setup.gyroBiasWalk);
    }
    if constexpr (Which == Preset::premerlani) {
      assign(settings.gpsSmoothing, setup.gpsSmoothing);
      assign(settings.recoveryTime, setup.recoveryTime);
      assign(settings.biasTime, setup.biasTime);
      assign(settings.tiltWeight, setup.tiltWeight);
      assign(settings.yawWeight, setup.yawWeight);
    }
    if constexpr (Which == Preset::starlino) {
      assign(settings.accelerometerTime, setup.accelerometerTime);
      assign(settings.magnetometerTime, setup.magnetometerTime);
      assign(settings.refined, setup.refined);
    }
  }

  double clockStep(std::uint32_t microseconds) override { return real(clock_.step(microseconds)); }

  void update(const Vector& rate, const Vector& specificForce, double dt) override {
    filter_.update(rate, specificForce, TimeStep<T>(dt));
  }
  bool integrate(const Vector& rate, const Vector& specificForce, double dt) override {
    return filter_.integrate(rate, specificForce, TimeStep<T>(dt));
  }
  void correct() override { filter_.correct(); }
  void updateGyro(const Vector& rate, double dt) override { filter_.updateGyro(rate, TimeStep<T>(dt)); }
  void updateAccelerometer(const Vector& specificForce) override {
    filter_.updateAccelerometer(specificForce);
  }
  void updateMagnetometer(const Vector& field) override { filter_.updateMagnetometer(field); }

  void updateGpsVelocity([[maybe_unused]] const Vector& velocity) override {
    if constexpr (Aided) {
      filter_.updateGpsVelocity(velocity);
    }
  }
  void updateGpsCourse([[maybe_unused]] double course, [[maybe_unused]] double speed) override {
    if constexpr (Aided) {
      filter_.updateGpsCourse(Angle<T>(course), Speed<T>(speed));
    }
  }
  void updateAirspeed([[maybe_unused]] double speed) override {
    if constexpr (Aided) {
      filter_.updateAirspeed(Speed<T>(speed));
    }
  }
  void updateWheelSpeed([[maybe_unused]] double speed) override {
    if constexpr (Aided) {
      filter_.updateWheelSpeed(Speed<T>(speed));
    }
  }
  void updateHeading([[maybe_unused]] double angle, [[maybe_unused]] double accuracy) override {
    if constexpr (fullyAided) {
      filter_.updateHeading(Angle<T>(angle), Angle<T>(accuracy));
    }
  }

  bool setAttitude(const Quaternion<double>& attitude) override { return filter_.setAttitude(attitude); }
  bool setHeading(double angle) override { return filter_.setHeading(Angle<T>(angle)); }
  bool setGyroBias(const Vector& bias) override { return filter_.setGyroBias(bias); }
  void reset() override { filter_.reset(); }

  Bytes save() const override {
    Bytes bytes(Estimator::savedCapacity);
    bytes.resize(filter_.save(bytes.data(), bytes.size()));
    return bytes;
  }
  Restore restore(const Bytes& bytes) override { return filter_.restore(bytes.data(), bytes.size()); }

  Quaternion<double> quaternion() const override { return filter_.quaternion(); }
  Status status() const override { return filter_.status(); }
  std::uint8_t resetCount() const override { return filter_.resetCount(); }
  Quaternion<double> lastReset() const override { return filter_.lastReset(); }
  Vector2<double> uncertainty() const override {
    if constexpr (Which == Preset::filter) {
      return {filter_.tiltUncertainty(), filter_.headingUncertainty()};
    }
    return {};
  }
  Vector toEarth(const Vector& body) const override { return filter_.toEarth({body.x, body.y, body.z}); }
  Vector toBody(const Vector& earth) const override { return filter_.toBody({earth.x, earth.y, earth.z}); }

  Vector2<double> courseError(double north, double east) const override {
    const auto error = filter_.courseError(Unit<T>(north), Unit<T>(east));
    return {error.sine, error.cosine};
  }

  Outputs outputs() const override {
    Outputs all;
    const auto euler = filter_.euler();
    all.matrix = filter_.matrix();
    all.quaternion = quaternion();
    all.euler = {real(euler.roll), real(euler.pitch), real(euler.yaw)};
    all.gravity = filter_.gravity();
    all.linearAcceleration = filter_.linearAcceleration();
    all.gyroBias = filter_.gyroBias();
    all.heading = real(filter_.heading());
    all.pitchSine = real(filter_.pitchSine());
    all.bankSine = real(filter_.bankSine());
    all.turnRate = real(filter_.turnRate());
    all.isUpsideDown = filter_.isUpsideDown();
    all.status = status();
    if constexpr (Which == Preset::filter) {
      all.tiltUncertainty = real(filter_.tiltUncertainty());
      all.headingUncertainty = real(filter_.headingUncertainty());
    }
    if constexpr (fullyAided) {
      all.wind = filter_.wind();
    }
    return all;
  }

 private:
  template <class Setting, class Value>
  static void assign(Setting& setting, const std::optional<Value>& value) {
    if (value) {
      setting = static_cast<Setting>(*value);
    }
  }

  Estimator filter_;
  Clock<T> clock_;
};

template <class Estimator, Preset Which, bool Aided>
Kind kindOf(const std::string& preset) {
  using T = typename Estimator::Scalar;
  const bool extras = Aided && Which != Preset::premerlani;
  return {
      preset + "<" + scalarName<T> + (extras ? ", aided>" : ">"),
      Which,
      Aided,
      !std::is_floating_point_v<T>,
      precision<T>,
      []() -> std::unique_ptr<AnyFilter> { return std::make_unique<Adapter<Estimator, Which, Aided>>(); }};
}

}  // namespace dcm::test
