#pragma once

#include "../loop/loop.hpp"

namespace dcm {
namespace detail {

/// Tells the earth's magnetic field from a disturbance.
///
/// Strength and dip do not depend on heading, so they show a disturbance that heading alone would hide. A
/// field earns credit while it holds. Another spends that credit while it stays the same as the device turns,
/// which a magnet on the device does not, and then takes its place.
template <class T>
class FieldGuard {
 public:
  using Share = Wide<T, 1>;  ///< of the field's strength

  struct Reading {
    Vector2<Field<T>> profile;  ///< the horizontal and the vertical part
    Angle<T> swing;             ///< how far the field has turned from where the estimate expects it
    Angle<T> surprise;          ///< how much of that the gyro cannot be to blame for
    TimeStep<T> span;           ///< up to 0.25 s
    bool turning;
    bool tiltKnown;
  };

  const Vector2<Field<T>>& learned() const { return learned_; }

  /// How far the field has strayed of late.
  Share deviation() const { return deviation_; }

  /// Whether the field has held for long enough that the gyro outweighs a sudden turn of it.
  bool isProven() const { return credit_ > Seconds<T>(provenCredit); }

  bool isSpent() const { return credit_ <= Seconds<T>(); }

  void adopt(const Vector2<Field<T>>& profile) {
    learned_ = profile;
    deviation_ = Share();
    credit_ = Seconds<T>(firstCredit);
  }

  /// Learns from the reading, or holds it against the field's credit. Returns whether to ignore it.
  bool rejects(const Reading& reading) {
    const Factor<T> perField = inverseLength(learned_.x, learned_.y, Field<T>());
    const Vector2<Field<T>> change = reading.profile - learned_;

    // The dip is no better than the tilt, so until that is known only the strength is judged.
    const Field<T> distance = reading.tiltKnown
                                  ? roughLength(change)
                                  : absolute(roughLength(reading.profile) - roughLength(learned_));
    const Share off = distance * perField;
    const Share sideways = reading.surprise * Share(learned_.x * perField);
    // A change that comes with a swing counts for more, and so does a swing that the gyro denies.
    const Share now = smaller(off + off * reading.swing + sideways + twice(sideways), Share(1));
    deviation_ +=
        (now - deviation_) * (now > deviation_ ? Share(timesTwoTo<2>(reading.span)) : Share(reading.span));

    // One number stands for both parts of a new field, and is followed over 2 s.
    const Field<T> unrest = reading.profile.x + absolute(reading.profile.y) - candidate_;
    candidate_ += unrest * half(reading.span);

    if (now < Share(gate)) {
      learn(change, reading);
      return false;
    }
    const bool holds = reading.turning && isWithin(Share(unrest * perField), Share(steady));
    if (holds || off < Share(gate) || (off > Share(absurd) && credit_ < Seconds<T>(youngCredit))) {
      credit_ -= reading.span;
    }
    return true;
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(learned_, candidate_, deviation_, credit_);
  }

 private:
  static constexpr float gate = 0.25F;          // the deviation from which a reading is ignored
  static constexpr float steady = 0.1F;         // the deviation within which a new field is the same
  static constexpr float absurd = 0.8F;         // the deviation at which one of the two is a bad sample
  static constexpr float firstCredit = 1.0F;    // s
  static constexpr float youngCredit = 3.0F;    // s: a field with less may itself have been a bad sample
  static constexpr float provenCredit = 20.0F;  // s
  static constexpr float fullCredit = 30.0F;    // s

  /// A running mean of up to a minute. Credit comes twice as fast as it goes.
  DCM_INLINE void learn(const Vector2<Field<T>>& change, const Reading& reading) {
    Share weight = credit_ <= Seconds<T>(firstCredit) ? Share(0.3F) : Share();
    if (reading.tiltKnown) {
      credit_ = smaller(credit_ + twice(reading.span), Seconds<T>(fullCredit));
      weight = half(reading.span) / (credit_ + Seconds<T>(firstCredit));
    }
    learned_ += change * weight;
  }

  Vector2<Field<T>> learned_;
  Field<T> candidate_ = Field<T>();
  Share deviation_ = Share();  ///< rises over 0.25 s, and fades over 1 s
  Seconds<T> credit_ = Seconds<T>();
};

}  // namespace detail
}  // namespace dcm
