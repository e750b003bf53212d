// The magnetometer's axes, from how its readings turn with the gyro.

import { degree, minus, turned } from "../../web/rotation.js";
import { everyAxes, isMirrored, magnetometerUnitOf, scaledMatrix, transposed } from "./sensors.js";

/** @import { Engine, Sample } from "./engine.js" */
/** @import { Axes, Unit } from "./sensors.js" */

/** @typedef {NonNullable<ReturnType<typeof findFieldAxes>>} FieldAxes */

/**
 * Moves as the engine takes them.
 * @param {Sample[][]} moves @param {number[]} bias @param {Axes} forceAxes
 */
export const preparedMoves = (moves, bias, forceAxes) => moves.map((move) =>
  move.map((sample) => ({ ...sample, rate: minus(sample.rate, bias), force: turned(forceAxes, sample.force) })));

/**
 * The right-handed axes that fit the engine's moves, or null unless one choice stands out. No motion can tell these
 * from their opposite, with which the field points the other way.
 * @param {Engine} engine @param {{axes: Axes, unit: Unit}} gyro
 */
export function findFieldAxes(engine, gyro) {
  const [worstMisfit, leastLead] = [0.35, 1.5];
  const [best, second] = everyAxes.filter((axes) => !isMirrored(axes))
    .map((axes) => ({ axes, ...engine.matchField(scaledMatrix(gyro.axes, gyro.unit.size), axes) }))
    .sort((a, b) => a.misfit - b.misfit);
  if (!(best.misfit < worstMisfit && second.misfit > leastLead * best.misfit)) return null;
  return { axes: best.axes, unit: magnetometerUnitOf(best.strength), dip: best.dip,
           centre: turned(transposed(best.axes), best.offset) };
}

/**
 * Whether a field points so far up that either the board is south of the equator, or its axes are left-handed.
 * Near the equator it can point a little up or down on either side.
 * @param {number} dip rad
 */
export const pointsUp = (dip) => dip < -30 * degree;
