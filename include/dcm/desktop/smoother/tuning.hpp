// The smoother's tuning constants. Noises and walks are densities, as the filter's are.
#pragma once

#include "../../tuning.hpp"

namespace dcm::detail::smoothing::tuning {

// ---- Those of the filter that serve here too. Others come with its formulas, in models/noise.hpp

using detail::tuning::aidedWalk;
using detail::tuning::bendShare;
using detail::tuning::carSpeed;
using detail::tuning::climb;
using detail::tuning::disturbed;
using detail::tuning::drag;
using detail::tuning::fastTipping;
using detail::tuning::gate;
using detail::tuning::gpsAccuracy;
using detail::tuning::gpsTiming;
using detail::tuning::gust;
using detail::tuning::headingFloor;
using detail::tuning::leastAirspeed;
using detail::tuning::northFound;
using detail::tuning::pitotNoise;
using detail::tuning::planeMount;
using detail::tuning::restForce;
using detail::tuning::restGate;
using detail::tuning::restNoise;
using detail::tuning::restRate;
using detail::tuning::restTime;
using detail::tuning::tiltFloor;
using detail::tuning::underWay;
using detail::tuning::vibrationMargin;
using detail::tuning::vibrationTime;
using detail::tuning::wheelNoise;
using detail::tuning::wildLeap;

// ---- Times

constexpr double period = 0.0999;     // s between knots: just short of a whole number of steps at usual rates
constexpr double longestHold = 0.25;  // s that a sample stands in for the next
constexpr double aidReach = 3;        // s from its samples within which a sensor counts as present
constexpr double activityTime = 1;    // s over which shaking, swaying and the field's errors are alike
constexpr double lastingTime = 2;     // s that a velocity or a misfit must last, to be more than those
constexpr double roamTime = 5;        // s over which the size of such a velocity or misfit is judged

// ---- The sensors. The gyro's noises are far below the filter's, which must also cover gains and jumps

constexpr double gyroNoise = 0.0002;      // rad/√s
constexpr double rateNoise = 0.0022;      // rad/√s for each rad/s: errors of gain and timing
constexpr double biasWalk = 0.00014;      // rad/s/√s
constexpr double unseenShare = 0.3;       // of the bias's walk, about a vertical that nothing shows
constexpr double firstBias = 0.15;        // rad/s: the largest that data sheets allow is about twice this
constexpr double heldBias = 0.0005;       // rad/s about a vertical that nothing shows
constexpr double usualBias = 0.05;        // rad/s by which a bias may exceed the calmest rate of the log
constexpr double gyroGain = 0.002;        // by which a trimmed gyro's gains are off
constexpr double clockRate = 0.004;       // and all three together, as the sensor's clock is
constexpr double untrueGain = 0.02;       // by which an untrimmed gyro's or accelerometer's gains are off
constexpr double unseenRate = 0.5;        // rad/s at which a device may turn while its gyro says nothing
constexpr double forceBias = 0.02;        // m/s²: more would explain real motion away
constexpr double vehicleForceBias = 0.1;  // m/s², where a vehicle's model tells the two apart
constexpr double gpsForceBias = 0.05;     // m/s², where GPS does, in turns alone
constexpr double latency = 0.015;         // s by which a sensor may lag beyond what is stated
constexpr double blindLatency = 0.004;    // s: the same for the accelerometer, where no GPS shows it well
constexpr double gravityShare = 0.1;      // of 1 g, within which a force may be gravity alone
constexpr double turningRate = 0.1;       // rad/s at which a body is as likely to turn as not
constexpr double restTilting = 0.003;     // rad/s at which the force may seem to turn at rest
constexpr double wildShare = 10;          // times the recent steps that a wild sample leaps

// ---- A gyro that clips below its stated range

constexpr double smallestRange = 2;   // rad/s: no gyro has less than 125°/s
constexpr double steepestClimb = 10;  // rad/s² with which a rail is met, at least
constexpr double flatness = 0.02;     // of that slope, and of the largest reading, that a rail may vary by
constexpr double longestClip = 0.5;   // s: a motor keeps its speed for longer

// ---- A free body, which sways about a place that wanders, and that moves at a pace which turns with it

constexpr double walkingPace = 0.8;    // m/s along each axis
constexpr double pacePerSpeed = 0.25;  // more, for each m/s that it is found to go hereabouts
constexpr double paceTime = 300;       // s for which a pace is kept
constexpr double perRoaming = 0.35;  // more noise than the filter's, for each m/s·√s of roaming hereabouts
constexpr double perLostSpeed = 3;   // and for each m/s that GPS last saw
constexpr double perSway = 0.8;      // m·√s of sway for each m/s of quick velocity
constexpr double vehicleRoaming = 30;  // m/s·√s, presumed until the solution shows less
constexpr double copterRoaming = 18;   // m/s·√s over the ground, whatever the solution shows
constexpr double fastest = 10;         // m/s that count as roaming, so that a wrong tilt cannot excuse itself
constexpr double gentlest = 0.5;       // m/s² that undo a velocity, at least
constexpr double confined = 0.7;       // m/s·√s: the roaming of a hand
constexpr double onFoot = 2.3;         // and of a walker, at 1.3 m/s
constexpr double lapLean = 0.018;      // rad of tilt that a walker's laps hide
constexpr double leanPerRoaming = 0.003;  // rad more, for each m/s·√s of velocity

// ---- The compass, which reads the heading plus a bend. Deviations are shares of the field's strength

constexpr double fieldNoise = 0.022;      // rad·√s
constexpr double bendPerRate = 0.074;     // rad/√s of the bend's walk, for each rad/s
constexpr double bendPerDeviation2 = 30;  // rad/√s of the bend's walk, for the square of the deviation
constexpr double scatterTime = 8;         // s within which a bend that varies is no drift of the gyro
constexpr double usualScatter = 0.04;     // rad by which it may do so before the noise grows in proportion
constexpr double shapeShare = 0.12;       // of the variance of the filter's heading, that is left in its mean
constexpr double placeTime = 40;          // s at rest after which one place has said all that it can of north
constexpr double placeWorth = 0.02;       // of a moving device's evidence that it gives even then
constexpr double worthPerRate = 0.29;     // more evidence for each rad/s: fast turns try many poses
constexpr double stillWorth = 0.1;        // of time spent turning, as evidence of the usual strength and dip
constexpr double fieldWindow = 120;       // s in which those are the usual ones, or a magnet comes and goes
constexpr double sameField = 0.15;        // the deviation within which two fields are one

// ---- Hard iron

constexpr double ironNoise = 0.02;    // of the field's strength: what a calibrated sensor leaves unexplained
constexpr double wideTurn = 0.3;      // rad between the readings of a pair, to find an offset
constexpr double narrowTurn = 0.05;   // rad, to refine it: the less a hand moves, the less the field changes
constexpr double slowestTurn = 0.02;  // rad/s: a slower pair says more of the gyro's bias
constexpr double refinement = 0.05;   // of the field's strength, by which narrow pairs may move the offset
constexpr double evidenceRate = 0.2;  // log-likelihood that an offset must gain for each second of turning

// ---- GPS, speed sensors and vehicles

constexpr double anySpeed = 50;     // m/s: the spread of a velocity of which nothing is known
constexpr double wildSpeed = 3;     // m/s of disagreement from which a fix loses its weight
constexpr double restSpeed = 0.5;   // m/s that a sensor may read at rest
constexpr double dragWalk = 0.05;   // 1/√s of the drag's logarithm: it grows with the speed
constexpr double usualMisfit = 4;   // χ² of a lasting residual, at which the model counts half
constexpr double mismatch = 6;      // and at which it is left
constexpr double worstShare = 0.4;  // of the worst misfit, above which it is left first

// ---- Score tests, as χ². No reference's noise is white, so the bars are high

constexpr double significant = 16;     // for a fault that holds through the log
constexpr double convincing = 30;      // for a moment of change, with the references taken at their worst
constexpr double certain = 100;        // the same with them at their best, and for gains that GPS shows
constexpr double biasEvidence = 4;     // for a bias about the vertical, for each m/s·√s of roaming
constexpr double leastTipping = 0.15;  // rad RMS that the force must turn in the body, to show that bias

// ---- Jumps of the attitude and of the bias

constexpr double turnJump = 0.5;    // rad: the deviation of a jump, if there is one
constexpr double biasJump = 0.02;   // rad/s
constexpr double leastShare = 0.1;  // of that size that a jump must turn out to have
constexpr double leftShare = 0.3;   // of a jump or of the roaming, that is left when another jump undoes it
constexpr double jumpReach = 30;    // s within which a jump also makes its neighbours look like one
constexpr double jumpWidth = 4;     // s by which its moment may be off

// ---- The iteration

constexpr double slew = 0.01;         // rad/s at which the first guess leans toward the filter's heading
constexpr double nearlyLinear = 0.1;  // rad: an angle that is small, but that no working sensor misses
constexpr double settled = 0.005;     // rad of a step, after which the next is too small to matter

}  // namespace dcm::detail::smoothing::tuning
