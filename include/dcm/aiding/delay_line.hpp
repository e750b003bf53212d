#pragma once

#include "../policy/period.hpp"

namespace dcm {
namespace detail {

/// The setting of the correctors that take GPS.
template <class T>
struct GpsSettings {
  /// Seconds from the moment that a fix describes to the call that brings it, up to 1.5.
  Seconds<T> gpsDelay = Seconds<T>(0.2F);
};

/// An age or a delay, as far as it can be allowed for.
template <class T>
DCM_SHARED_ON_AVR TimeStep<T> limitedAge(Seconds<T> age) {
  return smaller(larger(age, Seconds<T>()), Seconds<T>(1.5F));
}

/// Remembers how a vector has changed lately. The slots stretch to cover the delay.
template <class T, class Vector>
class DelayLine {
 public:
  struct Slot {
    Vector change;
    TimeStep<T> duration = TimeStep<T>();

    template <class Archive>
    void archive(Archive& fields) {
      fields(change, duration);
    }
  };

  DCM_SHARED void add(const Vector& change, TimeStep<T> duration, TimeStep<T> delay) {
    if (slots[0].duration >= timesTwoTo<-2>(delay)) {
      for (int i = count - 1; i > 0; --i) {
        slots[i] = slots[i - 1];
      }
      slots[0] = Slot();
    }
    slots[0].change += change;
    slots[0].duration += duration;
  }

  /// The change over the last `time` seconds, or over all that is remembered.
  DCM_SHARED Vector changeOver(TimeStep<T> time) const {
    Vector sum;
    for (const Slot& slot : slots) {
      if (slot.duration > time) {
        addProduct(sum, slot.change, Wide<T, 1>(time / slot.duration));
        break;
      }
      sum += slot.change;
      time -= slot.duration;
    }
    return sum;
  }

  template <class Archive>
  void archive(Archive& fields) {
    fields(slots);
  }

  static constexpr int count = 6;  // four for the delay, the one that fills, and one for a report that waits

  Slot slots[count];
};

}  // namespace detail
}  // namespace dcm
