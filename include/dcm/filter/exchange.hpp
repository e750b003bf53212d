// What the fast step and the slow step hand each other, and the two bytes by which they do it without a lock.
//
// The fast step may interrupt the slow one at any instruction, and never the other way round. Each box has
// one writer, which fills it and then raises its flag. The reader lowers the flag when it is done.
#pragma once

#include "../policy/moment.hpp"
#include "../policy/period.hpp"

#if !defined(__GNUC__)
#include <atomic>
#endif

namespace dcm {
namespace detail {

/// Keeps the compiler from moving a load or a store across it. One core sees its own in order anyway.
DCM_INLINE void keepOrder() {
#if defined(__GNUC__)
  __asm__ volatile("" ::: "memory");
#else
  std::atomic_signal_fence(std::memory_order_seq_cst);
#endif
}

/// Reads a byte that the other step writes, before whatever it guards.
DCM_INLINE uint8_t acquire(const uint8_t& shared) {
  const uint8_t value = *static_cast<const volatile uint8_t*>(&shared);
  keepOrder();
  return value;
}

/// Writes a byte that the other step reads, after whatever it guards.
DCM_INLINE void release(uint8_t& shared, uint8_t value) {
  keepOrder();
  *static_cast<volatile uint8_t*>(&shared) = value;
}

/// What the fast step has gathered since the period began.
template <class T>
struct Sums {
  Moment<T> moment;
  Vector3<Speed<T>> impulse;   ///< Σ R·f·dt
  Vector3<Sweep<T>> withheld;  ///< what the body has turned, as the gyro has it, and the matrix has not
  Angle<T> overRange = Angle<T>();
  Angle<T> unseen = Angle<T>();
  bool lacksForce = false;
  bool hasClipped = false;

  template <class Archive>
  void archive(Archive& fields) {
    fields(moment, impulse, withheld, overRange, unseen, lacksForce, hasClipped);
  }
};

/// From the fast step: a period that has ended.
template <class T>
struct Closed {
  Sums<T> sums;
  Attitude<T> attitude;
  Vector3<Rate<T>> reading;  ///< the gyro's last
  uint8_t resets = 0;        ///< how many the fast step had taken
  uint8_t isFull = 0;

  template <class Archive>
  void archive(Archive& fields) {
    fields(sums, attitude.north, attitude.east, reading, resets, isFull);
  }
};

/// The gyro's gain, for a filter that learns it.
template <class T, bool Wanted>
struct GainError {
  DCM_INLINE void takeFrom(Vector3<Sweep<T>>& /*turn*/) const {}
  template <class Value>
  DCM_INLINE void set(const Value& /*value*/) {}
  template <class Archive>
  void archive(Archive& /*fields*/) {}
};

template <class T>
struct GainError<T, true> {
  Vector3<Wide<T, -1>> share;

  DCM_INLINE void takeFrom(Vector3<Sweep<T>>& turn) const {
    turn -= Vector3<Sweep<T>>(share.x * turn.x, share.y * turn.y, share.z * turn.z);
  }
  DCM_INLINE void set(const Vector3<Wide<T, -1>>& value) { share = value; }
  template <class Archive>
  void archive(Archive& fields) {
    fields(share);
  }
};

/// From the slow step: how to go on.
template <class T, bool LearnsGain>
struct Steering {
  Vector3<Rate<T>> bias;
  Vector3<Rate<T>> offset;             ///< what to take off the gyro: the bias, less the correction as a rate
  TimeStep<T> haste = TimeStep<T>();   ///< by which the period is to be shorter than usual
  Rough<T> tiltVariance = Rough<T>();  ///< as stated
  Rough<T> headingVariance = Rough<T>();
  GainError<T, LearnsGain> gain;
  bool isStill = false;

  template <class Archive>
  void archive(Archive& fields) {
    fields(bias, offset, haste, tiltVariance, headingVariance, gain, isStill);
  }
};

template <class T, bool LearnsGain>
struct Answer {
  Steering<T, LearnsGain> steering;
  Attitude<T> reset;   ///< the last one, as a rotation in the earth's axes
  uint8_t resets = 0;  ///< how many there have been
  uint8_t isFull = 0;

  template <class Archive>
  void archive(Archive& fields) {
    fields(steering, reset.north, reset.east, resets, isFull);
  }
};

}  // namespace detail
}  // namespace dcm
