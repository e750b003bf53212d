#pragma once

#include "../aiding/situation.hpp"
#include "../policy/hooks.hpp"
#include "../policy/learned.hpp"
#include "../policy/samples.hpp"
#include "../policy/timer.hpp"
#include "../status.hpp"
#include "../tuning.hpp"
#include "iron_filter.hpp"

namespace dcm {
namespace detail {

/// HardIron itself.
template <class T>
class IronLearner {
  using N = Rough<T>;

 public:
  static constexpr Stage stage = Stage::hardIron;

  template <class Loop>
  DCM_INLINE void correct(const Period<T>& period, Loop& loop) {
    age_.advance(period.duration);
    addProduct(turn_, period.rate, period.duration);
    turn_ = bounded(turn_, Angle<T>(2));
    if (loop.magnetometer.hasReading) {
      alignToField(loop);
      // The field that it has is void once the earth's axes have jumped under it, or the gyro may have
      // drifted.
      hasField_ = hasField_ && epoch_ == loop.arbiter.epoch() && !age_.hasReached(longestWait);
      if (loop.isLevel && (!hasField_ || (taxicabLength(turn_) > Angle<T>(tuning::ironTurn) &&
                                          age_.hasReached(tuning::ironWait)))) {
        take(period, loop);
      }
    }
  }

  /// The field lies in the estimate's axes. Left behind by a correction, it would pass for a turn of the
  /// body.
  template <class Loop>
  DCM_INLINE void followCorrection(const Loop& loop) {
    if (hasField_) {
      filter_.turnField(loop.correction);
    }
  }

  template <class Loop>
  DCM_INLINE void alignToField(Loop& loop) const {
    loop.status.set(Flag::compassUncalibrated, !isKnown_);
  }

  /// Before the first reading the field's strength is not known, and so the uncertainty is huge.
  template <class Loop>
  Learned<Vector3<Field<T>>> learned(const Loop& loop) const {
    const N strength(filter_.strength());
    const Vector3<Field<T>> apart = filter_.offset() - loop.magnetometer.iron;
    const auto along = [&](int axis) {
      const N deviation = strength * squareRoot(filter_.variance(unitVector<Unit<T>>(axis)));
      return strength > N() ? roughLength(as<Field<T>>(deviation), partOf(apart, axis))
                            : Field<T>(absurdField);
    };
    return {loop.magnetometer.iron, {along(0), along(1), along(2)}};
  }

  template <class Loop>
  bool set(const Vector3<Field<T>>& offset, Loop& loop) {
    if (!isWithin(offset, Field<T>(absurdField))) {
      return false;
    }
    filter_.setOffset(offset);
    filter_.resetOffset(N(given));
    misfit_ = N(tuning::ironFits);
    loop.magnetometer.iron = offset;
    loop.magnetometer.ironDoubt = N();
    ++loop.magnetometer.calibration;
    isKnown_ = isBorneOut_ = true;
    hasField_ = false;
    alignToField(loop);
    return true;
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(filter_, turn_, age_, misfit_, differing_, epoch_, hasField_, isKnown_, isBorneOut_, isOwn_);
  }

 private:
  template <class>
  friend struct OlderState;

  static constexpr float longestWait = 30.0F;  // s
  static constexpr uint8_t longRun = 10;       // readings
  static constexpr float gate = 5.0F;          // standard deviations
  static constexpr float unproven = 3.0F;      // the same, of the mean misfit: a few readings fit any offset
  static constexpr float memory = 0.1F;        // the weight of each reading in that mean
  static constexpr float given = 0.03F;        // of the field: the accuracy of an offset that is set
  static constexpr float changed = 0.5F;  // the same: by what an offset that no longer fits may have changed

  template <class Loop>
  DCM_OUT_OF_LINE void take(const Period<T>& period, Loop& loop) {
    const N noise = N(tuning::ironNoise) + N(taxicabLength(period.rate)) * N(tuning::ironTiming);
    const bool hadField = hasField_ && filter_.strength() > Field<T>();
    hasField_ = true;
    bool fits = false;
    if (hadField) {
      filter_.addNoise(misfit_ > N(tuning::ironFits) ? N(tuning::ironDrift * tuning::ironDrift) : N(),
                       N(age_.seconds()) * N(tuning::fieldWalk * tuning::fieldWalk));
      const N misfit = filter_.fuse(loop.magnetometer.less(filter_.offset()), loop.attitude, noise, N(gate));
      lowPass(misfit_, smaller(misfit, N(gate)), N(memory));
      fits = misfit < N(gate);
      if (misfit_ < N(tuning::ironFits) && misfit < N(unproven)) {
        putToUse(loop);
      }
    }
    // What it has learned may have come from garbage. Once the field starts afresh, no misfit would show
    // that.
    if (misfit_ > (hadField || !isKnown_ ? N(tuning::ironBroken) : N(tuning::ironFits))) {
      filter_.setOffset(loop.magnetometer.iron);
      filter_.resetOffset(N(changed));
      misfit_ = N(unproven);
      fits = false;
    }
    if (!fits) {
      differing_ = 0;
      filter_.restartField(loop.magnetometer.less(filter_.offset()), loop.attitude, noise);
    }
    turn_ = {};
    age_.restart();
    epoch_ = loop.arbiter.epoch();
  }

  /// Heading needs the horizontal part alone, which turns about the vertical are enough to show. A turn that
  /// the gyro has made up explains itself as an offset that is all of the horizontal field.
  template <class Loop>
  DCM_INLINE void putToUse(Loop& loop) {
    const N variance = filter_.variance(loop.attitude.north) + filter_.variance(loop.attitude.east);
    const N level = filter_.level();
    if (!(variance < N(tuning::ironKnown * tuning::ironKnown) && level > N(tuning::leastLevel))) {
      return;
    }
    Vector3<Field<T>> change = filter_.offset() - loop.magnetometer.iron;
    const Vector3<Unit<T>> down = loop.attitude.down();
    const bool isWhole = filter_.variance(down) < N(4 * tuning::ironKnown * tuning::ironKnown);
    if (!isWhole) {
      subtractProduct(change, down, Field<T>(dot(down, change)));
    }
    const N size = N(roughLength(change)) / N(filter_.strength());
    const bool differs =
        squaredExcess(size, N(tuning::ironChange)) > variance * N(tuning::gate * tuning::gate);
    // One wrong turn of the gyro also explains itself as an offset, so a known one gives way only to a run.
    differing_ = static_cast<uint8_t>(differs ? differing_ + 1 : 0);
    if ((differs && (!isKnown_ || differing_ >= longRun)) ||
        (isOwn_ && size < N(1.5F * tuning::ironChange))) {
      loop.magnetometer.iron += change;
      loop.magnetometer.ironDoubt = filter_.variance(loop.attitude.east) / squared(level);
      isOwn_ = true;
      if (!isKnown_ || (differs && !isBorneOut_)) {
        ++loop.magnetometer.calibration;  // the heading so far came from a wrong offset
      }
    }
    isBorneOut_ = isBorneOut_ || (isWhole && size < N(tuning::ironChange));
    isKnown_ = true;
  }

  IronFilter<T> filter_;
  Vector3<Angle<T>> turn_;  ///< since the last reading
  Timer<T> age_;
  N misfit_ = initially<N>(unproven);
  uint8_t differing_ = 0;  ///< readings in a row after which it differed from the offset in use
  uint8_t epoch_ = 0;
  bool hasField_ = false;
  bool isKnown_ = false;
  bool isBorneOut_ = false;  ///< the offset in use, along every axis
  bool isOwn_ = false;       ///< whether the offset in use is the filter's own
};

}  // namespace detail

/// Learns the magnetometer's hard iron from ordinary motion. Filter has it already, and LightFilter can take
/// it.
///
/// A reading is fused only once the device has turned on, so nothing is learned where nothing shows. The
/// estimate is put to use only while readings fit it, which those near a passing magnet do not, and only when
/// it differs clearly from the offset in use, so a good calibration is left alone.
template <class T>
class HardIron : public detail::IronLearner<T> {};

}  // namespace dcm
