// Step 2: three tips and a turn. The poses give the accelerometer's axes, and the moves between them the other sensors'.

import { degree, dot, product, quaternionOf, scaled, turned } from "../../web/rotation.js";
import { findFieldAxes, preparedMoves } from "./field_axes.js";
import { level } from "./rest_step.js";
import { RestWatcher } from "./rests.js";
import { directionOf, everyAxes, gyroUnitOf, identity } from "./sensors.js";

/** @import { Engine, Sample } from "./engine.js" */
/** @import { Axes } from "./sensors.js" */
/** @import { Findings, Progress, Rest } from "./setup.js" */

export const frontUp = quaternionOf([0, 90 * degree, 0]);
const turnedRight = quaternionOf([0, 0, 90 * degree]);
const onRightEdge = quaternionOf([90 * degree, 0, 0]);

const stages = [
  { task: "Lay the board flat, top up, with the end that you call its front away from you.", from: level, to: level },
  { task: "Lift the front until it points straight up, and hold it there.", from: level, to: frontUp },
  { task: "From there, topple it to the right, until it stands on its right edge. Hold it there.", from: frontUp,
    to: product(frontUp, turnedRight) },
  { task: "Lay it flat again, top up.", from: product(turnedRight, onRightEdge), to: turnedRight },
  { task: "Keep it flat, turn it a quarter turn to the right, and let go.", from: turnedRight, to: product(turnedRight, turnedRight) },
];

/** The step is done with the board in the hand, so it allows this much more movement than a rest on the table. */
const [gyroLeeway, forceLeeway] = [10, 5];

export class AxesStep {
  stage = 0;
  /** @type {Sample[][]} */
  moves = [];
  /** @type {Progress} */
  progress = { share: 0, missing: "", ...stages[0] };

  /** @param {Engine} engine @param {Rest} rest */
  constructor(engine, rest) {
    this.engine = engine;
    this.rest = rest;
    /** @type {Axes} */
    this.forceAxes = [identity[0], identity[1], rest.down];
    this.watcher = new RestWatcher(engine, { bias: rest.pose.rate, gyroScale: rest.gyroScale / gyroLeeway,
                                             forceScale: rest.unit.size / forceLeeway, duration: 1 });
  }

  /** @param {Sample} sample @returns {Partial<Findings> | null} */
  add(sample) {
    const mostMoves = 12;
    const { pose, move } = this.watcher.add(sample) ?? {};
    if (!pose) return null;
    if (move && this.stage > 0) this.moves = [...this.moves.slice(1 - mostMoves), move];

    const up = directionOf(pose.force);
    const [forward, , down] = this.forceAxes;
    const isFlat = up && dot(up, down) === -1;
    const isOnEdge = up && dot(up, down) === 0;
    if (this.stage === 1 && isOnEdge) {
      this.forceAxes[0] = up;
    } else if (this.stage === 2 && isOnEdge && dot(up, forward) === 0) {
      this.forceAxes[1] = scaled(up, -1);
    } else if (this.stage === 4 && isFlat) {
      return move && directionOf(move[0].force) === up ? this.judge() : null;
    } else if (!(isFlat && (this.stage === 0 || this.stage === 3))) {
      if (move) this.progress.missing = up ? "That is another side than the one in the picture." : "It is at a slant. Go on until it is square.";
      return null;
    }
    this.enter(this.stage + 1, this.stage === 0 ? this.progress.missing : "");
    return null;
  }

  /** @param {number} stage @param {string} missing */
  enter(stage, missing) {
    this.stage = stage;
    this.progress = { share: stage / stages.length, missing, ...stages[stage] };
  }

  /** @param {string} reason */
  startAgain(reason) {
    this.moves = [];
    this.enter(0, `${reason} Please start again.`);
    return null;
  }

  /** @returns {Partial<Findings> | null} */
  judge() {
    const [worstMisfit, leastLead, leastTurn] = [10 * degree, 10 * degree, 40 * degree];
    const { engine, forceAxes, rest } = this;
    engine.setMoves(preparedMoves(this.moves, rest.pose.rate, forceAxes));
    const matches = everyAxes.map((axes) => ({ axes, ...engine.matchGyro(axes) }));
    const least = Math.min(...matches.map(({ misfit }) => misfit));
    if (!(least < worstMisfit)) {
      return this.startAgain("The gyro does not agree with those tips. Move more slowly, so that it stays within its range.");
    }
    const plausible = matches.filter(({ misfit }) => misfit < least + leastLead);
    if (plausible.every(({ lastTurn }) => Math.abs(lastTurn) < leastTurn)) {
      this.progress.missing = "That was less than a quarter turn. Turn it again, in one move.";
      return null;
    }
    const right = plausible.filter(({ lastTurn }) => lastTurn > leastTurn);
    if (right.length === 0) return this.startAgain("Either the topple or the last turn went to the left.");
    // Without the topple, the last turn is not checked by anything but the accelerometer's having the same axes.
    const [match] = right;
    const isLikeAccelerometer = Math.abs(identity.reduce((sum, _, i) => sum + turned(match.axes, forceAxes[i])[i], 0)) === 3;
    if (right.length > 1 || (plausible.length > 1 && !isLikeAccelerometer)) {
      return this.startAgain("Those moves leave an axis in doubt. Go from each pose straight to the next.");
    }

    const gyro = { axes: match.axes, unit: gyroUnitOf(match.unit) };
    const { declined } = engine.fitGyroBias([{ ...rest.pose, rate: scaled(rest.pose.rate, gyro.unit.size) }]);
    if (declined) return this.startAgain(`${declined} That is from the first step.`);
    return { axes: { gyro, accelerometer: [...forceAxes], field: findFieldAxes(engine, gyro) } };
  }
}
