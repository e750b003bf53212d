#pragma once

#include "loop/composition.hpp"
#include "loop/inertial.hpp"
#include "loop/readout.hpp"
#include "loop/saved_state.hpp"

namespace dcm {
namespace detail {

/// Checks an estimator's arguments, and works out the types that follow from them.
template <class T, class Integrator, class Renormalizer, class Controller, class... Correctors>
struct Composition {
  static_assert(sizeof(probeIntegrator<Integrator, T>(0)) == 1,
                "dcm: an estimator's second argument is an integrator, such as dcm::SeriesIntegrator.");
  static_assert(sizeof(probeRenormalizer<Renormalizer, T>(0)) == 1,
                "dcm: an estimator's third argument is a renormalizer, such as dcm::TaylorRenormalizer.");
  static_assert(sizeof(probeController<Controller>(0)) == 1,
                "dcm: an estimator's fourth argument is a controller, such as dcm::PiController.");
  static_assert(!HasTwins<Correctors...>::value, "dcm: a corrector is composed in twice.");

  using Set = CorrectorSet<Correctors...>;
  using Loop = detail::Loop<T, typename Fitted<Controller, Set::measuresVelocity>::Type,
                            AllSettings<T, Controller, Correctors...>>;
  using Base = Readout<T, Loop>;
};

}  // namespace detail

/// The attitude estimator. Every gyro sample turns the matrix; once a period the correctors compare it with
/// their references, the controller turns their errors into a correction and a gyro bias, and the
/// renormalizer keeps it a rotation. `detail::Readout` has the outputs.
///
/// Units are SI, and the accelerometer reads 9.81 m/s² upward at rest. Bad input is left out and flagged.
template <class T, class Integrator, class Renormalizer, template <class> class Controller,
          template <class> class... Correctors>
class Estimator
    : public detail::Composition<T, Integrator, Renormalizer, Controller<T>, Correctors<T>...>::Base {
  using Parts = detail::Composition<T, Integrator, Renormalizer, Controller<T>, Correctors<T>...>;
  using Loop = typename Parts::Loop;
  using Knows = detail::Knows;
  using Parts::Base::loop_;

 public:
  using Scalar = T;
  using Settings = typename Loop::Settings;

  /// Enough bytes for `save`.
  static constexpr size_t savedCapacity = sizeof(Loop) - sizeof(Settings) + sizeof(typename Parts::Set) +
                                          sizeof(uint32_t) + detail::savedHeaderSize +
                                          detail::savedChecksumSize;

  DCM_SHARED Estimator() = default;
  explicit Estimator(const Settings& initial) : Estimator() { loop_.settings = initial; }

  /// Any of them can change while the filter runs.
  Settings& settings() { return loop_.settings; }
  const Settings& settings() const { return loop_.settings; }

  /// One IMU sample, `dt` seconds after the one before.
  DCM_FAST_INLINE void update(const Vector3<Rate<T>>& rate, const Vector3<Acceleration<T>>& specificForce,
                              TimeStep<T> dt) {
    if (DCM_RARELY(!detail::isOrdinaryForce(loop_, specificForce) ||
                   !detail::isOrdinaryRate<T>(loop_, rate, dt))) {
      updateAccelerometer(specificForce);
      updateWithCare(rate, dt);
      return;
    }
    loop_.status.set(Flag::badAccelerometer, false);
    loop_.status.set(Flag::accelerometerSaturated, false);
    detail::clearGyroFlags(loop_.status);
    loop_.forceAge.renew();
    advance(rate, specificForce, dt);
  }

  /// For an accelerometer at a rate of its own. A sample counts from the next `updateGyro` on.
  void updateAccelerometer(const Vector3<Acceleration<T>>& specificForce) {
    detail::takeForce(loop_, specificForce);
  }

  /// The mean rate over the `dt` seconds that end now. This alone moves the filter's time on.
  void updateGyro(const Vector3<Rate<T>>& rate, TimeStep<T> dt) {
    if (detail::isOrdinaryRate<T>(loop_, rate, dt)) {
      detail::clearGyroFlags(loop_.status);
      advance(rate, loop_.force, dt);
    } else {
      updateWithCare(rate, dt);
    }
  }

  /// In any unit, with hard and soft iron taken out.
  DCM_FAST_INLINE void updateMagnetometer(const Vector3<Field<T>>& field) {
    static_assert(takes<detail::FieldSample<T>>(), "dcm: this filter has no corrector for a magnetometer.");
    feedChecked(detail::FieldSample<T>{field}, Flag::badMagnetometer);
  }

  /// North, east and down, in every frame. Call it once for each new fix.
  void updateGpsVelocity(const Vector3<Speed<T>>& velocity) {
    static_assert(takes<detail::GpsSample<T>>(),
                  "dcm: this filter takes no GPS. Compose it in: dcm::Filter<float, dcm::GpsVelocity>.");
    feedChecked(detail::GpsSample<T>{velocity}, Flag::badGps);
  }

  /// Course in radians clockwise from true north. The flight is taken to be level.
  void updateGpsCourse(Angle<T> courseOverGround, Speed<T> groundSpeed) {
    if (!detail::isAngle(courseOverGround) || groundSpeed < Speed<T>() ||
        !detail::isWithin(groundSpeed, Speed<T>(detail::absurdSpeed))) {
      loop_.status.set(Flag::badGps);
      return;
    }
    const auto course = detail::sineCosine(courseOverGround);
    updateGpsVelocity({course.cosine * groundSpeed, course.sine * groundSpeed, 0});
  }

  void updateAirspeed(Speed<T> airspeed) {
    static_assert(takes<detail::AirspeedSample<T>>(),
                  "dcm: this filter takes no airspeed. Compose it in: dcm::Filter<float, dcm::Airspeed>.");
    feedChecked(detail::AirspeedSample<T>{airspeed}, Flag::badSpeed);
  }

  /// Along the nose, and negative in reverse.
  void updateWheelSpeed(Speed<T> speed) {
    static_assert(
        takes<detail::WheelSpeedSample<T>>(),
        "dcm: this filter takes no wheel speed. Compose it in: dcm::Filter<float, dcm::WheelSpeed>.");
    feedChecked(detail::WheelSpeedSample<T>{speed}, Flag::badSpeed);
  }

  /// A compass heading from elsewhere, such as two GPS antennas or a camera, and its standard deviation.
  void updateHeading(Angle<T> compassHeading, Angle<T> accuracy = Angle<T>(0.035F)) {
    static_assert(
        takes<detail::HeadingSample<T>>(),
        "dcm: this filter takes no heading. Compose it in: dcm::Filter<float, dcm::ExternalHeading>.");
    feedChecked(detail::HeadingSample<T>{compassHeading, accuracy}, Flag::badHeading);
  }

  /// Hands a sample to every corrector with a `receive` for its type: the way in for a corrector of your own.
  template <class Sample>
  void feed(const Sample& sample) {
    static_assert(takes<Sample>(), "dcm: no corrector of this filter has receive(const Sample&, Loop&).");
    correctors_.receiveAll(sample, loop_);
  }

  /// Returns false, and changes nothing, if the quaternion is far from unit length.
  bool setAttitude(const Quaternion<Unit<T>>& q) {
    const auto size = q.w * q.w + q.x * q.x + q.y * q.y + q.z * q.z;
    if (!detail::isWithin(size - decltype(size)(1), decltype(size)(0.5F))) {
      return false;
    }
    begin();
    loop_.attitude = detail::toAttitude<T>(toMatrix(q), loop_.settings.frame);
    loop_.tiltWasSet(Angle<T>(trusted));
    loop_.alignHeading(Angle<T>(), Angle<T>(trusted));
    return true;
  }

  /// Turns the estimate about the vertical to a compass heading. A heading reference will pull it back.
  bool setHeading(Angle<T> compassHeading) {
    if (!detail::isAngle(compassHeading)) {
      return false;
    }
    begin();
    loop_.alignHeading(detail::wrapped(detail::wrapped(compassHeading) - detail::wrapped(this->heading())),
                       Angle<T>(trusted));
    return true;
  }

  /// A bias that was measured or saved earlier. Learning goes on from it.
  bool setGyroBias(const Vector3<Rate<T>>& bias) {
    if (!detail::isWithin(bias, Rate<T>(detail::largestBias))) {
      return false;
    }
    loop_.controller.setBias(bias);
    loop_.note(Knows::restBias);
    return true;
  }

  /// Forgets all but the settings.
  void reset() { *this = Estimator(loop_.settings); }

  /// Writes all that `reset` would forget. Returns the bytes written, or zero if they do not fit.
  size_t save(uint8_t* bytes, size_t capacity) const {
    // Writing only reads the fields, but one list of them serves both directions.
    return detail::saveState(Walk{const_cast<Estimator&>(*this)}, bytes, capacity);
  }

  Restore restore(const uint8_t* bytes, size_t size) {
    return detail::restoreState(Walk{*this}, bytes, size);
  }

 private:
  static constexpr float trusted = 0.02F;  // rad: the accuracy of an attitude that the user sets
  static constexpr float hopeless = 0.7F;  // rad: with more doubt, one reading is the better guess

  /// A silent accelerometer's last sample stands for about a third of a second.
  static constexpr uint8_t forceAging = static_cast<uint8_t>(1 + 45 * Loop::Controller::period);

  struct Walk {
    Estimator& estimator;
    void operator()(detail::Archive& fields) const {
      fields.tag(estimator.isUpward() ? 1 : 0);
      fields(estimator.loop_);
      estimator.correctors_.archiveAll(fields);
    }
  };

  template <class Sample>
  static constexpr bool takes() {
    return Parts::Set::template takes<Sample, Loop>();
  }

  template <class Sample>
  DCM_INLINE void feedChecked(const Sample& sample, Flag bad) {
    if (sample.isValid()) {
      loop_.status.set(bad, false);
      correctors_.receiveAll(sample, loop_);
    } else {
      loop_.status.set(bad);
    }
  }

  /// From here on the frame of the settings decides which way up the body started.
  void begin() {
    if (!loop_.knows(Knows::anything) && this->isUpward()) {
      loop_.attitude.east.y = Unit<T>(-1);
    }
    loop_.note(Knows::anything);
  }

  /// The first samples, and those with something wrong.
  DCM_OUT_OF_LINE void updateWithCare(const Vector3<Rate<T>>& rate, TimeStep<T> dt) {
    begin();
    for (TimeStep<T> rest = detail::takeUnusualRate<T>(loop_, rate, dt); rest > TimeStep<T>();) {
      const TimeStep<T> step = detail::smaller(rest, TimeStep<T>(detail::longestStep));
      advanceOutOfLine(step);
      rest -= step;
    }
    if (!loop_.knows(Knows::tilt) && loop_.forceAge.isFresh()) {
      loop_.alignTilt();
    }
  }

  DCM_OUT_OF_LINE void advanceOutOfLine(TimeStep<T> dt) { advance(loop_.rate, loop_.force, dt); }

  /// The two steps are called in turn, and not one from the other, to spare a small chip's stack.
  DCM_INLINE void advance(const Vector3<Rate<T>>& rate, const Vector3<Acceleration<T>>& force,
                          TimeStep<T> dt) {
    if (DCM_RARELY(integrate(rate, force, dt))) {
      correct(dt);
    }
  }

  /// What every sample costs: turn the matrix, and add to the sums. Returns whether a period has ended.
  DCM_SHARED bool integrate(const Vector3<Rate<T>>& rate, const Vector3<Acceleration<T>>& force,
                            TimeStep<T> dt) {
    const detail::Wide<T, -2> step = dt;
    const Vector3<detail::Sweep<T>> turn = (rate - loop_.controller.bias()) * step;
    const auto push = loop_.attitude.horizontal(force) * step;
    detail::assign(loop_.rate, rate);
    detail::assign(loop_.force, force);
    loop_.velocityChange += push;
    loop_.turn += turn;
    detail::rotateOften<Integrator, Renormalizer>(loop_.attitude, turn);
    loop_.elapsed += dt;
    // No period is a round number: steps would sum to just that, and each scalar would round it its own way.
    return loop_.elapsed >= TimeStep<T>(Loop::Controller::period);
  }

  /// The slow step.
  DCM_OUT_OF_LINE void correct(TimeStep<T> lastStep) {
    const Period<T> period = loop_.closePeriod(lastStep);
    weighDoubt();
    loop_.controller.predict(period, loop_);
    correctors_.correctAll(period, loop_);
    correctors_.followAll(loop_);
    loop_.controller.correct(period, loop_);
    if (Integrator::keepsRotation) {
      Renormalizer::renormalize(loop_.attitude);
    }
    loop_.status.set(Flag::settling, !loop_.knows(Knows::tilt) || !loop_.controller.isSettled());
    loop_.openPeriod(forceAging);
  }

  /// Once the gyro can be believed again, tells the controller how much it may have missed.
  DCM_INLINE void weighDoubt() {
    if (loop_.doubt > decltype(loop_.doubt)() && !loop_.status.has(Flag::gyroSaturated) &&
        !loop_.status.has(Flag::badGyro)) {
      const auto doubt = static_cast<Angle<T>>(loop_.doubt);
      if (doubt > Angle<T>(hopeless)) {
        loop_.loseAttitude();
      } else {
        loop_.controller.doubt(doubt);
      }
      loop_.doubt = {};
    }
  }

  typename Parts::Set correctors_;
};

#if __cplusplus < 201703L
template <class T, class Integrator, class Renormalizer, template <class> class Controller,
          template <class> class... Correctors>
constexpr size_t Estimator<T, Integrator, Renormalizer, Controller, Correctors...>::savedCapacity;
#endif

}  // namespace dcm
