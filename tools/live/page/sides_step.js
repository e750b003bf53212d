// Step 4: a still pose on each of the six sides, for the accelerometer's offsets and gains.

import { degree, lengthOf, quaternionOf, scaled, turned } from "../../web/rotation.js";
import { sideNames } from "./iron_step.js";
import { level } from "./rest_step.js";
import { RestWatcher } from "./rests.js";
import { directionOf, directions } from "./sensors.js";

/** @import { Engine, Sample } from "./engine.js" */
/** @import { Findings, FoundAxes, Progress, Rest } from "./setup.js" */

/** The attitudes with each of `directions` up. */
const sidesUp = [[0, 90, 0], [0, -90, 0], [-90, 0, 0], [90, 0, 0], [180, 0, 0], [0, 0, 0]].map((turn) => quaternionOf(scaled(turn, degree)));

export class SidesStep {
  /** In m/s², in the order of `directions`. @type {(Sample | null)[]} */
  poses = directions.map(() => null);
  trouble = "";
  /** @type {Progress} */
  progress = this.progressNow();

  /** @param {Engine} engine @param {Rest} rest @param {FoundAxes} found */
  constructor(engine, rest, found) {
    const gyroLeeway = 3; // a hand may steady the board on an edge
    this.engine = engine;
    this.unit = rest.unit.size;
    this.axes = found.accelerometer;
    this.watcher = new RestWatcher(engine, { bias: rest.pose.rate, gyroScale: found.gyro.unit.size / gyroLeeway,
                                             forceScale: this.unit, duration: 2 });
  }

  /** @returns {Progress} */
  progressNow() {
    const missing = sideNames.filter((_, side) => !this.poses[side]);
    return { share: 1 - missing.length / sideNames.length, from: level, to: sidesUp[this.poses.indexOf(null)],
             task: `Rest it with its ${missing[0]} up for 3 s, against something firm.`,
             missing: `${this.trouble} Still to face up: ${missing.join(", ")}.`.trim() };
  }

  /** @param {Sample} sample @returns {Partial<Findings> | null} */
  add(sample) {
    // Six poses always fit, so a bad one shows only in errors that no working part has.
    const [worstOffset, worstGain] = [2.5, 0.1]; // m/s², and a share
    const { pose } = this.watcher.add(sample) ?? {};
    const up = pose && directionOf(turned(this.axes, pose.force));
    if (!up) return null;
    this.poses[directions.indexOf(up)] = { ...pose, force: scaled(pose.force, this.unit) };
    const poses = this.poses.filter((each) => each !== null);
    if (poses.length < directions.length) {
      this.progress = this.progressNow();
      return null;
    }
    const fit = this.engine.fitAccelerometer(poses);
    const gains = fit.gain.map((row, i) => row[i]);
    const isCredible = lengthOf(fit.offset) < worstOffset && Math.max(...gains) - Math.min(...gains) < 2 * worstGain;
    if (!fit.declined && isCredible) return { sides: fit };
    this.poses.fill(null);
    this.trouble = fit.declined || "Those six poses disagreed, so it needs them again.";
    this.progress = this.progressNow();
    return null;
  }
}
