// One board's setup: what the finished steps have found, and the step that is under way.

import { scaled } from "../../web/rotation.js";
import { AxesStep } from "./axes_step.js";
import { pointsUp } from "./field_axes.js";
import { IronStep } from "./iron_step.js";
import { RestStep } from "./rest_step.js";
import { identity, scaledMatrix, usualUnits } from "./sensors.js";
import { SidesStep } from "./sides_step.js";

/** @import { Quaternion, Vector } from "../../web/rotation.js" */
/** @import { Engine, Fit, Sample } from "./engine.js" */
/** @import { FieldAxes } from "./field_axes.js" */
/** @import { Axes, Sensor, Unit } from "./sensors.js" */

/**
 * @typedef {{pose: Sample, gyroScale: number, down: Vector, unit: Unit}} Rest
 * @typedef {{gyro: {axes: Axes, unit: Unit}, accelerometer: Axes, field: FieldAxes | null}} FoundAxes
 * @typedef {{fit: Fit, field: FieldAxes, coverage: number, isReversed: boolean | null}} Iron
 *   `isReversed` is null while it is not known whether the field points along the right-handed axes' reading or against it.
 * @typedef {{rest: Rest | null, axes: FoundAxes | null, iron: Iron | null, sides: Fit | null}} Findings
 * @typedef {keyof Findings} StepName
 * @typedef {{share: number, task: string, missing: string, from?: Quaternion, to?: Quaternion}} Progress
 */

export class Setup {
  /** @type {Findings} */
  findings = { rest: null, axes: null, iron: null, sides: null };
  /** @type {{name: StepName, step: RestStep | AxesStep | IronStep | SidesStep} | null} */
  active = null;
  hasField = false;

  /** @param {Engine} engine @param {() => void} onChange is called when the findings have changed */
  constructor(engine, onChange) {
    this.engine = engine;
    this.onChange = onChange;
  }

  /** The iron, once nothing about it is open. */
  get iron() {
    const { iron } = this.findings;
    return iron?.isReversed === null ? null : iron;
  }

  /** @param {StepName} name */
  canStart(name) {
    const { rest, axes } = this.findings;
    return Boolean({ rest: true, axes: rest, iron: axes && this.hasField, sides: axes }[name]);
  }

  /** What it had found stays until it has found something new. @param {StepName} name */
  start(name) {
    const { engine, findings: { rest, axes } } = this;
    const step = name === "rest" || !rest ? new RestStep(engine)
      : name === "axes" || !axes ? new AxesStep(engine, rest)
      : name === "iron" ? new IronStep(engine, rest, axes) : new SidesStep(engine, rest, axes);
    this.active = { name, step };
  }

  /** @param {Sample} sample */
  add(sample) {
    this.hasField ||= sample.field !== null;
    const found = this.active?.step.add(sample);
    if (!found) return;
    this.dropWhatRestsOnOthersThan(found);
    Object.assign(this.findings, found);
    this.active = null;
    if (found.rest && !this.findings.axes) this.start("axes");
    if (found.axes && !this.findings.iron && this.hasField) this.start("iron");
    this.onChange();
  }

  /** A step that is done again may find another unit or other axes. @param {Partial<Findings>} found */
  dropWhatRestsOnOthersThan({ rest, axes }) {
    const before = this.findings;
    const differ = (/** @type {unknown} */ a, /** @type {unknown} */ b) => JSON.stringify(a) !== JSON.stringify(b);
    if (rest && differ([rest.down, rest.unit], [before.rest?.down, before.rest?.unit])) before.axes = before.iron = before.sides = null;
    if (axes && differ(axes.gyro.axes, before.axes?.gyro.axes)) before.iron = null;
  }

  /** @param {boolean} isReversed */
  setFieldReversed(isReversed) {
    if (this.findings.iron) this.findings.iron.isReversed = isReversed;
    this.onChange();
  }

  /** Gyro, accelerometer and magnetometer. What is not found yet is taken as the library has it. @returns {Sensor[]} */
  sensors() {
    const { rest, axes, sides } = this.findings;
    const [gyro, accelerometer, magnetometer] = usualUnits.map(([unit]) => ({ axes: identity, unit, offset: [0, 0, 0], gain: identity }));
    if (!rest || !axes) return [gyro, accelerometer, magnetometer];
    const field = this.findings.iron?.field ?? axes.field;
    const isReversed = this.iron?.isReversed ?? pointsUp(field?.dip ?? 0);
    return [
      { ...gyro, ...axes.gyro, offset: scaled(rest.pose.rate, axes.gyro.unit.size) },
      { ...accelerometer, axes: axes.accelerometer, unit: rest.unit, ...(sides && { offset: sides.offset, gain: sides.gain }) },
      { ...magnetometer, ...(field && { axes: scaledMatrix(field.axes, isReversed ? -1 : 1), unit: field.unit }),
        ...(this.iron && { offset: scaled(this.iron.fit.offset, this.iron.field.unit.size), gain: this.iron.fit.gain }) },
    ];
  }
}
