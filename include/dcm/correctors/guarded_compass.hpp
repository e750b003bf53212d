#pragma once

#include "../aiding/source.hpp"
#include "../learners/hard_iron.hpp"
#include "../models/noise.hpp"
#include "../models/observations.hpp"
#include "../policy/states.hpp"

namespace dcm {
namespace detail {

/// GuardedCompass itself.
template <class T>
class Compass {
  using N = Rough<T>;
  using Profile = Vector2<Field<T>>;  ///< the field's horizontal and vertical part, which no heading changes

 public:
  static constexpr Stage stage = Stage::compass;
  using States = List<state::FieldBend>;
  using Learners = List<HardIron<T>>;

  template <class Loop>
  DCM_INLINE void testify(const Period<T>& period, Situation& now, const Loop& loop) {
    presence_.advance(period.duration);
    if (presence_.isLive() && !loop.status.has(Flag::compassOutvoted)) {
      raiseTo(now.heading, Rank::compass);
    }
  }

  template <class Loop>
  DCM_INLINE void correct(const Period<T>& period, Loop& loop) {
    static_assert(Loop::tracksVelocity, "dcm: GuardedCompass needs KalmanController or CascadeController.");
    loop.status.set(Flag::magnetometerFrozen, loop.magnetometer.isFrozen());
    if (loop.magnetometer.hasReading && loop.arbiter.knowsTilt()) {
      take(period.rate, loop);
    } else if (loop.magnetometer.isFrozen()) {
      loop.status.set(Flag::magneticDisturbance);
    }
  }

  template <class Loop>
  DCM_INLINE void alignToField(Loop& loop) {
    take({}, loop);
  }

  Aiding aiding() const { return presence_.state(); }

  template <class Archive>
  void archive(Archive& fields) {
    fields(presence_, learned_, recent_, settled_, lasting_, deviation_, usualDeviation_, heldFor_, unproven_,
           calibration_);
  }

 private:
  template <class>
  friend struct OlderState;

  static constexpr float steepest = 7.0F;  // the tangent of the dip

  template <class Loop>
  DCM_OUT_OF_LINE void take(const Vector3<Rate<T>>& rate, Loop& loop) {
    const N span(smaller(presence_.hear(), TimeStep<T>(0.25F)));
    const Vector3<Field<T>> field = loop.attitude.toEarth(loop.magnetometer.less(loop.magnetometer.iron));
    const Vector2<Unit<T>> direction = normalized(horizontal(field));
    const Profile profile(dot(direction, horizontal(field)), field.z);
    const Angle<T> error = wrapped(loop.settings.declination + loop.states[state::CompassOffset()] -
                                   arcTangent(field.y, field.x));
    if (DCM_RARELY(!isAngle(error))) {
      return;  // the declination is no angle
    }
    if (DCM_RARELY(heldFor_ == N())) {
      assign(learned_, profile);
      assign(recent_, profile);
      assign(settled_, profile);
    }
    if (DCM_RARELY(!loop.arbiter.knowsHeading() || calibration_ != loop.magnetometer.calibration)) {
      align(profile, error, loop);
      return;
    }
    watchProfile(profile, span, loop.controller.tiltVariance(loop));
    lowPass(lasting_, N(error), weightOver(span, tuning::monitorTime));
    const bool isLeftOut =
        Loop::States::template has<state::CompassOffset>() && isOutvoted(error, span, loop);
    if (!isLeftOut) {
      fuse(error, direction, rate, span, loop);
    }
    const bool isDisturbed = isLeftOut || larger(deviation_, half(absolute(lasting_))) > N(tuning::disturbed);
    loop.status.set(Flag::magneticDisturbance, isDisturbed);
    presence_.judge(isDisturbed ? Aiding::rejected : Aiding::inUse);
  }

  template <class Loop>
  DCM_INLINE void align(const Profile& profile, Angle<T> error, Loop& loop) {
    if (calibration_ != loop.magnetometer.calibration) {
      calibration_ = loop.magnetometer.calibration;
      heldFor_ = deviation_ = N();
    }
    assign(recent_, profile);
    assign(settled_, profile);
    lasting_ = N();
    presence_.judge(Aiding::inUse);
    loop.status.set(Flag::compassOutvoted, false);
    loop.arbiter.requestHeading(Rank::compass, error, N(state::Heading::first));
  }

  /// Learns the earth's strength and dip, as far as the tilt is known, and how far the field deviates from
  /// them, as a share of the horizontal field, which gives the heading.
  ///
  /// A deviation that is unusual for this place teaches nothing. One that stays the same becomes usual, and
  /// meanwhile wears down the old field's standing, so that it is adopted.
  DCM_INLINE void watchProfile(const Profile& profile, N span, N tiltVariance) {
    const N perField =
        N(1) / (N(larger(learned_.x, Field<T>(roughLength(learned_) * Unit<T>(0.2F)))) + N(1e-12F));
    lowPassEach(recent_, profile, weightOver(span, tuning::changeTime));
    lowPassEach(settled_, recent_, weightOver(span, tuning::deviationTime));
    const N off = smaller(N(roughLength(recent_ - learned_)) * perField, N(1));
    holdPeak(deviation_, off, weightOver(span, tuning::deviationTime));

    const bool isAnother = off > N(tuning::disturbed / 2) &&
                           N(roughLength(recent_ - settled_)) * perField < off * N(tuning::sameField);
    heldFor_ = isAnother ? larger(heldFor_ - span, span) : smaller(heldFor_ + span, N(tuning::fieldTime));
    lowPass(usualDeviation_, smaller(deviation_, N(tuning::mostUsual)), weightOver(span, tuning::usualTime));
    const N memory = heldFor_ / (N(1) + tiltVariance * N(200)) + span;
    const N distrust = squared(unusualDeviation() * N(tuning::unusualTrust) * heldFor_);
    lowPassEach(learned_, recent_, span / (memory + memory * distrust));
  }

  DCM_SHARED N unusualDeviation() const {
    return larger(deviation_ - usualDeviation_ * N(tuning::unusual), N());
  }

  /// A compass that a better source has contradicted in a clean field stays out until it agrees again, as far
  /// as the heading is still known. If that source soon fell silent, it may have been the one that erred.
  template <class Loop>
  DCM_INLINE bool isOutvoted(Angle<T> error, N span, Loop& loop) {
    const bool was = loop.status.has(Flag::compassOutvoted);
    const bool isJudged = loop.now.heading > Rank::compass;
    if (!was) {
      unproven_ = N(tuning::offsetTime);
    } else if (unproven_ > N() && (isJudged || !loop.now.hasGroundVelocity())) {
      unproven_ += isJudged ? -span : span;
    }
    const N allowed = was ? N(tuning::outvoted / 2) : N(tuning::outvoted);
    const bool is =
        (was ? !(unproven_ > N(tuning::offsetTime)) : isJudged && deviation_ < N(tuning::disturbed)) &&
        squaredExcess(N(absolute(error)), allowed) > timesTwoTo<2>(loop.controller.headingVariance(loop));
    loop.status.set(Flag::compassOutvoted, is);
    return is;
  }

  /// Two measurements: the reading is heading plus bend, and the bend is zero as far as the field looks
  /// clean.
  template <class Loop>
  DCM_INLINE void fuse(Angle<T> error, const Vector2<Unit<T>>& direction, const Vector3<Rate<T>>& rate,
                       N span, Loop& loop) {
    const N perSecond = N(1) / span;
    const Angle<T> bend = wrapped(loop.states[state::FieldBend()]);
    loop.states.set(state::FieldBend(), bend);
    CompassReading<T> reading;
    reading.innovation = N(wrapped(error - bend));
    const Field<T> level = larger(learned_.x, Field<T>(absolute(learned_.y) * Unit<T>(1 / steepest)));
    reading.byTilt = direction * (level > Field<T>() ? Angle<T>(-learned_.y / level) : Angle<T>());
    reading.byLatency = N();
    reading.seesOffset = loop.now.heading > Rank::compass && deviation_ < N(tuning::disturbed);
    if (Loop::States::template has<state::MagnetometerLatency>() &&
        N(dot(rate, rate)) > N(tuning::briskTurn * tuning::briskTurn)) {
      reading.byLatency =
          -dot(Vector3<N>(loop.attitude.toEarth(rate)), Vector3<N>(reading.byTilt.x, reading.byTilt.y, 1));
    }
    // Of a steep field little is left to give the heading, and the sensor's own noise takes over.
    const N steepness = (N(1) + dot(reading.byTilt, reading.byTilt)) * N(1 / tuning::steepField);
    reading.variance = perSecond * N(tuning::fieldNoise * tuning::fieldNoise) * larger(steepness, N(1));
    reading.bendNoise = span * N(tuning::bendWalk * tuning::bendWalk);
    loop.controller.observeCompass(loop, reading);

    // The monitor: what no deviation explains may be the heading's error, unless a better source sees that.
    const N unexplained =
        squaredExcess(absolute(lasting_), N(tuning::usualBend) + deviation_ * N(tuning::bendExplained));
    const bool isSecond = loop.now.heading > Rank::compass;
    if (DCM_RARELY(unexplained > N()) && !isSecond) {
      loop.controller.widenHeadingAgainstBend(loop, unexplained * span * N(tuning::headingEager));
    }
    const N density = noise::zeroBend(deviation_) + (isSecond ? N(tuning::secondOpinion) : N());
    // A bend that comes with an unusual deviation is a magnet's, and does not average out.
    const N magnet = smaller(absolute(lasting_), unusualDeviation() * N(tuning::bendPerUnusual));
    loop.controller.observeZeroBend(loop,
                                    (squared(density) + squared(magnet) * N(tuning::magnetTime)) * perSecond,
                                    isSecond ? N() : lasting_);
  }

  Presence<T> presence_;
  Profile learned_;
  Profile recent_;
  Profile settled_;
  N lasting_ = N();  ///< the low-passed error
  N deviation_ = N();
  N usualDeviation_ = initially<N>(tuning::firstDeviation);
  N heldFor_ = N();   ///< the seconds that `learned_` stands for
  N unproven_ = N();  ///< the seconds for which a better source must still contradict it, for that to last
  uint8_t calibration_ = 0;
};

}  // namespace detail

/// The magnetometer of Filter and LightFilter. It corrects heading alone. Steel and magnets bend the field,
/// and the bend is a state: the further strength and dip stray, the more freely it moves, so that the gyro
/// carries the heading. One reading is fused in each period.
template <class T>
class GuardedCompass : public detail::Compass<T> {};

}  // namespace dcm
