#pragma once

#include "../integrators/rotate.hpp"
#include "../integrators/series.hpp"
#include "../renormalizers/none.hpp"
#include "../status.hpp"

namespace dcm {

/// The noise density of a reference, in its own unit times √s: the standard deviation of one reading, times
/// the root of the time between readings. Within 32 in fixed point.
template <class T>
using Noise = detail::Wide<T, 5>;

/// The time between two corrections, and the means over it.
template <class T>
struct Period {
  TimeStep<T> duration;
  Rate<T> frequency;                      ///< 1 / duration
  Vector3<Rate<T>> rate;                  ///< in the body's axes, less the gyro bias
  Vector2<Acceleration<T>> acceleration;  ///< north and east, with whatever gravity a wrong tilt leaks in
};

namespace detail {

constexpr float longestLatency = 0.011F;  // s
constexpr float slightTurn = 0.02F;       // rad

/// Counts periods since something last happened, up to a limit that means "too long ago".
template <uint8_t Limit>
class Age {
 public:
  bool isFresh() const { return periods_ < Limit; }
  void renew() { periods_ = 0; }
  void expire() { periods_ = Limit; }
  void advance(uint8_t periods = 1) {
    periods_ = isFresh() ? static_cast<uint8_t>(periods_ + periods) : Limit;
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(periods_);
  }

 private:
  uint8_t periods_ = Limit;
};

/// What the estimator knows of the reference frame, and what it is aided by.
enum class Knows : uint8_t {
  anything = 1,   ///< a sample has come, or the attitude was set
  tilt = 2,       ///< the matrix has been levelled
  heading = 4,    ///< a reference has set the heading
  velocity = 8,   ///< the controller's velocity continues a reference's
  gps = 16,       ///< fixes are coming
  speed = 32,     ///< an airspeed or a wheel speed is in use
  travel = 64,    ///< one of those says that the vehicle moves
  restBias = 128  ///< the gyro bias has been measured at rest, or set
};

/// An angle in 16 bits, for the scalars of small chips. No other is known to convert to a Fixed.
template <class T>
struct Coarse {
  using Angle = dcm::Angle<T>;
};

template <>
struct Coarse<Fixed32> {
  using Angle = Fixed<int16_t, 13>;
};

template <>
struct Coarse<float> : Coarse<Fixed32> {};

/// The state that the estimator shares with its policies.
template <class T>
struct Motion {
  Status status{Flag::settling};
  uint8_t knowledge = 0;
  Age<16> forceAge;    ///< of the accelerometer's last good sample
  Age<24> headingAge;  ///< of the last report of a heading reference

  /// How far the gyro may have missed, in saturation and gaps: rad. Coarse, so that it fills a gap in the
  /// layout.
  typename Coarse<T>::Angle doubt{};

  Attitude<T> attitude;
  Vector3<Rate<T>> rate;           ///< the gyro's last good sample
  Vector3<Acceleration<T>> force;  ///< the accelerometer's

  // Sums since the last correction.
  TimeStep<T> elapsed = TimeStep<T>();
  Vector3<Sweep<T>> turn;            ///< body axes
  Vector2<Speed<T>> velocityChange;  ///< north, east
  Vector3<Angle<T>> correction;      ///< what the controller has made of the errors so far; north, east, down

  DCM_INLINE bool knows(Knows what) const { return (knowledge & static_cast<uint8_t>(what)) != 0; }

  /// Whether GPS or a speed sensor says what the velocity is.
  bool isAided() const { return knows(Knows::gps) || knows(Knows::speed); }

  DCM_INLINE void note(Knows what, bool known = true) {
    const auto mask = static_cast<uint8_t>(what);
    knowledge = static_cast<uint8_t>(known ? knowledge | mask : knowledge & ~mask);
  }

  /// The means of the sums. Without an accelerometer there is no acceleration to speak of.
  DCM_SHARED_ON_AVR Period<T> closePeriod(TimeStep<T> lastStep) {
    // An accelerometer's filter makes it a few milliseconds late, so each sample met the matrix from before
    // its step. Where a step is longer than that, the excess is turned back out.
    const TimeStep<T> excess = lastStep - TimeStep<T>(longestLatency);
    if (excess > TimeStep<T>()) {
      velocityChange += attitude.horizontal(cross(turn * Turn<T>(excess), force));
    }
    if (!forceAge.isFresh() || !knows(Knows::tilt)) {
      velocityChange = {};
      note(Knows::velocity, false);
    }
    const Rate<T> frequency = inverse(elapsed);
    return {elapsed, frequency, turn * frequency, velocityChange * frequency};
  }

  void openPeriod(uint8_t forceAging) {
    elapsed = TimeStep<T>();
    turn = {};
    velocityChange = {};
    correction = {};
    forceAge.advance(forceAging);
    headingAge.advance();
  }

  /// Turns the estimate about the north, east and down axes.
  DCM_OUT_OF_LINE void turnEstimate(const Vector3<Angle<T>>& angle) {
    rotate<SeriesIntegrator, NoRenormalizer>(attitude, Vector3<Sweep<T>>(attitude.toBody(angle)));
  }

  /// The same by `correction`, for a controller that the renormalizer follows. A slight one, as nearly all
  /// are, needs only the first order.
  void applyCorrection() {
    if (DCM_RARELY(!(taxicabLength(correction) < Angle<T>(slightTurn)))) {
      turnEstimate(correction);
      return;
    }
    const Vector3<Turn<T>> slight = correction;
    const typename Attitude<T>::Row down = attitude.down();
    const auto northward = down * slight.y - attitude.east * slight.z;
    attitude.east += attitude.north * slight.z;
    attitude.east -= down * slight.x;
    attitude.north += northward;
  }

  /// No reference says any more what the velocity is.
  void dropVelocity() {
    note(Knows::velocity, false);
    note(Knows::travel, false);
  }

  /// Gives up the attitude. The references set it again, and the gyro bias stays.
  void loseAttitude() {
    note(Knows::tilt, false);
    note(Knows::heading, false);
    note(Knows::velocity, false);
    status.set(Flag::settling);
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(status, knowledge, forceAge, headingAge, attitude.north, attitude.east, rate, force);
    fields(elapsed, turn, velocityChange, correction, doubt);
  }
};

}  // namespace detail
}  // namespace dcm
