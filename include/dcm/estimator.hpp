#pragma once

#include "filter/learning.hpp"
#include "filter/slow_step.hpp"
#include "storage/archive.hpp"
#include "storage/older_state.hpp"

namespace dcm {

/// The attitude estimator. Every gyro sample turns the matrix: filter/fast_step.hpp. Once a period the
/// correctors compare it with their references, and the controller turns their errors into a correction and a
/// gyro bias: filter/slow_step.hpp. filter/readout.hpp and filter/learning.hpp have the outputs.
///
/// Units are SI, and the accelerometer reads 9.81 m/s² upward at rest. Bad input is left out and flagged.
template <class T, class Integrator, class Renormalizer, template <class> class Controller,
          template <class> class... Correctors>
class Estimator
    : public detail::Learning<
          T, typename detail::Composer<T, Integrator, Renormalizer, Controller<T>, Correctors<T>...>::Type> {
  using Parts = typename detail::Composer<T, Integrator, Renormalizer, Controller<T>, Correctors<T>...>::Type;
  using Base = detail::Learning<T, Parts>;
  using Loop = detail::Loop<T, Parts>;
  using Fast = typename Parts::Fast;
  using Handover = detail::Handover<T, Loop, Fast>;
  using N = detail::Rough<T>;
  static_assert(Parts::template checkHooks<Loop>(), "");
  using Base::correctors_;
  using Base::fast_;
  using Base::loop_;

 public:
  using Scalar = T;
  using Settings = typename Loop::Settings;

  /// Enough bytes for `save`.
  static constexpr size_t savedCapacity = sizeof(Fast) + sizeof(Loop) - sizeof(Settings) + sizeof(Handover) +
                                          sizeof(typename Parts::Set) + sizeof(uint32_t) +
                                          detail::savedHeaderSize + detail::savedChecksumSize;

  DCM_SHARED Estimator() = default;
  explicit Estimator(const Settings& initial) : Estimator() { loop_.settings = initial; }

  /// All but `frame` can change while the filter runs.
  Settings& settings() { return loop_.settings; }
  const Settings& settings() const { return loop_.settings; }

  /// One IMU sample, `dt` seconds after the one before. It is `integrate` and `correct` together.
  DCM_FAST_INLINE void update(const Vector3<Rate<T>>& rate, const Vector3<Acceleration<T>>& specificForce,
                              TimeStep<T> dt) {
    fast_.integrate(rate, specificForce, dt, loop_.settings);
    correctIfDue();
  }

  /// A batch of samples, the oldest first, each `dt` seconds after the one before.
  void update(const ImuSample<T>* samples, size_t count, TimeStep<T> dt) {
    for (size_t i = 0; i < count; ++i) {
      update(samples[i].rate, samples[i].specificForce, dt);
    }
  }

  void update(const ImuSample<T>& sample, TimeStep<T> dt) { update(&sample, 1, dt); }

  /// The fast step alone. Returns whether a correction is due. It, and the outputs of filter/readout.hpp, may
  /// interrupt `correct` and the calls for the magnetometer and the aiding sensors, on the same core.
  DCM_FAST_INLINE bool integrate(const Vector3<Rate<T>>& rate, const Vector3<Acceleration<T>>& specificForce,
                                 TimeStep<T> dt) {
    mayBeInterrupted_ = true;
    fast_.integrate(rate, specificForce, dt, loop_.settings);
    return fast_.closed.isFull != 0;
  }

  bool integrate(const ImuSample<T>* samples, size_t count, TimeStep<T> dt) {
    for (size_t i = 0; i < count; ++i) {
      integrate(samples[i].rate, samples[i].specificForce, dt);
    }
    return fast_.closed.isFull != 0;
  }

  bool integrate(const ImuSample<T>& sample, TimeStep<T> dt) { return integrate(&sample, 1, dt); }

  /// The slow step, if one is due. The next `integrate` takes its result.
  DCM_INLINE void correct() {
    if (detail::acquire(fast_.closed.isFull) != 0) {
      takePeriod();
    }
  }

  /// For an accelerometer at a rate of its own. A sample counts from the next `updateGyro` on.
  void updateAccelerometer(const Vector3<Acceleration<T>>& specificForce) {
    fast_.takeForce(specificForce, loop_.settings);
  }

  /// The mean rate over the `dt` seconds that end now. This alone moves the filter's time on.
  void updateGyro(const Vector3<Rate<T>>& rate, TimeStep<T> dt) {
    fast_.integrate(rate, dt, loop_.settings);
    correctIfDue();
  }

  /// In any unit, with soft iron taken out.
  DCM_HOT DCM_FAST_INLINE void updateMagnetometer(const Vector3<Field<T>>& field) {
    static_assert(Parts::Set::takesField(), "dcm: this filter has no corrector for a magnetometer.");
    const bool isValid = detail::isPositiveBelow(detail::taxicabLength(field), Field<T>(detail::absurdField));
    loop_.status.set(Flag::badMagnetometer, !isValid);
    if (!isValid) {
      return;
    }
    if (loop_.magnetometer.receive(field)) {
      fast_.read(loop_.magnetometer.moment);
    }
    if (DCM_RARELY(!loop_.arbiter.knowsHeading())) {
      alignToField();
    }
  }

  /// North, east and down, in every frame. Call it once for each new fix.
  void updateGpsVelocity(const Vector3<Speed<T>>& velocity) { updateGps({velocity, true}); }

  /// Course in radians clockwise from true north.
  void updateGpsCourse(Angle<T> courseOverGround, Speed<T> groundSpeed) {
    if (!detail::isAngle(courseOverGround) || groundSpeed < Speed<T>() ||
        !detail::isWithin(groundSpeed, Speed<T>(detail::absurdSpeed))) {
      loop_.status.set(Flag::badGps);
      return;
    }
    const auto course = detail::sineCosine(courseOverGround);
    updateGps({{course.cosine * groundSpeed, course.sine * groundSpeed, 0}, false});
  }

  void updateAirspeed(Speed<T> airspeed) {
    static_assert(takes<detail::AirspeedSample<T>>(),
                  "dcm: this filter takes no airspeed. Compose it in: dcm::Filter<float, dcm::Airspeed>.");
    updateSpeed(detail::AirspeedSample<T>{airspeed}, Vehicle::plane);
  }

  /// Along the nose, and negative in reverse.
  void updateWheelSpeed(Speed<T> speed) {
    static_assert(
        takes<detail::WheelSpeedSample<T>>(),
        "dcm: this filter takes no wheel speed. Compose it in: dcm::Filter<float, dcm::WheelSpeed>.");
    updateSpeed(detail::WheelSpeedSample<T>{speed}, Vehicle::car);
  }

  /// A compass heading from elsewhere, such as two GPS antennas or a camera, and its standard deviation.
  void updateHeading(Angle<T> compassHeading, Angle<T> accuracy = Angle<T>(0.035F)) {
    static_assert(
        takes<detail::HeadingSample<T>>(),
        "dcm: this filter takes no heading. Compose it in: dcm::Filter<float, dcm::ExternalHeading>.");
    const detail::HeadingSample<T> sample = {compassHeading, accuracy};
    loop_.status.set(Flag::badHeading, !sample.isValid());
    if (sample.isValid()) {
      feed(sample);
    }
  }

  /// Hands a sample to every corrector with a `receive` for its type: the way in for a corrector of your own.
  template <class Sample>
  void feed(const Sample& sample) {
    static_assert(takes<Sample>(), "dcm: no corrector of this filter has receive(const Sample&, Loop&).");
    Vector3<Rate<T>> reading;
    const Attitude<T> matrix = handover_.look(fast_, loop_, reading);
    correctors_.template each<detail::OnReceive>(sample, loop_);
    grantRequests(matrix);
  }

  /// Returns false, and changes nothing, if the quaternion is far from unit length.
  bool setAttitude(const Quaternion<Unit<T>>& q) {
    if (!detail::isRotation(q)) {
      return false;
    }
    fast_.follow(loop_.settings);
    fast_.place(detail::toAttitude<T>(toMatrix(q), loop_.settings.frame));
    handover_.restart(fast_.attitude, loop_);
    loop_.arbiter.tiltWasSet(N(trusted), loop_);
    loop_.arbiter.headingWasSet(detail::Rank::user, Angle<T>(), N(trusted), loop_);
    answerAtOnce();
    return true;
  }

  /// Turns the estimate about the vertical to a compass heading. A heading reference will pull it back.
  bool setHeading(Angle<T> compassHeading) {
    if (!detail::isAngle(compassHeading)) {
      return false;
    }
    fast_.start(loop_.settings);
    fast_.follow(loop_.settings);
    correct();
    fast_.follow(loop_.settings);
    Vector3<Rate<T>> reading;
    const Attitude<T> matrix = handover_.look(fast_, loop_, reading);
    loop_.arbiter.requestHeading(
        detail::Rank::user, detail::wrapped(detail::wrapped(compassHeading) - detail::yawOf(loop_.attitude)),
        N(trusted));
    grantRequests(matrix);
    fast_.follow(loop_.settings);
    return true;
  }

  /// A bias that was measured or saved earlier. Learning goes on from it.
  bool setGyroBias(const Vector3<Rate<T>>& bias) {
    if (!detail::isWithin(bias, Rate<T>(detail::largestBias))) {
      return false;
    }
    fast_.follow(loop_.settings);
    loop_.controller.setBias(bias);
    detail::OnBiasReset::call(loop_.controller, loop_, N(givenBias));
    correctors_.template each<detail::OnBiasReset>(loop_);
    answerAtOnce();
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
    if (detail::isOlderState(bytes, size)) {
      return restoreOlder(bytes, size);
    }
    const Restore outcome = detail::checkState(Walk{*this}, bytes, size);
    if (outcome == Restore::done) {
      detail::readState(Walk{*this}, bytes);
    }
    return outcome;
  }

 private:
  template <class>
  friend struct detail::OlderState;

  static constexpr float trusted = 0.02F;     // rad: the accuracy of an attitude that the user sets
  static constexpr float givenBias = 0.005F;  // rad/s: the same for a bias

  struct Walk {
    Estimator& estimator;

    void operator()(detail::Archive& fields) const {
      fields.tag(estimator.isUpward() ? 1 : 0);
      detail::tagPolicies(fields, typename Parts::Policies());
      fields(estimator.fast_, estimator.handover_, estimator.loop_);
      estimator.correctors_.template each<detail::OnArchive>(fields);
    }
  };

  template <class Sample>
  static constexpr bool takes() {
    return Parts::Set::template takes<Sample, Loop>();
  }

  Restore restoreOlder(const uint8_t* bytes, size_t size) {
    return detail::OlderState<T>::restore(*this, bytes, size,
                                          detail::List<Integrator, Renormalizer, Controller<T>>(),
                                          detail::List<Correctors<T>...>());
  }

  /// The two steps are called in turn, and not one from the other, to spare a small chip's stack.
  DCM_INLINE void correctIfDue() {
    if (DCM_RARELY(fast_.closed.isFull != 0)) {
      takePeriod();
      fast_.follow(loop_.settings);
    }
  }

  /// The period has a frame to itself, since an AVR reaches only 63 bytes of one at little cost.
  DCM_OUT_OF_LINE void takePeriod() {
    Period<T> period;
    detail::slowStep(period, loop_, correctors_, handover_, fast_);
  }

  /// These samples wait for the end of their period, and need only the time of their coming.
  template <class Sample>
  DCM_INLINE void keep(const Sample& sample) {
    fast_.read(loop_.moment);
    correctors_.template each<detail::OnReceive>(sample, loop_);
  }

  void updateGps(const detail::GpsSample<T>& sample) {
    static_assert(takes<detail::GpsSample<T>>(),
                  "dcm: this filter takes no GPS. Compose it in: dcm::Filter<float, dcm::GpsVelocity>.");
    loop_.status.set(Flag::badGps, !sample.isValid());
    if (sample.isValid()) {
      keep(sample);
    }
  }

  template <class Sample>
  DCM_INLINE void updateSpeed(const Sample& sample, Vehicle of) {
    loop_.flagSpeed(of, !sample.isValid());
    if (sample.isValid()) {
      keep(sample);
    }
  }

  /// The first heading does not wait for the end of the period.
  DCM_OUT_OF_LINE void alignToField() {
    Vector3<Rate<T>> reading;
    const Attitude<T> matrix = handover_.look(fast_, loop_, reading);
    loop_.magnetometer.read(loop_.moment, reading - loop_.controller.bias(), detail::fieldLatency<T>(loop_));
    if (loop_.arbiter.knowsTilt() && loop_.magnetometer.hasReading) {
      correctors_.template each<detail::OnAlignToField>(loop_);
      grantRequests(matrix);
    }
  }

  /// Between periods. If the fast step has a period or an answer waiting, the next slow step grants them.
  DCM_OUT_OF_LINE void grantRequests(const Attitude<T>& matrix) {
    if (loop_.arbiter.hasRequest() && detail::acquire(fast_.closed.isFull) == 0 &&
        handover_.canAnswer(fast_) && loop_.arbiter.decide(loop_)) {
      handover_.jump(fast_, matrix, loop_);
      handover_.answer(fast_, {}, loop_);
      if (!mayBeInterrupted_) {
        fast_.follow(loop_.settings);
      }
    }
  }

  void answerAtOnce() {
    handover_.answer(fast_, {}, loop_);
    fast_.follow(loop_.settings);
  }

  Handover handover_;
  bool mayBeInterrupted_ = false;
};

#if __cplusplus < 201703L
template <class T, class Integrator, class Renormalizer, template <class> class Controller,
          template <class> class... Correctors>
constexpr size_t Estimator<T, Integrator, Renormalizer, Controller, Correctors...>::savedCapacity;
#endif

}  // namespace dcm
