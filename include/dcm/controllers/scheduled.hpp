#pragma once

#include "covariance.hpp"
#include "velocity.hpp"

namespace dcm {
namespace detail {

template <class T>
struct GyroModel {
  /// How fast the attitude wanders on the gyro alone, at rest: rad/√s. More makes every reference pull
  /// harder.
  Turn<T> gyroNoise = Turn<T>(0.001F);

  /// How fast the gyro's bias wanders, as with temperature: rad/s/√s. More makes it relearn sooner.
  Wide<T, -5> gyroBiasWalk = Wide<T, -5>(2e-5F);
};

template <class T, bool Aided>
class Scheduled : public VelocityController<T, Aided> {
  using Base = VelocityController<T, Aided>;
  using Base::bias_;
  using Base::velocity_;

  // The errors. Their units are 1/16 rad/s, 1 rad and 16 m/s. A heading reference may move the first four.
  enum Error : int {
    biasX,
    biasY,
    biasZ,
    yaw,
    tiltNorth,
    tiltEast,
    speedNorth,
    speedEast,
    windNorth,
    windEast
  };
  static constexpr int count = Aided ? 10 : 8;

  using Errors = Covariance<T, count>;
  using Element = typename Errors::Element;
  using Coupling = typename Errors::Coupling;
  using Spread = typename Errors::Spread;
  using Column = typename Errors::Column;
  using Gain = typename Errors::Gain;
  using Variance = Wide<T, 6>;
  using Residual = Wide<T, 7>;

  static constexpr float scaleError = 0.0024F;  // √s: the attitude's walk for each rad/s of rate
  static constexpr float firstBias = 0.03F;     // rad/s
  static constexpr float givenBias = 0.005F;    // rad/s, of one that the user sets
  static constexpr float speedWalk = 0.02F;     // m/s/√s
  static constexpr float aidedSpeedWalk = 0.2F;  // m/s/√s: against a true velocity, accelerometer errors show
  static constexpr float firstSpeed = 1.0F;      // m/s
  static constexpr float firstWind = 5.0F;       // m/s
  static constexpr float windWalk = 0.03F;       // m/s/√s
  static constexpr float settledTilt = 0.05F;    // rad
  static constexpr float tiltFloor = 0.015F;     // rad: what an accelerometer's offset hides
  static constexpr float headingFloor = 0.02F;  // rad: the same for a heading reference

 public:
  using Settings = GyroModel<T>;

  static constexpr float period = 0.055F;  // s
  static constexpr bool statesUncertainty = true;

  Scheduled() {
    restartBias(Element(256 * firstBias * firstBias));
    for (int i = windNorth; i < count; ++i) {
      errors_.restart(i, Element(firstWind * firstWind / 256));
    }
  }

  void setBias(const Vector3<Rate<T>>& value) {
    bias_ = value;
    restartBias(Element(256 * givenBias * givenBias));
  }

  void setVelocity(const Vector2<Speed<T>>& value) {
    velocity_ = value;
    errors_.restart(speedNorth, Element(firstSpeed * firstSpeed / 256));
    errors_.restart(speedEast, Element(firstSpeed * firstSpeed / 256));
  }

  void tiltWasSet(Angle<T> accuracy) {
    errors_.restart(tiltNorth, squared(accuracy));
    errors_.restart(tiltEast, squared(accuracy));
  }

  /// The earth's axes have turned under the tilt errors, so what they had in common with the others is lost.
  void headingWasSet(Angle<T> accuracy) {
    errors_.restart(yaw, squared(accuracy));
    errors_.restart(tiltNorth, errors_.variance(tiltNorth));
    errors_.restart(tiltEast, errors_.variance(tiltEast));
  }

  void doubt(Angle<T> angle) {
    for (int i = yaw; i <= tiltEast; ++i) {
      errors_.diffuse(i, squared(angle));
    }
  }

  void doubtHeading(Angle<T> angle) { errors_.diffuse(yaw, squared(angle)); }

  bool isSettled() const { return tiltVariance() < Element(settledTilt * settledTilt); }
  Angle<T> tiltUncertainty() const { return squareRoot(tiltVariance() + Element(tiltFloor * tiltFloor)); }
  Angle<T> headingUncertainty() const {
    return squareRoot(errors_.variance(yaw) + Element(headingFloor * headingFloor));
  }

  /// δv ← δv + θ × Δv, then θ ← θ − R·δb·T.
  template <class Loop>
  void predict(const Period<T>& last, Loop& loop) {
    const Wide<T, -1> time = last.duration;
    const Coupling fall = time * Spread(standardGravity / 16);
    const bool aided = Aided && (loop.knows(Knows::gps) || loop.knows(Knows::speed));
    velocity_ += loop.velocityChange;
    errors_.couple(speedNorth, tiltEast, -fall);
    errors_.couple(speedEast, tiltNorth, fall);
    if (aided && loop.knows(Knows::heading)) {
      errors_.couple(speedNorth, yaw, -timesTwoTo<-4>(loop.velocityChange.y));
      errors_.couple(speedEast, yaw, timesTwoTo<-4>(loop.velocityChange.x));
    }
    const Coupling drift = -timesTwoTo<-4>(time);
    coupleBias(tiltNorth, loop.attitude.north * drift);
    coupleBias(tiltEast, loop.attitude.east * drift);
    coupleBias(yaw, loop.attitude.down() * drift);
    diffuse(last, loop.settings, aided);
  }

  template <class Loop>
  void observeTilt(Loop& loop, const Vector2<Angle<T>>& error, Noise<T> noise, TimeStep<T> span) {
    const Variance spread = varianceOf(noise, span);
    observe(loop, tiltNorth, error.x - loop.correction.x, spread);
    observe(loop, tiltEast, error.y - loop.correction.y, spread);
  }

  /// Moves the heading, and the bias about the vertical, but never the tilt. `leak` is the heading error that
  /// the reference reports for each radian of tilt error about north and east.
  template <class Loop>
  void observeHeading(Loop& loop, Angle<T> error, Noise<T> noise, TimeStep<T> span,
                      const Vector2<Angle<T>>& leak) {
    // The measurement is taken at a quarter, so that the leak fits an element.
    const Vector2<Element> weight = timesTwoTo<-2>(leak);
    Column column = {};
    errors_.addColumn(column, yaw, Element(0.25F));
    errors_.addColumn(column, tiltNorth, weight.x);
    errors_.addColumn(column, tiltEast, weight.y);
    const Variance own =
        timesTwoTo<-2>(column.of[yaw]) + column.of[tiltNorth] * weight.x + column.of[tiltEast] * weight.y;
    Residual residual = timesTwoTo<-2>(error - loop.correction.z);
    const Gain u = weigh(column, own, varianceOf(timesTwoTo<-2>(noise), span), residual);

    const Vector3<Unit<T>> down = loop.attitude.down();
    const Vector3<Spread> along =
        down * Spread(dot(down, Vector3<Spread>(u.of[biasX], u.of[biasY], u.of[biasZ])));
    const Spread k[] = {along.x, along.y, along.z, u.of[yaw]};
    errors_.learnPartly(u, k);
    bias_ += timesTwoTo<-4>(along) * residual;
    loop.correction.z += u.of[yaw] * residual;
  }

  /// The velocity is zero.
  template <class Loop>
  void observeStill(Loop& loop, Noise<T> noise, TimeStep<T> span) {
    const Variance spread = varianceOf(timesTwoTo<-4>(noise), span);
    observe(loop, speedNorth, -timesTwoTo<-4>(velocity_.x), spread);
    observe(loop, speedEast, -timesTwoTo<-4>(velocity_.y), spread);
  }

  /// The gyro of a still device reads `error` more than the bias along one of the body's axes.
  template <class Loop>
  void observeBias(Loop& loop, int axis, Rate<T> error, Noise<T> noise, TimeStep<T> span) {
    observe(loop, biasX + axis, timesTwoTo<4>(error), varianceOf(timesTwoTo<4>(noise), span));
  }

  /// The error that the fix shows is today's, less what the attitude's error has added since.
  template <class Loop>
  void observeVelocity(Loop& loop, const VelocityError<T>& fix, Noise<T> noise, TimeStep<T> span) {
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
    observeSpeed(loop, horizontal(axis), loop.settings.vehicle == Vehicle::plane && loop.knows(Knows::gps),
                 cross(axis, travel), speed - dot(axis, travel), noise, span);
  }

  template <class Loop>
  void correct(const Period<T>& /*last*/, Loop& loop) {
    loop.turnEstimate(loop.correction);
    this->confine();
  }

  template <class Archive>
  void archive(Archive& fields) {
    Base::archive(fields);
    fields(errors_);
  }

 private:
  Element tiltVariance() const { return errors_.variance(tiltNorth) + errors_.variance(tiltEast); }

  static Variance varianceOf(Noise<T> noise, TimeStep<T> span) { return noise * (noise / span); }

  void restartBias(Element variance) {
    for (int i = biasX; i <= biasZ; ++i) {
      errors_.restart(i, variance);
    }
  }

  DCM_FAST_INLINE void coupleBias(int angle, const Vector3<Coupling>& drift) {
    errors_.couple(angle, biasX, drift.x);
    errors_.couple(angle, biasY, drift.y);
    errors_.couple(angle, biasZ, drift.z);
  }

  void diffuse(const Period<T>& last, const Settings& gyro, bool aided) {
    using Small = Wide<T, -1>;
    const Small time = last.duration;
    const Vector3<Small> scaleWalk = last.rate * Wide<T, -8>(scaleError);
    const Small angleWalk = bounded(Small(gyro.gyroNoise), Small(0.1F));
    const Small biasWalk = bounded(Small(timesTwoTo<4>(gyro.gyroBiasWalk)), Small(0.1F));
    const Element angle = (dot(scaleWalk, scaleWalk) + squared(angleWalk)) * time;
    const Element bias = squared(biasWalk) * time;
    const Element speed =
        (aided ? Small(aidedSpeedWalk * aidedSpeedWalk / 256) : Small(speedWalk * speedWalk / 256)) * time;
    DCM_UNROLL
    for (int i = 0; i < count; ++i) {
      errors_.diffuse(i, i <= biasZ       ? bias
                         : i <= tiltEast  ? angle
                         : i <= speedEast ? speed
                                          : Element(Small(windWalk * windWalk / 256) * time));
    }
  }

  /// Divides the column and the residual by the standard deviation that the residual ought to have.
  static DCM_FAST_INLINE Gain weigh(const Column& column, Variance own, Variance noise, Residual& residual) {
    const auto scale = inverseRoot(larger(own, Variance()) + noise + Variance(1e-7F));
    residual = residual * scale;
    Gain u;
    DCM_UNROLL
    for (int i = 0; i < count; ++i) {
      u.of[i] = column.of[i] * scale;
    }
    return u;
  }

  /// A measurement of one error by itself.
  template <class Loop>
  DCM_FAST_INLINE void observe(Loop& loop, int error, Residual residual, Variance noise) {
    update(loop, errors_.column(error), errors_.variance(error), noise, residual);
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
    Column column = {};
    for (int i = yaw; i < count; ++i) {
      errors_.addColumn(column, i, weights[i - yaw]);
    }
    Variance own = Variance();
    for (int i = yaw; i < count; ++i) {
      own += column.of[i] * weights[i - yaw];
    }
    update(loop, column, own, varianceOf(noise * scale, span), (error - dot(lever, loop.correction)) * scale);
  }

  template <class Loop>
  DCM_OUT_OF_LINE void update(Loop& loop, const Column& column, Variance own, Variance noise,
                              Residual residual) {
    const Gain u = weigh(column, own, noise, residual);
    errors_.learn(u);
    bias_ += timesTwoTo<-4>(Vector3<Spread>(u.of[biasX], u.of[biasY], u.of[biasZ])) * residual;
    loop.correction += Vector3<Spread>(u.of[tiltNorth], u.of[tiltEast], u.of[yaw]) * residual;
    velocity_ += timesTwoTo<4>(Vector2<Spread>(u.of[speedNorth], u.of[speedEast])) * residual;
    blow(*this, u, residual);
  }

  static void blow(AirState<T, true>& air, const Gain& u, Residual residual) {
    air.wind_ += timesTwoTo<4>(Vector2<Spread>(u.of[count - 2], u.of[count - 1])) * residual;
  }
  static void blow(AirState<T, false>& /*air*/, const Gain& /*u*/, Residual /*residual*/) {}

  Errors errors_;
};

}  // namespace detail

/// A PI controller that schedules its own gains. A small covariance of the errors in attitude, gyro bias,
/// horizontal velocity and wind says how hard each reference should pull on each, so the gains are high after
/// a start or an upset, and fall as the estimate firms up. Measurements come one at a time; nothing is
/// inverted.
template <class T>
struct ScheduledController : detail::Scheduled<T, false> {
  using Aided = detail::Scheduled<T, true>;
};

}  // namespace dcm
