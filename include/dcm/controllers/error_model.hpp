#pragma once

#include "../loop/motion.hpp"
#include "../loop/settings.hpp"
#include "covariance.hpp"

namespace dcm {
namespace detail {

/// The errors that ScheduledController keeps a covariance of, each as truth less estimate.
enum Error : int {
  biasX,  ///< of the gyro, in 1/16 rad/s
  biasY,
  biasZ,
  turnDown,  ///< of the attitude, in rad
  turnNorth,
  turnEast,
  speedNorth,  ///< in 16 m/s
  speedEast,
  windNorth,  ///< in 16 m/s. This and the rest show only against a velocity reference.
  windEast,
  forceX,  ///< the accelerometer's bias, in m/s²
  forceY,
  forceZ,
};

template <class T>
struct GyroSettings {
  /// How fast the attitude wanders on the gyro alone, at rest: rad/√s, up to 0.1. More makes every reference
  /// pull harder.
  Wide<T, -1> gyroNoise = Wide<T, -1>(0.0015F);

  /// How fast the gyro's bias wanders, as with temperature: rad/s/√s, up to 0.006. More makes it relearn
  /// sooner.
  Wide<T, -5> gyroBiasWalk = Wide<T, -5>(2e-5F);
};

/// How the errors start, and how they grow between measurements.
template <class T, bool Aided>
class ErrorModel : public Covariance<T, Aided ? forceZ + 1 : speedEast + 1> {
 public:
  static constexpr int count = Aided ? forceZ + 1 : speedEast + 1;
  static constexpr float firstBias = 0.02F;  // rad/s
  using Element = Wide<T, 1>;

  /// All errors but the bias's get their variance when the attitude or the velocity is first set.
  DCM_INLINE constexpr ErrorModel() : Covariance<T, count>(Element(256 * firstBias * firstBias)) {}

  void restartAided() {
    if (Aided) {
      restartAll(windNorth, windEast, Element(firstWind * firstWind / 256));
      restartAll(forceX, forceZ, Element(firstForce * firstForce));
    }
  }

  void restartAll(int first, int last, Element own) {
    for (int i = first; i <= last; ++i) {
      this->restart(i, own);
    }
  }

  /// δv ← δv + θ × Δv − R·δa·T, then θ ← θ − R·δb·T.
  ///
  /// Without a velocity reference Δv is gravity's alone: shaking that goes nowhere says nothing about
  /// heading.
  DCM_INLINE void predict(const Period<T>& last, const Motion<T>& motion, const GyroSettings<T>& gyro) {
    const bool aided = Aided && motion.isAided();
    const Small time = last.duration;
    const Small fall = time * Wide<T, 0>(standardGravity / 16);
    const Small drift = -timesTwoTo<-4>(time);
    const Vector3<Small> north = motion.attitude.north * drift;
    const Vector3<Small> east = motion.attitude.east * drift;
    this->couple(speedNorth, turnEast, -fall);
    this->couple(speedEast, turnNorth, fall);
    if (aided) {
      coupleAided(motion, north, east);
    }

    coupleBody(turnNorth, biasX, north);
    coupleBody(turnEast, biasX, east);
    coupleBody(turnDown, biasX, motion.attitude.down() * drift);

    const Vector3<Small> scaleWalk = last.rate * Wide<T, -8>(scaleError);
    const Small angleWalk = bounded(gyro.gyroNoise, Small(0.1F));
    const Small biasWalk = bounded(Small(timesTwoTo<4>(gyro.gyroBiasWalk)), Small(0.1F));
    diffuseAll<biasX, biasZ>(squared(biasWalk) * time);
    diffuseAll<turnDown, turnEast>((dot(scaleWalk, scaleWalk) + squared(angleWalk)) * time);
    diffuseAll<speedNorth, speedEast>(
        (aided ? Small(aidedSpeedWalk * aidedSpeedWalk / 256) : Small(speedWalk * speedWalk / 256)) * time);
    if (aided) {
      diffuseAll<windNorth, windEast>(Small(windWalk * windWalk / 256) * time);
      diffuseAll<forceX, forceZ>(Small(forceWalk * forceWalk) * time);
    }
  }

 private:
  using Small = Wide<T, -1>;

  static constexpr float firstWind = 5.0F;        // m/s
  static constexpr float firstForce = 0.1F;       // m/s²
  static constexpr float scaleError = 0.0028F;    // √s: the attitude's walk for each rad/s of rate
  static constexpr float speedWalk = 0.02F;       // m/s/√s
  static constexpr float aidedSpeedWalk = 0.07F;  // m/s/√s: against a true velocity, more errors show
  static constexpr float windWalk = 0.03F;        // m/s/√s
  static constexpr float forceWalk = 0.001F;      // m/s²/√s

  DCM_INLINE void coupleAided(const Motion<T>& motion, const Vector3<Small>& north,
                              const Vector3<Small>& east) {
    if (Aided) {
      if (motion.knows(Knows::heading)) {
        this->couple(speedNorth, turnDown, -timesTwoTo<-4>(motion.velocityChange.y));
        this->couple(speedEast, turnDown, timesTwoTo<-4>(motion.velocityChange.x));
      }
      coupleBody(speedNorth, forceX, north);
      coupleBody(speedEast, forceX, east);
    }
  }

  /// Couples in three errors along the body's axes.
  DCM_FAST_INLINE void coupleBody(int to, int first, const Vector3<Small>& by) {
    this->couple(to, first, by.x);
    this->couple(to, first + 1, by.y);
    this->couple(to, first + 2, by.z);
  }

  template <int First, int Last>
  DCM_FAST_INLINE void diffuseAll(Element added) {
    DCM_UNROLL
    for (int i = First; i < (Last < count ? Last + 1 : count); ++i) {
      this->diffuse(i, added);
    }
  }
};

}  // namespace detail
}  // namespace dcm
