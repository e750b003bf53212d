#pragma once

#include "activity.hpp"

namespace dcm {
namespace detail {

/// Notices a gyro that has shown noise, and now repeats one reading while the specific force moves. One that
/// never showed any is a simulator's, and may read the same for ever.
template <class T>
class FrozenGyro {
  using N = Rough<T>;

 public:
  DCM_SHARED bool watch(const Period<T>& period, const Activity<T>& activity) {
    const Rate<T> reading = period.lastReading.x + period.lastReading.y + period.lastReading.z;
    if (reading == last_) {
      repeats_ = static_cast<uint8_t>(repeats_ < enough ? repeats_ + 1 : repeats_);
      isFrozen_ = isFrozen_ || (zigzags_ == enough && repeats_ == enough && activity.jitter > N(moved));
      return isFrozen_;
    }
    // Noise turns back in one period after another, and a smooth motion does not.
    const bool rises = reading > last_;
    if (zigzags_ < enough) {
      zigzags_ = static_cast<uint8_t>(rises != rose_ ? zigzags_ + 1 : 0);
    }
    rose_ = rises;
    last_ = reading;
    repeats_ = 0;
    isFrozen_ = false;
    return false;
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(last_, repeats_, zigzags_, rose_, isFrozen_);
  }

 private:
  static constexpr uint8_t enough = 4;  // periods
  static constexpr float moved = 2 * tuning::stillForce;

  Rate<T> last_ = Rate<T>();  ///< one number for all three axes
  uint8_t repeats_ = 0;
  uint8_t zigzags_ = 0;
  bool rose_ = false;
  bool isFrozen_ = false;
};

}  // namespace detail
}  // namespace dcm
