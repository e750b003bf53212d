#pragma once

#include "../policy/learned.hpp"
#include "../storage/tags.hpp"
#include "readout.hpp"

namespace dcm {
namespace detail {

/// What can be asked of an estimator's correctors, and told to those that learn. A setter starts from a value
/// that was measured or saved, and learning goes on from it. It returns false, and changes nothing, for a
/// value that makes no sense.
template <class T, class Parts>
class Learning : public Readout<T, Parts> {
  using Correctors = typename Parts::Set;
  using N = Rough<T>;

 public:
  /// Where an aiding source stands: `filter.aiding<dcm::GpsVelocity>()`.
  template <template <class> class Corrector>
  Aiding aiding() const {
    static_assert(has<Corrector<T>>(), "dcm: aiding() asks about a corrector that is not composed in.");
    return static_cast<const Corrector<T>&>(correctors_).aiding();
  }

  /// The velocity of the air that a plane or a copter flies in, north and east: m/s. It takes GPS and a turn
  /// to find.
  Vector2<Speed<T>> wind() const {
    static_assert(has<GpsVelocity<T>>(),
                  "dcm: the wind needs Filter or LightFilter with dcm::GpsVelocity composed in.");
    return this->loop_.states[state::Wind()];
  }

  /// Along the nose, over the ground for a car and through the air for a plane or a copter: m/s. It is zero,
  /// and its uncertainty huge, while no vehicle's model holds.
  Learned<Speed<T>> vehicleSpeed() const {
    static_assert(learnsVehicle(),
                  "dcm: the vehicle is learned by Filter with dcm::VehicleModel composed in.");
    const auto& loop = this->loop_;
    if (loop.now.vehicle == Vehicle::free) {
      return {Speed<T>(), Speed<T>(absurdSpeed)};
    }
    const Vector3<Unit<T>> nose = vehicleAxis(0, loop);
    typename Parts::States::Row h;
    h.by(state::Velocity(), nose);
    h.by(state::SinkRate(), nose.z);
    return {forwardSpeed(loop), as<Speed<T>>(squareRoot(loop.states.covariance.spread(h.row)))};
  }

  /// The roll, pitch and yaw of the sensor on its vehicle, as a rotation vector about the vehicle's forward,
  /// right and down axes: rad.
  Learned<Vector3<Angle<T>>> mounting() const {
    static_assert(learnsVehicle(),
                  "dcm: the vehicle is learned by Filter with dcm::VehicleModel composed in.");
    const state::Mounting block;
    return {this->loop_.states[block], {deviation(block, 0), deviation(block, 1), deviation(block, 2)}};
  }

  /// A copter's specific force across its thrust, for each m/s of airspeed: 1/s.
  Learned<Rate<T>> drag() const {
    static_assert(learnsVehicle(),
                  "dcm: the vehicle is learned by Filter with dcm::VehicleModel composed in.");
    return {Rate<T>(tuning::drag) + this->loop_.states[state::Drag()], deviation(state::Drag(), 0)};
  }

  /// What is taken off every magnetometer sample, in its unit.
  Learned<Vector3<Field<T>>> hardIron() const {
    static_assert(has<HardIron<T>>(), "dcm: this filter learns no hard iron. Compose dcm::HardIron in.");
    return static_cast<const HardIron<T>&>(correctors_).learned(this->loop_);
  }

  bool setHardIron(const Vector3<Field<T>>& offset) {
    static_assert(has<HardIron<T>>(), "dcm: this filter learns no hard iron. Compose dcm::HardIron in.");
    return static_cast<HardIron<T>&>(correctors_).set(offset, this->loop_);
  }

  /// What each gyro axis reads for a true rate of 1.
  Learned<Vector3<Unit<T>>> gyroGain() const {
    static_assert(has<GyroGain<T>>(), "dcm: this filter learns no gyro gain. Compose dcm::GyroGain in.");
    const state::GyroGain block;
    const Vector3<Unit<T>> undone = Vector3<Unit<T>>(1, 1, 1) - this->loop_.states[block];
    return {{inverse(undone.x), inverse(undone.y), inverse(undone.z)},
            {deviation(block, 0), deviation(block, 1), deviation(block, 2)}};
  }

  bool setGyroGain(const Vector3<Unit<T>>& gain) {
    static_assert(has<GyroGain<T>>(), "dcm: this filter learns no gyro gain. Compose dcm::GyroGain in.");
    const Vector3<Unit<T>> one(1, 1, 1);
    return isWithin(gain - one, Unit<T>(state::GyroGain::limit)) &&
           set(state::GyroGain(), one - Vector3<Unit<T>>(inverse(gain.x), inverse(gain.y), inverse(gain.z)));
  }

  /// Seconds by which each sensor lags the gyro: the setting of that name, and what has been learned beyond
  /// it.
  Learned<Latency<T>> accelerometerLatency() const {
    return latency(state::AccelerometerLatency(), this->loop_.settings.accelerometerLatency);
  }
  Learned<Latency<T>> magnetometerLatency() const {
    return latency(state::MagnetometerLatency(), this->loop_.settings.magnetometerLatency);
  }

  bool setAccelerometerLatency(Latency<T> seconds) {
    return setLatency(state::AccelerometerLatency(), seconds - this->loop_.settings.accelerometerLatency);
  }
  bool setMagnetometerLatency(Latency<T> seconds) {
    return setLatency(state::MagnetometerLatency(), seconds - this->loop_.settings.magnetometerLatency);
  }

  /// Radians that the compass's north lies east of true north, beyond `declination`.
  Learned<Angle<T>> compassOffset() const {
    static_assert(has<CompassOffset<T>>() && Parts::isKalman,
                  "dcm: this filter learns no offset. Compose dcm::CompassOffset in.");
    return {this->loop_.estimate(state::CompassOffset()), deviation(state::CompassOffset(), 0)};
  }

  bool setCompassOffset(Angle<T> offset) {
    static_assert(has<CompassOffset<T>>() && Parts::isKalman,
                  "dcm: this filter learns no offset. Compose dcm::CompassOffset in.");
    if (!isWithin(offset, Angle<T>(state::CompassOffset::limit))) {
      return false;
    }
    ++this->loop_.magnetometer.calibration;
    static_cast<CompassOffset<T>&>(correctors_).prove(offset);
    return set(state::CompassOffset(), offset);
  }

  /// The estimate of a block of states: one of the library's, or one that a corrector has brought.
  template <class Block>
  ValueOf<T, Block> estimate(Block block) const {
    return this->loop_.estimate(block);
  }

 protected:
  Correctors correctors_ = Correctors();

 private:
  template <class Corrector>
  static constexpr bool has() {
    return isBaseOf<Corrector, Correctors>();
  }

  static constexpr bool learnsVehicle() { return Parts::isKalman && has<VehicleModel<T>>(); }

  template <class Block>
  Wide<T, Block::scale> deviation(Block block, int axis) const {
    return as<Wide<T, Block::scale>>(squareRoot(this->loop_.states.variance(block, axis)));
  }

  /// A value that is given counts as four times better known than the default.
  template <class Block, class Value>
  bool set(Block block, const Value& value) {
    this->loop_.states.set(block, ValueOf<T, Block>(value));
    this->loop_.states.reset(block, N(Block::first * Block::first / 16));
    return true;
  }

  template <class Block>
  Learned<Latency<T>> latency(Block block, Latency<T> setting) const {
    static_assert(has<SensorLatency<T>>(),
                  "dcm: this filter learns no latency. Compose dcm::SensorLatency in.");
    return {setting + this->loop_.estimate(block), deviation(block, 0)};
  }

  template <class Block>
  bool setLatency(Block block, Latency<T> beyondSetting) {
    static_assert(has<SensorLatency<T>>(),
                  "dcm: this filter learns no latency. Compose dcm::SensorLatency in.");
    return isWithin(beyondSetting, Latency<T>(Block::limit)) && set(block, beyondSetting);
  }
};

}  // namespace detail
}  // namespace dcm
