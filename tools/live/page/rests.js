// What the steps are made of: samples at a modest rate, rests, and the moves between them.

import { lengthOf, minus, plus, scaled } from "../../web/rotation.js";

/** @import { Engine, Sample } from "./engine.js" */

export const longestStep = 0.25; // s; after a longer one, the gyro has lost track

/** Averages samples down to about 50 a second, so that the steps cost the same at any rate. */
export class Averager {
  /** @type {Sample | null} */
  sums = null;

  /** @param {Sample} sample @returns {Sample | null} */
  add({ step, rate, force, field }) {
    const period = 0.0195; // s
    const before = this.sums ?? { step: 0, rate: [0, 0, 0], force: [0, 0, 0], field: null };
    const sums = { step: before.step + step, rate: plus(before.rate, scaled(rate, step)),
                   force: plus(before.force, scaled(force, step)), field: field ?? before.field };
    this.sums = sums.step < period ? sums : null;
    return this.sums ? null : { ...sums, rate: scaled(sums.rate, 1 / sums.step), force: scaled(sums.force, 1 / sums.step) };
  }
}

/** @param {Sample[]} samples */
export const durationOf = (samples) => samples.reduce((sum, { step }) => sum + step, 0);

/** @param {Sample[]} samples @param {number} seconds */
export function tailOf(samples, seconds) {
  let first = samples.length;
  for (let left = seconds; first > 0 && left > 0;) left -= samples[--first].step;
  return samples.slice(first);
}

/** Says when a period has passed on the board's clock. */
export class Pace {
  elapsed = 0;

  /** @param {number} period s */
  constructor(period) {
    this.period = period;
  }

  /** @param {number} step s */
  isDue(step) {
    this.elapsed += step;
    if (this.elapsed < this.period) return false;
    this.elapsed = 0;
    return true;
  }
}

export class RestWatcher {
  /** @type {Sample[]} */
  samples = [];
  /** @type {Sample | null} */
  before = null;
  hasMoved = false;
  pace = new Pace(0.2);

  /**
   * @param {Engine} engine
   * @param {{bias: number[], gyroScale: number, forceScale: number, duration: number}} stillness
   *   Smaller scales allow more movement. The duration is in s.
   */
  constructor(engine, stillness) {
    this.engine = engine;
    this.stillness = stillness;
  }

  /**
   * Now and then while the board rests, its pose; and the first time, the move that led there from the rest before.
   * @param {Sample} sample
   */
  add(sample) {
    const [longestMove, surelyStill, steadyRate] = [30, 0.7, 0.015]; // s, s, rad/s
    const { bias, gyroScale, forceScale, duration } = this.stillness;
    if (sample.step > longestStep) [this.samples, this.before] = [[], null];
    this.samples.push(sample);
    if (!this.pace.isDue(sample.step) || durationOf(this.samples) < duration) return null;

    const pose = this.engine.stillPose(tailOf(this.samples, duration + 0.3), gyroScale, forceScale);
    if (!pose || pose.step < duration || lengthOf(minus(pose.rate, bias)) * gyroScale > steadyRate) {
      this.hasMoved = true;
      if (durationOf(this.samples) > longestMove) [this.samples, this.before] = [tailOf(this.samples, 2 * duration), null];
      return null;
    }
    const tail = tailOf(this.samples, surelyStill);
    const move = this.hasMoved && this.before
      ? [{ ...this.before, step: 0 }, ...this.samples.slice(0, -tail.length), { ...pose, step: 0 }] : null;
    [this.samples, this.before, this.hasMoved] = [tail, pose, false];
    return { pose, move };
  }
}
