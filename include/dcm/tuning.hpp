// Every tuning constant of Filter, FullFilter and LightFilter. The smoother's are in desktop/smoother/.
//
// A noise is a density: its square over a span of time is a measurement's variance. A walk is the root of a
// process noise: its square times a span of time is added to a state's variance.
#pragma once

namespace dcm {
namespace detail {
namespace tuning {
// clang-format off

// ---- The period, and the output

constexpr float period = 0.0947F;            // s. Not a round number, which steps would sum to within rounding
constexpr float lightPeriod = 0.1547F;       // s, of LightFilter
constexpr float periodTurn = 0.5F;           // rad: a period ends sooner than turn further, so that its means hold
constexpr float fastestFeed = 0.32F;         // rad/s at which the output takes a correction: under 20°/s
constexpr float longestLead = 0.5F;          // rad that the output may be behind; more is a reset

// ---- The gyro

constexpr float firstBias = 0.025F;          // rad/s, as cheap parts come
constexpr float gyroNoise = 0.0011F;         // rad/√s: the default of the setting
constexpr float biasWalk = 0.000092F;        // rad/s/√s: the same
constexpr float rateNoise = 0.005F;          // rad/√s for each rad/s: errors of gain and timing
constexpr float wildLeap = 1.0F;             // rad/s in one sample, from rest, that the next sample must bear out
constexpr float railShare = 0.55F;           // of the slope with which a rail was met, that the true rate keeps
constexpr float railSlopeTime = 0.02F;       // s over which that slope is taken, so that noise makes none
constexpr float railDoubt = 14.0F;           // rad of error for each rad that is thought to lie beyond the rail
constexpr float railAcross = 0.02F;          // of that variance, about the other axes: large turns do not add linearly
constexpr float lostTurn = 0.7F;             // rad unseen in a gap, from which the references are the better guess
constexpr float blindWalk = 1.0F;            // rad/√s: how the attitude wanders while the gyro is frozen
constexpr float briskTurn = 0.5F;            // rad/s: slower, a gain or a latency cannot be told from other errors

// ---- A free body, whose velocity is about zero

constexpr float velocityWalk = 0.027F;       // m/s/√s: the accelerometer's noise
constexpr float stillNoise = 0.02F;          // m/s·√s, while nothing moves
constexpr float calm = 1.0F;                 // m/s·√s more for a body that moves and stays level, as a vehicle does
constexpr float handRate = 2.4F;             // rad/s of tipping that halve that: what is tipped about is in a hand
constexpr float perShaking = 0.025F;         // m/s·√s more for each m/s² of horizontal acceleration
constexpr float perSpeed = 0.16F;            // and for each m/s that the velocity is off already
constexpr float perSpin = 0.2F;              // and for each rad/s of a steady spin: the sensor may be off its axis
constexpr float perManoeuvre = 200.0F;       // and for the square of a manoeuvre's stretch: laps keep their speed
constexpr float stillForce = 0.37F;          // m/s² of jitter at which a body is as likely to move as not
constexpr float activityTime = 0.21F;        // s over which shaking, tipping and jitter are judged

// ---- The monitor of gravity: a wrong tilt leans the mean force, and an acceleration also stretches it

constexpr float leanTime = 0.9F;             // s, of each of two low-passes
constexpr float usualLean = 0.064F;          // rad that ordinary motion leaves in that mean
constexpr float tiltEager = 0.049F;          // 1/s at which an unexplained lean is added to the tilt's variance
constexpr float unseenShare = 12.0F;         // of that for the heading, which is not mended as it shows
constexpr float toppled = 0.58F;             // rad of unexplained lean: too much for a linear model
constexpr float topplingShare = 0.25F;       // of the learned bias, that is then in doubt: it may be the cause
constexpr float leastWeight = 0.75F;         // g along the vertical: less, with GPS at odds, is an upset
constexpr float plunging = 50.0F;            // m/s of sinking: with the force upside down, that overrules GPS
constexpr float usualStretch = 0.051F;       // g² of stretch that show no lasting acceleration
constexpr float perStretch = 2.9F;           // m/s/√s of the velocity's walk, for each g² beyond that
constexpr float manoeuvreTime = 12.0F;       // s over which climbs and dives cancel, and leave a manoeuvre's stretch
constexpr float manoeuvreLean = 40.0F;       // rad² of lean that the square of that stretch explains
constexpr float gravityTime = 42.0F;         // s in which the sensor's own 1 g is learned on the move

// ---- The monitor of the bias: with a right one, corrections keep no direction

constexpr float driftTime = 14.0F;           // s over which they are averaged
constexpr float usualDrift = 0.0028F;        // rad/s that show nothing
constexpr float driftPerShaking = 0.0042F;   // rad/s more for each m/s² of shaking
constexpr float driftPerManoeuvre = 1.0F;    // and for the square of a manoeuvre's stretch
constexpr float fastestDrift = 0.023F;       // rad/s: a faster correction mends an upset
constexpr float biasEager = 0.1F;            // 1/s at which the rest is added to the bias's variance

// ---- Rest

constexpr float restRate = 0.016F;           // rad/s by which a steady rate may vary
constexpr float restForce = 0.17F;           // m/s²: the same for the force
constexpr float restTime = 0.85F;            // s for which both must be steady
constexpr float quietShare = 3.0F;           // of the least scatter so far: breathing and hovering have more
constexpr float quietest = 0.00023F;         // rad/s: a scatter that is rest in any gyro
constexpr float bendRate = 0.1F;             // rad/s: what is steady at more may be going round in a circle
constexpr float restNoise = 0.0013F;         // rad/s·√s, of the zero-rate update
constexpr float restBiasWalk = 0.00038F;     // rad/s/√s: at rest a change of bias shows, so it is followed
constexpr float restMemory = 8.0F;           // s of rest whose mean is the bias to come back to: longer, it wanders
constexpr float restGate = 0.007F;           // rad/s from the bias, beyond which a steady rate may be a turn
constexpr float restEager = 0.075F;          // 1/s at which such a rate widens the bias, for a compass to decide
constexpr float turnTime = 6000.0F;          // s for each rad/s, after which it is bias: few turns last so long
constexpr float shock = 5.0F;                // m/s² of jitter, which may move the bias
constexpr float fadeTime = 10.0F;            // s in which a bias that nothing sees returns to the one at rest
constexpr float restedBias = 0.003F;         // rad/s: a bias that is better known than this fades more slowly

// ---- The compass, which reads the heading plus a bend

constexpr float fieldNoise = 0.052F;         // rad·√s
constexpr float steepField = 5.6F;           // 1/cos² of the dip, 65°, beyond which that grows
constexpr float bendWalk = 0.03F;            // rad/√s
constexpr float bendGate = 0.58F;            // standard deviations: the rest of an innovation is bend
constexpr float cleanField = 0.07F;          // rad·√s: the noise of "the bend is zero"
constexpr float perDeviation = 2.4F;         // more, for the square of the share by which strength and dip deviate
constexpr float deviationTime = 1.1F;        // s in which a deviation is forgotten
constexpr float fieldTime = 36.0F;           // s over which strength and dip are learned
constexpr float changeTime = 0.25F;          // s over which their noise is averaged
constexpr float usualTime = 36.0F;           // s over which the deviation that is usual here is learned
constexpr float firstDeviation = 0.064F;     // usual, until then
constexpr float mostUsual = 0.35F;           // more is never usual
constexpr float unusual = 0.85F;             // times that, from which a deviation is a magnet's
constexpr float unusualTrust = 1.2F;         // 1/s: the longer they have held, the less what lies beyond that teaches
constexpr float bendPerUnusual = 12.0F;      // rad of bend that may come with it
constexpr float magnetTime = 8.4F;           // s for which such a bend lasts
constexpr float sameField = 0.27F;           // of its deviation, within which a new field stays the same
constexpr float usualBend = 0.081F;          // rad that a clean field may have
constexpr float bendExplained = 3.2F;        // rad more, for a deviation by the field's own size
constexpr float headingEager = 0.18F;        // 1/s at which the rest is added to the heading's variance
constexpr float disturbed = 0.25F;           // the deviation, or rad of bend, that is flagged
constexpr float secondOpinion = 0.55F;       // rad·√s more while a better source sees the heading: vehicles carry steel
constexpr float offsetTime = 10.0F;          // s for which such a source must bear an offset out
constexpr float outvoted = 0.5F;             // rad from a better source: more than a declination that was never set

// ---- Hard iron. Sizes are shares of the field's strength

constexpr float ironTurn = 0.15F;            // rad between two readings: nothing is learned where nothing shows
constexpr float ironWait = 0.18F;            // s between them, so that their errors differ
constexpr float ironNoise = 0.012F;          // of one reading
constexpr float ironTiming = 0.0061F;        // s: more for each rad/s
constexpr float fieldWalk = 0.02F;           // 1/√s: the earth's field, as the device moves about and the gyro errs
constexpr float fieldPerCorrection = 0.3F;   // more, for each rad by which the heading is corrected
constexpr float ironDrift = 0.02F;           // of the offset, for each reading while they do not fit
constexpr float ironFits = 1.4F;             // standard deviations of mean misfit
constexpr float ironBroken = 3.5F;           // the same, from which the offset is learned afresh
constexpr float ironKnown = 0.1F;            // the horizontal deviation at which the offset is put to use
constexpr float leastLevel = 0.05F;          // that must then be left of the horizontal field: a dip of 87°
constexpr float ironChange = 0.045F;         // that is worth giving up the offset in use for

// ---- Every other source: its gate and its monitor

constexpr float gate = 3.5F;                 // standard deviations at which a report counts half
constexpr float monitorTime = 1.0F;          // s over which innovations are averaged
constexpr float usualMisfit = 2.5F;          // standard deviations of that mean, which show nothing
constexpr float monitorEager = 0.5F;         // 1/s at which the rest widens the states that the source observes
constexpr float modelError = 0.03F;          // rad that neither an instrument nor the filter knows of
constexpr float patience = 2.5F;             // s of silence that time a source out, or of misfit that ask for a reset

// ---- GPS and speed sensors

constexpr float aidedShare = 0.28F;          // of the gyro's noise, in Filter: a true velocity's errors do not last
constexpr float aidedRateNoise = 0.0025F;    // rad/√s for each rad/s, for the same reason
constexpr float aidedWalk = 0.047F;          // m/s/√s: against a true velocity, more errors show
constexpr float sinkWalk = 1.2F;             // m/s/√s: the accelerometer's scale errs by a share of 1 g
constexpr float gpsAccuracy = 0.14F;         // m/s
constexpr float gpsTiming = 0.11F;           // s of jitter in a fix's time, which acceleration makes an error
constexpr float scatterShare = 0.2F;         // of an innovation's square, that counts as the variance of later fixes
constexpr float scatterTime = 8.0F;          // s over which that is averaged
constexpr float sinkAccuracy = 4.2F;         // m/s
constexpr float misfitTilt = 0.03F;          // rad of tilt for each m/s of lasting innovation
constexpr float northFound = 0.2F;           // rad: the deviation at which the motion has shown the heading
constexpr float northWalk = 0.01F;           // rad/√s of the estimate of north, beside what the bias adds
constexpr float northTime = 3.0F;            // s for which an error in it lasts
constexpr float showsHeading = 0.7F;         // m/s² of acceleration, at which GPS vouches for the heading
constexpr float trialError = 0.5F;           // of the acceleration, that goes missing if the heading is 60° off
constexpr float trialFails = 3.0F;           // the log of the odds for that, at which a heading on trial is given up
constexpr float trialBias = 0.01F;           // rad/s of doubt about the bias, at which that must be twice as much
constexpr float trialPasses = 30.0F;         // and against it, at which the trial ends: errors are alike for long
constexpr float courseTime = 0.9F;           // s over which the gyro's turn is compared with the course's
constexpr float steadyDrift = 0.07F;         // rad/s from the one before, at which their difference counts half
constexpr float driftMemory = 20.0F;         // s over which it is averaged, and for which it may have misled
constexpr float wheelNoise = 0.1F;           // m/s·√s
constexpr float pitotNoise = 1.7F;           // m/s·√s
constexpr float leastAirspeed = 7.5F;        // m/s: a pitot on the ground reads the breeze and its own offset
constexpr float creeping = 1.2F;             // m/s: a slower fix may be noise
constexpr float underWay = 6.0F;             // m/s from which a plane flies and a car goes forward
constexpr float reversing = 9.0F;            // m/s up to which a compass may show that it goes backward

// ---- The vehicles' models

constexpr float vibrationTime = 2.0F;        // s over which vibration is measured
constexpr float vibrationMargin = 1.5F;      // times its variance: that measure is rough, and too little does more harm
constexpr float vehicleTilt = 0.38F;         // rad: how far a vehicle's apparent vertical is off at the start
constexpr float misfitMount = 0.15F;         // rad of mounting for each m/s of lasting innovation, beside GPS
constexpr float strayLean = 0.3F;            // rad of unexplained lean, at which a car's model has led the tilt astray
constexpr float fastTipping = 0.18F;         // rad/s at which no road vehicle tips for long
constexpr float retryTime = 10.0F;           // s after which a model that did not fit is tried again
constexpr float standing = 0.064F;           // m/s·√s about zero, for a vehicle that is as quiet as it has ever been
constexpr float carSide = 0.12F;             // m/s·√s: wheels do not slip sideways
constexpr float carSlip = 0.084F;            // more, for each m/s² sideways
constexpr float skid = 2.0F;                 // standard deviations of lasting slip: those noises are cautious ones
constexpr float carDown = 0.5F;              // m/s·√s: springs let the body pitch against the road
constexpr float measuredDown = 5.0F;         // the same beside a measured speed, which shows the pitch better
constexpr float carCruise = 14.0F;           // m/s
constexpr float carSpeed = 90.0F;            // m/s·√s about that
constexpr float carWalk = 0.63F;             // m/s/√s
constexpr float carMount = 0.12F;            // rad by which a sensor may be askew
constexpr float carSlope = 0.16F;            // more in roll and pitch, as on a dashboard
constexpr float carRoad = 0.35F;             // rad·√s: roads are about level
constexpr float steepRoad = 0.14F;           // rad: what stands steeper than this is on a ramp, and may stay so
constexpr float planeSide = 2.8F;            // m/s·√s: gusts, and turns that are not quite coordinated
constexpr float planeDown = 2.5F;            // m/s·√s: the angle of attack
constexpr float planeMount = 0.15F;          // rad, with the angle of attack
constexpr float flightPath = 0.45F;          // rad·√s: it is about level
constexpr float planeCruise = 30.0F;         // m/s
constexpr float planeSpeed = 60.0F;          // m/s·√s about that
constexpr float surge = 0.2F;                // g·√s about zero, for a car's or a plane's acceleration along its nose
constexpr float surgePerStretch = 1.5F;      // more, for each g² of stretch, which shows that it is real
constexpr float trueMount = 0.07F;           // rad of pitch, within which a sensor was likely meant to sit straight
constexpr float biasPerSpeed = 0.002F;       // 1/s at which a plane's bias's variance grows, for each (m/s)² of the velocity's
constexpr float cruiseTime = 20.0F;          // s in which a car's or a plane's own speed becomes its usual one
constexpr float climb = 8.0F;                // m/s·√s about zero, for the rate of climb
constexpr float gust = 0.3F;                 // m/s/√s
constexpr float copterWalk = 0.5F;           // m/s/√s: gusts, and drag that is not quite linear
constexpr float drag = 0.47F;                // 1/s: force across the thrust, for each m/s of airspeed
constexpr float leastDrag = 0.12F;           // 1/s: heavy copters have little more
constexpr float mostDrag = 7.0F;             // m/s²: a copter would have to lean by 45° to keep up such a speed
constexpr float strayForce = 1.2F;           // m/s² RMS across the thrust, that no gust explains
constexpr float turnedDrag = 0.33F;          // of rate times drag, that a turn usually moves across the thrust
constexpr float dragNoise = 0.085F;          // m/s²·√s
constexpr float dragPerRate = 0.43F;         // more, for each rad/s
constexpr float dragTimesSpeed = 0.035F;     // of the variance of the product of their errors, which is mostly steady
constexpr float dragBesideGps = 0.42F;       // more while GPS holds the velocity, since gusts then show
constexpr float copterSpeed = 40.0F;         // m/s·√s about zero
constexpr float copterMount = 0.44F;         // rad: the trim of its thrust

// ---- LightFilter, for what its two small covariances leave out

constexpr float lightCalm = 1.2F;            // times the variance of "the velocity is zero"
constexpr float lightBend = 0.38F;           // and of "the bend is zero"
constexpr float lightLag = 0.25F;            // of the velocity's gain: how fast the axes that the bias is put down to follow
constexpr float lightExchange = 0.15F;       // of a tipping turn, by which the axes' biases change places
constexpr float lightTiltNoise = 25.0F;      // readings for which an error of the tilt misleads the compass alike
constexpr float lightSlip = 0.4F;            // m/s·√s: the mounting and the accelerometer's bias are not learned
constexpr float lightHold = 1.0F;            // m/s·√s about the last known speed, when GPS is lost
constexpr float lightWindTime = 40.0F;       // s in which the wind and the compass's offset are learned, and err alike

// ---- The stated uncertainty

constexpr float settledTilt = 0.15F;         // rad: below it the errors are small enough for a linear model
constexpr float tiltFloor = 0.013F;          // rad: what an accelerometer's offset hides
constexpr float headingFloor = 0.02F;        // rad: the same for a heading reference
constexpr float trueShare = 0.3F;            // of a free body's tilt variance, whose noises are cautious ones
constexpr float headingShare = 0.5F;         // of the heading variance under a compass, for the same reason
constexpr float leanShare = 0.7F;            // of the mean square lean of late, that stays behind as error
constexpr float suddenShare = 0.3F;          // of a lean, that counts at once
constexpr float bendShare = 0.3F;            // the same for the bend
constexpr float memoryTime = 15.0F;          // s in which a lean is forgotten
constexpr float alignTime = 6.0F;            // s: under GPS, the tilt's stated variance falls no faster
constexpr float headingAlignTime = 8.0F;     // s: nor the heading's, which settles after the tilt

// clang-format on
}  // namespace tuning
}  // namespace detail
}  // namespace dcm
