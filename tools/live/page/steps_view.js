// The list of steps: what each asks for, what is missing, and what it found.

import { byId, byIdAs, fixed } from "../../web/common.js";
import { degree, lengthOf, scaled } from "../../web/rotation.js";
import { GuideView } from "./guide_view.js";
import { IronStep } from "./iron_step.js";
import { axisNames, isMirrored, unitText } from "./sensors.js";
import { setText } from "./text.js";

/** @import { Connection } from "./connection.js" */
/** @import { Sensor } from "./sensors.js" */
/** @import { Iron, Setup, StepName } from "./setup.js" */

/** @type {StepName[]} */
const stepNames = ["rest", "axes", "iron", "sides"];

/** @param {number[]} v @param {number} decimals */
const listed = (v, decimals) => v.map((value) => fixed(value, decimals)).join(", ");

/** @param {string} name @param {Sensor} sensor */
function axesText(name, { axes, unit }) {
  const words = unitText(unit).replace("*", " ").replace("uT", "µT").replace("s2", "s²");
  return `${name}: ${axisNames(axes).join(", ").replaceAll("-", "−")}, ${isMirrored(axes) ? "left" : "right"}-handed, ` +
    `in ${words}${unit.isMeasured ? " (no usual unit, so as measured)" : ""}.`;
}

/** @param {Iron} iron @param {Sensor} magnetometer */
function ironText({ fit, field, coverage, isReversed }, magnetometer) {
  const dip = (isReversed ? -field.dip : field.dip) / degree;
  const place = Math.abs(dip) < 30 ? "near" : dip > 0 ? "north of" : "south of";
  const headingError = Math.atan2(2 * fit.offsetUncertainty, fit.strength * Math.cos(field.dip)) / degree;
  return [
    `Hard iron of ${fixed(lengthOf(magnetometer.offset), 1)} µT in a field of ${fixed(fit.strength * field.unit.size, 1)} µT. ` +
      `${Math.floor(100 * coverage)} % covered, and ${fixed((100 * fit.residual) / fit.strength, 1)} % left over, ` +
      `which is worth ${fixed(headingError, 1)}° of heading.`,
    axesText("Magnetometer", magnetometer),
    `The field points ${fixed(Math.abs(dip), 0)}° ${dip > 0 ? "down" : "up"}, as it does ${place} the equator.`,
  ].join("\n");
}

/** What a step has found, or nothing. @param {StepName} name @param {Setup} setup */
function foundText(name, setup) {
  const { rest, axes, iron, sides } = setup.findings;
  const [gyro, accelerometer, magnetometer] = setup.sensors();
  if (name === "rest" && rest) return axes ? `The gyro's bias is ${listed(scaled(gyro.offset, 1 / degree), 2)} °/s.` : "It lay still for long enough.";
  if (name === "axes" && axes) {
    const third = !setup.hasField ? "There is no magnetometer."
      : iron ? "" : axes.field ? axesText("Magnetometer, so far", magnetometer)
      : "The magnetometer's are not clear yet; the next step finds them.";
    return ["Forward, right and down are these axes.", axesText("Gyro", gyro), axesText("Accelerometer", accelerometer), third].join("\n").trim();
  }
  if (name === "iron" && setup.iron) return ironText(setup.iron, magnetometer);
  if (name === "sides" && sides) return `Offsets of ${listed(sides.offset, 2)} m/s², and gains of ${listed(sides.gain.map((row, i) => row[i]), 3)}.`;
  return "";
}

export class StepsView {
  guide = new GuideView(byIdAs("guide-picture", HTMLCanvasElement));

  /** @param {Connection} connection */
  constructor(connection) {
    this.connection = connection;
    const setup = () => connection.session.setup;
    for (const name of stepNames) {
      byId(`start-${name}`).addEventListener("click", () => setup().start(name));
    }
    byId("stop-step").addEventListener("click", () => (setup().active = null));
    byId("north").addEventListener("click", () => setup().setFieldReversed(true));
    byId("south").addEventListener("click", () => setup().setFieldReversed(false));
    byId("swap").addEventListener("click", () => setup().setFieldReversed(!setup().iron?.isReversed));
    byId("guided").addEventListener("click", () => {
      connection.isGuided = !connection.isGuided;
      const next = stepNames.find((name) => !setup().findings[name]);
      if (connection.isGuided && !setup().active && next) setup().start(next);
    });
  }

  /** @param {number} time s */
  draw(time) {
    const { session: { setup, engine }, isLive, isGuided } = this.connection;
    const next = stepNames.find((name) => !setup.findings[name] && setup.canStart(name));
    for (const name of stepNames) {
      const [found, isActive] = [foundText(name, setup), setup.active?.name === name];
      const button = byIdAs(`start-${name}`, HTMLButtonElement);
      byId(name).className = isActive ? "active" : found ? "done" : "";
      setText(`found-${name}`, isActive ? "" : found);
      setText(button, isActive ? "Start again" : found ? "Do again" : "Start");
      button.disabled = !isLive || !setup.canStart(name);
      button.classList.toggle("primary", name === next && !setup.active);
    }
    const isIronShown = setup.findings.iron !== null && setup.active?.name !== "iron";
    byId("equator").hidden = !isIronShown || setup.iron !== null;
    byId("check-north").hidden = !isIronShown || setup.iron === null;
    setText("guided", isGuided ? "Let me move it" : "Move it for me");

    const panel = byId("guide");
    panel.hidden = !setup.active;
    if (!setup.active) return;
    const { name, step, step: { progress: { share, task, missing, from, to } } } = setup.active;
    if (panel.parentElement !== byId(name)) byId(name).append(panel);
    setText("task", task);
    setText("missing", isLive ? missing : "Connect the board to go on.");
    byIdAs("share", HTMLProgressElement).value = share;
    if (step instanceof IronStep) this.guide.showSphere(step, engine.estimate().attitude);
    else if (from && to) this.guide.showMove(from, to, time);
  }
}
