// The library, as WebAssembly. ../engine.cpp is the other side.

import { degree, scaled } from "../../web/rotation.js";

/** @import { Vector } from "../../web/rotation.js" */

/**
 * @typedef {object} Sample In the board's own axes and units.
 * @property {number} step s since the one before
 * @property {Vector} rate
 * @property {Vector} force
 * @property {Vector | null} field
 *
 * @typedef {object} Fit
 * @property {boolean} hasOffset
 * @property {string} declined Why it is not complete, or empty.
 * @property {Vector} offset
 * @property {Vector[]} gain
 * @property {number} strength
 * @property {number} residual
 * @property {number} offsetUncertainty
 * @property {number} wildShare
 *
 * @typedef {ReturnType<Engine["estimate"]>} Estimate
 */

/** @param {Sample[]} samples */
const numbersOfSamples = (samples) =>
  samples.flatMap(({ step, rate, force, field }) => [step, ...rate, ...force, ...(field ?? [NaN, NaN, NaN])]);

export class Engine {
  /** @param {string} base64 */
  static async load(base64) {
    const { instance } = await WebAssembly.instantiate(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)));
    return new Engine(instance.exports);
  }

  /** @param {WebAssembly.Exports} exported */
  constructor(exported) {
    this.memory = /** @type {WebAssembly.Memory} */ (exported.memory);
    this.native = /** @type {Record<string, (...numbers: number[]) => number>} */ (exported);
    this.native._initialize();
    this.flagNames = Array.from({ length: 32 }, (_, bit) => this.textAt(this.native.flagName(bit))).filter(Boolean);
  }

  /** @param {number} address */
  textAt(address) {
    const bytes = new Uint8Array(this.memory.buffer, address);
    return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
  }

  /** @param {number[]} numbers */
  give(numbers) {
    const address = this.native.reserve(numbers.length);
    new Float64Array(this.memory.buffer, address, numbers.length).set(numbers);
  }

  /** @param {string} name @param {number[]} numbers @param {number} count of those that come back */
  ask(name, numbers, count) {
    this.give(numbers);
    const address = this.native[name]();
    return [...new Float64Array(this.memory.buffer, address, count)];
  }

  /**
   * Starts a new filter, whose samples are rows · (unit · reading − offset).
   * @param {{unit: number, offset: Vector, rows: Vector[]}[]} sensors gyro, accelerometer and magnetometer
   * @param {boolean} isIronKnown
   */
  restart(sensors, isIronKnown) {
    this.give(sensors.flatMap(({ unit, offset, rows }) => [unit, ...offset, ...rows.flat()]));
    this.native.restart(Number(isIronKnown));
  }

  /** @param {Sample} sample */
  update({ step, rate, force, field }) {
    this.native.update(step, rate[0], rate[1], rate[2], force[0], force[1], force[2]);
    if (field) this.native.updateMagnetometer(field[0], field[1], field[2]);
  }

  /** Angles are in degrees. */
  estimate() {
    const numbers = this.ask("estimate", [], 10);
    const [roll, pitch, heading, tiltUncertainty, headingUncertainty] = scaled(numbers.slice(4), 1 / degree);
    const flags = this.flagNames.filter((_, bit) => (numbers[9] >>> bit) & 1);
    return { attitude: numbers.slice(0, 4), roll, pitch, heading, tiltUncertainty, headingUncertainty, flags };
  }

  /**
   * The still pose in which the samples end, if they do, as one sample that lasts for all of it.
   * @param {Sample[]} samples
   * @param {number} gyroScale @param {number} forceScale They take the readings to what is judged as rad/s and m/s².
   */
  stillPose(samples, gyroScale, forceScale) {
    const longestTail = 0.25; // s
    const inUnits = samples.map((sample) =>
      ({ ...sample, rate: scaled(sample.rate, gyroScale), force: scaled(sample.force, forceScale) }));
    const [step, age, fieldMoved, ...means] = this.ask("lastStillPose", numbersOfSamples(inUnits), 9);
    if (step === 0 || age > longestTail) return null;
    return { step, rate: scaled(means.slice(0, 3), 1 / gyroScale), force: scaled(means.slice(3), 1 / forceScale),
             field: samples.findLast(({ field }) => field)?.field ?? null, fieldMoved: fieldMoved === 1 };
  }

  /** @param {string} name @param {number[]} numbers @returns {Fit} */
  fit(name, numbers) {
    const [hasOffset, strength, residual, offsetUncertainty, wildShare, ...rest] = this.ask(name, numbers, 17);
    const [offset, ...gain] = [0, 3, 6, 9].map((i) => rest.slice(i, i + 3));
    return { hasOffset: hasOffset === 1, declined: this.textAt(this.native.declined()), offset, gain, strength, residual,
             offsetUncertainty, wildShare };
  }

  /** @param {Sample[]} poses in rad/s */
  fitGyroBias(poses) {
    return this.fit("fitGyroBias", numbersOfSamples(poses));
  }

  /** @param {Sample[]} poses in m/s² */
  fitAccelerometer(poses) {
    return this.fit("fitAccelerometer", numbersOfSamples(poses));
  }

  /** @param {Vector[]} fields */
  fitMagnetometer(fields) {
    return this.fit("fitMagnetometer", fields.flat());
  }

  /** For the two below. @param {Sample[][]} moves without the gyro's bias, and with the force in the body's axes */
  setMoves(moves) {
    this.native.clearMoves();
    for (const move of moves) {
      this.give(numbersOfSamples(move));
      this.native.addMove();
    }
  }

  /** @param {Vector[]} axes */
  matchGyro(axes) {
    const [unit, misfit, lastTurn] = this.ask("matchGyro", axes.flat(), 3);
    return { unit, misfit, lastTurn };
  }

  /** @param {Vector[]} toRate @param {Vector[]} axes */
  matchField(toRate, axes) {
    const [misfit, strength, dip, ...offset] = this.ask("matchField", [...toRate, ...axes].flat(), 6);
    return { misfit, strength, dip, offset };
  }
}
