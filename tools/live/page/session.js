// What happens to one board's bytes: samples go to the filter, the setup, the plots' history and the log.

import { Series } from "../../web/series.js";
import { Averager, Pace } from "./rests.js";
import { SampleReader } from "./sample_reader.js";
import { matrixProduct } from "./sensors.js";
import { Setup } from "./setup.js";
import { isEchoOf } from "./take_away.js";

/** @import { Engine, Estimate, Sample } from "./engine.js" */
/** @import { Recorder } from "./recorder.js" */

/** @typedef {"roll" | "pitch" | "heading" | "tiltUncertainty" | "headingUncertainty"} Plotted */

export const historyLength = 30; // s

export class Session {
  time = 0; // s, by the board's clock
  samples = 0;
  isFiltering = false;
  hasGap = false;
  averager = new Averager();
  historyPace = new Pace(0.05);
  /** @type {{time: number, estimate: Estimate}[]} */
  history = [];
  /** The last lines that were no samples. @type {string[]} */
  said = [];
  /** @type {Recorder | null} */
  recorder = null;
  /** @type {{numbers: number[], isConfirmed: boolean} | null} */
  sent = null;

  /** @param {Engine} engine */
  constructor(engine) {
    this.engine = engine;
    this.setup = new Setup(engine, () => this.restartFilter());
    this.reader = this.newReader();
  }

  newReader() {
    return new SampleReader((sample) => this.add(sample), (line) => this.hear(line));
  }

  /** After a break in the samples. The finished steps stay, and the one that is under way sees a gap. */
  resume() {
    const { format } = this.reader;
    this.reader = Object.assign(this.newReader(), { format });
    this.hasGap = true;
    this.restartFilter();
  }

  restartFilter() {
    const sensors = this.setup.sensors().map(({ axes, unit, offset, gain }) => ({ unit: unit.size, offset, rows: matrixProduct(axes, gain) }));
    this.engine.restart(sensors, this.setup.iron !== null);
    this.isFiltering = false;
  }

  /** @param {Sample} sample */
  add(sample) {
    const gap = 1; // s
    if (this.hasGap) [sample, this.hasGap] = [{ ...sample, step: gap }, false];
    const { axes, iron } = this.setup.findings;
    const isFieldLost = axes && !axes.field && !iron;
    this.engine.update({ ...sample, step: this.isFiltering ? sample.step : 0.01, field: isFieldLost ? null : sample.field });
    this.isFiltering = true;
    this.time += sample.step;
    ++this.samples;
    this.recorder?.add(sample);
    if (this.historyPace.isDue(sample.step)) {
      this.history.push({ time: this.time, estimate: this.engine.estimate() });
      while (this.history[0].time < this.time - historyLength) this.history.shift();
    }
    const mean = this.averager.add(sample);
    if (mean) this.setup.add(mean);
  }

  /** @param {string} line */
  hear(line) {
    const mostLines = 40;
    if (this.said.push(line) > mostLines) this.said.shift();
    if (this.sent && isEchoOf(line, this.sent.numbers)) this.sent.isConfirmed = true;
  }

  /** Over the time before now. @param {Plotted} name */
  seriesOf(name) {
    return new Series(this.history.map(({ time }) => time - this.time), this.history.map(({ estimate }) => estimate[name]));
  }
}
