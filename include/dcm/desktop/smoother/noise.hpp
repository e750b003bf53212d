// The standard deviations of the smoother's model: those of a consumer MEMS sensor, in SI units.
#pragma once

namespace dcm::detail::smoothing::noise {

// Before the log.
constexpr double gyroBias = 0.05;
constexpr double gyroScale = 0.002;
constexpr double forceBias = 0.02;
constexpr double wind = 5;
constexpr double fieldDelay = 0.015;

// Random walks, per √s.
constexpr double attitudeWalk = 0.0005;
constexpr double attitudeWalkPerRate = 0.0015;
constexpr double gyroBiasWalk = 0.0001;
constexpr double forceBiasWalk = 0.0005;
constexpr double velocityWalk = 0.05;
constexpr double windWalk = 0.03;

// References that hold all the time, times √s.
constexpr double stillness = 0.2;  // "the velocity is zero"
constexpr double stillnessPerShake = 0.1;
constexpr double stillnessPerSpeed = 3;  // while GPS is lost
constexpr double restRate = 0.0003;
constexpr double compass = 0.1;
constexpr double compassPerDeviation = 2;
constexpr double planeSlip = 1.5;
constexpr double carSlip = 0.5;
constexpr double airspeed = 1.5;
constexpr double wheelSpeed = 0.3;

// One GPS fix.
constexpr double fix = 0.1;
constexpr double fixPerShake = 0.05;

// What no reference can show, such as the alignment of the sensors with their case.
constexpr double tiltFloor = 0.015;
constexpr double headingFloor = 0.02;

}  // namespace dcm::detail::smoothing::noise
