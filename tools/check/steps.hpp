// The steps of the check, in the order in which it takes them. Each writes what it finds in the notebook.
#pragma once

#include "check/alignment.hpp"
#include "check/iron.hpp"
#include "check/polarity.hpp"

namespace dcm::tools {

/// Whether some seconds of specific force, in m/s², swing about zero as they do once gravity is taken out.
bool lacksGravity(const std::vector<Vector>& forces);

/// Looks for gravity in the force. If there is none, takes the force out of the recording: no unit or axes
/// would make it right.
void checkGravity(Recording& recording, Notebook& notes);

/// Tries the usual units of speed, and puts the recording's fixes in m/s. Returns whether they were not.
bool checkGpsUnit(Recording& recording, const Agreement& agreement, const GyroReading& gyro, double gpsDelay,
                  Notebook& notes);

/// Decides on the gyro's unit, given the arrangement that fits best. Returns that with the scale decided on.
Arrangement checkGyroUnit(const Agreement& agreement, const Arrangement& best, Notebook& notes);

/// Where no other sensor shows the gyro's scale: rad/s or deg/s, if its size or its noise at rest leaves only
/// one. `given` is the unit of the recording.
std::optional<double> gyroUnitBySize(const Recording& recording, double given);

/// The next two take the rates in rad/s. `bias` has been taken off them.
void checkGyroBias(const Recording& recording, const Vector& bias, const CalibrationFit& atRest,
                   Notebook& notes);
void checkSampling(const Recording& recording, double step, Notebook& notes);

/// What the filter takes them for, in s and rad/s.
double assumedGpsDelay(const CheckSetup& setup);
double assumedGyroRange(const CheckSetup& setup);

/// Finds how late GPS sees the accelerations that the accelerometer does. Returns the delay to go on with, in
/// seconds. From here on the sensors must be on the gyro's axes.
double checkGpsDelay(const Recording& recording, const Excerpt& excerpt, Notebook& notes);

/// Compares the mean force with gravity.
void checkAccelerometerUnit(const Recording& recording, const Excerpt& excerpt, double gpsDelay,
                            Notebook& notes);

/// Where GPS is the mirror image of sensors that look right, blames GPS and strikes what it said of the
/// signs.
void checkGpsAxes(const Arrangement& arrangement, Polarity& polarity, Notebook& notes);

/// Decides which sensors to turn or reverse, so that all agree and as little as possible was wrong.
/// Returns what takes the magnetometer from the gyro's axes to the body's.
Axes checkAxes(const Agreement& agreement, const Alignment& alignment, const Polarity& polarity,
               Notebook& notes);

/// For a log whose sensors cannot be compared: says if it starts upside down.
void checkStartingAttitude(const Polarity& polarity, Notebook& notes);

/// Compares the field's strength with the earth's.
void checkMagnetometerUnit(const HardIron& iron, Notebook& notes);

/// Looks for spans in which the field's strength is not its usual one.
void checkDisturbance(const Recording& recording, const HardIron& iron, Notebook& notes);

/// A line of C++ for each sensor and setting in which the two setups differ.
std::string codeFor(const CheckSetup& given, const CheckSetup& wanted);

}  // namespace dcm::tools
