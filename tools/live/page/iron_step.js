// Step 3: the board is turned every way, for the hard and the soft iron.

import { degree, dot, lengthOf, minus, normalized, plus, scaled, turned } from "../../web/rotation.js";
import { findFieldAxes, pointsUp, preparedMoves } from "./field_axes.js";
import { durationOf, longestStep, Pace } from "./rests.js";
import { directions, gyroUnitOf, identity, scaledMatrix } from "./sensors.js";

/** @import { Vector } from "../../web/rotation.js" */
/** @import { Engine, Fit, Sample } from "./engine.js" */
/** @import { Findings, FoundAxes, Progress, Rest } from "./setup.js" */

/** In the order of `directions`. */
export const sideNames = ["front", "back", "right edge", "left edge", "underside", "top"];

/** Directions that are spread evenly, on a spiral with the golden angle. */
const patches = Array.from({ length: 240 }, (_, i) => {
  const [z, around] = [(2 * i + 1) / 240 - 1, 2.39996323 * i];
  return [Math.sqrt(1 - z * z) * Math.cos(around), Math.sqrt(1 - z * z) * Math.sin(around), z];
});

const patchReach = Math.cos(22 * degree);
const leastCoverage = 0.9;
const worstResidual = 0.04; // of the field
const mostWild = 0.1; // of the readings

export class IronStep {
  /** The latest readings, a few degrees apart. @type {Vector[]} */
  fields = [];
  /** Short runs of samples in which the board turned. @type {Sample[][]} */
  moves = [];
  /** @type {Sample[]} */
  move = [];
  turnSinceField = 0; // rad
  hasNews = false;
  pace = new Pace(0.5);
  /** In the body's axes. */
  sphere = patches.map((direction) => ({ direction, isCovered: false }));
  /** @type {Vector | null} */
  pointer = null;
  /** @type {Progress} */
  progress = { share: 0, missing: "",
               task: "Hold it on one spot, away from steel, and turn it every way. Bring the empty dots to the ring." };

  /** @param {Engine} engine @param {Rest} rest @param {FoundAxes} found */
  constructor(engine, rest, found) {
    this.engine = engine;
    this.bias = rest.pose.rate;
    this.found = found;
    this.centre = found.field?.centre ?? null;
  }

  /** @param {Vector} field */
  directionOf(field) {
    const { axes, dip } = this.found.field ?? { axes: identity, dip: 0 };
    return scaled(normalized(turned(axes, minus(field, this.centre ?? [0, 0, 0]))), pointsUp(dip) ? -1 : 1);
  }

  /** @param {Sample} sample */
  turnIn({ rate, step }) {
    return lengthOf(minus(rate, this.bias)) * this.found.gyro.unit.size * step;
  }

  /** @param {Sample} sample @returns {Partial<Findings> | null} */
  add(sample) {
    const [spacing, mostFields, slowest] = [2 * degree, 2500, 5 * degree]; // rad, readings, rad/s
    const turn = this.turnIn(sample);
    this.turnSinceField += turn > slowest * sample.step ? turn : 0;
    if (sample.field) this.pointer = this.directionOf(sample.field);
    if (sample.field && this.turnSinceField > spacing) {
      if (this.fields.push(sample.field) > mostFields) this.fields.shift();
      [this.turnSinceField, this.hasNews] = [0, true];
    }
    this.extendMove(sample);
    return this.pace.isDue(sample.step) && this.hasNews ? this.judge() : null;
  }

  /** @param {Sample} sample */
  extendMove(sample) {
    const [duration, leastTurn, mostMoves] = [1.5, 30 * degree, 40]; // s, rad
    if (sample.step > longestStep) this.move = [];
    else if (this.move.length > 0) this.move.push(sample);
    else if (sample.field) this.move.push({ ...sample, step: 0 });
    if (durationOf(this.move) < duration) return;
    if (this.move.reduce((sum, each) => sum + this.turnIn(each), 0) > leastTurn) this.moves = [...this.moves.slice(1 - mostMoves), this.move];
    this.move = [];
  }

  /** @returns {Partial<Findings> | null} */
  judge() {
    this.hasNews = false;
    const fit = this.engine.fitMagnetometer(this.fields);
    if (fit.hasOffset) this.centre = fit.offset;
    else if (!this.found.field) this.centre = scaled(this.fields.reduce(plus), 1 / this.fields.length);
    const seen = this.fields.map((field) => this.directionOf(field));
    for (const patch of this.sphere) patch.isCovered = seen.some((direction) => dot(direction, patch.direction) > patchReach);

    const empty = this.sphere.filter(({ isCovered }) => !isCovered).map(({ direction }) => direction);
    const coverage = 1 - empty.length / patches.length;
    this.progress.share = Math.min(coverage / leastCoverage, 0.99);
    const doubt = coverage < leastCoverage ? `${Math.floor(100 * coverage)} % is covered. ${this.adviceFor(empty)}` : doubtAbout(fit);
    const field = doubt ? null : this.fieldAxesWith(fit);
    this.progress.missing = doubt ||
      "The field does not turn as the gyro does. Move away from steel and magnets. If the sensors were changed, do the step before again.";
    if (!field) return null;
    const gyro = { ...this.found.gyro, unit: this.gyroUnitWith(field.axes) };
    return { axes: { ...this.found, gyro }, iron: { fit, field, coverage, isReversed: pointsUp(field.dip) ? null : false } };
  }

  /** The corrected field, in the engine's moves, measures it better than an uncalibrated accelerometer did. @param {Vector[]} fieldAxes */
  gyroUnitWith(fieldAxes) {
    const { axes, unit } = this.found.gyro;
    const trials = Array.from({ length: 49 }, (_, i) => unit.size * 1.005 ** (i - 24))
      .map((size) => ({ size, misfit: this.engine.matchField(scaledMatrix(axes, size), fieldAxes).misfit }));
    return gyroUnitOf(trials.sort((a, b) => a.misfit - b.misfit)[0].size);
  }

  /** @param {Vector[]} empty */
  adviceFor(empty) {
    if (!this.found.field) return "Turn it upside down too.";
    const counts = directions.map((side) => empty.filter((direction) => dot(direction, side) > Math.SQRT1_2).length);
    const towards = Math.abs(this.found.field.dip) > 30 * degree ? "the floor" : "north";
    return `Most is missing with its ${sideNames[counts.indexOf(Math.max(...counts))]} toward ${towards}.`;
  }

  /** @param {Fit} fit */
  fieldAxesWith({ offset, gain }) {
    const corrected = this.moves.map((move) =>
      move.map((sample) => ({ ...sample, field: sample.field && turned(gain, minus(sample.field, offset)) })));
    this.engine.setMoves(preparedMoves(corrected, this.bias, this.found.accelerometer));
    return findFieldAxes(this.engine, this.found.gyro);
  }
}

/** Why a fit is not good enough, or nothing. @param {Fit} fit */
function doubtAbout({ declined, residual, strength, wildShare }) {
  if (declined) return declined;
  return residual > worstResidual * strength || wildShare > mostWild
    ? "The readings do not lie on one sphere: the field changed meanwhile. Move away from steel and magnets, and start this step again." : "";
}
