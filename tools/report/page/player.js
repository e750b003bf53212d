// Playback: one time for the model, the figures and the plots' cursor, within one range for all the plots.

import { angleFigure, byId, byIdAs, clamp } from "../../web/common.js";
import { ModelView } from "../../web/model.js";
import { Plot } from "../../web/plot.js";
import { aeroplane, car } from "../../web/shapes.js";
import { endTime, plotted, report } from "./data.js";
import { cautionOf, doubtsAt } from "./doubts.js";
import { flagsAt } from "./flags.js";
import { plotDefinitions } from "./plots.js";
import { estimateTrack, referenceTrack } from "./track.js";

/** @import { Range } from "../../web/series.js" */

export class Player {
  static shortestSpan = 0.05; // s

  constructor() {
    this.time = 0;
    /** @type {Range} */
    this.range = [0, endTime];
    /** @type {number | null} */
    this.frameRequest = null;
    this.scrubber = byIdAs("scrubber", HTMLInputElement);
    this.view = new ModelView(byIdAs("model", HTMLCanvasElement), report.vehicle === "car" ? car() : aeroplane());
    this.plots = plotDefinitions().map((definition) => new Plot(definition, byId("plots")));
    this.redraw();
  }

  get span() {
    return this.range[1] - this.range[0];
  }

  /** Moves within the range in view. @param {number} time */
  seek(time) {
    this.time = clamp(time, ...this.range);
    this.view.show(estimateTrack.at(this.time), referenceTrack.at(this.time));
    for (const plot of this.plots) plot.showTime(this.time);

    const doubts = doubtsAt(this.time);
    const [roll, pitch, yaw] = estimateTrack.anglesAt(this.time);
    const [tilt, heading] = [plotted.tiltUncertainty, plotted.headingUncertainty].map((series) => series?.at(this.time) ?? NaN);
    byId("angles").replaceChildren(angleFigure("Roll", roll, tilt, doubts.tilt !== ""),
                                   angleFigure("Pitch", pitch, tilt, doubts.tilt !== ""),
                                   angleFigure("Yaw", yaw, heading, doubts.heading !== ""));
    const caution = cautionOf(doubts);
    byId("caution").textContent = caution;
    byId("raised").textContent = flagsAt(this.time).map(({ label }) => label).join(" · ") || (caution ? "" : "No flag is raised.");
    byId("clock").textContent = `${this.time.toFixed(2)} s of ${report.duration.toFixed(2)} s`;
    this.scrubber.valueAsNumber = this.time;
  }

  /** Moves anywhere, and pans if it has to. @param {number} time */
  goTo(time) {
    if (time < this.range[0] || time > this.range[1]) this.zoom([time - this.span / 2, time + this.span / 2]);
    this.seek(time);
  }

  /** @param {Range} range */
  zoom([from, to]) {
    const span = Math.min(Math.max(to - from, Player.shortestSpan), endTime);
    const start = span < endTime ? clamp(from, 0, endTime - span) : 0;
    this.range = [start, start + span];
    this.redraw();
  }

  /** About the cursor. @param {number} factor of the span in view */
  zoomBy(factor) {
    const span = clamp(this.span * factor, Player.shortestSpan, endTime);
    this.zoom([this.time - span / 2, this.time + span / 2]);
  }

  redraw() {
    for (const plot of this.plots) plot.showRange(this.range);
    [this.scrubber.min, this.scrubber.max] = this.range.map(String);
    for (const id of ["unzoom", "zoom-out"]) byIdAs(id, HTMLButtonElement).disabled = this.span >= endTime;
    this.seek(this.time);
  }

  toggle() {
    if (this.frameRequest === null) this.play();
    else this.pause();
  }

  /** To the end of the range in view. */
  play() {
    if (this.time >= this.range[1]) this.seek(this.range[0]);
    /** @type {number | null} */
    let before = null;
    const step = (/** @type {number} */ now) => {
      this.seek(this.time + ((now - (before ?? now)) / 1000) * Number(byIdAs("speed", HTMLSelectElement).value));
      before = now;
      if (this.time < this.range[1]) this.frameRequest = requestAnimationFrame(step);
      else this.pause();
    };
    this.frameRequest = requestAnimationFrame(step);
    byId("play").textContent = "Pause";
  }

  pause() {
    cancelAnimationFrame(this.frameRequest ?? 0);
    this.frameRequest = null;
    byId("play").textContent = "Play";
  }
}
