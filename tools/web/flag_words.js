// The filter's status flags in words.

/** @type {Record<string, [label: string, tone: string]>} */
const flagStyles = {
  settling: ["Settling", "muted"],
  atRest: ["At rest", "green"],
  badTimeStep: ["Bad time step", "red"],
  gap: ["Gap", "red"],
  badGyro: ["Gyro sample rejected", "red"],
  gyroSaturated: ["Gyro saturated", "red"],
  badAccelerometer: ["Accelerometer sample rejected", "red"],
  accelerometerSaturated: ["Accelerometer saturated", "red"],
  badMagnetometer: ["Magnetometer sample rejected", "red"],
  magneticDisturbance: ["Magnetic disturbance", "orange"],
  badGps: ["GPS fix rejected", "red"],
  gpsLost: ["GPS lost", "orange"],
  badSpeed: ["Speed sample rejected", "red"],
  badHeading: ["Heading sample rejected", "red"],
  attitudeReset: ["Attitude reset", "blue"],
  gyroFrozen: ["Gyro frozen", "red"],
  magnetometerFrozen: ["Magnetometer frozen", "red"],
  compassOutvoted: ["Compass outvoted", "orange"],
  compassUncalibrated: ["Compass not calibrated yet", "muted"],
  badReport: ["Corrector's report rejected", "red"],
  vehicleMismatch: ["The motion does not fit the declared vehicle", "orange"],
};

/** A flag that is not listed gets the words of its name. @param {string} name as dcm::name gives it */
export function flagStyleOf(name) {
  const words = name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  const [label, tone] = flagStyles[name] ?? [words[0].toUpperCase() + words.slice(1), "orange"];
  return { label, tone };
}
