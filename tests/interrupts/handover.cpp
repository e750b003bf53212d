// On a Cortex-M, a timer's interrupt calls integrate and the outputs, while the main loop calls correct and
// updateMagnetometer with no lock. A second filter takes the same samples by update, and the two are compared
// at every sample. .ci/checks/handover runs it, and judges what it prints.
#include <math.h>

#include <dcm/dcm.hpp>

#include "../../examples/cortex_m/board.hpp"

namespace {

using T = SCALAR;
using Vector = dcm::Vector3<float>;

constexpr uint32_t sampleCount = 12000;
constexpr float dt = 0.01F;

/// A body that turns about every axis, with a gyro bias that only the corrections can take out.
struct Motion {
  Vector rate;
  Vector force{0, 0, -9.81F};
  Vector field{20, 0, 43};

  void advanceTo(float time) {
    const Vector truth = Vector(sinf(0.9F * time), sinf(0.53F * time), sinf(0.31F * time)) * 0.8F;
    turn(force, truth * dt);
    turn(field, truth * dt);
    rate = truth + Vector(0.01F, -0.01F, 0.005F);
  }

  /// What is fixed in the earth turns the other way in the body's axes.
  static void turn(Vector& v, const Vector& angle) { v += cross(v + cross(v, angle) * 0.5F, angle); }
};

enum Place : uint8_t { idle, inCorrect, inMagnetometer, places };

dcm::FILTER<T> shared;
dcm::FILTER<T> plain;
Motion motion;
volatile uint32_t samples;
volatile Place place;
uint32_t interrupts[places];
float worstApart;
float lastApart;
float worstLength;

// The main loop's magnetometer. A slot is written again only after many samples.
constexpr uint32_t slots = 64;
dcm::Vector3<dcm::Field<T>> fields[slots];

/// From a few instructions to more than a correction takes, so that an interrupt may fall anywhere, while the
/// main loop keeps up on average.
uint32_t nextSlice() {
  static uint32_t seed = 1;
  seed = seed * 1664525 + 1013904223;
  return 24 + ((seed >> 12) % LONGEST_SLICE >> (seed >> 4 & 255) % 12);
}

/// Keeps a NaN, as a plain maximum would not.
void keepWorst(float& worst, float value) {
  if (!(value <= worst) && worst == worst) {  // NOLINT(misc-redundant-expression)
    worst = value;
  }
}

void compare() {
  const dcm::Quaternion<float> a = shared.quaternion();
  const dcm::Quaternion<float> b = plain.quaternion();
  const Vector u(a.x, a.y, a.z);
  const Vector v(b.x, b.y, b.z);
  lastApart = 2 * dcm::math::length(u * b.w - v * a.w + cross(u, v));
  keepWorst(worstApart, lastApart);

  const dcm::Matrix3<dcm::Unit<T>> rows = shared.matrix();
  keepWorst(worstLength, fabsf(dcm::math::length(Vector(rows.z)) - 1));
}

void onTimer() {
  const uint32_t index = samples;
  if (index == sampleCount) {
    return;
  }
  stopTimer();
  ++interrupts[place];
  motion.advanceTo(static_cast<float>(index) * dt);
  shared.integrate(motion.rate, motion.force, dt);
  plain.update(motion.rate, motion.force, dt);
  plain.updateMagnetometer(motion.field);
  compare();
  fields[index % slots] = motion.field;
  samples = index + 1;
  startTimer(nextSlice(), onTimer);
}

/// NaN and the absurd are printed as the largest number.
void show(const char* label, float millionths) {
  print(label, millionths < 1e9F ? static_cast<int32_t>(millionths) : INT32_MAX);
}

}  // namespace

void run() {
  startTimer(nextSlice(), onTimer);
  for (uint32_t seen = 0; seen < sampleCount;) {
    if (samples == seen) {
      waitForInterrupt();
    } else {
      seen = samples;
      asm volatile("" : : : "memory");
      place = inMagnetometer;
      shared.updateMagnetometer(fields[(seen - 1) % slots]);
#ifndef NEVER_CORRECT
      place = inCorrect;
      shared.correct();
#endif
      place = idle;
    }
  }
  stopTimer();
  print("", static_cast<int32_t>(interrupts[inCorrect]));
  print(" ", static_cast<int32_t>(interrupts[inMagnetometer]));
  show(" ", lastApart / dcm::units::degree * 1e6F);
  show(" ", worstApart / dcm::units::degree * 1e6F);
  show(" ", worstLength * 1e6F);
  print("\n");
}
