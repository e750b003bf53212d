#pragma once

#include "error_model.hpp"
#include "velocity.hpp"

namespace dcm {
namespace detail {

/// ScheduledController itself. A variance is in the unit of its error, hence the factors of 16².
template <class T, bool Aided>
class Scheduled : public VelocityController<T, Aided> {
  using Base = VelocityController<T, Aided>;
  using Base::bias_;
  using Base::velocity_;

  using Errors = ErrorModel<T, Aided>;
  using Element = typename Errors::Element;
  using Spread = typename Errors::Spread;
  using Column = typename Errors::Column;
  using Gain = typename Errors::Gain;
  using Variance = Wide<T, 6>;
  using Residual = Wide<T, 7>;

  static constexpr float settledTilt = 0.15F;  // rad: below it the errors are small enough for a linear model
  static constexpr float givenBias = 0.005F;   // rad/s: the accuracy of one that the user sets
  static constexpr float foundBias = 0.005F;   // rad/s: known well enough to tell a slow turn from rest
  static constexpr float firmBias = 0.003F;    // rad/s: and well enough to overrule a compass
  static constexpr float largestForceBias = 0.5F;  // m/s²
  static constexpr float firstSpeed = 1.0F;        // m/s: the accuracy of a velocity that is set
  static constexpr float calm = 0.07F;             // m/s·√s, of "the velocity is zero"
  static constexpr float shaking = 0.11F;          // the same, for each m/s² of horizontal acceleration
  static constexpr float roaming = 0.1F;           // the same, for each m/s that it is off already
  static constexpr float restNoise = 0.0003F;      // rad/s·√s
  static constexpr float tiltFloor = 0.017F;       // rad: what an accelerometer's offset hides
  static constexpr float headingFloor = 0.017F;    // rad: the same for a heading reference

  static constexpr float lastingTime = 3.0F;    // s over which a reference's disagreement is averaged
  static constexpr float disagreeShare = 0.6F;  // of a reference's disagreement, that is likely our error

 public:
  using Settings = GyroSettings<T>;

  static constexpr float period = 0.0747F;  // s
  static constexpr bool statesUncertainty = true;

  void setBias(const Vector3<Rate<T>>& value) {
    bias_ = value;
    errors_.restartAll(biasX, biasZ, Element(256 * givenBias * givenBias));
  }

  void setVelocity(const Vector2<Speed<T>>& value) {
    velocity_ = value;
    errors_.restartAll(speedNorth, speedEast, Element(firstSpeed * firstSpeed / 256));
  }

  void tiltWasSet(Angle<T> accuracy) {
    errors_.restartAll(turnNorth, turnEast, squared(accuracy));
    loosenBias(Element(256 * firmBias * firmBias / 4));
  }

  /// The earth's axes have turned under the tilt errors, so what they had in common with the others is lost.
  void headingWasSet(Angle<T> accuracy) {
    errors_.restart(turnDown, squared(accuracy));
    errors_.restartAll(turnNorth, turnEast, half(tiltVariance()));
    lastingError_ = Angle<T>();
  }

  void doubt(Angle<T> angle) {
    for (int i = turnDown; i <= turnEast; ++i) {
      errors_.diffuse(i, squared(angle));
    }
  }

  bool isSettled() const { return tiltVariance() < Element(settledTilt * settledTilt); }
  bool hasFoundBias() const { return biasVariance() < Element(256 * foundBias * foundBias); }

  /// How far off a heading reference can be before it, and not the gyro, is the likelier culprit.
  DCM_INLINE Angle<T> headingAllowance() const {
    const bool firm = biasVariance() < Element(256 * firmBias * firmBias);
    return firm ? Angle<T>(squareRoot(errors_.variance(turnDown) * Wide<T, 4>(9))) : Angle<T>(pi);
  }

  /// The noise levels that make the best gains are cautious ones: real tilt errors are half of what they
  /// predict.
  Angle<T> tiltUncertainty() const {
    return squareRoot(Element(tiltFloor * tiltFloor) + timesTwoTo<-2>(tiltVariance()));
  }

  Angle<T> headingUncertainty() const {
    return squareRoot(Element(headingFloor * headingFloor) + errors_.variance(turnDown) +
                      squared(Element(lastingError_ * Element(disagreeShare))));
  }

  template <class Loop>
  DCM_SHARED void predict(const Period<T>& last, Loop& loop) {
    velocity_ += loop.velocityChange;
    removeForceBias(*this, last, loop);
    shake_ +=
        (Noise<T>(roughLength(last.acceleration) * Turn<T>(shaking)) - shake_) * last.duration;  // over 1 s
    errors_.predict(last, loop, loop.settings);
  }

  template <class Loop>
  void observeTilt(Loop& loop, const Vector2<Angle<T>>& error, Noise<T> noise, TimeStep<T> span) {
    const Variance spread = varianceOf(noise, span);
    observe(loop, turnNorth, error.x - loop.correction.x, spread);
    observe(loop, turnEast, error.y - loop.correction.y, spread);
  }

  template <class Loop>
  void observeHeading(Loop& loop, Angle<T> error, Noise<T> noise, TimeStep<T> span,
                      const Vector2<Angle<T>>& leak) {
    lastingError_ += (error - lastingError_) * Element(span * Element(1 / lastingTime));

    // The measurement is taken at a quarter, so that the leak fits an element.
    const Vector2<Element> weight = timesTwoTo<-2>(leak);
    const Element weights[] = {Element(0.25F), weight.x, weight.y};
    updateVertical(loop, combine(turnDown, weights, 3), varianceOf(timesTwoTo<-2>(noise), span),
                   timesTwoTo<-2>(error - loop.correction.z));
  }

  /// The velocity is zero, as far as the shaking allows.
  template <class Loop>
  DCM_SHARED void observeStill(const Period<T>& last, Loop& loop) {
    const Noise<T> noise =
        timesTwoTo<-4>(shake_ + Noise<T>(calm) + roughLength(velocity_) * Turn<T>(roaming));
    const Variance spread = noise * Variance(noise * last.frequency);
    observe(loop, speedNorth, -timesTwoTo<-4>(velocity_.x), spread);
    observe(loop, speedEast, -timesTwoTo<-4>(velocity_.y), spread);
  }

  /// The device does not turn about the vertical. The accelerometer vouches for the other two axes.
  template <class Loop>
  void observeRest(const Period<T>& last, Loop& loop) {
    const Vector3<Unit<T>> down = loop.attitude.down();
    const Element weights[] = {down.x, down.y, down.z};
    updateVertical(loop, combine(biasX, weights, 3),
                   last.frequency * Wide<T, -1>(256 * restNoise * restNoise),
                   timesTwoTo<4>(dot(down, last.rate)));
  }

  /// Lets a bias that the references contradict be learned again.
  void doubtBias() { loosenBias(Element(256 * Errors::firstBias * Errors::firstBias)); }

  /// The error that the fix shows is today's, less what the attitude's error has added since.
  template <class Loop>
  DCM_INLINE void observeVelocity(Loop& loop, const VelocityError<T>& fix, Noise<T> noise, TimeStep<T> span) {
    const Speed<T> fall = fix.age * Wide<T, 4>(standardGravity);
    const Vector2<Speed<T>> since = loop.knows(Knows::heading) ? fix.since : Vector2<Speed<T>>();
    const Speed<T> eastBefore = velocity_.y;
    observeSpeed(loop, {1, 0}, false, {0, fall, since.y}, fix.error.x, noise, span);
    observeSpeed(loop, {0, 1}, false, {-fall, 0, -since.x}, fix.error.y - (velocity_.y - eastBefore), noise,
                 span);
  }

  /// The vehicle travels at `speed` along an axis of its body, given in north, east and down.
  template <class Loop>
  void observeTravel(Loop& loop, const Vector3<Unit<T>>& axis, Speed<T> speed, Noise<T> noise,
                     TimeStep<T> span) {
    const Vector3<Speed<T>> travel = this->travel(loop.settings.vehicle);
    const bool showsWind = loop.settings.vehicle == Vehicle::plane && loop.knows(Knows::gps);
    observeSpeed(loop, horizontal(axis), showsWind, cross(axis, travel), speed - dot(axis, travel), noise,
                 span);
  }

  template <class Loop>
  void correct(const Period<T>& /*last*/, Loop& loop) {
    this->apply(loop);
  }

  template <class Archive>
  void archive(Archive& fields) {
    Base::archive(fields);
    fields(errors_, shake_, lastingError_, forceBias_);
  }

 private:
  /// What the errors alone would make of a measurement: P·Hᵀ and H·P·Hᵀ.
  struct Measurement {
    Column column;
    Variance variance;
  };

  static DCM_INLINE Vector3<Spread> part(const Gain& u, int first) {
    return {u.of[first], u.of[first + 1], u.of[first + 2]};
  }
  static Variance varianceOf(Noise<T> noise, TimeStep<T> span) { return noise * (noise / span); }

  Element tiltVariance() const { return errors_.variance(turnNorth) + errors_.variance(turnEast); }
  Element biasVariance() const {
    return errors_.variance(biasX) + errors_.variance(biasY) + errors_.variance(biasZ);
  }

  /// What was learned beside a wrong attitude may be wrong too.
  void loosenBias(Element added) {
    for (int i = biasX; i <= biasZ; ++i) {
      errors_.diffuse(i, added);
    }
    forceBias_ = {};
    errors_.restartAided();
  }

  /// Divides the column and the residual by the standard deviation that the residual ought to have.
  static DCM_FAST_INLINE Gain weigh(const Measurement& measurement, Variance noise, Residual& residual) {
    const auto scale = inverseRoot(larger(measurement.variance, Variance()) + noise + Variance(1e-7F));
    residual = residual * scale;
    Gain u;
    DCM_UNROLL
    for (int i = 0; i < Errors::count; ++i) {
      u.of[i] = measurement.column.of[i] * scale;
    }
    return u;
  }

  /// A measurement of one error by itself.
  template <class Loop>
  DCM_FAST_INLINE void observe(Loop& loop, int error, Residual residual, Variance noise) {
    const Element whole(1);
    update(loop, combine(error, &whole, 1), noise, residual);
  }

  /// A measurement of a weighted sum of `count` errors, from `first` on.
  DCM_SHARED Measurement combine(int first, const Element* weights, int count) const {
    Measurement sum;
    errors_.findColumn(sum.column, first, weights, count);
    sum.variance = Variance();
    DCM_UNROLL
    for (int i = 0; i < count; ++i) {
      sum.variance += sum.column.of[first + i] * weights[i];
    }
    return sum;
  }

  /// A measurement of the velocity along `axis`, which also changes by `lever` for each radian of attitude.
  template <class Loop>
  DCM_OUT_OF_LINE void observeSpeed(Loop& loop, const Vector2<Unit<T>>& axis, bool throughAir,
                                    const Vector3<Speed<T>>& lever, Speed<T> error, Noise<T> noise,
                                    TimeStep<T> span) {
    // Every weight must fit an element, however fast the vehicle.
    const auto scale = inverse(larger(taxicabLength(lever), Speed<T>(16)));
    const Vector2<Element> ground = timesTwoTo<4>(axis) * scale;
    const Vector2<Element> air = throughAir ? -ground : Vector2<Element>();
    const Element weights[] = {
        lever.z * scale, lever.x * scale, lever.y * scale, ground.x, ground.y, air.x, air.y};
    update(loop, combine(turnDown, weights, 7), varianceOf(noise * scale, span),
           (error - dot(lever, loop.correction)) * scale);
  }

  template <class Loop>
  DCM_OUT_OF_LINE void update(Loop& loop, const Measurement& measurement, Variance noise, Residual residual) {
    const Gain u = weigh(measurement, noise, residual);
    errors_.learn(u);
    bias_ += timesTwoTo<-4>(part(u, biasX)) * residual;
    loop.correction += Vector3<Spread>(u.of[turnNorth], u.of[turnEast], u.of[turnDown]) * residual;
    velocity_ += timesTwoTo<4>(Vector2<Spread>(u.of[speedNorth], u.of[speedEast])) * residual;
    updateAided(*this, u, residual);
  }

  /// An update that may move the heading, and the bias about the vertical, but never the tilt.
  template <class Loop>
  DCM_SHARED void updateVertical(Loop& loop, const Measurement& measurement, Variance noise,
                                 Residual residual) {
    const Gain u = weigh(measurement, noise, residual);
    const Vector3<Unit<T>> down = loop.attitude.down();
    const Vector3<Spread> along = down * Spread(dot(down, part(u, biasX)));
    const Spread k[] = {along.x, along.y, along.z, u.of[turnDown]};
    errors_.learnPartly(u, k);
    bias_ += timesTwoTo<-4>(along) * residual;
    loop.correction.z += u.of[turnDown] * residual;
  }

  void updateAided(AidedState<T, false>& /*none*/, const Gain& /*u*/, Residual /*residual*/) {}
  DCM_SHARED void updateAided(AidedState<T, true>& state, const Gain& u, Residual residual) {
    state.wind += timesTwoTo<4>(Vector2<Spread>(u.of[windNorth], u.of[windEast])) * residual;
    forceBias_ = bounded(forceBias_ + part(u, forceX) * residual, Wide<T, 1>(largestForceBias));
  }

  void removeForceBias(AidedState<T, false>& /*none*/, const Period<T>& /*last*/,
                       const Motion<T>& /*motion*/) {}
  void removeForceBias(AidedState<T, true>& /*state*/, const Period<T>& last, const Motion<T>& motion) {
    velocity_ -= motion.attitude.horizontal(forceBias_) * last.duration;
  }

  Errors errors_;
  Noise<T> shake_ = Noise<T>();
  Angle<T> lastingError_ = Angle<T>();  ///< that heading references report
  Vector3<Wide<T, 1>> forceBias_;
};

}  // namespace detail

/// A PI controller that schedules its own gains. A small covariance of the errors in attitude, gyro bias and
/// horizontal velocity says how hard each reference should pull on each, so the gains are high after a start
/// or an upset, and fall as the estimate firms up. Measurements come one at a time, so no matrix is inverted.
template <class T>
struct ScheduledController : detail::Scheduled<T, false> {
  using Aided = detail::Scheduled<T, true>;  ///< with the wind and the accelerometer's bias
};

}  // namespace dcm
