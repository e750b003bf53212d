// A sensor's axes, unit and errors.

import { cross, degree, dot, lengthOf, scaled, turned } from "../../web/rotation.js";

/** @import { Vector } from "../../web/rotation.js" */

/**
 * @typedef {Vector[]} Axes Forward, right and down, each as one of the sensor's own axes.
 * @typedef {{text: string, code: string, size: number}} BaseUnit As the command and as C++ name it.
 * @typedef {{factor: number, base: BaseUnit, size: number, isMeasured: boolean}} Unit `size` is in rad/s, m/s² or µT.
 * @typedef {{axes: Axes, unit: Unit, offset: Vector, gain: Vector[]}} Sensor
 *   Its samples are axes · gain · (unit · reading − offset).
 */

export const identity = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
export const gravity = 9.80665;

/** @param {Vector[]} matrix */
export const transposed = (matrix) => identity.map((_, i) => matrix.map((row) => row[i]));

/** @param {Vector[]} a @param {Vector[]} b */
export const matrixProduct = (a, b) => a.map((row) => turned(transposed(b), row));

/** @param {Vector[]} matrix @param {number} factor */
export const scaledMatrix = (matrix, factor) => matrix.map((row) => scaled(row, factor));

/** The six directions along the axes. */
export const directions = identity.flatMap((axis) => [axis, scaled(axis, -1)]);

/** All 48. @type {Axes[]} */
export const everyAxes = directions.flatMap((x) => directions.filter((y) => dot(x, y) === 0).flatMap((y) =>
  [1, -1].map((sign) => [x, y, scaled(cross(x, y), sign)])));

/** @param {Axes} axes */
export const isMirrored = ([x, y, z]) => dot(cross(x, y), z) < 0;

/** Such as ["x", "-y", "-z"]. @param {Axes} axes */
export const axisNames = (axes) => axes.map((axis) => (axis.includes(-1) ? "-" : "") + "xyz"[axis.findIndex(Boolean)]);

/** The direction along an axis that a vector is within 25° of, if any. @param {Vector} v */
export const directionOf = (v) => directions.find((axis) => dot(axis, v) > Math.cos(25 * degree) * lengthOf(v));

/** @param {string} text @param {string} code @param {number} size */
const baseUnit = (text, code, size) => ({ text, code: `dcm::units::${code}`, size });

/** @param {BaseUnit} base @param {number[]} factors @returns {Unit[]} */
const multiplesOf = (base, factors = [1]) => factors.map((factor) => ({ factor, base, size: factor * base.size, isMeasured: false }));

const degreePerSecond = baseUnit("deg/s", "degreePerSecond", degree);
const standardGravity = baseUnit("g", "g", gravity);
const microtesla = baseUnit("uT", "microtesla", 1);

/** The usual units of the gyro, the accelerometer and the magnetometer, the library's first, and then the counts of common chips. */
export const usualUnits = [
  [...multiplesOf(baseUnit("rad/s", "radianPerSecond", 1)),
   ...multiplesOf(degreePerSecond, [1, 0.001, ...[1, 2, 4, 8].flatMap((share) => [2000 / 32768 / share, 0.07 / share])])],
  [...multiplesOf(baseUnit("m/s2", "metrePerSecondSquared", 1)),
   ...multiplesOf(standardGravity, [1, 0.001, ...[256, 2048, 4096, 8192, 16384].map((counts) => 1 / counts)])],
  [...multiplesOf(microtesla, [1, 0.1, 0.001, 1e6]), ...multiplesOf(baseUnit("gauss", "gauss", 100))],
];

/**
 * The usual unit that is within a ratio of a measured one, or else that itself.
 * @param {number} sensor @param {number} size @param {number} ratio @param {BaseUnit} base
 * @returns {Unit}
 */
function unitNear(sensor, size, ratio, base) {
  const factor = Number((size / base.size).toPrecision(3));
  return usualUnits[sensor].find((unit) => Math.abs(Math.log(unit.size / size)) < Math.log(ratio)) ??
    { factor, base, size: factor * base.size, isMeasured: true };
}

/** @param {number} size rad/s, as measured for a reading of 1 */
export const gyroUnitOf = (size) => unitNear(0, size, 1.07, degreePerSecond);

/** @param {Vector} force at rest */
export const accelerometerUnitOf = (force) => unitNear(1, gravity / lengthOf(force), 1.25, standardGravity);

/** The earth's field is 22 to 67 µT, and somewhat further apart indoors. @param {number} strength */
export const magnetometerUnitOf = (strength) => unitNear(2, 40 / strength, 2.5, microtesla);

/** @param {Pick<Unit, "factor" | "base">} unit */
export const unitText = ({ factor, base }) => (factor === 1 ? base.text : `${Number(factor.toPrecision(7))}*${base.text}`);
