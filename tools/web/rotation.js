// Vectors, and attitudes as unit quaternions [w, x, y, z] from body to earth, for drawing.

import { clamp } from "./common.js";

/** @typedef {number[]} Vector */
/** @typedef {number[]} Quaternion */

export const degree = Math.PI / 180;

/** @param {Vector} a @param {Vector} b */
export const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** @param {Vector} a @param {Vector} b */
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

/** @param {Vector} a @param {Vector} b */
export const plus = (a, b) => a.map((value, i) => value + b[i]);

/** @param {Vector} a @param {Vector} b */
export const minus = (a, b) => a.map((value, i) => value - b[i]);

/** @param {Vector} v @param {number} factor */
export const scaled = (v, factor) => v.map((value) => value * factor);

/** @param {Vector} v */
export const lengthOf = (v) => Math.sqrt(dot(v, v));

/** @param {Vector} v */
export const normalized = (v) => scaled(v, 1 / lengthOf(v));

/** @param {Vector[]} matrix its rows @param {Vector} v */
export const turned = (matrix, v) => matrix.map((row) => dot(row, v));

/** @param {Quaternion} q */
export const inverseOf = ([w, x, y, z]) => [w, -x, -y, -z];

/** @param {Quaternion} a @param {Quaternion} b */
export function product([aw, ...a], [bw, ...b]) {
  return [aw * bw - dot(a, b), ...plus(plus(scaled(b, aw), scaled(a, bw)), cross(a, b))];
}

/** @param {Vector} turn a rotation vector, in rad */
export function quaternionOf(turn) {
  const angle = lengthOf(turn);
  return [Math.cos(angle / 2), ...scaled(turn, angle > 0 ? Math.sin(angle / 2) / angle : 0)];
}

/** The shorter rotation vector. @param {Quaternion} q */
export function turnOf([w, ...v]) {
  const sine = lengthOf(v);
  return scaled(v, sine > 0 ? (2 * Math.atan2(sine, Math.abs(w)) * (w < 0 ? -1 : 1)) / sine : 0);
}

/** @param {Quaternion} from @param {Quaternion} to @param {number} share of the way, from 0 to 1 */
export const between = (from, to, share) => product(from, quaternionOf(scaled(turnOf(product(inverseOf(from), to)), share)));

/** @param {Quaternion} attitude */
export function matrixOf([w, x, y, z]) {
  return [
    [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
    [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
    [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
  ];
}

/** Roll, pitch and yaw in degrees. @param {Quaternion} attitude */
export function anglesOf(attitude) {
  const [north, east, down] = matrixOf(attitude);
  const radians = [Math.atan2(down[1], down[2]), -Math.asin(clamp(down[0], -1, 1)), Math.atan2(east[0], north[0])];
  return scaled(radians, 1 / degree);
}
