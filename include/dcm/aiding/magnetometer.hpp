#pragma once

#include "../geometry/turning.hpp"
#include "../policy/moment.hpp"
#include "../policy/period.hpp"
#include "../policy/settings.hpp"

namespace dcm {
namespace detail {

/// The magnetometer's last sample, and its calibration. A period has one reading, which every corrector sees.
///
/// A sample that repeats is the old one still, and is stale once the device has turned.
template <class T>
class Magnetometer {
 public:
  using Vector = Vector3<Field<T>>;

  /// Returns whether it is a new one, which then needs its `moment`.
  DCM_INLINE bool receive(const Vector& field) {
    isHeard_ = true;
    if (field.x == sample.x && field.y == sample.y && field.z == sample.z) {
      return false;
    }
    changes_ = static_cast<uint8_t>(changes_ < 2 ? changes_ + 1 : changes_);
    assign(sample, field);
    isNew_ = true;
    return true;
  }

  /// Makes the last sample the reading of `now`, when the body turns at `rate`.
  DCM_SHARED void read(const Moment<T>& now, const Vector3<Rate<T>>& rate, Latency<T> latency) {
    turn_ = {};
    if (isNew_) {
      turn_ = turnSince(moment, now);
      addProduct(turn_, rate, latency);
      turned_ = Angle<T>();
    } else if (isHeard_) {
      const Rate<T> bias = changes_ > 1 ? Rate<T>(slowest) : Rate<T>(surelyTurning);
      turned_ =
          smaller(turned_ + larger(roughLength(rate) - bias, Rate<T>()) * now.elapsed, Angle<T>(2 * frozen));
    }
    hasReading = isHeard_ && turned_ < Angle<T>(stale);
    isHeard_ = isNew_ = false;
  }

  /// The reading less an offset, in the body's axes as they are now.
  DCM_SHARED Vector less(const Vector& offset) const { return turned(sample - offset, -turn_); }

  DCM_INLINE bool isFrozen() const { return turned_ > Angle<T>(frozen); }

  template <class Archive>
  void archive(Archive& fields) {
    fields(sample, moment, iron, ironDoubt, calibration, hasReading, turn_, turned_, changes_, isHeard_,
           isNew_);
  }

  Vector sample;
  Moment<T> moment;
  Vector iron;                      ///< the hard iron in use
  Rough<T> ironDoubt = Rough<T>();  ///< rad² of heading that a learned one leaves in doubt
  uint8_t calibration = 0;          ///< counts round when that changes so much that the field is another
  bool hasReading = false;

 private:
  static constexpr float slowest = 0.03F;       // rad/s: less may be bias
  static constexpr float surelyTurning = 0.4F;  // rad/s: for a sensor that has never shown any noise
  static constexpr float stale = 0.01F;         // rad
  static constexpr float frozen = 0.3F;         // rad: more than a slow sensor turns between two readings

  Vector3<Angle<T>> turn_;        ///< of the body since the field was as the sample says
  Angle<T> turned_ = Angle<T>();  ///< since the sample last changed
  uint8_t changes_ = 0;
  bool isHeard_ = false;
  bool isNew_ = false;
};

}  // namespace detail
}  // namespace dcm
