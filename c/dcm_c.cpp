// The functions of <dcm/c.h>. This is C++11, and needs no C++ library to compile or to link.
#include "../include/dcm/c.h"

#include "../include/dcm/dcm.hpp"

namespace {

using namespace dcm;

#ifdef DCM_C_FIXED_POINT
using T = Fixed32;
#else
using T = float;
#endif

#if defined(DCM_C_FULL)
#define DCM_C_FILTER FullFilter
#elif defined(DCM_C_LIGHT)
#define DCM_C_FILTER LightFilter
#else
#define DCM_C_FILTER Filter
#endif

#ifdef DCM_C_UNAIDED
using Chosen = DCM_C_FILTER<T>;
#else
using Chosen = DCM_C_FILTER<T, GpsVelocity, Airspeed, WheelSpeed, ExternalHeading, LeverArm>;
#endif

/// The filter, made in the caller's storage. An AVR has no <new> to do that with.
struct Placed : Chosen {
  static void* operator new(size_t /*size*/, dcm_filter* storage) { return storage; }
  static void operator delete(void* /*filter*/, dcm_filter* /*storage*/) {}
};

static_assert(sizeof(Placed) <= sizeof(dcm_filter) && Chosen::savedCapacity <= DCM_SAVED_CAPACITY,
              "dcm: the filter has outgrown DCM_C_SIZE in dcm/c.h.");
static_assert(alignof(Placed) <= alignof(dcm_filter), "dcm: dcm_filter is not aligned for the filter.");

Chosen& of(dcm_filter* storage) { return *reinterpret_cast<Placed*>(storage); }
const Chosen& of(const dcm_filter* storage) { return *reinterpret_cast<const Placed*>(storage); }

using Q16 = Fixed<int32_t, 16>;

template <class Quantity>
Vector3<Quantity> read(const float* v) {
  return {v[0], v[1], v[2]};
}

template <class Quantity>
Vector3<Quantity> read(const int32_t* v) {
  return {Q16::fromRaw(v[0]), Q16::fromRaw(v[1]), Q16::fromRaw(v[2])};
}

/// A step with the top bit set is that of a clock that went back: it comes out negative, and is flagged.
TimeStep<T> secondsOf(uint32_t microseconds) {
  constexpr Scale<TimeStep<T>> toSeconds(units::microsecond);
  return toSeconds(static_cast<int32_t>(microseconds));
}

template <class Quantity>
void write(Quantity value, float* out) {
  *out = static_cast<float>(value);
}

template <class Quantity>
void write(Quantity value, int32_t* out) {
  *out = Q16(value).raw();
}

template <class Quantity, class Number>
void writeAll(const Vector3<Quantity>& v, Number* out) {
  write(v.x, out);
  write(v.y, out + 1);
  write(v.z, out + 2);
}

template <class Quantity, class Number>
void writeAll(const EulerAngles<Quantity>& angles, Number* out) {
  writeAll(Vector3<Quantity>(angles.roll, angles.pitch, angles.yaw), out);
}

template <class Quantity, class Number>
void writeAll(const Quaternion<Quantity>& q, Number* out) {
  write(q.w, out);
  writeAll(Vector3<Quantity>(q.x, q.y, q.z), out + 1);
}

template <class Quantity>
void writeLearned(const Learned<Quantity>& learned, float* value, float* uncertainty) {
  write(learned.value, value);
  write(learned.uncertainty, uncertainty);
}

template <class Quantity>
void writeLearned(const Learned<Vector3<Quantity>>& learned, float* value, float* uncertainty) {
  writeAll(learned.value, value);
  writeAll(learned.uncertainty, uncertainty);
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming)

void dcm_init(dcm_filter* filter) { new (filter) Placed(); }

void dcm_set_frame(dcm_filter* filter, dcm_frame frame) {
  of(filter).settings().frame = static_cast<Frame>(frame);
}
void dcm_set_vehicle(dcm_filter* filter, dcm_vehicle vehicle) {
  of(filter).settings().vehicle = static_cast<Vehicle>(vehicle);
}
void dcm_set_declination(dcm_filter* filter, float east_of_true_north) {
  of(filter).settings().declination = east_of_true_north;
}
void dcm_set_gyro_range(dcm_filter* filter, float full_scale) {
  of(filter).settings().gyroRange = full_scale;
}
void dcm_set_accelerometer_range(dcm_filter* filter, float full_scale) {
  of(filter).settings().accelerometerRange = full_scale;
}
void dcm_set_accelerometer_latency(dcm_filter* filter, float seconds) {
  of(filter).settings().accelerometerLatency = seconds;
}
void dcm_set_magnetometer_latency(dcm_filter* filter, float seconds) {
  of(filter).settings().magnetometerLatency = seconds;
}

void dcm_update(dcm_filter* filter, const float rate[3], const float force[3], float dt) {
  of(filter).update(read<Rate<T>>(rate), read<Acceleration<T>>(force), dt);
}
bool dcm_integrate(dcm_filter* filter, const float rate[3], const float force[3], float dt) {
  return of(filter).integrate(read<Rate<T>>(rate), read<Acceleration<T>>(force), dt);
}
void dcm_correct(dcm_filter* filter) { of(filter).correct(); }
void dcm_from_increments(const float angle[3], const float velocity[3], float dt, float rate[3],
                         float force[3]) {
  const ImuSample<T> sample = fromIncrements<T>(read<Angle<T>>(angle), read<Speed<T>>(velocity), dt);
  writeAll(sample.rate, rate);
  writeAll(sample.specificForce, force);
}
void dcm_update_gyro(dcm_filter* filter, const float rate[3], float dt) {
  of(filter).updateGyro(read<Rate<T>>(rate), dt);
}
void dcm_update_accelerometer(dcm_filter* filter, const float force[3]) {
  of(filter).updateAccelerometer(read<Acceleration<T>>(force));
}
void dcm_update_magnetometer(dcm_filter* filter, const float field[3]) {
  of(filter).updateMagnetometer(read<Field<T>>(field));
}

void dcm_quaternion(const dcm_filter* filter, float wxyz[4]) { writeAll(of(filter).quaternion(), wxyz); }
void dcm_matrix(const dcm_filter* filter, float rows[9]) {
  const auto matrix = of(filter).matrix();
  writeAll(matrix.x, rows);
  writeAll(matrix.y, rows + 3);
  writeAll(matrix.z, rows + 6);
}
void dcm_euler(const dcm_filter* filter, float roll_pitch_yaw[3]) {
  writeAll(of(filter).euler(), roll_pitch_yaw);
}
float dcm_heading(const dcm_filter* filter) { return static_cast<float>(of(filter).heading()); }
void dcm_to_earth(const dcm_filter* filter, const float body[3], float earth[3]) {
  writeAll(of(filter).toEarth(read<Acceleration<T>>(body)), earth);
}
void dcm_to_body(const dcm_filter* filter, const float earth[3], float body[3]) {
  writeAll(of(filter).toBody(read<Acceleration<T>>(earth)), body);
}
void dcm_gravity(const dcm_filter* filter, float body[3]) { writeAll(of(filter).gravity(), body); }
void dcm_linear_acceleration(const dcm_filter* filter, float body[3]) {
  writeAll(of(filter).linearAcceleration(), body);
}
void dcm_gyro_bias(const dcm_filter* filter, float bias[3]) { writeAll(of(filter).gyroBias(), bias); }

float dcm_pitch_sine(const dcm_filter* filter) { return static_cast<float>(of(filter).pitchSine()); }
float dcm_bank_sine(const dcm_filter* filter) { return static_cast<float>(of(filter).bankSine()); }
void dcm_course_error(const dcm_filter* filter, float north, float east, float sine_cosine[2]) {
  const auto turn = of(filter).courseError(north, east);
  write(turn.sine, sine_cosine);
  write(turn.cosine, sine_cosine + 1);
}
bool dcm_is_upside_down(const dcm_filter* filter) { return of(filter).isUpsideDown(); }
float dcm_turn_rate(const dcm_filter* filter) { return static_cast<float>(of(filter).turnRate()); }

uint32_t dcm_status(const dcm_filter* filter) { return of(filter).status().bits(); }
const char* dcm_flag_name(uint32_t flag) {
  uint8_t index = 0;
  while (index < 32 && flag != uint32_t{1} << index) {
    ++index;
  }
  return name(static_cast<Flag>(index));
}
uint8_t dcm_reset_count(const dcm_filter* filter) { return of(filter).resetCount(); }
void dcm_last_reset(const dcm_filter* filter, float wxyz[4]) { writeAll(of(filter).lastReset(), wxyz); }

void dcm_update_q16(dcm_filter* filter, const int32_t rate[3], const int32_t force[3],
                    uint32_t microseconds) {
  of(filter).update(read<Rate<T>>(rate), read<Acceleration<T>>(force), secondsOf(microseconds));
}
bool dcm_integrate_q16(dcm_filter* filter, const int32_t rate[3], const int32_t force[3],
                       uint32_t microseconds) {
  return of(filter).integrate(read<Rate<T>>(rate), read<Acceleration<T>>(force), secondsOf(microseconds));
}
void dcm_update_magnetometer_q16(dcm_filter* filter, const int32_t field[3]) {
  of(filter).updateMagnetometer(read<Field<T>>(field));
}
void dcm_quaternion_q16(const dcm_filter* filter, int32_t wxyz[4]) {
  writeAll(of(filter).quaternion(), wxyz);
}
void dcm_euler_q16(const dcm_filter* filter, int32_t roll_pitch_yaw[3]) {
  writeAll(of(filter).euler(), roll_pitch_yaw);
}

bool dcm_set_attitude(dcm_filter* filter, const float wxyz[4]) {
  return of(filter).setAttitude({wxyz[0], wxyz[1], wxyz[2], wxyz[3]});
}
bool dcm_set_heading(dcm_filter* filter, float heading) { return of(filter).setHeading(heading); }
bool dcm_set_gyro_bias(dcm_filter* filter, const float bias[3]) {
  return of(filter).setGyroBias(read<Rate<T>>(bias));
}
void dcm_reset(dcm_filter* filter) { of(filter).reset(); }
size_t dcm_save(const dcm_filter* filter, uint8_t* bytes, size_t capacity) {
  return of(filter).save(bytes, capacity);
}
dcm_restore_result dcm_restore(dcm_filter* filter, const uint8_t* bytes, size_t size) {
  return static_cast<dcm_restore_result>(of(filter).restore(bytes, size));
}

#ifndef DCM_C_LIGHT
void dcm_set_gyro_noise(dcm_filter* filter, float noise) { of(filter).settings().gyroNoise = noise; }
void dcm_set_gyro_bias_walk(dcm_filter* filter, float walk) { of(filter).settings().gyroBiasWalk = walk; }
float dcm_tilt_uncertainty(const dcm_filter* filter) {
  return static_cast<float>(of(filter).tiltUncertainty());
}
float dcm_heading_uncertainty(const dcm_filter* filter) {
  return static_cast<float>(of(filter).headingUncertainty());
}
#endif

#ifndef DCM_C_UNAIDED
void dcm_set_gps_delay(dcm_filter* filter, float seconds) { of(filter).settings().gpsDelay = seconds; }
void dcm_set_lever_arm(dcm_filter* filter, const float metres[3]) {
  of(filter).settings().leverArm = read<Speed<T>>(metres);
}
void dcm_update_gps_velocity(dcm_filter* filter, const float velocity[3]) {
  of(filter).updateGpsVelocity(read<Speed<T>>(velocity));
}
void dcm_update_gps_course(dcm_filter* filter, float course, float speed) {
  of(filter).updateGpsCourse(course, speed);
}
void dcm_update_airspeed(dcm_filter* filter, float speed) { of(filter).updateAirspeed(speed); }
void dcm_update_wheel_speed(dcm_filter* filter, float speed) { of(filter).updateWheelSpeed(speed); }
void dcm_update_heading(dcm_filter* filter, float heading, float accuracy) {
  of(filter).updateHeading(heading, accuracy);
}
void dcm_wind(const dcm_filter* filter, float north_east[2]) {
  const auto wind = of(filter).wind();
  write(wind.x, north_east);
  write(wind.y, north_east + 1);
}
#endif

#ifndef DCM_C_LIGHT
void dcm_hard_iron(const dcm_filter* filter, float offset[3], float uncertainty[3]) {
  writeLearned(of(filter).hardIron(), offset, uncertainty);
}
bool dcm_set_hard_iron(dcm_filter* filter, const float offset[3]) {
  return of(filter).setHardIron(read<Field<T>>(offset));
}
#endif

#if !defined(DCM_C_LIGHT) && !defined(DCM_C_UNAIDED)
void dcm_vehicle_speed(const dcm_filter* filter, float* speed, float* uncertainty) {
  writeLearned(of(filter).vehicleSpeed(), speed, uncertainty);
}
void dcm_mounting(const dcm_filter* filter, float angles[3], float uncertainty[3]) {
  writeLearned(of(filter).mounting(), angles, uncertainty);
}
void dcm_drag(const dcm_filter* filter, float* per_second, float* uncertainty) {
  writeLearned(of(filter).drag(), per_second, uncertainty);
}
#endif

#if defined(DCM_C_FULL) || (!defined(DCM_C_LIGHT) && !defined(DCM_C_UNAIDED))
void dcm_compass_offset(const dcm_filter* filter, float* offset, float* uncertainty) {
  writeLearned(of(filter).compassOffset(), offset, uncertainty);
}
bool dcm_set_compass_offset(dcm_filter* filter, float offset) { return of(filter).setCompassOffset(offset); }
#endif

#ifdef DCM_C_FULL
void dcm_gyro_gain(const dcm_filter* filter, float gain[3], float uncertainty[3]) {
  writeLearned(of(filter).gyroGain(), gain, uncertainty);
}
void dcm_accelerometer_latency(const dcm_filter* filter, float* seconds, float* uncertainty) {
  writeLearned(of(filter).accelerometerLatency(), seconds, uncertainty);
}
void dcm_magnetometer_latency(const dcm_filter* filter, float* seconds, float* uncertainty) {
  writeLearned(of(filter).magnetometerLatency(), seconds, uncertainty);
}
bool dcm_set_gyro_gain(dcm_filter* filter, const float gain[3]) {
  return of(filter).setGyroGain(read<Unit<T>>(gain));
}
#endif

// NOLINTEND(readability-identifier-naming)
