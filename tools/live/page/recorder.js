// A log of the samples, with the columns of the Logger sketch.

/** @import { Sample } from "./engine.js" */

export class Recorder {
  /** An hour at 1 kHz. */
  static mostRows = 3600000;
  /** A browser keeps these outside the page's memory. @type {Blob[]} */
  blocks = [];
  lines = ["time,gyr_x,gyr_y,gyr_z,acc_x,acc_y,acc_z,mag_x,mag_y,mag_z\n"];
  rows = 0;
  time = 0; // s

  get isFull() {
    return this.rows >= Recorder.mostRows;
  }

  /** @param {Sample} sample */
  add({ step, rate, force, field }) {
    if (this.isFull) return;
    this.time += this.rows++ > 0 ? step : 0;
    this.lines.push(`${this.time.toFixed(6)},${rate},${force},${field ?? ",,"}\n`);
    if (this.lines.length >= 5000) this.blocks.push(new Blob([this.lines.splice(0).join("")]));
  }

  file() {
    return new Blob([...this.blocks, ...this.lines], { type: "text/csv" });
  }
}
