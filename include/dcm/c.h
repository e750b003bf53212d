// dcm for C99. Compile c/dcm_c.cpp with your program, or link dcm::c. Each function is the member of the C++
// filter with the same name, in the same units: rad, rad/s, m/s², m/s and s. No pointer may be null.
//
// Define any of these alike for your code and for that file:
//   DCM_C_LIGHT        dcm::LightFilter in place of dcm::Filter
//   DCM_C_FULL         dcm::FullFilter, which calibrates itself
//   DCM_C_FIXED_POINT  dcm::Fixed32 in place of float, for a chip without an FPU
//   DCM_C_UNAIDED      no GPS, speed, vehicle or external heading, for less time, flash and RAM
#ifndef DCM_C_H
#define DCM_C_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// NOLINTBEGIN(readability-identifier-naming)

#ifdef DCM_C_UNAIDED
#define DCM_C_AIDING unaided
#define DCM_C_BY_AIDING(unaided, aided) unaided
#else
#define DCM_C_AIDING aided
#define DCM_C_BY_AIDING(unaided, aided) aided
#endif

// The sizes are in bytes. dcm_c.cpp does not compile if one is too small.
#if defined(DCM_C_LIGHT) && defined(DCM_C_FULL)
#error "dcm: define DCM_C_LIGHT or DCM_C_FULL, not both."
#elif defined(DCM_C_FULL)
#define DCM_C_PRESET full
#define DCM_C_SIZE DCM_C_BY_AIDING(1664, 3488)
#elif defined(DCM_C_LIGHT)
#define DCM_C_PRESET light
#define DCM_C_SIZE DCM_C_BY_AIDING(992, 1504)
#else
#define DCM_C_PRESET default
#define DCM_C_SIZE DCM_C_BY_AIDING(1248, 2880)
#endif

#ifdef DCM_C_FIXED_POINT
#define DCM_C_SCALAR fixed
#else
#define DCM_C_SCALAR float
#endif

// The linker knows dcm_init by a name such as dcm_init_light_fixed_aided_672, so that a program does not link
// with a library whose filter is another.
#define DCM_C_JOIN(preset, scalar, aiding, size) dcm_init_##preset##_##scalar##_##aiding##_##size
#define DCM_C_NAME(preset, scalar, aiding, size) DCM_C_JOIN(preset, scalar, aiding, size)
#define dcm_init DCM_C_NAME(DCM_C_PRESET, DCM_C_SCALAR, DCM_C_AIDING, DCM_C_SIZE)

/// Enough bytes for dcm_save.
#define DCM_SAVED_CAPACITY DCM_C_SIZE

// The bits of dcm_status. A flag about a sample holds until the same sensor's next one.
#define DCM_FLAG_SETTLING (1UL << 0)
#define DCM_FLAG_AT_REST (1UL << 1)
#define DCM_FLAG_BAD_TIME_STEP (1UL << 2)
#define DCM_FLAG_GAP (1UL << 3)
#define DCM_FLAG_BAD_GYRO (1UL << 4)
#define DCM_FLAG_GYRO_SATURATED (1UL << 5)
#define DCM_FLAG_BAD_ACCELEROMETER (1UL << 6)
#define DCM_FLAG_ACCELEROMETER_SATURATED (1UL << 7)
#define DCM_FLAG_BAD_MAGNETOMETER (1UL << 8)
#define DCM_FLAG_MAGNETIC_DISTURBANCE (1UL << 9)
#define DCM_FLAG_BAD_GPS (1UL << 10)
#define DCM_FLAG_GPS_LOST (1UL << 11)
#define DCM_FLAG_BAD_SPEED (1UL << 12)
#define DCM_FLAG_BAD_HEADING (1UL << 13)
#define DCM_FLAG_ATTITUDE_RESET (1UL << 14)
#define DCM_FLAG_GYRO_FROZEN (1UL << 15)
#define DCM_FLAG_MAGNETOMETER_FROZEN (1UL << 16)
#define DCM_FLAG_COMPASS_OUTVOTED (1UL << 17)
#define DCM_FLAG_COMPASS_UNCALIBRATED (1UL << 18)
#define DCM_FLAG_BAD_REPORT (1UL << 19)
#define DCM_FLAG_VEHICLE_MISMATCH (1UL << 20)

#ifdef __cplusplus
extern "C" {
#endif

/// Room for one filter, wherever you like. Assigning one to another copies the filter.
typedef struct dcm_filter {
  union {
    unsigned char bytes[DCM_C_SIZE];
    uint32_t alignment;
  } opaque;
} dcm_filter;

/// The earth's axes. The body's are forward, right and down in the first, and else forward, left and up.
typedef enum dcm_frame { DCM_FRAME_NED, DCM_FRAME_ENU, DCM_FRAME_NWU } dcm_frame;

typedef enum dcm_vehicle {
  DCM_VEHICLE_FREE,
  DCM_VEHICLE_PLANE,
  DCM_VEHICLE_CAR,
  DCM_VEHICLE_COPTER
} dcm_vehicle;

/// With any but the first, the filter is as it was.
typedef enum dcm_restore_result {
  DCM_RESTORE_DONE,
  DCM_RESTORE_DAMAGED,
  DCM_RESTORE_NEWER_FORMAT,
  DCM_RESTORE_OTHER_FILTER
} dcm_restore_result;

/// Call this first. There is nothing to free afterwards.
void dcm_init(dcm_filter* filter);

// Settings. All but the frame can change while the filter runs.

void dcm_set_frame(dcm_filter* filter, dcm_frame frame);
void dcm_set_vehicle(dcm_filter* filter, dcm_vehicle vehicle);
void dcm_set_declination(dcm_filter* filter, float east_of_true_north);
void dcm_set_gyro_range(dcm_filter* filter, float full_scale);
void dcm_set_accelerometer_range(dcm_filter* filter, float full_scale);
/// How far each lags the gyro. The full filter learns on from these.
void dcm_set_accelerometer_latency(dcm_filter* filter, float seconds);
void dcm_set_magnetometer_latency(dcm_filter* filter, float seconds);
#ifndef DCM_C_UNAIDED
void dcm_set_gps_delay(dcm_filter* filter, float seconds);
/// From the IMU to the GPS antenna or the centre of rotation, in the body's axes.
void dcm_set_lever_arm(dcm_filter* filter, const float metres[3]);
#endif
#ifndef DCM_C_LIGHT
void dcm_set_gyro_noise(dcm_filter* filter, float noise);     ///< rad/√s
void dcm_set_gyro_bias_walk(dcm_filter* filter, float walk);  ///< rad/s/√s
#endif

// Samples. A bad one is left out and flagged.

/// One IMU sample, `dt` after the one before. Level and still, the force is (0, 0, −9.81) in DCM_FRAME_NED.
void dcm_update(dcm_filter* filter, const float rate[3], const float force[3], float dt);
/// `dcm_update` in two calls. The first returns whether the second is due, and it and the outputs may
/// interrupt the second and the other sensors' calls, on the same core.
bool dcm_integrate(dcm_filter* filter, const float rate[3], const float force[3], float dt);
void dcm_correct(dcm_filter* filter);
/// Turns the angle and velocity increments of a strapdown unit, over `dt`, into a sample.
void dcm_from_increments(const float angle[3], const float velocity[3], float dt, float rate[3],
                         float force[3]);
/// These two are `dcm_update` for sensors at rates of their own. Only the gyro moves time on.
void dcm_update_gyro(dcm_filter* filter, const float rate[3], float dt);
void dcm_update_accelerometer(dcm_filter* filter, const float force[3]);
/// In any unit.
void dcm_update_magnetometer(dcm_filter* filter, const float field[3]);
#ifndef DCM_C_UNAIDED
/// North, east and down, in every frame.
void dcm_update_gps_velocity(dcm_filter* filter, const float velocity[3]);
void dcm_update_gps_course(dcm_filter* filter, float course, float speed);
void dcm_update_airspeed(dcm_filter* filter, float speed);
void dcm_update_wheel_speed(dcm_filter* filter, float speed);
/// Clockwise from north in every frame, and its standard deviation.
void dcm_update_heading(dcm_filter* filter, float heading, float accuracy);
#endif

// Outputs.

void dcm_quaternion(const dcm_filter* filter, float wxyz[4]);  ///< Body to earth.
void dcm_matrix(const dcm_filter* filter, float rows[9]);      ///< Body to earth, one row after another.
void dcm_euler(const dcm_filter* filter, float roll_pitch_yaw[3]);
float dcm_heading(const dcm_filter* filter);  ///< Clockwise from north, from 0 up to 2π.
/// The two vectors may be the same array. In fixed point their elements are within ±512.
void dcm_to_earth(const dcm_filter* filter, const float body[3], float earth[3]);
void dcm_to_body(const dcm_filter* filter, const float earth[3], float body[3]);
void dcm_gravity(const dcm_filter* filter, float body[3]);
void dcm_linear_acceleration(const dcm_filter* filter, float body[3]);
void dcm_gyro_bias(const dcm_filter* filter, float bias[3]);
#ifndef DCM_C_LIGHT
float dcm_tilt_uncertainty(const dcm_filter* filter);  ///< The RMS error to expect.
float dcm_heading_uncertainty(const dcm_filter* filter);
#endif
#ifndef DCM_C_UNAIDED
void dcm_wind(const dcm_filter* filter, float north_east[2]);
#endif

float dcm_pitch_sine(const dcm_filter* filter);  ///< Positive with the nose up.
float dcm_bank_sine(const dcm_filter* filter);   ///< Positive with the right wing down.
/// The turn from the nose to a unit direction; positive to the right.
void dcm_course_error(const dcm_filter* filter, float north, float east, float sine_cosine[2]);
bool dcm_is_upside_down(const dcm_filter* filter);
float dcm_turn_rate(const dcm_filter* filter);  ///< About the vertical; positive to the right.

/// A set of DCM_FLAG_ bits.
uint32_t dcm_status(const dcm_filter* filter);
/// Such as "atRest" for DCM_FLAG_AT_REST. It is empty for anything but one flag.
const char* dcm_flag_name(uint32_t flag);
/// How often the attitude has been set afresh. It counts round from 255 to 0.
uint8_t dcm_reset_count(const dcm_filter* filter);
/// The turn that the last of those gave the attitude, in the earth's axes: after = turn · before.
void dcm_last_reset(const dcm_filter* filter, float wxyz[4]);

// What the filter has learned, and the RMS error to expect of it. A setter starts it from an earlier value,
// or returns false for one that makes no sense.

#ifndef DCM_C_LIGHT
void dcm_hard_iron(const dcm_filter* filter, float offset[3], float uncertainty[3]);
bool dcm_set_hard_iron(dcm_filter* filter, const float offset[3]);
#endif
#if !defined(DCM_C_LIGHT) && !defined(DCM_C_UNAIDED)
void dcm_vehicle_speed(const dcm_filter* filter, float* speed, float* uncertainty);
void dcm_mounting(const dcm_filter* filter, float angles[3], float uncertainty[3]);
void dcm_drag(const dcm_filter* filter, float* per_second, float* uncertainty);
#endif
#if defined(DCM_C_FULL) || (!defined(DCM_C_LIGHT) && !defined(DCM_C_UNAIDED))
void dcm_compass_offset(const dcm_filter* filter, float* offset, float* uncertainty);
bool dcm_set_compass_offset(dcm_filter* filter, float offset);
#endif
#ifdef DCM_C_FULL
void dcm_gyro_gain(const dcm_filter* filter, float gain[3], float uncertainty[3]);
void dcm_accelerometer_latency(const dcm_filter* filter, float* seconds, float* uncertainty);
void dcm_magnetometer_latency(const dcm_filter* filter, float* seconds, float* uncertainty);
bool dcm_set_gyro_gain(dcm_filter* filter, const float gain[3]);
#endif

// Samples and outputs in integers, of which 65,536 make one. In fixed point these link no floating-point
// routine.

void dcm_update_q16(dcm_filter* filter, const int32_t rate[3], const int32_t force[3], uint32_t microseconds);
bool dcm_integrate_q16(dcm_filter* filter, const int32_t rate[3], const int32_t force[3],
                       uint32_t microseconds);
void dcm_update_magnetometer_q16(dcm_filter* filter, const int32_t field[3]);
void dcm_quaternion_q16(const dcm_filter* filter, int32_t wxyz[4]);
void dcm_euler_q16(const dcm_filter* filter, int32_t roll_pitch_yaw[3]);

// The state. The setters return false, and change nothing, for a value that makes no sense.

bool dcm_set_attitude(dcm_filter* filter, const float wxyz[4]);
bool dcm_set_heading(dcm_filter* filter, float heading);
bool dcm_set_gyro_bias(dcm_filter* filter, const float bias[3]);
/// Forgets all but the settings.
void dcm_reset(dcm_filter* filter);
/// Writes all that dcm_reset forgets. Returns the bytes written, or zero if they do not fit.
size_t dcm_save(const dcm_filter* filter, uint8_t* bytes, size_t capacity);
/// Call dcm_init and make the settings first.
dcm_restore_result dcm_restore(dcm_filter* filter, const uint8_t* bytes, size_t size);

#ifdef __cplusplus
}
#endif

// NOLINTEND(readability-identifier-naming)

#endif
