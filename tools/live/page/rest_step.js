// Step 1: the board lies flat and still. That gives the gyro's bias, the accelerometer's unit, and which way is down.

import { lengthOf, minus, scaled } from "../../web/rotation.js";
import { Pace, tailOf } from "./rests.js";
import { accelerometerUnitOf, directionOf, gravity } from "./sensors.js";

/** @import { Engine, Sample } from "./engine.js" */
/** @import { Findings, Progress } from "./setup.js" */

export const level = [1, 0, 0, 0];

/**
 * The gyro's unit is not known yet. This scale makes its noise that of a poor gyro in rad/s, at most.
 * @param {Sample[]} samples
 */
function gyroScaleOf(samples) {
  const poorNoise = 0.004; // rad/s from one sample to the next
  const changes = samples.slice(1).map(({ rate }, i) => lengthOf(minus(rate, samples[i].rate))).filter(Boolean);
  return Math.min(1, poorNoise / (changes.sort((a, b) => a - b)[changes.length >> 1] ?? 0));
}

export class RestStep {
  static duration = 3; // s
  /** @type {Sample[]} */
  samples = [];
  pace = new Pace(0.2);
  /** @type {Progress} */
  progress = { share: 0, task: "Lay the board flat on the table, top up, and let go.", missing: "", from: level, to: level };

  /** @param {Engine} engine */
  constructor(engine) {
    this.engine = engine;
  }

  /** @param {Sample} sample @returns {Partial<Findings> | null} */
  add(sample) {
    this.samples.push(sample);
    if (!this.pace.isDue(sample.step)) return null;
    this.samples = tailOf(this.samples, RestStep.duration + 0.5);
    const gyroScale = gyroScaleOf(this.samples);
    const pose = this.engine.stillPose(this.samples, gyroScale, gravity / lengthOf(sample.force));
    const up = pose && directionOf(pose.force);
    if (!pose || !up || pose.fieldMoved) {
      this.progress.share = 0;
      this.progress.missing = !pose ? (lengthOf(sample.force) > 0 ? "It is not still yet." : "The accelerometer reads zero.")
        : !up ? "It lies at a slant." : "The magnetic field is changing. Is it turning, or is something near it moving?";
      return null;
    }
    this.progress.share = pose.step / RestStep.duration;
    this.progress.missing = "Good. Leave it a little longer.";
    if (pose.step < RestStep.duration) return null;
    return { rest: { pose, gyroScale, down: scaled(up, -1), unit: accelerometerUnitOf(pose.force) } };
  }
}
