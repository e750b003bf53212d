#pragma once

#include "../policy/samples.hpp"
#include "../policy/settings.hpp"
#include "../status.hpp"
#include "rail.hpp"

namespace dcm {
namespace detail {

/// What every gyro sample does: turn the matrix, and add to the period's sums. This is all that an interrupt
/// runs, and all that the readouts read. An ordinary sample passes one cheap test; only the others are looked
/// at closely.
template <class T, class Integrator, class Renormalizer, class Controller, bool LearnsGain>
class FastStep {
 public:
  static constexpr bool learnsGain = LearnsGain;
  using Rates = Vector3<Rate<T>>;
  using Force = Vector3<Acceleration<T>>;

  DCM_FAST_INLINE void integrate(const Rates& rate, const Force& force, TimeStep<T> dt,
                                 const CommonSettings<T>& settings) {
    beginSample(settings);
    if (DCM_RARELY(!isPositiveBelow(taxicabLength(force), forceLimit_) || !isOrdinary(rate, dt))) {
      takeForce(force, settings);
      integrateWithCare(rate, dt, settings);
    } else {
      status.set(Flag::badAccelerometer, false);
      status.set(Flag::accelerometerSaturated, false);
      assign(lastForce, force);
      assign(lastRate, rate);
      advance(dt);
      forceAge_ = dt;
    }
    endSample();
  }

  /// The same with the last accelerometer sample.
  DCM_FAST_INLINE void integrate(const Rates& rate, TimeStep<T> dt, const CommonSettings<T>& settings) {
    beginSample(settings);
    if (forceAge_ == TimeStep<T>() && isOrdinary(rate, dt)) {
      assign(lastRate, rate);
      advance(dt);
      forceAge_ = dt;
    } else {
      integrateWithCare(rate, dt, settings);
    }
    endSample();
  }

  DCM_OUT_OF_LINE void takeForce(const Force& force, const CommonSettings<T>& settings) {
    const bool isGood =
        taxicabLength(force) > Acceleration<T>() && isWithin(force, Acceleration<T>(absurdForce));
    const bool isSaturated = isGood && !isWithin(force, highestForce(settings));
    status.set(Flag::badAccelerometer, !isGood);
    status.set(Flag::accelerometerSaturated, isSaturated);
    sums_.hasClipped = sums_.hasClipped || isSaturated;
    if (isGood) {
      assign(lastForce, force);
      forceAge_ = TimeStep<T>();
    }
  }

  /// Takes the slow step's answer, if there is one.
  DCM_INLINE void follow(const CommonSettings<T>& settings) {
    if (DCM_RARELY(acquire(answer.isFull) != 0)) {
      takeAnswer(settings);
    }
  }

  /// From here on the frame of the settings decides which way up the body started.
  DCM_INLINE void start(const CommonSettings<T>& settings) {
    if (!isStarted && settings.frame != Frame::ned) {
      attitude.east.y = Unit<T>(-1);
    }
    isStarted = true;
  }

  /// Puts the matrix somewhere else, and drops what was summed in its old axes.
  void place(const Attitude<T>& given) {
    attitude = given;
    isStarted = isLevelled = true;
    closed.isFull = 0;
    steering.offset = steering.bias;
    openPeriod();
  }

  // For the slow step, which reads again if a sample came meanwhile.

  DCM_INLINE void read(Moment<T>& moment) const {
    uint8_t before = 0;
    do {
      before = acquire(samples_);
      moment = sums_.moment;
      keepOrder();
    } while (before != acquire(samples_));
  }

  /// Returns the number of resets that the matrix has taken.
  DCM_OUT_OF_LINE uint8_t read(Moment<T>& moment, Attitude<T>& matrix, Rates& reading) const {
    uint8_t before = 0;
    uint8_t resets = 0;
    do {
      before = acquire(samples_);
      moment = sums_.moment;
      matrix = attitude;
      reading = lastRate;
      resets = resets_;
      keepOrder();
    } while (before != acquire(samples_));
    return resets;
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(status, attitude.north, attitude.east, lastRate, lastForce, steering, lastReset.north);
    fields(lastReset.east, resetCount, isStarted, isLevelled, closed, answer, sums_, rail_, held_,
           offsetSince_);
    fields(forceAge_, rateLimit_, forceLimit_, resets_, isHolding_);
  }

  Status status;  ///< of the gyro, the accelerometer and the time step
  bool isStarted = false;
  bool isLevelled = false;
  uint8_t resetCount = 0;  ///< those between two samples count as one
  Attitude<T> attitude;
  Rates lastRate;
  Force lastForce;
  Steering<T, LearnsGain> steering;
  Attitude<T> lastReset;
  Closed<T> closed;
  Answer<T, LearnsGain> answer;

 private:
  static constexpr float forceLife = 0.33F;   // s for which a silent accelerometer's last sample stands
  static constexpr float longestSums = 0.7F;  // s that fixed point has room for, beside a gap

  static DCM_SHARED Rate<T> highestRate(const CommonSettings<T>& settings) {
    return saturationOf(settings.gyroRange, Rate<T>(absurdRate));
  }
  static DCM_SHARED Acceleration<T> highestForce(const CommonSettings<T>& settings) {
    return saturationOf(settings.accelerometerRange, Acceleration<T>(absurdForce));
  }

  DCM_INLINE bool isOrdinary(const Rates& rate, TimeStep<T> dt) const {
    return isWithin(taxicabLength(rate), rateLimit_) && isPositiveBelow(dt, TimeStep<T>(longestStep));
  }

  DCM_INLINE void beginSample(const CommonSettings<T>& settings) {
    status.set(Flag::badGyro, false);
    status.set(Flag::gyroSaturated, false);
    status.set(Flag::badTimeStep, false);
    status.set(Flag::gap, false);
    status.set(Flag::attitudeReset, false);
    follow(settings);
  }

  DCM_INLINE void endSample() {
    if (DCM_RARELY(sums_.moment.elapsed + steering.haste > TimeStep<T>(Controller::period))) {
      closePeriod();
    }
    release(samples_, static_cast<uint8_t>(samples_ + 1));
  }

  DCM_HOT DCM_SHARED void advance(TimeStep<T> dt) {
    const Wide<T, -2> step = dt;
    Vector3<Sweep<T>> turn = (lastRate - steering.offset) * step;
    steering.gain.takeFrom(turn);
    sums_.moment.turn += turn;
    sums_.moment.elapsed += dt;
    rotateOften<Integrator, Renormalizer>(attitude, turn);
    const auto push = lastForce * step;
    sums_.impulse += Vector3<decltype(dot(attitude.north, push))>(
        dot(attitude.north, push), dot(attitude.east, push), dot(attitude.down(), push));
  }

  /// The first samples, and those with something wrong.
  DCM_OUT_OF_LINE void integrateWithCare(const Rates& rate, TimeStep<T> dt,
                                         const CommonSettings<T>& settings) {
    start(settings);
    const bool isGood = isWithin(rate, Rate<T>(absurdRate));
    status.set(Flag::badGyro, !isGood);
    TimeStep<T> rest = TimeStep<T>();
    if (!(dt > TimeStep<T>()) || !isWithin(Seconds<T>(dt), Seconds<T>(absurdStep))) {
      status.set(Flag::badTimeStep);
    } else {
      if (isGood) {
        takeRate(rate, dt, settings);
      }
      rest = timeToIntegrate(dt, isGood);
    }
    while (rest > TimeStep<T>()) {
      const TimeStep<T> step = smaller(rest, TimeStep<T>(longestStep));
      ageForce(step);
      advanceOutOfLine(step);
      rest -= step;
    }
    if (!isLevelled && forceAge_ < TimeStep<T>(forceLife)) {
      levelFirst();
    }
    setLimits(settings);
  }

  DCM_OUT_OF_LINE void advanceOutOfLine(TimeStep<T> dt) { advance(dt); }

  /// A leap from rest waits for the next sample: if that is back at rest, it was noise. If not, the slow step
  /// makes up for it.
  DCM_INLINE void takeRate(const Rates& rate, TimeStep<T> dt, const CommonSettings<T>& settings) {
    const Rate<T> leap = taxicabLength(rate - lastRate);
    if (isHolding_) {
      if (leap > timesTwoTo<-3>(taxicabLength(held_))) {
        addProduct(sums_.withheld, held_, dt);
        steering.isStill = false;
      }
      isHolding_ = false;
    } else if (steering.isStill && leap > Rate<T>(tuning::wildLeap)) {
      held_ = rate - lastRate;
      isHolding_ = true;
      status.set(Flag::badGyro);
      status.set(Flag::gyroSaturated, !isWithin(rate, highestRate(settings)));
      lastForce = attitude.down() * Real<T, 4>(-standardGravity);
      return;
    }
    status.set(Flag::gyroSaturated, rail_.watch(rate, lastRate, dt, highestRate(settings), sums_));
    assign(lastRate, rate);
  }

  /// Of a turn that was not seen, half may be wrong, and a device that seems still may have moved.
  DCM_INLINE TimeStep<T> timeToIntegrate(TimeStep<T> dt, bool hasRate) {
    const bool isGap = dt > TimeStep<T>(0.25F);
    status.set(Flag::gap, isGap);
    sums_.lacksForce = sums_.lacksForce || isGap;
    if (dt > TimeStep<T>(1)) {
      sums_.unseen = Angle<T>(pi);
      return TimeStep<T>();
    }
    if (isGap || !hasRate) {
      sums_.unseen += half((roughLength(lastRate) + Rate<T>(0.5F)) * dt);
    }
    return dt;
  }

  /// A sample that stands in for later ones keeps its direction in the earth's axes.
  DCM_INLINE void ageForce(TimeStep<T> dt) {
    if (forceAge_ >= TimeStep<T>(forceLife)) {
      sums_.lacksForce = true;
      return;
    }
    if (forceAge_ > TimeStep<T>()) {
      lastForce = turned(lastForce, Vector3<Angle<T>>((steering.bias - lastRate) * dt));
    }
    forceAge_ += dt;
  }

  /// At the start any sample is the best guess. A heading that the user has set already stays.
  DCM_INLINE void levelFirst() {
    const Angle<T> wanted = noseHeading(attitude);
    level(attitude, lastForce);
    if (wanted != Angle<T>()) {
      turnInEarth(attitude, {Angle<T>(), Angle<T>(), wanted - noseHeading(attitude)});
    }
    isLevelled = true;
    openPeriod();
  }

  /// The limits of an ordinary sample.
  DCM_SHARED void setLimits(const CommonSettings<T>& settings) {
    forceLimit_ = highestForce(settings);
    rateLimit_ = !isLevelled || isHolding_ ? Rate<T>()
                 : steering.isStill        ? Rate<T>(tuning::wildLeap)
                                           : smaller(highestRate(settings), rail_.lowest());
  }

  /// Books what has been taken off the gyro since the offset last changed.
  DCM_SHARED void settleOffset() {
    addProduct(sums_.withheld, steering.offset, TimeStep<T>(sums_.moment.elapsed - offsetSince_));
    offsetSince_ = sums_.moment.elapsed;
  }

  DCM_SHARED void openPeriod() {
    ++sums_.moment.period;
    sums_.moment.elapsed = offsetSince_ = TimeStep<T>();
    sums_.moment.turn = {};
    sums_.impulse = {};
    sums_.withheld = {};
    sums_.overRange = sums_.unseen = Angle<T>();
    sums_.lacksForce = sums_.hasClipped = false;
  }

  /// While the slow step has not taken the last period, this one goes on, and the gyro alone turns the
  /// matrix.
  DCM_HOT DCM_OUT_OF_LINE void closePeriod() {
    settleOffset();
    if (DCM_RARELY(acquire(closed.isFull) != 0)) {
      renormalize();
      steering.offset = steering.bias;
      if (sums_.moment.elapsed > TimeStep<T>(longestSums)) {
        subtractProduct(sums_.withheld, steering.bias, sums_.moment.elapsed);
        sums_.moment.elapsed = offsetSince_ = TimeStep<T>();
        sums_.moment.turn = {};
        sums_.lacksForce = true;
      }
      return;
    }
    closed.sums = sums_;
    closed.attitude = attitude;
    closed.reading = lastRate;
    closed.resets = resets_;
    release(closed.isFull, 1);
    openPeriod();
  }

  DCM_OUT_OF_LINE void takeAnswer(const CommonSettings<T>& settings) {
    if (sums_.moment.elapsed != offsetSince_) {
      settleOffset();
    }
    steering = answer.steering;
    if (DCM_RARELY(resets_ != answer.resets)) {
      takeReset();
    }
    renormalize();
    release(answer.isFull, 0);
    setLimits(settings);
  }

  DCM_SHARED void renormalize() {
    if (Integrator::keepsRotation) {
      Renormalizer::renormalize(attitude);
    }
  }

  DCM_OUT_OF_LINE void takeReset() {
    resets_ = answer.resets;
    premultiply(attitude, answer.reset);
    Renormalizer::renormalize(attitude);
    sums_.impulse = answer.reset.toEarth(sums_.impulse);
    if (!status.has(Flag::attitudeReset)) {
      status.set(Flag::attitudeReset);
      lastReset = Attitude<T>();
      ++resetCount;
    }
    premultiply(lastReset, answer.reset);
  }

  Sums<T> sums_;
  Rail<T> rail_;
  Rates held_;
  TimeStep<T> offsetSince_ = TimeStep<T>();
  TimeStep<T> forceAge_ = TimeStep<T>(forceLife);  ///< zero for a sample that has not been used yet
  Rate<T> rateLimit_ = Rate<T>();
  Acceleration<T> forceLimit_ = Acceleration<T>(absurdForce);
  uint8_t samples_ = 0;
  uint8_t resets_ = 0;
  bool isHolding_ = false;
};

}  // namespace detail
}  // namespace dcm
