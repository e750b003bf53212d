// The model, the angles, the status in words, and the plots.

import { angleFigure, byId, byIdAs } from "../../web/common.js";
import { flagStyleOf } from "../../web/flag_words.js";
import { ModelView } from "../../web/model.js";
import { Plot } from "../../web/plot.js";
import { degree } from "../../web/rotation.js";
import { Series } from "../../web/series.js";
import { circuitBoard } from "../../web/shapes.js";
import { historyLength } from "./session.js";
import { setText } from "./text.js";

/** @import { Connection } from "./connection.js" */
/** @import { Estimate } from "./engine.js" */
/** @import { Session } from "./session.js" */

/** Where a flag's label does not say enough. @type {Record<string, string>} */
const flagSentences = {
  settling: "Settling: the tilt is not to be trusted yet.",
  atRest: "At rest, and measuring the gyro's bias.",
  gyroSaturated: "It turns faster than the gyro can measure.",
  accelerometerSaturated: "The accelerometer is at the end of its range.",
  magneticDisturbance: "Steel or a magnet is near, so the gyro holds the heading.",
  compassUncalibrated: "The compass is not calibrated yet.",
};

/** What speaks against the angles. @param {Session} session */
function cautionFor({ setup }) {
  if (!setup.findings.axes) return "Not set up yet. Until its axes and units are known, the model may turn wrongly.";
  if (!setup.hasField) return "With no magnetometer, the heading counts from the start, and drifts.";
  return setup.iron ? "" : "The heading cannot be trusted until the third step is done.";
}

export class WatchView {
  model = new ModelView(byIdAs("model", HTMLCanvasElement), circuitBoard());
  hand = new ModelView(byIdAs("hand", HTMLCanvasElement), circuitBoard());
  /** @type {Estimate | null} */
  estimate = null;
  drawnState = "";
  plottedAt = NaN;
  plots = /** @type {const} */ ([["Roll", "roll"], ["Pitch", "pitch"], ["Heading", "heading"]]).map(([title, name]) => {
    const line = { label: "estimate", tone: "blue", series: new Series([], []), spread: new Series([], []),
                   figureAt: () => this.estimate?.[name] ?? NaN };
    return { name, line, plot: new Plot({ title: `${title} (°)`, wraps: true, lines: [line], height: 104 }, byId("plots")) };
  });

  /** @param {Connection} connection */
  constructor(connection) {
    this.connection = connection;
    this.hand.drag = (right, down) => {
      const { bearing, dip } = this.hand;
      const screenRight = [-Math.sin(bearing), Math.cos(bearing), 0];
      const screenUp = [Math.cos(bearing) * Math.sin(dip), Math.sin(bearing) * Math.sin(dip), -Math.cos(dip)];
      connection.isGuided = false;
      connection.simulation?.nudge(screenRight.map((part, i) => part * down + screenUp[i] * right));
    };
    byId("face").addEventListener("click", () => {
      this.model.bearing = connection.session.engine.estimate().heading * degree;
    });
  }

  /** @param {number} time s */
  draw(time) {
    const { session, simulation, isLive } = this.connection;
    // Without news, twice a second is enough to follow the window's size and theme.
    const state = [session.samples, isLive, Math.floor(2 * time)].join();
    if (state === this.drawnState) return;
    this.drawnState = state;
    const estimate = this.estimate = isLive && session.isFiltering ? session.engine.estimate() : null;
    byId("simulation").hidden = !simulation;
    if (simulation) this.hand.show(simulation.attitude);
    this.model.show(estimate?.attitude ?? null);

    const { roll = NaN, pitch = NaN, heading = NaN, tiltUncertainty = NaN, headingUncertainty = NaN, flags = [] } = estimate ?? {};
    const isTiltDoubtful = estimate !== null && (!session.setup.findings.axes || flags.includes("settling"));
    const isHeadingDoubtful = estimate !== null && (!session.setup.iron || flags.includes("compassUncalibrated"));
    byId("angles").replaceChildren(angleFigure("Roll", roll, tiltUncertainty, isTiltDoubtful),
                                   angleFigure("Pitch", pitch, tiltUncertainty, isTiltDoubtful),
                                   angleFigure("Heading", heading, headingUncertainty, isHeadingDoubtful));
    const caution = estimate ? cautionFor(session) : "";
    // With wrong axes or units, the flags would blame the wrong thing.
    const sentences = (session.setup.findings.axes ? flags : []).map((name) => flagSentences[name] ?? `${flagStyleOf(name).label}.`);
    setText("caution", caution);
    setText("status", !estimate ? "No samples." : sentences.join(" ") || (caution ? "" : "All is well."));
    if (!(Math.abs(session.time - this.plottedAt) < 0.2)) this.drawPlots(session);
    for (const { plot } of this.plots) plot.showTime(0);
  }

  /** @param {Session} session */
  drawPlots(session) {
    this.plottedAt = session.time;
    for (const { name, line, plot } of this.plots) {
      line.series = session.seriesOf(name);
      line.spread = session.seriesOf(name === "heading" ? "headingUncertainty" : "tiltUncertainty").scaledBy(2);
      plot.showRange([-historyLength, 0]);
    }
  }
}
